"""From the rows of an edge list to edges: which cells hold the ends, and what the others may say."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from rwd2.errors import InputError, at
from rwd2.formats import literals
from rwd2.formats.arcs import Arcs
from rwd2.formats.lines import Line
from rwd2.formats.simple import Flaws, directed_error
from rwd2.formats.text.cells import Label, Row, label, number, row_text

DRAWN = re.compile(
    r"\b(\d++|[A-Za-z]\d*+)[-–](\d++|[A-Za-z]\d*+)\b"
    r"|\b(\w++)(?:\s*+(?:--|<->|\\\[UndirectedEdge\])\s*+|\s++[-–~]\s++)(\w++)"
)
"""An edge such as 1-2 or Ada -- Bea. Jean-Luc is a name."""
DASHES = {"-", "--", "–", "<->", "~"}
_MISSING = re.compile(r"NA|#?N/A|n/a|NaN|nan|NULL|null|#[A-Z/0]+[!?]|-")
_SHORT_NAME = re.compile(r"\w\d*")  # "a b" among commas is an edge, but "New York" may be one vertex


class Columns(NamedTuple):
    """Where a header puts things. Positions count the empty cells in front."""

    header: list[str]
    ends: tuple[int, int]
    width: int
    weights: tuple[int, ...] = ()
    kinds: tuple[int, ...] = ()
    """Columns that may call an edge directed, as Gephi's does."""
    graphs: tuple[int, ...] = ()


class EdgeRows(Arcs):
    """Takes rows that each hold an edge or an isolated vertex, and remembers where they stood."""

    def __init__(self, flaws: Flaws) -> None:
        super().__init__(flaws)
        self.lines: dict[Label, Line] = {}
        self.alone: dict[Label, Line] = {}
        self.degrees: Counter[Label] = Counter()
        self.listed = self.descents = 0
        self.weighted: bool | None = None

    def read(self, row: Row, columns: Columns | None = None) -> list[Label]:
        """Add a row, and return the vertices in it."""
        data = _attributes(row)
        with at(row.line.place):
            if row.stray and any(number(c) is None and not _SHORT_NAME.fullmatch(c) for c in row.cells[:2]):
                raise InputError(
                    "this line has other separators than the rest. Quote a name that has spaces."
                )
            cells, weights = _by_name(row, columns) if columns else self._by_position(row)
            if not cells:
                raise InputError("both ends of this edge are missing.")
            for missing in filter(_MISSING.fullmatch, cells):
                raise InputError(
                    f"{missing} marks a missing value. For an isolated vertex, leave the cell empty."
                )
            ends = list(map(label, cells))
            for v in ends:
                self.add_vertex(v)
                self.lines.setdefault(v, row.line)
            if len(ends) == 2:
                self.add(ends[0], ends[1], data or next((w for w in map(_weight, weights) if w != 1), 1))
                self.degrees.update(ends)
                self.listed += 1
                self.descents += (len(cells[0]), cells[0]) > (len(cells[1]), cells[1])
            else:
                self.alone[ends[0]] = row.line
        return ends

    def _by_position(self, row: Row) -> tuple[list[str], list[str]]:
        cells = [cell for cell in row.cells if cell]
        if any("→" in cell or "->" in cell.replace("<->", "") for cell in cells[:3]):
            raise directed_error("an arrow makes this edge directed")
        if len(cells) == 3 and cells[1] in DASHES:
            del cells[1]
        elif len(cells) == 1 and (drawn := DRAWN.fullmatch(cells[0])):
            cells = list(filter(None, drawn.groups()))
        if len(cells) > 3:
            raise InputError(f"an edge has two ends, but {row.line.shown} has {len(cells)} columns.")
        if len(cells) > 1:  # "0 2 1" among pairs is a list of neighbours, not an edge of weight 1
            weighted = len(cells) == 3 and number(cells[2]) is not None
            if self.weighted not in (None, weighted):
                raise InputError("some lines have two columns and some have three.")
            self.weighted = weighted
        return cells[:2], [cell for cell in cells[2:] if cell not in ("None", "null") and cell[0] != "{"]


def _by_name(row: Row, columns: Columns) -> tuple[list[str], list[str]]:
    cells = dict(enumerate(row.cells, row.indent))
    if row.indent + len(row.cells) > columns.width:
        raise InputError("this line has more columns than the header.")
    ends, weights = ([cells[i] for i in places if cells.get(i)] for places in (columns.ends, columns.weights))
    if weights and len(ends) == 1:
        raise InputError("this line has a weight, but only one end of an edge.")
    if any(cells.get(i, "").lower() == "directed" for i in columns.kinds):
        raise directed_error("this edge is marked as directed")
    return ends, [weight for weight in weights if weight not in ("None", "{}")]


def _attributes(row: Row) -> object:
    """Return the dict that networkx writes after the ends of an edge."""
    is_dict = len(row.cells) == 3 and row.cells[2].startswith("{") and row.cells[2] != "{}"
    return literals.parse(row.line._replace(text=row.cells[2]), ())[0] if is_dict else None


def _weight(cell: str) -> object:
    if (weight := number(cell)) is None:
        raise InputError(f"after the two ends of an edge comes {cell!r}, which is not the weight 1.")
    if not weight:
        raise InputError("the weight 0 may mean an edge or none. Remove the line or the column.")
    return 1 if weight == 1 else cell


def one_edge_a_line(lines: Iterable[Line], head: Sequence[Line], guessed: bool) -> Iterator[Line]:
    """Part lines such as "1-2, 2-3" or "{1 <-> 2, 2 <-> 3}" into their edges, if all of `head` is so.

    "0-0 0-1" may also join two names. It does if a name comes again, or if the format was given.
    """
    drawn = [_drawn(line) for line in head]
    edges = [edge for each in drawn for edge in each or ()]
    may_be_names = all(len(each or ()) <= 2 for each in drawn) and all(edge[0] for edge in edges)
    distinct = len(set(edges)) == len(edges) and all(edge[0] != edge[1] for edge in edges)
    if None in drawn or not edges or (may_be_names and not (guessed and distinct)):
        yield from lines
        return
    for line in lines:
        if (each := _drawn(line)) is None:
            yield line
        yield from (line._replace(text=" -- ".join(filter(None, edge))) for edge in each or ())


def _drawn(line: Line) -> list[tuple[str, ...]] | None:
    text = line.text.removeprefix("Graph[")
    if not DRAWN.search(text, 0, 100):
        return None if text.strip("{}[] \t") else []
    return (
        None
        if DRAWN.sub("", row_text(line._replace(text=text))).strip("{}[](),; \t")
        else DRAWN.findall(text)
    )
