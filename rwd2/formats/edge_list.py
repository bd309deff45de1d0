"""Edge lists: an edge or an isolated vertex on each line. The vertices are those that the file names."""

from collections.abc import Iterable, Iterator
from itertools import chain

from rwd2.formats.batch import Batch
from rwd2.formats.simple import Flaws
from rwd2.formats.text import doubts, headers
from rwd2.formats.text.cells import Row, first_rows, parts, whole_numbers
from rwd2.formats.text.edge_rows import EdgeRows

_LOOKAHEAD = 50_000


def read_edge_lists(rows: Iterable[Row], flaws: Flaws, header: bool | None, guessed: bool) -> Iterator[Batch]:
    """Yield the one graph of an edge list, or one for each list in brackets.

    `header` says whether the first line is one, if that is known. If not, that line waits until the rest
    is read, which mostly settles it. A format that was `guessed` must also pass the doubts.
    """
    for part in parts(rows):
        head = first_rows(part, _LOOKAHEAD)
        leading, columns, body = headers.split(head, header)
        if guessed:
            edge_like = [row for row in leading if row.nested or len(whole_numbers(row.cells) or ()) == 3]
            doubts.refuse_odd_rows(edge_like + body, columns)
            doubts.refuse_second_list(leading + body)
        edges = EdgeRows(flaws)
        for row in chain(body, part):
            if columns is None or row.cells != columns.header:
                edges.read(row, columns)
        if guessed and body and not edges.listed and all(len(row.cells) == 1 for row in leading):
            doubts.refuse_odd_graph(edges)
        first = [v for row in headers.data_among(leading, edges, header) for v in edges.read(row)]
        if guessed:
            doubts.refuse_odd_graph(edges, declared=columns is not None)
        doubts.note_oddities(edges)
        if edges.lines:
            yield Batch.of(edges.graph(first), head[0].line)
