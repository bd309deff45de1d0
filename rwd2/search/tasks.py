"""The pure functions behind the stages: keys in, keys and counters out."""

from collections.abc import Callable, Iterable
from dataclasses import replace

import numpy as np

from rwd2.equivalence.keys import keys_of
from rwd2.equivalence.split import graphs_with_y, pivot_class_words
from rwd2.formats.packed import decode
from rwd2.graph.arrays import Graphs, Keys, Masks, Rows
from rwd2.graph.plain import Graph
from rwd2.search import extensions, rank_width_two
from rwd2.search.classes import closure
from rwd2.search.classes.model import GraphClass
from rwd2.search.classes.registry import RANK_WIDTH_TWO, is_builtin, load_class
from rwd2.search.describe import describe
from rwd2.search.sieve import survey
from rwd2.search.stages import Found, Shelf, Stage


def _seed(stage: Stage, _: Graphs, cls: GraphClass) -> Found:
    """Start the frontier from C5 or K1."""
    closure.check_smallest_graphs(cls)
    graphs = np.array([Graph.cycle(5).rows if cls.chain == "prime" else [0]], np.int64)
    return Found({"frontier" if cls.holds(graphs[0]) else "candidates": keys_of(graphs)})


def _cycle(stage: Stage, _: Graphs, cls: GraphClass) -> Found:
    """Offer the cycle as a candidate: it is the one prime pivot-minor that needs no prime parent."""
    graphs = np.array([Graph.cycle(stage.vertices).rows], np.int64)
    if cls.holds(graphs[0]) or extensions.bad_symbols(graphs[0], cls) is None:
        return Found()
    return Found({"candidates": keys_of(graphs)})


def _grow(stage: Stage, parents: Graphs, cls: GraphClass) -> Found:
    children = rank_width_two.grow(parents) if cls.name == RANK_WIDTH_TWO else extensions.grow(parents, cls)
    keys = keys_of(children)
    if not is_builtin(cls.name):
        closure.check_same_answer(children, decode(keys, stage.vertices), cls)
    return Found({"frontier": keys}, counters={"keys": len(keys)})


def _scan(stage: Stage, parents: Graphs, cls: GraphClass) -> Found:
    n = stage.vertices - 1
    counters = {"extensions": len(parents) * (2**n - 1 - (3 * n if cls.chain == "prime" else 0))}
    if cls.name == RANK_WIDTH_TWO:
        good, thin = survey(parents)
        near_minimal = rank_width_two.near_minimal_extensions(parents[thin])
        counters |= {"extensions_in_class": int(good.sum()), "thin_parents": int(thin.sum())}
    else:
        if not is_builtin(cls.name):
            closure.check_members(parents, cls)
        near_minimal, counters["extensions_in_class"] = extensions.scan(parents, cls)
    keys = keys_of(near_minimal)
    if not is_builtin(cls.name):
        closure.check_same_answer(near_minimal, decode(keys, stage.vertices), cls)
    return Found({"candidates": keys}, counters=counters)


def _showing(words: Masks, symbols: list[int]) -> Masks:
    """Keep the words that show all the symbols."""
    for symbol in symbols:
        v, code = symbol // 3, symbol % 3 + 1
        words = words[(words >> v & 1) + 2 * (words >> 32 + v & 1) == code]
    return words


def _excluded_pivot_minors(rows: Rows, bad: list[int]) -> Graphs:
    """Return the pivot classes of a near-minimal class in which every bad symbol is called Y (Lemma 7)."""
    return graphs_with_y(rows, _showing(pivot_class_words(rows), bad))


def _classify(stage: Stage, candidates: Graphs, cls: GraphClass) -> Found:
    """Find the excluded vertex-minors and pivot-minors in near-minimal classes."""
    if not is_builtin(cls.name):
        closure.check_outsiders(candidates, cls)
    is_minimal, pivot_minors = [], [candidates[:0]]
    for rows in candidates:
        bad = extensions.bad_symbols(rows, cls)
        if bad is None:
            raise closure.unstable_answers(rows, cls)
        is_minimal.append(not bad)
        pivot_minors.append(_excluded_pivot_minors(rows, bad))
    vertex_keys = keys_of(candidates[np.array(is_minimal, np.bool_)])
    return Found(
        {"vertex_minors": vertex_keys, "pivot_minors": keys_of(np.concatenate(pivot_minors), pivot=True)}
    )


def _describe_vertex_minors(stage: Stage, graphs: Graphs, cls: GraphClass) -> Found:
    return Found(descriptions=describe("vertex_minors", graphs, cls))


def _describe_pivot_minors(stage: Stage, graphs: Graphs, cls: GraphClass) -> Found:
    return Found(descriptions=describe("pivot_minors", graphs, cls))


_TASKS: dict[str, Callable[[Stage, Graphs, GraphClass], Found]] = {
    "seed": _seed,
    "cycle": _cycle,
    "grow": _grow,
    "scan": _scan,
    "classify": _classify,
    "describe-vertex-minors": _describe_vertex_minors,
    "describe-pivot-minors": _describe_pivot_minors,
}


def compute(stage: Stage, keys: Keys, cls: GraphClass) -> Found:
    """Do one chunk of a stage. The result depends on the arguments alone."""
    if stage.task not in _TASKS:
        from rwd2.search.paper.tasks import TASKS

        return TASKS[stage.task](stage, keys)
    return _TASKS[stage.task](stage, decode(keys, stage.source.vertices if stage.source else 0), cls)


def warm_up(stages: Iterable[Stage], cls: GraphClass) -> None:
    """Compile or load the kernels that these stages use, once, before there are workers to do it each.

    Each task runs once on the 5-cycle. A user's test is not called: a built-in one stands in for it.
    """
    stand_in = cls if is_builtin(cls.name) else load_class("rank-width-1")
    cycle = keys_of(np.array([Graph.cycle(5).rows], np.int64))
    if stand_in._contains_extensions:  # on enough graphs, and large enough ones, that no shortcut applies
        stand_in._contains_extensions(np.zeros(13, np.int64), np.arange(256))
    stand_in.holds(np.zeros(14, np.int64))
    for stage in {stage.task: stage for stage in stages}.values():
        if stage.task not in _TASKS:
            compute(stage, cycle[:0], cls)
        elif stage.source:
            vertices = 5 + stage.vertices - stage.source.vertices
            compute(replace(stage, vertices=vertices, source=Shelf(stage.source.table, 5)), cycle, stand_in)
