"""The stages of each method, as a function of what the user asked for. This does not load numba."""

from collections.abc import Iterator
from dataclasses import dataclass

from rwd2.errors import InputError, LimitError
from rwd2.search.classes.model import Chain
from rwd2.search.classes.registry import RANK_WIDTH_TWO
from rwd2.search.stages import Method, Shelf, Stage

MAX_VERTICES = 20


@dataclass(frozen=True)
class Search:
    """What one database searches for."""

    class_name: str
    chain: Chain
    bound: int | None
    method: Method
    max_vertices: int
    keep_last_frontier: bool

    def __post_init__(self) -> None:
        if not self.first_layer <= self.max_vertices <= MAX_VERTICES:
            raise LimitError(
                f"--max-vertices is {self.max_vertices}, but a search of {self.class_name} "
                f"takes {self.first_layer} to {MAX_VERTICES}."
            )
        if self.method == "paper" and self.class_name != RANK_WIDTH_TWO:
            raise InputError(f"--method paper searches {RANK_WIDTH_TWO} only, not {self.class_name}.")

    @property
    def first_layer(self) -> int:
        """The order of the graph that the search starts from: C5 or K1."""
        return 5 if self.chain == "prime" else 1

    def keeps_frontier(self, vertices: int) -> bool:
        """Return whether the search stores its frontier on this many vertices."""
        return vertices < self.max_vertices or self.keep_last_frontier or vertices == self.first_layer


def plan(search: Search) -> list[Stage]:
    """Return the stages of a search, each after the stages that fill its source."""
    if search.method == "paper":
        from rwd2.search.paper.plan import paper_stages

        layer_stages = paper_stages
    else:
        layer_stages = _sieve_stages
    stages: list[Stage] = []
    for n in range(search.first_layer, search.max_vertices + 1):
        stages += layer_stages(search, n)
        stages.append(
            Stage("describe-vertex-minors", n, Shelf("vertex_minors", n), (), max(3**16 // 3**n, 1))
        )
        stages.append(Stage("describe-pivot-minors", n, Shelf("pivot_minors", n), (), max(2**24 >> n, 1)))
    return stages


def _sieve_stages(search: Search, n: int) -> Iterator[Stage]:
    parents = Shelf("frontier", n - 1)
    if n == search.first_layer:
        yield Stage("seed", n, None, ("frontier", "candidates"), 1)
    else:
        fast = search.class_name == RANK_WIDTH_TWO
        if search.keeps_frontier(n):
            yield Stage("grow", n, parents, ("frontier",), 2500 if fast else max(2**19 >> n, 1))
        yield Stage("scan", n, parents, ("candidates",), 50_000 if fast else max(2**18 >> n, 1))
        if search.chain == "prime":
            yield Stage("cycle", n, None, ("candidates",), 1)
    yield Stage("classify", n, Shelf("candidates", n), ("vertex_minors", "pivot_minors"), 200)
