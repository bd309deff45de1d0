"""What the checks know of each class: a second membership test, which shares no code with the search's."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from numpy.typing import NDArray

from rwd2.audit.chords import is_circle_graph
from rwd2.audit.definitions import extensions, reducing_symbols, reduction
from rwd2.audit.recurrences import extensions_within, has_linear_rank_width_at_most, has_rank_width_at_most
from rwd2.audit.tripods import is_tripod
from rwd2.classes.circle import Circle
from rwd2.classes.everything import Everything
from rwd2.classes.model import GraphClass
from rwd2.classes.widths import RANK_WIDTH_TWO, LinearRankWidth, RankWidth
from rwd2.graph.arrays import Masks, Rows


@dataclass(frozen=True)
class Membership:
    """How the checks decide whether a graph is in the class."""

    cls: GraphClass
    k: int = 0
    method: ClassVar[str]
    quality: ClassVar[str] = "in the class"
    shares: ClassVar[tuple[str, ...]] = ()
    """The code that it has in common with the search."""
    tabulates: ClassVar[bool] = False
    """Whether it decides all extensions of a graph at once."""
    has_sieve: ClassVar[bool] = False
    """Whether the search's sieve, with its thin parents, applies."""

    def contains(self, rows: Rows) -> bool:
        raise NotImplementedError

    def of_extensions(self, rows: Rows, neighbourhoods: Masks) -> NDArray[np.bool_]:
        """Return which of the given extensions of a graph are in the class."""
        distinct, places = np.unique(neighbourhoods, return_inverse=True)
        return np.array([self.contains(child) for child in extensions(rows, distinct)], np.bool_)[places]

    def reductions_are_inside(self, rows: Rows, pivot: bool) -> bool:
        """Return whether every pivot-minor, or vertex-minor, on one vertex fewer is in the class."""
        symbols = reducing_symbols(pivot)
        return all(self.contains(reduction(rows, v, symbol)) for v in range(len(rows)) for symbol in symbols)


class _UsersOwn(Membership):
    method, shares = "the class's own test", ("membership test",)

    def contains(self, rows: Rows) -> bool:
        return self.cls.holds(rows)


class _Subsets(Membership):
    method, tabulates = "the subset recurrence", True

    def contains(self, rows: Rows) -> bool:
        return has_rank_width_at_most(rows, self.k)

    def of_extensions(self, rows: Rows, neighbourhoods: Masks) -> NDArray[np.bool_]:
        return extensions_within(rows, neighbourhoods, self.k, linear=False)


class _Sieved(_Subsets):
    has_sieve = True


class Tripods(Membership):
    method, quality = "trying all legs", "tripods"

    def contains(self, rows: Rows) -> bool:
        return is_tripod(rows)


class _Prefixes(Membership):
    method, tabulates = "the prefix recurrence", True

    def contains(self, rows: Rows) -> bool:
        return has_linear_rank_width_at_most(rows, self.k)

    def of_extensions(self, rows: Rows, neighbourhoods: Masks) -> NDArray[np.bool_]:
        return extensions_within(rows, neighbourhoods, self.k, linear=True)


class _Chords(Membership):
    method = "a search for chord diagrams"

    def contains(self, rows: Rows) -> bool:
        return is_circle_graph(rows)


class _Anything(Membership):
    method, tabulates = "definition", True

    def contains(self, rows: Rows) -> bool:
        return True

    def of_extensions(self, rows: Rows, neighbourhoods: Masks) -> NDArray[np.bool_]:
        return neighbourhoods >= 0


_TESTS: dict[object, type[Membership]] = {
    RANK_WIDTH_TWO: _Sieved,
    RankWidth: _Subsets,
    LinearRankWidth: _Prefixes,
    Circle: _Chords,
    Everything: _Anything,
}
"""By a class's record, or else by its family."""


def membership_of(cls: GraphClass) -> Membership:
    if record := cls.builtin:
        return (_TESTS.get(record) or _TESTS[type(record)])(cls, record.k)
    return _UsersOwn(cls)
