"""Adjacency matrices of 0 and 1, bare or with labels above and beside them.

The width of a matrix says how many rows it has, so a file may hold one after another.
"""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice

from rwd2.errors import at
from rwd2.formats.batch import Batch
from rwd2.formats.cells import Label, Row, label, number
from rwd2.formats.simple import check_order, checked
from rwd2.graph.plain import Graph

_UNSPACED = re.compile(r"[01]{2,}")


def entries(row: Row) -> list[str]:
    """Return the cells of a row, taking 01001 as five."""
    return list(row.cells[0]) if len(row.cells) == 1 and _UNSPACED.fullmatch(row.cells[0]) else row.cells


def read_matrices(rows: Iterable[Row]) -> Iterator[Batch]:
    """Yield the graph of each matrix, as soon as its last row is read."""
    rows = iter(rows)
    ahead = list(islice(rows, 1))
    while ahead:
        above = None
        ahead += islice(rows, 1)
        while _is_heading(ahead[0], ahead[1] if len(ahead) > 1 else None):
            above = ahead.pop(0)
            if not ahead:
                raise above.line.error("this line is not a row of 0 and 1, and no matrix follows it.")
            ahead += islice(rows, 1)
        first = ahead[0]
        labelled = _has_row_labels(above, ahead)
        order = len(entries(first)) - labelled
        with at(first.line.place):
            check_order(order)
        own, ahead = ahead[:order], ahead[order:]
        graph = _graph(above, first, chain(own, islice(rows, order - len(own))), order, labelled)
        yield Batch.of(graph, first.line)
        ahead = ahead or list(islice(rows, 1))


def _is_heading(row: Row, below: Row | None) -> bool:
    """Return whether a row is a title, a size or the labels of the columns, rather than the first row."""
    cells = entries(row)
    numbers = [number(cell) for cell in cells]
    if below is not None:
        under = entries(below)
        if len(row.cells) == 1 and row.cells[0] == str(len(under)):
            return True
        names = cells[1:] if numbers[0] is None and len(under) == len(cells) else cells
        corner = under[0] in names or row.indent > below.indent
        if corner and len(under) == len(names) + 1 and len(set(names)) == len(names):
            return names in (["0"], ["0", "1"]) or any(number(name) not in (0, 1) for name in names)
    if len(cells) >= 3 and numbers in (list(range(len(cells))), list(range(1, len(cells) + 1))):
        return True
    return 2 * numbers.count(None) >= len(cells) and cells[1:] != ["0"]


def _has_row_labels(above: Row | None, rows: list[Row]) -> bool:
    first, cells = rows[0], entries(rows[0])
    if all(number(entries(row)[0]) is None for row in rows):
        return True
    if above is None or len(cells) < 2:
        return False
    if len(above.cells) == len(cells) - 1:
        return cells[0] in above.cells or above.indent > first.indent or first.line.text.startswith('"')
    return len(above.cells) == len(cells) and number(above.cells[0]) is None and cells[0] in above.cells[1:]


def _graph(above: Row | None, first: Row, rows: Iterable[Row], order: int, labelled: bool) -> Graph:
    beside: list[Label] = []
    bits: list[str] = []
    last = first
    for last in rows:
        cells = entries(last)
        if len(cells) != order + labelled:
            raise last.line.error(
                f"this row has {len(cells) - labelled} entries, but the first row of the matrix has {order}."
            )
        beside.append(label(cells[0]) if labelled else len(beside))
        bits.append(_bits(last, cells[labelled:]))
    if len(bits) < order:
        raise last.line.error(
            f"the matrix is not square: it has {order} columns, but ends at row {len(bits)}."
        )
    labels = beside
    if above is not None and len(above.cells) in (order, order + labelled) and above.cells != [str(order)]:
        columns = [label(cell) for cell in above.cells[-order:]]
        if not labelled or _are_row_numbers(beside, columns):
            labels = columns
        elif set(columns) != set(beside):
            odd = next(v for v in beside + columns if v not in columns or v not in beside)
            raise above.line.error(
                f"the rows and the columns must have the same labels, but only one has {odd}."
            )
        elif columns != beside:
            position = {v: i for i, v in enumerate(columns)}
            bits = ["".join([row[position[v]] for v in beside]) for row in bits]
    with at(first.line.place):
        return checked(Graph.from_rows((int(row[::-1], 2) for row in bits), labels))


def _are_row_numbers(beside: list[Label], columns: list[Label]) -> bool:
    counting = beside in (list(range(len(beside))), list(range(1, len(beside) + 1)))
    return counting and all(isinstance(v, str) for v in columns)


def _bits(row: Row, cells: list[str]) -> str:
    bit = {}
    for cell in dict.fromkeys(cells):
        value = number(cell)
        if value not in (0, 1):
            cause = "a matrix holds only 0 and 1" if value is None else "rwd2 takes unweighted graphs only"
            raise row.line.error(
                f"entry {cells.index(cell) + 1} is {repr(cell) if cell else 'empty'}, but {cause}."
            )
        bit[cell] = "1" if value else "0"
    return "".join(map(bit.__getitem__, cells))
