"""One graph as one string: graph6 or sparse6, told apart by the first character."""

from rwd2.errors import InputError
from rwd2.formats.graph6 import from_graph6
from rwd2.formats.simple import directed_error
from rwd2.formats.sparse6 import from_sparse6
from rwd2.graph.plain import Graph

HEADERS = (">>graph6<<", ">>sparse6<<", ">>digraph6<<")


def bare(text: str) -> str:
    """Return the string without a closing comment, or the quotes and separators that other tools add.

    Neither format has a quote or a # anywhere, or a separator at its end, so nothing is lost.
    """
    text = text.partition(" #")[0].strip()
    unquoted = text[1:] if text.startswith(("b'", 'b"')) else text
    return unquoted.lstrip("'\"").rstrip("'\",; \t") or text


def from_string(text: str) -> Graph:
    """Return the graph of a graph6 or sparse6 string."""
    text = bare(text)
    if text.startswith(("&", ">>digraph6<<")):
        raise directed_error("this is digraph6, a format for directed graphs")
    if text.startswith(";"):
        raise InputError(
            "this is incremental sparse6, which rwd2 does not read. nauty's `copyg -s` converts it."
        )
    return from_sparse6(text) if text.startswith((":", ">>sparse6<<")) else from_graph6(text)
