"""Reading the graphs of a file, in any format, as they arrive."""

import logging
from collections.abc import Iterator
from itertools import chain
from typing import get_args

from rwd2.errors import InputError, at, notice
from rwd2.formats.batch import Batch, string_batches
from rwd2.formats.choices import Format
from rwd2.formats.lines import Source, Text, read_chunks, source_name
from rwd2.formats.simple import Flaws, counted
from rwd2.formats.strings import is_string
from rwd2.graph.plain import Graph


def read_graphs(source: Source, format: Format | None = None, simplify: bool = False) -> Iterator[Graph]:
    """Yield the graphs of a file, each as soon as it has been read.

    `source` is a path, "-" for standard input, or an open file; it may be compressed. The format is
    recognised, unless `format` names one of those in docs/formats.md. Bad input, and a file that could be
    read in two ways, raise InputError with the line and the cause. So do loops, repeated edges and weights,
    unless `simplify` drops them. A graph has at most 4,096 vertices.

    >>> from io import StringIO
    >>> [len(graph) for graph in read_graphs(StringIO("Dhc\\nEhc?\\n"))]
    [5, 6]
    >>> [graph.labels for graph in read_graphs(StringIO("source,target\\nAda,Bea\\nBea,Cem\\n"))]
    [('Ada', 'Bea', 'Cem')]
    """
    return (graph for batch in read_batches(source, format, simplify) for graph, _ in batch)


def read_batches(source: Source, format: Format | None = None, simplify: bool = False) -> Iterator[Batch]:
    """Yield the graphs of a file in batches of one order. No batch waits for more input to fill it."""
    if format is not None and format not in get_args(Format):
        raise InputError(f"there is no format {format!r}. The formats are {', '.join(get_args(Format))}.")
    flaws = Flaws(bool(simplify))
    for batch in _batches(source_name(source), read_chunks(source), format, flaws):
        if flaws.dropped:
            counts = counted(dict(sorted(flaws.dropped.items())))
            notice(f"{batch.place}: dropped {counts}.", level=logging.WARNING)
            flaws.dropped.clear()
        yield batch


def _batches(name: str, chunks: Iterator[bytes], format: Format | None, flaws: Flaws) -> Iterator[Batch]:
    with at(name):
        start = next(chunks, b"")
    chunks = chain([start], chunks)
    if format == "npy" or (format in (None, "matrix") and start.startswith(b"\x93NUMPY")):
        from rwd2.formats.libraries.read import read_npy

        return read_npy(name, chunks, flaws)
    text = Text(name, chunks)
    if not (first := text.head(1)):
        return iter(())
    if format is None and is_string(first[0].text) and first[0].text.strip("IXYZ_"):  # not Paulis
        return string_batches(text.blocks(), flaws)
    from rwd2.formats.readers import read_text

    return read_text(text, format, flaws)
