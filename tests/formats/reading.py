"""Reading a file that is given as text or bytes."""

import io

from rwd2.formats.read import read_graphs


def read(data, format=None):
    return list(read_graphs(io.BytesIO(data if isinstance(data, bytes) else data.encode()), format))


def shape(graph):
    """Return the labels, and the edges as a set of pairs of labels."""
    return graph.labels, {frozenset((graph.labels[v], graph.labels[w])) for v, w in graph.edges()}


def path(*labels, isolated=()):
    """Return the shape of the path through the labels."""
    return (*labels, *isolated), {frozenset(labels[i : i + 2]) for i in range(len(labels) - 1)}


def only(data, format=None):
    (graph,) = read(data, format)
    return shape(graph)
