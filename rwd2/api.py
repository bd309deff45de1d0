"""The public functions. Each takes a graph in any form that `rwd2.formats.convert.as_graph` does."""

from collections.abc import Hashable, Iterable
from typing import Any, overload

import numpy as np
from numpy.typing import NDArray

from rwd2.equivalence import minor, obstruction
from rwd2.equivalence.equivalent import find_equivalence
from rwd2.equivalence.keys import canonical_form
from rwd2.equivalence.obstruction import Obstruction
from rwd2.equivalence.steps import Witness
from rwd2.errors import InputError, UnfinishedError
from rwd2.formats import graph6
from rwd2.formats.convert import GraphLike, as_graph
from rwd2.graph.plain import Graph
from rwd2.width.blocks import bit_matrix
from rwd2.width.deadline import DEFAULT_TIME_LIMIT
from rwd2.width.decomposition import RankDecomposition
from rwd2.width.solver import decompose


def rank_width(g: GraphLike, *, time_limit: float | None = DEFAULT_TIME_LIMIT) -> int:
    """Return the rank-width of `g`.

    A *rank-decomposition* is a tree with the vertices as its leaves and all other nodes of degree three. Each
    of its edges cuts the vertices in two, and its *width* is the largest `cut_rank` of those cuts. The
    *rank-width* is the least width of any decomposition. Width k on n vertices costs about C(n, k) steps.

    Raises UnfinishedError, with the bounds found, at the time limit (in seconds, or None for none) or past
    the size that exact search can take. `rank_decomposition` returns such bounds instead.

    >>> rank_width("Dhc")  # the 5-cycle
    2
    >>> rank_width([[0, 1], [1, 0]])
    1
    """
    found = rank_decomposition(g, time_limit=time_limit)
    if not found.exact:
        raise UnfinishedError(
            f"A limit on time or size was reached with the rank-width in {found.lower}..{found.width}. "
            "rank_decomposition returns these bounds and the best decomposition."
        )
    return found.width


def rank_decomposition(g: GraphLike, *, time_limit: float | None = DEFAULT_TIME_LIMIT) -> RankDecomposition:
    """Return a rank-decomposition of `g`: one of least width if `exact` is set, else the best found in time.

    >>> tree = rank_decomposition({"a": ["b"], "b": ["a", "c"], "c": ["b", "d"], "d": ["c"]})
    >>> tree.width, tree.exact, len(tree.edges())
    (1, True, 5)
    >>> tree.side(4)  # the leaves below the first inner node
    ['c', 'd']
    """
    return decompose(as_graph(g), time_limit)


def find_obstruction(
    g: GraphLike, *, pivot: bool = False, time_limit: float | None = DEFAULT_TIME_LIMIT
) -> Obstruction | None:
    """Return the steps from `g` to an excluded minor for rank-width two, or None if its width is at most two.

    The minor is one of Oum's 25 excluded vertex-minors, or with `pivot` one of his 609 excluded pivot-minors.
    Only beyond 62 vertices can this reach a limit, and raise UnfinishedError.

    >>> find_obstruction("GBr{HK").name
    'O_8,1'
    >>> find_obstruction("Dhc") is None
    True
    """
    return obstruction.find_obstruction(as_graph(g), bool(pivot), time_limit)


def local_key(g: GraphLike) -> str:
    """Return a string that two graphs share exactly when they are locally equivalent up to isomorphism.

    The key is the graph6 string of one member of the class. Raises LimitError beyond 24 vertices.

    >>> local_key("C~") == local_key("Cs")  # the complete graph and the star
    True
    """
    return canonical_form(as_graph(g)).key


def pivot_key(g: GraphLike) -> str:
    """Return a string that two graphs share exactly when they are pivot-equivalent up to isomorphism.

    The key is the graph6 string of one member of the class. Raises LimitError beyond 24 vertices.

    >>> pivot_key("C~") == pivot_key("Cs")
    False
    """
    return canonical_form(as_graph(g), pivot=True).key


def equivalent(
    g: GraphLike,
    h: GraphLike,
    *,
    pivot: bool = False,
    labelled: bool = False,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
) -> Witness | None:
    """Return local complementations that turn `g` into `h`, or None if there are none.

    With `pivot` the steps are pivots. The result may be relabelled, by the witness's mapping, and a component
    may have 24 vertices. With `labelled` every vertex keeps its label, and there is no such limit: the test
    is Bouchet's linear system.

    >>> equivalent("C~", "Cs").steps
    (('complement', 0),)
    >>> equivalent("C~", "Cs", pivot=True) is None
    True
    """
    return find_equivalence(as_graph(g), as_graph(h), bool(pivot), bool(labelled), time_limit)


