"""Reading the graphs of a file, in any format, as they arrive."""

from collections.abc import Iterable, Iterator
from itertools import chain
from typing import get_args

from rwd2.errors import InputError, LimitError, Setting
from rwd2.formats.adjacency import read_adjacency_lists
from rwd2.formats.batch import Batch, string_batches
from rwd2.formats.cells import delimiter_of, split_rows
from rwd2.formats.choices import Format
from rwd2.formats.dimacs import read_dimacs
from rwd2.formats.edge_list import read_edge_list
from rwd2.formats.lines import Line, Source, read_blocks
from rwd2.formats.matrix import read_matrices
from rwd2.formats.recognise import ENOUGH_LINES, recognise
from rwd2.formats.table import read_table
from rwd2.graph.plain import Graph

_HEADER = {"edges-header": True, "edges-no-header": False}


def read_graphs(source: Source, format: Format | None = None) -> Iterator[Graph]:
    """Yield the graphs of a file, each as soon as it has been read.

    `source` is a path, "-" for standard input, or an open file; it may be compressed. The format is
    recognised, unless `format` names it: "graph6" or "sparse6", "edges" (or "edges-header" or
    "edges-no-header"), "matrix", "adjacency", "dimacs" or "table". Bad input, and a file that could be read
    in two ways, raise InputError with the line and the cause. A graph has at most 4,096 vertices.

    >>> from io import StringIO
    >>> [len(graph) for graph in read_graphs(StringIO("Dhc\\nEhc?\\n"))]
    [5, 6]
    >>> [graph.labels for graph in read_graphs(StringIO("source,target\\nAda,Bea\\nBea,Cem\\n"))]
    [('Ada', 'Bea', 'Cem')]
    """
    for batch in read_batches(source, format):
        for graph, _ in batch:
            yield graph


def read_batches(source: Source, format: Format | None = None) -> Iterator[Batch]:
    """Yield the graphs of a file in batches of one order. No batch waits for more input to fill it."""
    if format is not None and format not in get_args(Format):
        raise InputError(f"there is no format {format!r}. The formats are {', '.join(get_args(Format))}.")
    blocks = filter(None, read_blocks(source))
    head = next(blocks, [])
    if not head:
        return
    found = format or recognise(head, ended=False)
    while found is None or (found.startswith("edges") and len(head) < ENOUGH_LINES):
        block = next(blocks, [])
        head += block
        found = found or recognise(head, ended=not block)
        if not block:
            break
    assert found is not None
    graphs = 0
    try:
        for batch in _parsed(found, head, blocks):
            yield batch
            graphs += 1
    except InputError as error:
        if not (format or graphs or isinstance(error, LimitError) or error.remedy):
            hint = f" (Read as {found}; ", Setting("format"), " chooses another format.)"
            error.reword(*error.cause, *hint)
        raise


def _parsed(format: Format, head: list[Line], blocks: Iterable[list[Line]]) -> Iterator[Batch]:
    if format in ("graph6", "sparse6"):
        return chain.from_iterable(map(string_batches, chain([head], blocks)))
    lines = chain(head, chain.from_iterable(blocks))
    if format == "adjacency":
        return read_adjacency_lists(lines)
    if format == "dimacs":
        return read_dimacs(lines)
    if format == "table":
        return read_table(lines)
    rows = split_rows(lines, delimiter_of(head[:ENOUGH_LINES]))
    return read_matrices(rows) if format == "matrix" else read_edge_list(rows, _HEADER.get(format))
