"""Adjacency lists, "1: 2 3", as House of Graphs, nauty's showg and Boyer's planarity write them.

The next graph starts at a line that gives its order, or where the first vertex gets a line again.
"""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice

from rwd2.errors import at
from rwd2.formats import literals
from rwd2.formats.arcs import Arcs
from rwd2.formats.batch import Batch
from rwd2.formats.convert import from_neighbours
from rwd2.formats.lines import Line
from rwd2.formats.simple import Flaws, check_order, directed_error
from rwd2.formats.text import doubts
from rwd2.formats.text.cells import Label, Row, label, parts, plain_row, row_text, split_rows
from rwd2.graph.plain import Graph

SHOWG_HEADING = re.compile(r"\s*Graph \d+, order (\d{1,9})\.\s*")
ORDER = re.compile(rf"{SHOWG_HEADING.pattern}|\f?(?:[nN] ?= ?)?(\d{{1,9}})(?: \$=\d+ g)?\s*")
LIST = re.compile(r'[\s"]*+([^:,;\t{]++):([^:]*)')

_DREADNAUT = re.compile(r"\s*(!Graph \d+\.|\$\$)\s*")


def read_adjacency_lists(lines: Iterable[Line], flaws: Flaws, guessed: bool = False) -> Iterator[Batch]:
    """Yield each graph. Without any colon, the first word of a line is its vertex, as networkx writes."""
    lines = (line for line in lines if not _DREADNAUT.fullmatch(line.text))
    head = list(islice(lines, 2))
    colons = any(LIST.fullmatch(line.text) or SHOWG_HEADING.fullmatch(line.text) for line in head)
    if not colons and head and literals.START.match(head[0].text) and "[" in head[0].text:
        for part in parts(split_rows(chain(head, lines), head)):
            with at((rows := list(part))[0].line.place):
                graph = by_position(rows, flaws)
            yield Batch.of(graph, rows[0].line)
        return
    lists: dict[Label, Line] = {}  # each vertex's line, cut down to its neighbours
    order: Line | None = None
    for line in chain(head, lines):
        if colons and ORDER.fullmatch(line.text):
            if lists or order:
                yield _batch(order, lists, flaws, guessed)
            lists, order = {}, line
            continue
        text = row_text(line).partition(" #")[0]
        match = LIST.fullmatch(text) if colons else re.fullmatch(r"[\s,;]*(\(.*?\)|[^\s,;]+)(.*)", text)
        if (
            not match and order and lists and re.fullmatch(r"\s[\d\s]*;?\s*|[\d\s]*;\s*", text)
        ):  # showg folds lines
            v, last = lists.popitem()
            lists[v] = last._replace(text=f"{row_text(last)} {text}")
            continue
        if not match:
            raise line.error(f'this is not a vertex and its neighbours, such as "1: 2 3", but {line.shown}.')
        if (v := label(match[1].strip().strip("\"'"))) in lists:
            finished = _batch(order, lists, flaws, guessed) if v == next(iter(lists)) else None
            if finished is None or finished.order > len(lists):
                raise line.error(f"vertex {v} has a line already, line {lists[v].number}.")
            yield finished
            lists, order = {}, None
        lists[v] = line._replace(text=match[2])
        with at(line.place):
            check_order(len(lists))
    if lists or order:
        yield _batch(order, lists, flaws, guessed)


def by_position(rows: list[Row], flaws: Flaws) -> Graph:
    """Return the graph in which row i lists the neighbours of vertex i, counted from 0 or from 1."""
    lists = [[label(cell) for cell in row.cells if cell] for row in rows]
    return from_neighbours(dict(enumerate(lists, int(any(len(lists) in row for row in lists)))), flaws)


def _batch(order: Line | None, lists: dict[Label, Line], flaws: Flaws, guessed: bool) -> Batch:
    first = next(iter(lists.values()), order)
    assert first is not None
    spaced_names = any(" " in str(v) and not str(v).startswith("(") for v in lists)
    arcs, lines = Arcs(flaws), dict(lists)
    for v, line in lists.items():
        text = line.text.rstrip('" \t') if line.text.count('"') % 2 else line.text  # a spreadsheet's quotes
        text = text.strip() + "," * spaced_names
        cells = plain_row(line._replace(text=text), "," if spaced_names else None).cells
        if str(v).startswith("(") and len(text.split(")")) == 2:
            cells = [text]  # one tuple is one neighbour, and no list of them
        around = [label(cell) for cell in cells if cell]
        if order and order.text.startswith("N") and around[-1:] in ([-1], [0] * (0 not in lists) or [-1]):
            around.pop()  # planarity ends each list with a number that is no vertex
        lines |= {w: line for w in around if w not in lines}
        with at(line.place):
            arcs.add_vertex(v)
            for w in around:
                arcs.add(v, w)
    if guessed:
        doubts.refuse_odd_names(lines, "adjacency", matching=len(lines) == 2 * len(arcs) == 2 * len(lists))
    doubts.refuse_headings(lists)
    if pair := arcs.odd_one_out():
        v, w = pair
        raise lists[v].error(*directed_error(f"{v} lists {w} and {w} does not list {v}").cause)
    if order and (match := ORDER.fullmatch(order.text)) and int(match[1] or match[2]) != len(lines):
        raise order.error(
            f"this line promises {match[1] or match[2]} vertices, but the lists have {len(lines)}."
        )
    doubts.note_look_alikes(lines)
    return Batch.of(arcs.graph(lists), first)
