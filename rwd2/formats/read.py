"""Reading the graphs of a file, in any format, as they arrive."""

import logging
from collections.abc import Iterator
from itertools import chain
from typing import get_args

from rwd2.errors import InputError, LimitError, Setting, at, notice
from rwd2.formats.adjacency import read_adjacency_lists
from rwd2.formats.batch import Batch, string_batches
from rwd2.formats.choices import Format
from rwd2.formats.counted_edges import read_counted_edges
from rwd2.formats.dimacs import read_dimacs
from rwd2.formats.edge_list import read_edge_lists
from rwd2.formats.json_graphs import read_json
from rwd2.formats.libraries.read import DOCUMENTS, read_document, read_npy
from rwd2.formats.lines import Source, Text, is_content, read_chunks, source_name
from rwd2.formats.matrix import read_matrices
from rwd2.formats.matroid import read_matroids
from rwd2.formats.metis import read_metis
from rwd2.formats.simple import Flaws, size_of
from rwd2.formats.states.read import STATE_FORMATS, read_states
from rwd2.formats.table import read_table
from rwd2.formats.text.cells import row_text
from rwd2.formats.text.recognise import ahead, recognise, rows_of
from rwd2.graph.plain import Graph

_HEADER = {"edges-header": True, "edges-no-header": False}
_SELF_DECLARING = {"graph6", "dimacs", "table", *DOCUMENTS}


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
    name, chunks, flaws = source_name(source), read_chunks(source), Flaws(bool(simplify))
    with at(name):
        start = next(chunks, b"")
    chunks = chain([start], chunks)
    if format == "npy" or (format in (None, "matrix") and start.startswith(b"\x93NUMPY")):
        batches = read_npy(name, chunks, flaws)
    elif ahead(text := Text(name, chunks), 1):
        batches = (
            _guessed(text, flaws) if format is None or format == "json" else _parsed(format, text, flaws)
        )
    else:
        return
    for batch in batches:
        if flaws.dropped:
            counts = _counts(**dict(sorted(flaws.dropped.items())))
            notice(f"{batch.place}: dropped {counts}.", level=logging.WARNING)
            flaws.dropped.clear()
        yield batch


def _guessed(text: Text, flaws: Flaws) -> Iterator[Batch]:
    """Yield the graphs in the format that the text seems to have, and say what the first was taken for."""
    format = recognise(text)
    batches = _parsed(format, text, flaws, guessed=True)
    try:
        first = next(batches, None)
    except InputError as error:
        if not (error.remedy or isinstance(error, LimitError) or format in DOCUMENTS):
            error.reword(
                *error.cause, f" (Read as {format}; ", Setting("format"), " chooses another format.)"
            )
        raise
    if first and first.parsed is not None and format not in _SELF_DECLARING:
        notice(f"{first.place}: read as {format}: {_counts(vertex=first.order, edge=size_of(first.parsed))}.")
    return chain([first] if first else [], batches)


def _counts(**counts: int) -> str:
    return ", ".join(f"{n:,} {kind}{'s' * (n != 1)}" for kind, n in counts.items()).replace(
        "vertexs", "vertices"
    )


def _parsed(format: Format, text: Text, flaws: Flaws, guessed: bool = False) -> Iterator[Batch]:
    lines = filter(is_content, text)
    if format in STATE_FORMATS:
        return read_states((line for line in lines if row_text(line)), format)
    match format:
        case "graph6" | "sparse6":
            return chain.from_iterable(string_batches(block, flaws) for block in text.blocks())
        case "adjacency":
            return read_adjacency_lists(lines, flaws, guessed)
        case "dimacs":
            return read_dimacs(lines, flaws)
        case "metis":
            return read_metis(text, flaws)
        case "table":
            return read_table(lines, flaws)
        case "json":
            return read_json(lines, flaws)
        case "matrix":
            return read_matrices(rows_of(text, iter(text), guessed, most=3), flaws)
        case "matroid":
            return read_matroids(rows_of(text, iter(text), guessed))
        case "counted-edges":
            return read_counted_edges(rows_of(text, iter(text), guessed), flaws)
        case "edges" | "edges-header" | "edges-no-header":
            return read_edge_lists(rows_of(text, iter(text), guessed), flaws, _HEADER.get(format), guessed)
    return read_document(format, text, flaws)