def find_minor(
    small: GraphLike, large: GraphLike, *, pivot: bool = False, time_limit: float | None = DEFAULT_TIME_LIMIT
) -> Witness | None:
    """Return steps that turn `large` into a graph isomorphic to `small`, or None if there are none.

    A *vertex-minor* arises by local complementations and deletions, and a *pivot-minor* by pivots and
    deletions. Raises LimitError beyond 24 and 62 vertices, and UnfinishedError at the time limit.

    >>> five_cycle, six_cycle = "Dhc", "EhEG"
    >>> bool(find_minor(five_cycle, six_cycle)), bool(find_minor(five_cycle, six_cycle, pivot=True))
    (True, False)
    """
    return minor.find_minor(as_graph(small), as_graph(large), bool(pivot), time_limit)


def cut_rank(g: GraphLike, side: Iterable[Hashable]) -> int:
    """Return the rank over GF(2) of the adjacency matrix between the vertices in `side` and the rest.

    For a graph state it is the entanglement entropy of those qubits, in bits.

    >>> cut_rank("Dhc", [0, 1])
    2
    """
    graph = as_graph(g)
    if not isinstance(side, Iterable):
        raise InputError(f"The side of a cut is a collection of vertices, such as [{side!r}].")
    return graph.cut_rank(sum(1 << v for v in set(_numbers(graph, side))))


@overload
def local_complement(g: str, v: Hashable) -> str: ...
@overload
def local_complement(g: Graph, v: Hashable) -> Graph: ...
@overload
def local_complement(g: GraphLike, v: Hashable) -> Any: ...
def local_complement(g: GraphLike, v: Hashable) -> Any:
    """Return g*v, a new graph in which the edges among the neighbours of `v` are toggled.

    A string, a networkx graph or a numpy array comes back in kind, and anything else as a Graph.

    >>> local_complement("Cs", 0)  # from the star to the complete graph
    'C~'
    """
    graph = as_graph(g)
    return _like(g, graph.local_complement(*_numbers(graph, [v])))


@overload
def pivot(g: str, v: Hashable, w: Hashable) -> str: ...
@overload
def pivot(g: Graph, v: Hashable, w: Hashable) -> Graph: ...
@overload
def pivot(g: GraphLike, v: Hashable, w: Hashable) -> Any: ...
def pivot(g: GraphLike, v: Hashable, w: Hashable) -> Any:
    """Return g*v*w*v, the pivot of the edge `vw`, in the form that `local_complement` would.

    >>> pivot("Cs", 0, 3)  # the centre of the star moves from 0 to 3
    'CF'
    """
    graph = as_graph(g)
    first, second = _numbers(graph, [v, w])
    if not graph.rows[first] >> second & 1:
        raise InputError(f"Only an edge can be pivoted, and {v!r} is not adjacent to {w!r}.")
    return _like(g, graph.pivot(first, second))


def to_graph6(g: GraphLike) -> str:
    """Return the graph6 string of `g`. It keeps the order of the vertices, but not their labels.

    >>> to_graph6(Graph.cycle(5))
    'Dhc'
    """
    return graph6.to_graph6(as_graph(g))


def to_networkx(g: GraphLike) -> Any:
    """Return `g` as a networkx graph with the same labels. Only this function needs networkx installed.

    >>> list(to_networkx({"a": ["b"], "b": ["a"]}).edges)
    [('a', 'b')]
    """
    import networkx

    graph = as_graph(g)
    result = networkx.Graph()
    result.add_nodes_from(graph.labels)
    result.add_edges_from((graph.labels[v], graph.labels[w]) for v, w in graph.edges())
    return result


def _numbers(graph: Graph, labels: Iterable[Hashable]) -> list[int]:
    position = {label: v for v, label in enumerate(graph.labels)}
    numbers = []
    for label in labels:
        try:
            numbers.append(position[label])
        except (KeyError, TypeError):
            raise InputError(f"The graph has no vertex {label!r}.") from None
    return numbers


def _like(given: GraphLike, graph: Graph) -> str | Graph | NDArray[Any]:
    """Return `graph` in the form that the user gave."""
    if isinstance(given, str):
        return graph6.to_graph6(graph)
    if isinstance(given, np.ndarray):
        return bit_matrix(graph.rows, range(len(graph))).astype(given.dtype)
    if hasattr(given, "is_multigraph"):
        result = to_networkx(graph)
        result.add_nodes_from(given.nodes(data=True))
        return result
    return graph
