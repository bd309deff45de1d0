"""What a search is of, and the record of a method that can do it. This does not load numba."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, fields
from typing import Any

from rwd2.classes.model import Builtin, Chain, GraphClass
from rwd2.errors import InputError, LimitError, Setting
from rwd2.search.stages import Stage, Table

MAX_SEARCH_VERTICES = 20
"""The sieve and the parent rule have room on the stack for parents on one vertex fewer."""


@dataclass(frozen=True)
class Method:
    """A way to search. To add one, make its record in a folder of its own and list it in `plan.METHODS`."""

    name: str
    about: str
    layer_stages: Callable[["Search", int], Iterator[Stage]]
    """Yields the stages that find the graphs on so many vertices."""
    tasks: str
    """The module whose `TASKS` do those stages. It loads numba, so it is imported on first use."""
    counting_tasks: tuple[str, ...]
    """The tasks whose chunks count the extensions of their parents."""
    only: Builtin | None = None
    """The one class that it can search, if it is so limited."""
    last_layer: int = MAX_SEARCH_VERTICES
    walks: str | None = None
    """What its frontier holds, if that is less than the chain's part of the class."""


@dataclass(frozen=True)
class Search:
    """What one database searches for."""

    class_name: str
    chain: Chain
    bound: int | None
    method: Method
    max_vertices: int
    keep_last_frontier: bool
    builtin: Builtin | None

    @classmethod
    def of(cls, graph_class: GraphClass, method: Method, max_vertices: int, keep_last: bool) -> "Search":
        builtin = graph_class.builtin
        keep_last |= bool(builtin and builtin.excludes_nothing)
        return cls(
            graph_class.name, graph_class.chain, graph_class.bound, method, max_vertices, keep_last, builtin
        )

    def __post_init__(self) -> None:
        if not hasattr(self.max_vertices, "__index__"):
            raise InputError(Setting("max_vertices"), f" must be a whole number, not {self.max_vertices!r}.")
        object.__setattr__(self, "max_vertices", int(self.max_vertices))  # SQLite takes no numpy integer
        if not self.first_layer <= self.max_vertices <= self.method.last_layer:
            raise LimitError(
                Setting("max_vertices"),
                f" is {self.max_vertices}, but a search of {self.class_name} "
                f"takes {self.first_layer} to {self.method.last_layer}.",
            )
        if (only := self.method.only) and only != self.builtin:
            raise InputError(
                Setting("method", self.method.name), f" searches {only.name} only, not {self.class_name}."
            )

    def columns(self) -> dict[str, Any]:
        """Return the plain values that describe the search."""
        plain = {field.name: getattr(self, field.name) for field in fields(self) if field.name != "builtin"}
        return plain | {"method": self.method.name}

    @property
    def first_layer(self) -> int:
        """The order of the graph that the search starts from: C5 or K1."""
        return 5 if self.chain == "prime" else 1

    @property
    def is_published(self) -> bool:
        return bool(self.builtin and self.builtin.is_published)

    @property
    def large_tables(self) -> set[Table]:
        """The tables that may get millions of keys in a layer."""
        frontiers: set[Table] = {"frontier", "pivot_frontier", "pivot_parents"}
        return frontiers if self.is_published else frontiers | {"pivot_minors"}

    def keeps_frontier(self, vertices: int) -> bool:
        """Return whether the search stores its frontier on this many vertices."""
        return vertices < self.max_vertices or self.keep_last_frontier or vertices == self.first_layer
