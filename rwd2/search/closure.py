"""Spot checks that a user's class meets the conditions of the search.

They look one step around every graph that the search stores. That cannot prove a class closed under
vertex-minors, but a failure comes with two graphs that show it is not.
"""

from itertools import combinations

import numpy as np

from rwd2.classes.model import GraphClass, NotClosedError
from rwd2.formats.packed import encode
from rwd2.graph.arrays import Graphs, Rows
from rwd2.graph.plain import Graph
from rwd2.search.extensions import extensions, reduction

_PROBES = 32


def _graph6(rows: Rows) -> str:
    return encode(rows[None])[0].decode()


def _not_closed(cls: GraphClass, inside: Rows, outside: Rows, relation: str) -> NotClosedError:
    return NotClosedError(
        f"{cls.name} is not closed under vertex-minors: it holds {_graph6(inside)} but not "
        f"{_graph6(outside)}, which is {relation}."
    )


def unstable_answers(rows: Rows, cls: GraphClass) -> NotClosedError:
    """Return the error for a class that answers differently about equivalent reductions of one class."""
    return NotClosedError(
        f"{cls.name} is not closed under vertex-minors: it holds some graph but not a locally "
        f"equivalent one, both one-vertex reductions of graphs in the class of {_graph6(rows)}."
    )


def _require_same_answer(first: Rows, second: Rows, cls: GraphClass) -> None:
    holds_first = cls.holds(first)
    if holds_first != cls.holds(second):
        inside, outside = (first, second) if holds_first else (second, first)
        raise _not_closed(cls, inside, outside, "locally equivalent to it up to isomorphism")


def check_same_answer(graphs: Graphs, equivalents: Graphs, cls: GraphClass) -> None:
    """Check that the class treats each graph as it does the equivalent one."""
    for graph, equivalent in zip(graphs, equivalents, strict=True):
        _require_same_answer(graph, equivalent, cls)


def _check_complementations(rows: Rows, cls: GraphClass) -> None:
    graph = Graph.from_rows(rows)
    for v in range(len(graph)):
        _require_same_answer(rows, np.array(graph.local_complement(v).rows, np.int64), cls)


def _broken_chain(cls: GraphClass, outside: Rows, detail: str = "") -> NotClosedError:
    if cls.chain == "prime":
        need = "every graph on at most four vertices, and every graph whose prime induced subgraphs it holds"
        advice = ' Try chain="connected".'
    else:
        need, advice = "K1, and the disjoint union of any two of its graphs", ""
    return NotClosedError(
        f"The {cls.chain} chain needs a class that holds {need}, but {cls.name} {detail}does not hold "
        f"{_graph6(outside)}.{advice}"
    )


def check_smallest_graphs(cls: GraphClass) -> None:
    """Check that the class holds the graphs below the first layer of its chain."""
    for order in range(1, 5 if cls.chain == "prime" else 2):
        pairs = list(combinations(range(order), 2))
        for chosen in range(1 << len(pairs)):
            graph = Graph.from_edges(order, (pair for i, pair in enumerate(pairs) if (chosen >> i) & 1))
            if not cls.holds(rows := np.array(graph.rows, np.int64)):
                raise _broken_chain(cls, rows)


def check_members(graphs: Graphs, cls: GraphClass) -> None:
    """Check that what is one step down, across, or along the chain's condition from a member is a member."""
    for rows in graphs:
        n = len(rows)
        _check_complementations(rows, cls)
        for symbol in range(3 * n if n > 1 else 0):
            if not cls.holds(reduced := reduction(rows, symbol // 3, symbol % 3)):
                raise _not_closed(cls, rows, reduced, "a vertex-minor of it")
        implied = [np.append(rows, [0])]  # beside K1
        if n > 1:  # beside K2, which is one of its subgraphs
            implied.append(np.append(rows, [2 << n, 1 << n]))
        if cls.chain == "prime":  # with a pendant vertex
            implied += list(extensions(rows, 1 << np.arange(n)))
        for larger in implied:
            if not cls.holds(larger):
                raise _broken_chain(cls, larger, f"holds {_graph6(rows)} and ")


def check_outsiders(graphs: Graphs, cls: GraphClass) -> None:
    """Check that what is one step across from a graph outside the class, or some steps up, is outside too."""
    for rows in graphs:
        _check_complementations(rows, cls)
        sets = np.unique(np.linspace(0, (1 << len(rows)) - 1, _PROBES).astype(np.int64))
        padded = [np.pad(rows, (0, isolated)) for isolated in (2, 3, 4)]
        for larger in [*extensions(rows, sets), *padded]:
            if cls.holds(larger):
                raise _not_closed(cls, larger, rows, "a vertex-minor of it")
