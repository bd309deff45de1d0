"""What the counts of a search show, and no more. This does not load numba."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple, Protocol

from rwd2.search.model import MAX_SEARCH_VERTICES, Search


class Counts(NamedTuple):
    """The sizes of a complete layer's shelves. A frontier that is not kept has none."""

    vertices: int
    frontier: int | None
    vertex_minors: int
    pivot_minors: int


class HasCounts(Protocol):
    """A search with the counts of its complete layers, such as a catalog."""

    search: Search

    def counts(self) -> Iterable[Counts]: ...


@dataclass(frozen=True)
class Conclusion:
    """What follows from the first few layers of a search. As a string it is a sentence."""

    search: Search
    layers: tuple[Counts, ...]

    @classmethod
    def of(cls, catalog: HasCounts) -> "Conclusion":
        return cls(catalog.search, tuple(catalog.counts()))

    @property
    def complete_to(self) -> int:
        return self.search.first_layer + len(self.layers) - 1

    @property
    def finished(self) -> bool:
        return self.complete_to == self.search.max_vertices

    @property
    def vertex_minors(self) -> int:
        return sum(layer.vertex_minors for layer in self.layers)

    @property
    def pivot_minors(self) -> int:
        return sum(layer.pivot_minors for layer in self.layers)

    @property
    def refutes_bound(self) -> bool:
        """Whether an obstruction is larger than the bound that a user's class states."""
        bound = self.search.bound
        return bound is not None and any(each.pivot_minors for each in self.layers if each.vertices > bound)

    @property
    def lists_complete(self) -> bool:
        """Whether there are no larger obstructions."""
        return 0 < (self.search.bound or 0) <= self.complete_to and not self.refutes_bound

    def __str__(self) -> str:
        name, bound = self.search.class_name, self.search.bound or 0
        limit, reached = _vertices(self.search.max_vertices), _vertices(self.complete_to)
        unfinished = f"; the search to {limit} is not finished."
        if not self.layers:
            return f"The search of {name} to {limit} has no complete layer yet."
        if self.search.builtin and self.search.builtin.excludes_nothing:
            classes = _some(sum(layer.frontier or 0 for layer in self.layers), "local class", "local classes")
            found = f"The connected graphs with at most {reached} fall into exactly {classes}"
            return found + ("." if self.finished else unfinished)
        found = f"The class {name} has exactly {_some(self.vertex_minors, 'excluded vertex-minor')}"
        found += f" and {_some(self.pivot_minors, 'excluded pivot-minor')}"
        if self.lists_complete:
            why = f"the search has reached the proven bound of {_vertices(bound)}"
            return f"{found}; the lists are complete, as {why}."
        found += f" with at most {reached}"
        if self.refutes_bound:
            return f"{found}; its stated bound of {bound} is wrong, so there may be larger ones."
        if not self.finished:
            return found + unfinished
        if 0 < bound <= MAX_SEARCH_VERTICES:
            return f"{found}; a search to {bound} vertices would settle whether there are more."
        return f"{found}; there may be larger ones."


def _vertices(count: int) -> str:
    return _some(count, "vertex", "vertices")


def _some(count: int, one: str, many: str | None = None) -> str:
    return f"{count:,} {one if count == 1 else many or one + 's'}"
