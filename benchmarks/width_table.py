"""Bounds, orders and costs on the 52 graphs of width-graphs.tsv, beside pyzx and an earlier rwd2.

    python -m benchmarks.width_table --release OLD/.venv/bin/python
    python -m benchmarks.width_table --sections upper cost --graphs 'queen*' 'zx*' --seconds 1

Limits and times are CPU seconds, on one core. Every tree is measured again from the definition of cut-rank.
A missed goal gives exit status 1. docs/width.md says where the graphs come from.
"""

import argparse
import csv
import json
import subprocess
import sys
from collections.abc import Sequence
from fnmatch import fnmatch
from functools import cache
from math import log2
from pathlib import Path
from statistics import mean
from typing import Any

import rwd2
from benchmarks import width_peers
from benchmarks.width import report
from rwd2.api.width import linear_layout
from rwd2.formats.convert import as_graph

Row = dict[str, str]


def measure(row: Row, merges: Sequence[Sequence[int]]) -> tuple[int, float]:
    """Return the width of a tree, and the logarithm of its cost."""
    graph = as_graph(row["graph"])
    sides = [1 << v for v in range(len(graph))]
    for left, right in merges:
        assert not sides[left] & sides[right]
        sides.append(sides[left] | sides[right])
    assert len(merges) == len(graph) - 1 and sides[-1] == (1 << len(graph)) - 1
    ranks = list(map(graph.cut_rank, sides))
    triples = [sorted([ranks[a], ranks[b], ranks[node]]) for node, (a, b) in enumerate(merges, len(graph))]
    return max(ranks), log2(sum(2 ** (x + y) for x, y, _ in triples))


@cache
def peer(python: str, graph: str, folder: Path | None, *arguments: str) -> dict[str, Any]:
    """Return what width_peers.py makes of a graph. With a folder, keep the answer there for later runs."""
    file = folder / f"{'-'.join(arguments)}.json" if folder else None
    known = json.loads(file.read_text()) if file and file.exists() else {}
    if graph not in known:
        command = [python, "-P", width_peers.__file__, *arguments]
        known[graph] = json.loads(subprocess.check_output(command, input=graph, text=True))
        if file:
            file.write_text(json.dumps(known))
    return dict(known[graph])


def by_pyzx(row: Row, options: argparse.Namespace) -> list[tuple[int, float]]:
    return [measure(row, tree) for tree in peer(sys.executable, row["graph"], options.keep, "pyzx")["trees"]]


def upper(rows: list[Row], options: argparse.Namespace) -> list[bool]:
    met, reached, new = [], 0, []
    for row in rows:
        ours, best = width_peers.by_rwd2(row["graph"], options.seconds), int(row["upper"])
        width, _ = measure(row, ours["trees"][0])
        peers = [int(row["rwa_width"]), int(row["annealer_width"]), *(w for w, _ in by_pyzx(row, options))]
        result, good = f"{ours['lower']}..{width} in {ours['seconds']:.3f} s; known {best}", True
        if options.release:
            old = peer(options.release, row["graph"], options.keep, "rwd2", f"{options.seconds:g}")
            peers.append(measure(row, old["trees"][0])[0])
            result += f"; release {old['lower']}..{peers[-1]} in {old['seconds']:.3f} s"
            slower = old["lower"] == peers[-1] and ours["seconds"] > 1.2 * old["seconds"]
            good = ours["lower"] >= old["lower"] and not slower
        met.append(report(row["name"], f"{result}; best peer {min(peers)}", good and width <= min(peers)))
        reached += width <= best
        new += [f"{row['name']} {width}"] * (width < best)
    result = f"{reached} of {len(rows)}; new: {', '.join(new) or 'none'}"
    return [*met, report("best known or less", result, reached >= len(rows) - 2)]


def planted(rows: list[Row], options: argparse.Namespace) -> list[bool]:
    met = []
    for row in (row for row in rows if row["planted"]):
        ours = width_peers.by_rwd2(row["graph"], 30)
        width, _ = measure(row, ours["trees"][0])
        met.append(report(row["name"], f"{width} in {ours['seconds']:.2f} s", width <= int(row["planted"])))
    return met


def linear(rows: list[Row], options: argparse.Namespace) -> list[bool]:
    met = []
    for row in rows:
        layout, theirs = linear_layout(row["graph"], time_limit=options.seconds), by_pyzx(row, options)[0][0]
        first, *others = (layout.graph.labels.index(label) for label in layout.order)
        spine = [first, *range(len(others) + 1, 2 * len(others))]
        width, _ = measure(row, list(zip(spine, others, strict=True)))
        met.append(report(row["name"], f"{layout.lower}..{width}; pyzx {theirs}", width <= theirs))
    return met


def cost(rows: list[Row], options: argparse.Namespace) -> list[bool]:
    met, gains = [], {}
    for row in rows:
        tree = rwd2.rank_decomposition(row["graph"], time_limit=options.seconds, minimize="cost")
        ours, theirs = measure(row, tree.merges)[1], min(cost for _, cost in by_pyzx(row, options))
        gains[row["name"]] = theirs - ours
        met.append(report(row["name"], f"log2 cost {ours:.2f}; pyzx {theirs:.2f}", ours <= theirs))
    for name, chosen, goal in [
        ("width 8 or more", [row for row in rows if int(row["upper"]) >= 8], 16),
        ("zx graphs", [row for row in rows if row["family"] == "zx"], 4),
    ]:
        if chosen:
            ratio = 2 ** mean(gains[row["name"]] for row in chosen)
            met.append(
                report(name, f"{ratio:.1f} times cheaper, geometric mean (goal {goal})", ratio >= goal)
            )
    return met


def main() -> None:
    sections = {section.__name__: section for section in (upper, planted, linear, cost)}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--sections", nargs="+", choices=sections, default=list(sections))
    parser.add_argument("--graphs", nargs="+", default=["*"], metavar="PATTERN", help="names, with wildcards")
    parser.add_argument("--seconds", type=float, default=5, help="the limit for each graph")
    parser.add_argument("--release", metavar="PYTHON", help="a Python that has an earlier rwd2")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="where to keep the peers' answers")
    options = parser.parse_args()
    with Path(__file__).with_name("width-graphs.tsv").open() as file:
        table = csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE)
        rows = [row for row in table if any(fnmatch(row["name"], name) for name in options.graphs)]
    width_peers.use_cpu_clock()
    met = []
    for name in options.sections:
        print(f"\n{name}")
        met += sections[name](rows, options)
    sys.exit(not all(met))


if __name__ == "__main__":
    main()
