"""The public type of a graph class, and the record that defines a built-in one."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, ClassVar, Literal

from rwd2.errors import InputError

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    from rwd2.graph.arrays import Masks, Rows

Chain = Literal["prime", "connected"]


class NotClosedError(InputError):
    """A user's class that breaks a condition of the search. The message shows the graphs that prove it."""


@dataclass(frozen=True)
class GraphClass:
    """A class of graphs that is closed under vertex-minors and isomorphism.

    Attributes:
        name: What tables and reports call the class.
        contains: The membership test, in plain Python or numba. It gets a graph as an int64 array in
            which bit w of rows[v] is set when vw is an edge. It must take any graph, connected or not.
        chain: Which graphs the search walks through. "connected" needs a class that holds K1 and is
            closed under disjoint union. "prime" is much faster, and needs a class that holds every graph on
            at most four vertices, and every graph whose prime induced subgraphs it holds.
        bound: A proven bound on the order of the excluded pivot-minors, if one is known. A list is called
            complete only when the search has reached it.
    """

    name: str
    contains: Callable[["Rows"], bool]
    chain: Chain = "connected"
    bound: int | None = None
    builtin: "Builtin | None" = field(default=None, repr=False, kw_only=True)
    """The record that it was made from. A user's class has none."""

    def __post_init__(self) -> None:
        if not isinstance(self.name, str) or not self.name.strip() or not self.name.isprintable():
            raise InputError(f"A class needs a name of printable characters, not {self.name!r}.")
        if not callable(self.contains):
            raise InputError(f"The membership test of {self.name} is not a function.")
        if self.chain not in ("prime", "connected"):
            raise InputError(f'The chain of {self.name} must be "prime" or "connected", not {self.chain!r}.')
        if self.bound is not None and (type(self.bound) is not int or self.bound < 1):
            raise InputError(f"The bound of {self.name} must be a positive integer, not {self.bound!r}.")

    def holds(self, rows: "Rows") -> bool:
        """Return whether the class holds the graph. The test gets a copy, and must answer yes or no."""
        answer = self.contains(rows.copy())
        if answer is None or answer not in (True, False):
            raise InputError(f"The membership test of {self.name} must return True or False, not {answer!r}.")
        return bool(answer)


@dataclass(frozen=True)
class Builtin:
    """The record of a built-in class. It loads no numba: a test is imported when it is first called.

    To add a family of classes, subclass this in a file of its own and list it in `registry.FAMILIES`.
    """

    pattern: ClassVar[str]
    """The name of the family. A final K stands for `k`."""
    about: ClassVar[str]
    chain: ClassVar[Chain] = "connected"
    excludes_nothing: ClassVar[bool] = False
    """Whether it holds every graph, so that the frontier is what its search is for."""

    k: int = 0

    @property
    def name(self) -> str:
        return self.pattern.replace("K", str(self.k))

    @property
    def bound(self) -> int | None:
        """A proven bound on the order of the excluded pivot-minors, if one is known."""
        return None

    @property
    def is_published(self) -> bool:
        """Whether `rwd2.published` has its lists. They give names, and are short."""
        return False

    def contains(self, rows: "Rows") -> bool:
        """Return whether the class holds the graph."""
        raise NotImplementedError

    def contains_extensions(self, rows: "Rows", sets: "Masks") -> "NDArray[np.bool_] | None":
        """Return for each neighbourhood N whether H+N is in the class, or None if there is no shortcut."""
        return None

    def graph_class(self) -> GraphClass:
        return GraphClass(self.name, self.contains, self.chain, self.bound, builtin=self)
