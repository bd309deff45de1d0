"""A second membership test for each built-in class, which shares no code with the search's."""

import re
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from rwd2.graph.arrays import Masks, Rows
from rwd2.search.classes.model import GraphClass
from rwd2.verify.chords import is_circle_graph
from rwd2.verify.definitions import extensions, reducing_symbols, reduction
from rwd2.verify.recurrences import extensions_within, has_linear_rank_width_at_most, has_rank_width_at_most


@dataclass(frozen=True)
class Membership:
    """How the checks decide whether a graph is in the class."""

    method: str
    """What it is called in the output."""
    contains: Callable[[Rows], bool]
    table: Callable[[Rows], NDArray[np.bool_]] | None = None
    """The answers for all one-vertex extensions of a graph, if there is a quicker way than one at a time."""

    def of_extensions(self, rows: Rows, neighbourhoods: Masks) -> NDArray[np.bool_]:
        """Return which of the given extensions of a graph are in the class."""
        if self.table:
            return self.table(rows)[neighbourhoods]
        distinct, places = np.unique(neighbourhoods, return_inverse=True)
        return np.array([self.contains(child) for child in extensions(rows, distinct)], np.bool_)[places]

    def reductions_are_inside(self, rows: Rows, pivot: bool) -> bool:
        """Return whether every pivot-minor, or vertex-minor, on one vertex fewer is in the class."""
        symbols = reducing_symbols(pivot)
        return all(self.contains(reduction(rows, v, symbol)) for v in range(len(rows)) for symbol in symbols)


def membership_of(cls: GraphClass, builtin: bool) -> Membership:
    """Return the checks' test for a class. For a user's class there is only the user's own."""
    if builtin and (match := re.fullmatch(r"(linear-)?rank-width-(\d+)", cls.name)):
        linear, k = bool(match[1]), min(int(match[2]), 32)
        test = has_linear_rank_width_at_most if linear else has_rank_width_at_most
        method = "the prefix recurrence" if linear else "the subset recurrence"
        return Membership(method, lambda rows: test(rows, k), lambda rows: extensions_within(rows, k, linear))
    if builtin and cls.name == "circle":
        return Membership("a search for chord diagrams", is_circle_graph)
    if builtin and cls.name == "all":
        return Membership("definition", lambda rows: True, lambda rows: np.ones(1 << len(rows), np.bool_))
    return Membership("the class's own test", lambda rows: bool(cls.contains(rows.copy())))
