"""The stages of the sieve method. This does not load numba."""

from collections.abc import Iterator

from rwd2.classes.model import Builtin
from rwd2.classes.widths import RANK_WIDTH_TWO
from rwd2.search.model import Method, Search
from rwd2.search.stages import Shelf, Stage

SHORTCUTS: dict[Builtin | None, str] = {RANK_WIDTH_TWO: "rwd2.search.sieve.rank_width_two"}
"""The classes with a module of their own that can `grow` and `scan` as `rwd2.search.extensions` does."""


def _stages(search: Search, n: int) -> Iterator[Stage]:
    parents = Shelf("frontier", n - 1)
    if n == search.first_layer:
        yield Stage("seed", n, None, ("frontier", "candidates"), 1)
    else:
        fast = search.builtin in SHORTCUTS
        if search.keeps_frontier(n):
            yield Stage("grow", n, parents, ("frontier",), 2500 if fast else max((2**19) >> n, 1))
        yield Stage("scan", n, parents, ("candidates",), 50_000 if fast else max((2**18) >> n, 1))
        if search.chain == "prime":
            yield Stage("cycle", n, None, ("candidates",), 1)
    yield Stage("classify", n, Shelf("candidates", n), ("vertex_minors", "pivot_minors"), 200)


SIEVE = Method("sieve", "rwd2's own", _stages, "rwd2.search.sieve.tasks", counting_tasks=("scan",))
