"""Adjacency lists, "1: 2 3", as House of Graphs and nauty's showg write them.

The next graph starts at showg's heading, or where the first vertex gets a line again.
"""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from rwd2.errors import at
from rwd2.formats.arcs import Arcs
from rwd2.formats.batch import Batch
from rwd2.formats.cells import Label, label, split_rows
from rwd2.formats.lines import Line
from rwd2.formats.simple import check_order, directed_error

SHOWG_HEADING = re.compile(r"Graph \d+, order \d+\.\s*")
LIST = re.compile(r'[\s"]*+([^:,;\t{]+):([^:]*)')

_HEADINGS = {"name", "graph", "vertices", "edges", "order", "size"}


class _List(NamedTuple):
    line: Line
    neighbours: str


def read_adjacency_lists(lines: Iterable[Line]) -> Iterator[Batch]:
    """Yield each graph. Without any colon, the first word of a line is its vertex, as networkx writes."""
    lists: dict[Label, _List] = {}
    colons: bool | None = None
    showg = False
    for line in lines:
        if SHOWG_HEADING.fullmatch(line.text):
            if lists:
                yield _batch(lists)
            lists, showg = {}, True
            continue
        match = LIST.fullmatch(line.text.partition(" #")[0])
        colons = bool(match) if colons is None else colons
        if match:
            name, neighbours = match.groups()
        elif showg and lists:  # showg folds long lines
            v, last = lists.popitem()
            lists[v] = _List(last.line, f"{last.neighbours} {line.text}")
            continue
        elif not colons and (match := re.fullmatch(r"[\s,;]*([^\s,;]+)(.*)", line.text)):
            name, neighbours = match.groups()
        else:
            raise line.error('this is not a vertex and its neighbours, such as "1: 2 3".')
        v = label(name.strip().strip("\"'"))
        if v in lists:
            finished = _batch(lists) if v == next(iter(lists)) else None
            if finished is None or finished.order > len(lists):
                raise line.error(f"vertex {v} has a line already, line {lists[v].line.number}.")
            yield finished
            lists = {}
        lists[v] = _List(line, neighbours)
        with at(line.place):
            check_order(len(lists))
    if lists:
        yield _batch(lists)


def _batch(lists: dict[Label, _List]) -> Batch:
    spaced_names = any(" " in str(v) for v in lists)
    numbered = sum(isinstance(v, int) for v in lists) > len(lists) / 2
    arcs = Arcs()
    for v, (line, text) in lists.items():
        if numbered and str(v).lower() in _HEADINGS:
            raise line.error(f"{v!r} is not a number like the other vertices. Put # in front of a heading.")
        arcs.add_vertex(v, line)
        if text.count('"') % 2:  # a spreadsheet has quoted the whole line
            text = text.rstrip('" \t')
        delimiter = "," if spaced_names else None
        for row in split_rows([line._replace(text=text.strip() + "," * spaced_names)], delimiter):
            for cell in filter(None, row.cells):
                arcs.add(v, label(cell), line)
    if pair := arcs.odd_one_out():
        v, w = pair
        raise lists[v].line.error(str(directed_error(f"{v} lists {w} and {w} does not list {v}")))
    arcs.note_look_alikes()
    return Batch.of(arcs.graph(lists), next(iter(lists.values())).line)
