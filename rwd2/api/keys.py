"""The keys that name local classes and pivot classes."""

from rwd2.formats.convert import GraphLike, as_graph
from rwd2.keys.canonical import canonical_form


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
