"""The reader of each format, and the report of a guess. A pipe of graph6 never loads this."""

from collections.abc import Iterator
from itertools import chain

from rwd2.errors import InputError, LimitError, Setting, notice
from rwd2.formats.adjacency import read_adjacency_lists
from rwd2.formats.batch import Batch, string_batches
from rwd2.formats.choices import Format
from rwd2.formats.counted_edges import read_counted_edges
from rwd2.formats.dimacs import read_dimacs
from rwd2.formats.edge_list import read_edge_lists
from rwd2.formats.json_graphs import read_json
from rwd2.formats.libraries.read import DOCUMENTS, read_document
from rwd2.formats.lines import Text, is_content
from rwd2.formats.matrix import read_matrices
from rwd2.formats.matroid import read_matroids
from rwd2.formats.metis import read_metis
from rwd2.formats.simple import Flaws, counted, size_of
from rwd2.formats.states.read import STATE_FORMATS, read_states
from rwd2.formats.table import read_table
from rwd2.formats.text.cells import row_text
from rwd2.formats.text.recognise import recognise, rows_of

_HEADER = {"edges-header": True, "edges-no-header": False}
_SELF_DECLARING = {"graph6", "dimacs", "table", *DOCUMENTS}


def read_text(text: Text, format: Format | None, flaws: Flaws) -> Iterator[Batch]:
    """Return the graphs of a text that is not empty. A list in JSON has its own format, still to be told."""
    return _guessed(text, flaws) if format is None or format == "json" else _parsed(format, text, flaws)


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
        counts = counted({"vertex": first.order, "edge": size_of(first.parsed)})
        notice(f"{first.place}: read as {format}: {counts}.")
    return chain([first] if first else [], batches)


def _parsed(format: Format, text: Text, flaws: Flaws, guessed: bool = False) -> Iterator[Batch]:
    lines = filter(is_content, text)
    if format in STATE_FORMATS:
        return read_states((line for line in lines if row_text(line)), format)
    match format:
        case "graph6" | "sparse6":
            return string_batches(text.blocks(), flaws)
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
