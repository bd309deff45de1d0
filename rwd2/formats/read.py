"""Reading the graphs of a file, in any format, as they arrive."""

from collections.abc import Iterator

from rwd2.formats.batch import Batch, string_batches
from rwd2.formats.lines import Source, read_blocks
from rwd2.formats.names import Format
from rwd2.graph.plain import Graph


def read_graphs(source: Source, format: Format | None = None) -> Iterator[Graph]:
    """Yield the graphs of a file, each as soon as it has been read."""
    for batch in read_batches(source, format):
        for graph, _ in batch:
            yield graph


def read_batches(source: Source, format: Format | None = None) -> Iterator[Batch]:
    """Yield the graphs of a file in batches of one order. No batch waits for more input to fill it."""
    for block in read_blocks(source):
        yield from string_batches(block)
