"""The methods, and the stages of a search. This does not load numba."""

from rwd2.errors import InputError
from rwd2.search.model import Method, Search
from rwd2.search.paper.plan import PAPER
from rwd2.search.sieve.plan import SIEVE
from rwd2.search.stages import Shelf, Stage
from rwd2.search.tripod.plan import TRIPOD

METHODS = {method.name: method for method in (SIEVE, TRIPOD, PAPER)}


def method_called(name: str) -> Method:
    if name not in METHODS:
        raise InputError(f"There is no method {name!r}.", remedy=f"Choose from {', '.join(METHODS)}.")
    return METHODS[name]


def plan(search: Search) -> list[Stage]:
    """Return the stages of a search, each after the stages that fill its source."""
    stages: list[Stage] = []
    for n in range(search.first_layer, search.max_vertices + 1):
        stages += [
            *search.method.layer_stages(search, n),
            Stage("describe-vertex-minors", n, Shelf("vertex_minors", n), (), max(3**16 // 3**n, 1)),
            Stage("describe-pivot-minors", n, Shelf("pivot_minors", n), (), max((2**24) >> n, 1)),
        ]
    return stages
