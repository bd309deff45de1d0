"""Graph states against their goals: `python -m benchmarks.states [--classes TABLE ...]`.

Each state is scrambled by random gates, and by a permutation where labels do not count. A time is the CPU
time from its Pauli strings to the circuit, with the kernels loaded, and time limits are CPU time too. stim
then runs the circuit. A table is tab-separated, perhaps compressed, with the columns graph6 and min_edges.
"""

import argparse
import csv
import random
import sys
import time
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import networkx as nx
import stim
from xopen import xopen

import rwd2
import rwd2.deadline
from rwd2.api.minors import sparsest
from rwd2.api.states import circuit_text
from rwd2.formats.convert import as_graph
from tests.oracles import random_graph, scrambled
from tests.states.simulator import DATA, circuit_of, disguised, holds, simulated

RNG = random.Random(1)
Row = tuple[str, float, float, str]
"""A task, its slowest time, its goal, and what came out."""


def grid(rows: int, columns: int) -> nx.Graph:
    return nx.convert_node_labels_to_integers(nx.grid_2d_graph(rows, columns), ordering="sorted")


def code(name: str) -> rwd2.Graph:
    return next(rwd2.read_graphs(DATA / f"{name}.txt"))


def strings(graph: Any, permute: bool = False) -> list[str]:
    state = disguised(RNG, as_graph(graph), permute)
    return list(map(str, simulated(circuit_of(state)).canonical_stabilizers()))


def timed(ask: Callable[[], rwd2.Witness | None]) -> tuple[float, Any]:
    """Return the time for an answer with its circuit, and the answer, once stim has checked that."""
    start = time.process_time()
    witness = ask()
    text = circuit_text(witness) if witness else ""
    seconds = time.process_time() - start
    if witness and (question := witness.question):
        prepares = question.kind == "sparsest"
        before = stim.Circuit() if prepares else circuit_of(question.source)
        after = simulated(before + stim.Circuit(text), RNG.randrange(2**32))
        assert holds(after, question.source if prepares else question.target)
    return seconds, witness


def summary(task: str, goal: float, asks: list[Callable[[], Any]], always: bool = True) -> Row:
    seconds, answers = zip(*map(timed, asks), strict=True)
    assert all(answers) or not always
    return task, max(seconds), goal, f"{sum(map(bool, answers))} yes, {answers.count(None)} no"


def equivalences() -> Iterator[Row]:
    def ask(graph: rwd2.Graph, labelled: bool = False) -> Callable[[], Any]:
        return partial(rwd2.equivalent, strings(graph), strings(graph, not labelled), labelled=labelled)

    yield summary("labelled, random on 500", 5, [ask(random_graph(RNG, 500), True) for _ in range(2)])
    for name in "surface-5", "surface-7":
        yield summary(f"up to isomorphism, {name}", 10, [ask(code(name)) for _ in range(3)])
    yield summary("up to isomorphism, random on 40", 10, [ask(random_graph(RNG, 40)) for _ in range(5)])
    yield summary("up to isomorphism, random on 62", 60, [ask(random_graph(RNG, 62))])


def minors() -> Iterator[Row]:
    ghz, pairs = nx.star_graph(3), nx.Graph([(0, 1), (2, 3)])
    sixes = nx.star_graph(5), nx.cycle_graph(6), nx.Graph([(0, 1), (2, 3), (4, 5)]), nx.wheel_graph(6)
    hosts = {
        "line": nx.path_graph(1000),
        "ring": nx.cycle_graph(1000),
        "tree": nx.random_labeled_tree(1000, seed=1),
        "ladder": grid(500, 2),
    }
    for name, host in hosts.items():
        large, asks = strings(host), []
        for small in ghz, pairs, *sixes:
            asks.append(
                partial(rwd2.find_minor, strings(small), large, on=RNG.sample(range(1000), len(small)))
            )
        yield summary(f"labelled minors of a {name} of 1,000", 5, asks, always=False)
    for name, small in ("GHZ", ghz), ("two Bell pairs", pairs):
        asks = [
            partial(rwd2.find_minor, small, strings(grid(30, 30)), on=[0, 899, 29, 870]) for _ in range(3)
        ]
        yield summary(f"{name} on a 30×30 cluster", 5, asks)


def sparsest_members(tables: list[str], most: int) -> Iterator[Row]:
    for name, goal in ("surface-5", 36), ("surface-7", 86), ("golay", 77):
        seconds, found = timed(partial(sparsest, strings(code(name), permute=True)))
        assert found.edges <= goal
        yield f"sparsest, {name}", seconds, 5, f"{found.edges} edges, and at least {found.lower}"
    for table in tables:
        with xopen(table) as file:
            rows = list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))
        rows, spent = RNG.sample(rows, min(most, len(rows))), dict[int, list[float]]()
        for row in rows:
            graph, start = scrambled(RNG, as_graph(row["graph6"])), time.process_time()
            found = sparsest(graph)
            spent.setdefault(len(graph), []).append(time.process_time() - start)
            assert found.exact and found.edges == int(row["min_edges"]), row
        order, times = max(spent.items())
        goal = 1 if order <= 10 else float("inf")
        yield (
            f"sparsest, 100 graphs on {order}",
            100 * sum(times) / len(times),
            goal,
            f"{len(rows):,} rows agree",
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--classes", nargs="*", default=[], metavar="TABLE", help="tables of local classes")
    parser.add_argument("--rows", type=int, default=4000, help="the most rows to draw from each table")
    options = parser.parse_args()
    rwd2.deadline.monotonic = time.process_time
    sparsest(grid(4, 4))
    rwd2.local_key(grid(5, 5))
    rwd2.find_minor("A_", grid(8, 8), on=[0, 63])
    print(f"{'':<40}{'CPU s':>7}{'goal':>6}")
    missed = []
    for rows in equivalences(), minors(), sparsest_members(options.classes, options.rows):
        for task, seconds, goal, outcome in rows:
            print(f"{task:<40}{seconds:>7.2f}{goal:>6}  {outcome}", flush=True)
            missed += [task] * (seconds > goal)
    if missed:
        sys.exit(f"These missed their goal: {'; '.join(missed)}")


if __name__ == "__main__":
    main()
