"""Graphs from the Python objects that users have. networkx, pandas and SciPy are never imported."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any, TypeAlias

import numpy as np

from rwd2.errors import InputError
from rwd2.formats.simple import (
    check_order,
    checked,
    directed_error,
    double_edge_error,
    weight_error,
)
from rwd2.formats.strings import from_string
from rwd2.graph.plain import Graph

GraphLike: TypeAlias = Any
"""Whatever `as_graph` takes."""

_KINDS = "a graph6 or sparse6 string, a networkx graph, a square 0/1 matrix or a dict of neighbours"


def as_graph(g: GraphLike) -> Graph:
    """Return `g` as a Graph, with its own vertex labels if it has any.

    `g` is a Graph, a graph6 or sparse6 string (str or bytes), a networkx graph, a dict from each vertex to
    its neighbours, or a 0/1 adjacency matrix: nested lists, a numpy or SciPy array, or a DataFrame.
    Directed graphs, double edges, loops and weights other than 1 raise InputError.

    >>> as_graph("Bg") == as_graph([[0, 1, 0], [1, 0, 1], [0, 1, 0]])
    True
    >>> as_graph({"a": ["b"], "b": ["a"]}).labels
    ('a', 'b')
    """
    if isinstance(g, Graph):
        return checked(g)
    if isinstance(g, str):
        return from_string(g)
    if isinstance(g, bytes | bytearray):
        return from_string(g.decode("latin-1"))
    if hasattr(g, "is_multigraph"):
        return _from_networkx(g)
    if isinstance(g, Mapping):
        return _from_neighbours(g)
    if hasattr(g, "graph6") and isinstance(g.graph6, str):  # an entry of the published lists
        return from_string(g.graph6)
    return _from_matrix(g)


def _from_networkx(g: Any) -> Graph:
    if g.is_directed():
        raise directed_error(f"the networkx graph is directed (a {type(g).__name__})")
    check_order(len(g))
    for v, w, weight in g.edges(data="weight", default=1):
        if g.number_of_edges(v, w) > 1:
            raise double_edge_error(v, w)
        if weight != 1:
            raise weight_error(v, w, weight, "To ignore the weights, pass networkx.to_dict_of_lists(g).")
    return _from_neighbours({v: list(g[v]) for v in g})


def _from_neighbours(neighbours: Mapping[Hashable, Iterable[Hashable]]) -> Graph:
    check_order(len(neighbours))
    position = {v: i for i, v in enumerate(neighbours)}
    rows = []
    for v, around in neighbours.items():
        if not isinstance(around, Iterable):
            raise InputError(f"the neighbours of {v} must be a list or a set, not {around!r}.")
        row = 0
        for w in around:
            if not isinstance(w, Hashable) or w not in position:
                raise InputError(f"{w} is a neighbour of {v}, but has no entry of its own.")
            if (row >> position[w]) & 1:
                raise double_edge_error(v, w)
            if isinstance(around, Mapping) and isinstance(around[w], int | float) and around[w] != 1:
                raise weight_error(v, w, around[w])
            row |= 1 << position[w]
        rows.append(row)
    return checked(Graph.from_rows(rows, neighbours))


def _from_matrix(g: Any) -> Graph:
    check_order(max(getattr(g, "shape", ()), default=0))
    try:
        matrix = np.asarray(g.toarray() if hasattr(g, "toarray") else g)
    except ValueError:
        raise InputError("the rows of the matrix differ in length.") from None
    if matrix.shape == (0,):
        return Graph.from_rows([])
    if not matrix.ndim:
        raise InputError(f"a graph is {_KINDS}, not {type(g).__name__}.")
    if matrix.shape != (len(matrix), len(matrix)):
        raise InputError(f"the array has the shape {matrix.shape}, but a graph is {_KINDS}.")
    labels = _frame_labels(g) if hasattr(g, "columns") else list(range(len(matrix)))
    ones = matrix == 1
    for v, w in np.argwhere(~ones & (matrix != 0))[:1]:
        raise InputError(
            f"the matrix has {matrix.item(v, w)!r} in row {labels[v]}, column {labels[w]}, "
            "but rwd2 takes unweighted graphs only: each entry must be the number 0 or 1."
        )
    packed = np.packbits(ones, axis=1, bitorder="little")
    return checked(Graph.from_rows((int.from_bytes(row.tobytes(), "little") for row in packed), labels))


def _frame_labels(frame: Any) -> list[Any]:
    rows, columns = list(frame.index), list(frame.columns)
    if list(map(str, rows)) == list(map(str, columns)):
        return rows
    if rows == list(range(len(rows))) and set(map(str, rows)) != set(map(str, columns)):
        return columns  # the rows have no labels of their own
    raise InputError(
        "the rows and the columns of the DataFrame must have the same labels, in the same order."
    )
