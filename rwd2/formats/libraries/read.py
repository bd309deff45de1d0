"""Reading a whole file through the library that knows its format."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from rwd2.errors import at
from rwd2.formats.batch import Batch
from rwd2.formats.libraries import arrays, documents, dot
from rwd2.formats.libraries.failures import understood
from rwd2.formats.lines import MAX_LINE_LENGTH, Line, held
from rwd2.formats.simple import Flaws
from rwd2.graph.plain import Graph

MAX_DOCUMENT_LENGTH = 8_000_000  # networkx takes some 50 bytes a character


class _Document(NamedTuple):
    name: str
    graphs: Callable[[str, Flaws], Iterator[Graph]]
    characters: int = MAX_DOCUMENT_LENGTH


DOCUMENTS = {
    "graphml": _Document("GraphML", documents.graphml_graphs),
    "gexf": _Document("GEXF", documents.gexf_graphs),
    "gml": _Document("GML", documents.gml_graphs),
    "pajek": _Document("Pajek", documents.pajek_graphs),
    "dot": _Document("DOT", dot.dot_graphs, dot.MAX_DOT_LENGTH),
    "matrixmarket": _Document("MatrixMarket", arrays.matrix_market_graphs, MAX_LINE_LENGTH),
}


def read_document(format: str, lines: Iterable[Line], flaws: Flaws) -> Iterator[Batch]:
    """Yield the graphs of a text in one of the DOCUMENTS."""
    document = DOCUMENTS[format]
    lines = list(held(lines, document.characters))
    with at(lines[0].source), understood(document.name):
        for graph in document.graphs("\n".join(line.text for line in lines), flaws):
            yield Batch.of(graph, lines[0])


def read_npy(name: str, chunks: Iterator[bytes], flaws: Flaws) -> Iterator[Batch]:
    """Yield the graphs of an .npy file."""
    with at(name), understood(".npy"):
        yield from (Batch.of(graph, Line(name, 1, "")) for graph in arrays.npy_graphs(chunks, flaws))
