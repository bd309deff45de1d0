"""Tables with a graph6 column, as `rwd2 export` and `rwd2 sql` write them: CSV, aligned text or JSON."""

import json
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import NamedTuple

from rwd2.errors import at
from rwd2.formats.batch import Batch
from rwd2.formats.cells import heading, split_cells
from rwd2.formats.graph6 import short_order
from rwd2.formats.lines import Line
from rwd2.formats.strings import bare, from_string

COLUMNS = ("graph6", "g6", "sparse6", "key")
"""The names of the column of graphs, best first."""

MAX_TITLES = 10
_MAX_OBJECT_LINES = 1000


class Column(NamedTuple):
    """Where a line has its graph, or its header says so."""

    delimiter: str | None
    position: int
    width: int


def named_column(line: Line) -> Column | None:
    """Return the column of graphs, if the line is a header that names it."""
    delimiter, cells = _cells(line)
    names = [heading(cell) for cell in cells]
    return next((Column(delimiter, names.index(name), len(names)) for name in COLUMNS if name in names), None)


def unnamed_column(line: Line, least_order: int = 4) -> Column | None:
    """Return the first column that holds the graph6 string of a graph of `least_order` vertices or more."""
    delimiter, cells = _cells(line)
    for position, cell in enumerate(cells):
        if (order := short_order(bare(cell))) is not None and order >= least_order:
            return Column(delimiter, position, len(cells))
    return None


def is_json(line: Line) -> bool:
    """Return whether the line could start a JSON object, or a list of them."""
    return line.text.lstrip("[ \t")[:2].rstrip() in ("", "]", "{", '{"')


def read_table(lines: Iterable[Line]) -> Iterator[Batch]:
    """Yield the graph of each row. Without a header, the graphs are in the first column that has one."""
    lines = iter(lines)
    first = None
    for line in islice(lines, MAX_TITLES):
        first = first or line
        if is_json(line):
            return _objects(chain([line], lines))
        if column := named_column(line):
            return _rows((row for row in lines if row.text != line.text), column)
        if column := unnamed_column(line):
            return _rows(chain([line], lines), column)
    if first:
        raise first.error("a table needs a column named graph6, sparse6 or key.")
    return iter(())


def _cells(line: Line) -> tuple[str | None, list[str]]:
    delimiter = next((d for d in "\t;," if d in line.text.strip()), None)
    return delimiter, split_cells(line, line.text, delimiter)


def _rows(lines: Iterable[Line], column: Column) -> Iterator[Batch]:
    for line in lines:
        cells = split_cells(line, line.text, column.delimiter) if column.delimiter else line.text.split()
        if column.position >= len(cells) or not cells[column.position]:
            raise line.error(f"column {column.position + 1} should hold a graph, but is empty.")
        if not column.delimiter and column.position and len(cells) != column.width:
            raise line.error(
                f"this line has {len(cells)} words for {column.width} columns. CSV would be clear."
            )
        yield _batch(line, cells[column.position])


def _objects(lines: Iterable[Line]) -> Iterator[Batch]:
    """Yield the graph of each JSON object, whether the objects have a line each or lie in a list."""
    decoder = json.JSONDecoder()
    text, start = "", None
    for line in lines:
        text += line.text
        while text := text.lstrip("[], \t"):
            start = start or line
            try:
                record, end = decoder.raw_decode(text)
            except (ValueError, RecursionError) as error:
                unfinished = isinstance(error, json.JSONDecodeError) and error.pos >= len(text.rstrip())
                if unfinished and line.number - start.number < _MAX_OBJECT_LINES:
                    break
                raise line.error("this is not JSON.") from None
            strings = [record.get(name) for name in COLUMNS] if isinstance(record, dict) else []
            string = next((string for string in strings if isinstance(string, str)), None)
            if string is None:
                raise start.error('each JSON object needs a "graph6" field that is a string.')
            yield _batch(start, string)
            text, start = text[end:], None
    if start:
        raise start.error("the JSON object that starts here does not end.")


def _batch(line: Line, cell: str) -> Batch:
    with at(line.place):
        return Batch.of(from_string(cell), line)
