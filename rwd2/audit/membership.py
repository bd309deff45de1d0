"""A second membership test for each built-in class, which shares no code with the search's."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from rwd2.audit.chords import is_circle_graph
from rwd2.audit.definitions import extensions, reducing_symbols, reduction
from rwd2.audit.recurrences import extensions_within, has_linear_rank_width_at_most, has_rank_width_at_most
from rwd2.classes.circle import Circle
from rwd2.classes.everything import Everything
from rwd2.classes.model import Builtin, GraphClass
from rwd2.classes.widths import LinearRankWidth, RankWidth
from rwd2.graph.arrays import Masks, Rows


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


_INDEPENDENT: dict[type[Builtin], Callable[[int], Membership]] = {
    RankWidth: lambda k: Membership(
        "the subset recurrence",
        lambda rows: has_rank_width_at_most(rows, k),
        lambda rows: extensions_within(rows, k, False),
    ),
    LinearRankWidth: lambda k: Membership(
        "the prefix recurrence",
        lambda rows: has_linear_rank_width_at_most(rows, k),
        lambda rows: extensions_within(rows, k, True),
    ),
    Circle: lambda _: Membership("a search for chord diagrams", is_circle_graph),
    Everything: lambda _: Membership(
        "definition", lambda _: True, lambda rows: np.ones(1 << len(rows), np.bool_)
    ),
}


def membership_of(cls: GraphClass) -> Membership:
    """Return the checks' test for a class. For a user's class there is only the user's own."""
    if cls.builtin:
        return _INDEPENDENT[type(cls.builtin)](cls.builtin.k)
    return Membership("the class's own test", lambda rows: bool(cls.contains(rows.copy())))
