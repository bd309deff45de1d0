"""What each stage of the sieve method does with one chunk. The lemmas are in docs/method.md."""

from importlib import import_module
from types import ModuleType

import numpy as np

from rwd2.classes.model import GraphClass
from rwd2.formats.packed import decode
from rwd2.graph.arrays import Graphs, Masks, Rows
from rwd2.graph.plain import Graph
from rwd2.keys.canonical import keys_of
from rwd2.keys.pivot_classes import graphs_with_y, pivot_class_words
from rwd2.search import closure, extensions
from rwd2.search.sieve.plan import SHORTCUTS
from rwd2.search.stages import Found, Stage, Task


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


def _steps(cls: GraphClass) -> ModuleType:
    return import_module(SHORTCUTS.get(cls.builtin, extensions.__name__))


def _grow(stage: Stage, parents: Graphs, cls: GraphClass) -> Found:
    children = _steps(cls).grow(parents, cls)
    keys = keys_of(children)
    if not cls.builtin:
        closure.check_same_answer(children, decode(keys, stage.vertices), cls)
    return Found({"frontier": keys}, counters={"keys": len(keys)})


def _scan(stage: Stage, parents: Graphs, cls: GraphClass) -> Found:
    n = stage.vertices - 1
    if not cls.builtin:
        closure.check_members(parents, cls)
    near_minimal, counters = _steps(cls).scan(parents, cls)
    counters["extensions"] = len(parents) * (2**n - 1 - (3 * n if cls.chain == "prime" else 0))
    keys = keys_of(near_minimal)
    if not cls.builtin:
        closure.check_same_answer(near_minimal, decode(keys, stage.vertices), cls)
    return Found({"candidates": keys}, counters=counters)


def _showing(words: Masks, symbols: list[int]) -> Masks:
    """Keep the words that show all the symbols."""
    for symbol in symbols:
        v, code = symbol // 3, symbol % 3 + 1
        words = words[((words >> v) & 1) + 2 * ((words >> (32 + v)) & 1) == code]
    return words


def _excluded_pivot_minors(rows: Rows, bad: list[int]) -> Graphs:
    """Return the pivot classes of a near-minimal class in which every bad symbol is called Y (Lemma 7)."""
    return graphs_with_y(rows, _showing(pivot_class_words(rows), bad))


def _classify(stage: Stage, candidates: Graphs, cls: GraphClass) -> Found:
    """Find the excluded vertex-minors and pivot-minors in near-minimal classes."""
    if not cls.builtin:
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


TASKS: dict[str, Task] = {
    "seed": _seed,
    "cycle": _cycle,
    "grow": _grow,
    "scan": _scan,
    "classify": _classify,
}
