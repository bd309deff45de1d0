"""Edge lists: an edge or an isolated vertex on each line, perhaps under a title and a header.

The vertices are exactly those that the file names. The first line is the hard one, since "u v" may be a
header and "5 4" may count the vertices and edges. It waits until the rest is read, which mostly settles it.
"""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice, takewhile

from rwd2.errors import InputError, at
from rwd2.formats.batch import Batch
from rwd2.formats.cells import Label, Row, heading, label, number
from rwd2.formats.choices import either
from rwd2.formats.edge_columns import Columns, is_drawn_edge, named_columns
from rwd2.formats.edge_rows import EdgeRows
from rwd2.formats.simple import check_order

_LOOKAHEAD = 100
_MAX_TITLES = 10
_PAIRED_HEADER = re.compile(r"(\w+)1 \1[2]|(\w{2,})a \2b")  # "node1 node2" or "Qubit A, Qubit B"
_LETTER_HEADERS = {"u v", "v w", "x y", "i j"}


def read_edge_list(rows: Iterable[Row], header: bool | None = None) -> Iterator[Batch]:
    """Yield the one graph of an edge list. `header` says whether the first line is one, if that is known."""
    rows = iter(rows)
    head = list(islice(rows, _LOOKAHEAD))
    edges = EdgeRows()
    first: list[Label] = []
    if header is not False and (named := _named_header(head)):
        start, columns = named
        _skip(head[:start])
        for row in chain(head[start + 1 :], rows):
            if row.cells != head[start].cells:
                edges.read(row, columns)
    else:
        leading = [] if header is False else _titles(head) or head[:1]
        below = head[len(leading) :]
        indexed = bool(leading) and _has_index(leading[-1], below)
        for row in chain(below, rows):
            edges.read(row._replace(cells=row.cells[1:]) if indexed else row)
        if leading and not indexed:
            first = [v for row in _data_among(leading, edges, header) for v in edges.read(row)]
    if header is None:
        edges.refuse_stray_text()
    edges.note_oddities()
    if edges.lines:
        yield Batch.of(edges.graph(first), head[0].line)


def _named_header(head: list[Row]) -> tuple[int, Columns] | None:
    """Find a header such as "source, target", unless those are names of vertices."""
    for i, row in enumerate(head[:_MAX_TITLES]):
        if columns := named_columns(row):
            names = {row.cells[end - row.indent] for end in columns.ends}
            above = {cell for other in head[:i] if len(other.cells) == 2 for cell in other.cells}
            below = {cell for other in head[i + 1 :] if other.cells != row.cells for cell in other.cells}
            return None if names & (above | below) or (above and above <= below) else (i, columns)
    return None


def _is_wordy(row: Row) -> bool:
    return all(number(cell) is None for cell in row.cells[:2]) and not is_drawn_edge(row)


def _titles(head: list[Row]) -> list[Row]:
    """Return the lines of words above a list of numbers."""
    words = list(takewhile(_is_wordy, head))
    names = [cell for row in words if len(row.cells) == 2 for cell in row.cells]
    numbers = {number(cell) is not None for row in head[len(words) :] for cell in row.cells[:2]}
    return words if numbers == {True} and len(words) <= _MAX_TITLES and len(set(names)) == len(names) else []


def _has_index(header: Row, below: list[Row]) -> bool:
    """Return whether the first column has no name and numbers the rows, as pandas and R write it."""
    if not (below and len(header.cells) == 2 and header.indent == below[0].indent + 1):
        return False
    numbers = [label(row.cells[0]) for row in below if len(row.cells) > 1]
    counts = numbers in (list(range(len(below))), list(range(1, len(below) + 1)))
    return counts and len(below[0].cells) == 3 and (_is_wordy(header) or header.cells == ["0", "1"])


def _skip(titles: list[Row]) -> None:
    for row in titles:
        row.line.note(f"{row.line.text.strip()[:40]!r} is read as a heading, not as part of the graph.")


def _data_among(leading: list[Row], edges: EdgeRows, header: bool | None) -> list[Row]:
    """Return those of the leading lines that belong to the graph, now that the rest is known."""
    row = leading[-1]
    if counted := _counted_vertices(row, edges):
        if not header and _differs_as_data(row, counted, edges):
            raise _two_readings(row, "the size of the graph")
        for v in counted:
            edges.add_vertex(v, row.line)
        if not header:
            row.line.note(f"{row.cells[0]} is read as the number of vertices.")
        return []
    if header:
        _skip(leading[:-1])
        return []
    returns = any(label(cell) in edges.lines for title in leading for cell in title.cells[:2])
    if returns or not edges.lines or not _is_wordy(row):
        return leading
    if all(number(str(v)) is not None for v in edges.lines):
        _skip(leading)
        return []
    # Words that occur nowhere else, above other words: a heading, or an edge that is a whole component.
    words = " ".join(map(heading, row.cells))
    alike = {_shape(cell) for cell in row.cells[:2]} <= {_shape(str(v)) for v in edges.lines}
    if alike and words not in _LETTER_HEADERS:
        return leading
    if not alike and _PAIRED_HEADER.fullmatch(words):
        return []
    raise _two_readings(row, "a heading")


def _shape(name: str) -> str:
    """Return what v1 and v27, or a and b, have in common. A word has the shape of no other."""
    return "a" if len(name) == 1 else re.sub(r"\d+", "0", name)


def _counted_vertices(row: Row, edges: EdgeRows) -> range:
    """Return the vertices that a first line "n" or "n m" declares, if the rest bears it out."""
    counts = [count for count in map(label, row.cells) if isinstance(count, int)]
    if not counts or len(counts) != len(row.cells) or counts[1:] not in ([], [len(edges)]):
        return range(0)
    vertices = range(counts[0]) if 0 in edges.lines else range(1, counts[0] + 1)
    if not all(isinstance(v, int) and v in vertices for v in edges.lines):
        return range(0)
    if len(counts) == 2 and len(vertices) > 2 * len(edges.lines):
        return range(0)  # an edge "100 2" above two others is likelier than 97 isolated vertices
    if len(counts) == 2 and edges.has(counts[1], counts[0]) and len(vertices) == len(edges.lines):
        return range(0)  # as an edge it is the reverse of another, so both readings give one graph
    with at(row.line.place):
        check_order(len(vertices))
    return vertices


def _differs_as_data(row: Row, counted: range, edges: EdgeRows) -> bool:
    """Return whether a line of counts, read as an edge or a vertex, would give another simple graph."""
    first = [label(cell) for cell in row.cells]
    if len(first) == 2:
        return first[0] != first[1]
    return first[0] not in edges.lines and len(edges.lines) + 1 != len(counted)


def _two_readings(row: Row, other: str) -> InputError:
    kind = "an edge" if len(row.cells) > 1 else "a vertex"
    return row.line.error(
        f"{row.line.text.strip()[:40]!r} could be {other} or {kind}.",
        remedy=either("edges-header", "edges-no-header"),
    )
