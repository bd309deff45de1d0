"""The edges of an edge list so far, with what it takes to notice a line that is not what it seems."""

import re
from collections import Counter
from itertools import pairwise

from rwd2.formats.arcs import Arcs
from rwd2.formats.cells import Label, Row, number
from rwd2.formats.choices import either
from rwd2.formats.edge_columns import Columns, ends_by_name, ends_by_position
from rwd2.formats.lines import Line

_SHORT_NAME = re.compile(r"\w\d*")  # "a b" among commas is an edge, but "New York" may be one vertex


class EdgeRows(Arcs):
    """Takes rows that each hold an edge or an isolated vertex."""

    def __init__(self) -> None:
        super().__init__()
        self._degrees: Counter[Label] = Counter()
        self._alone: dict[Label, Line] = {}
        self._weighted: bool | None = None

    def read(self, row: Row, columns: Columns | None = None) -> list[Label]:
        """Add a row, and return the vertices in it."""
        if row.stray and any(number(cell) is None and not _SHORT_NAME.fullmatch(cell) for cell in row.cells):
            raise row.line.error(
                "this line has other separators than the rest. Quote a name that has spaces."
            )
        ends = ends_by_name(row, columns) if columns else ends_by_position(row)
        if len(ends) == 1:
            self.add_vertex(ends[0], row.line)
            self._alone[ends[0]] = row.line
            return ends
        self.add(ends[0], ends[1], row.line)
        for v in ends:
            self._degrees[v] += 1
        if not columns:  # "0 2 1" among pairs is a list of neighbours, not an edge of weight 1
            weighted = len(row.cells) == 3 and None not in map(number, row.cells[1:])
            if self._weighted not in (None, weighted):
                raise row.line.error("some lines have two columns and some have three.")
            self._weighted = weighted
        return ends

    def refuse_stray_text(self) -> None:
        """Refuse a line such as "Total 12" in a list of numbers."""
        names = [v for v in self.lines if number(str(v)) is None]
        if len(names) <= 2 < len(self.lines) - len(names):
            for v in names:
                if self._degrees[v] <= 1:
                    raise self.lines[v].error(
                        f"{v!r} could be stray text or a vertex, as the others are numbers. Put # in front "
                        "of the line. Or keep it, by saying whether the first line is a header.",
                        remedy=either("edges-header", "edges-no-header"),
                    )

    def note_oddities(self) -> None:
        """Point out what is allowed but often a slip, once for each kind."""
        numbers = sorted(v for v in self.lines if isinstance(v, int))
        if len(numbers) == len(self.lines) and numbers[:1] in ([0], [1]):
            for before, after in [pair for pair in pairwise(numbers) if pair[1] > pair[0] + 1][:1]:
                self.lines[after].note(
                    f"no line names {before + 1}, so it is no vertex. An isolated one needs its own line."
                )
        if len(self._alone) < len(self.lines):
            for v in [v for v in self._alone if self._degrees[v]][:1]:
                self._alone[v].note(f"{v} stands alone here, though it has edges. Is the other end missing?")
        if pair := self.odd_one_out():
            self.lines[pair[0]].note(
                f"some edges are given in both directions, but {pair[0]} {pair[1]} in one. Each counts once."
            )
        if all(re.fullmatch(r"\d+[-–, ]+\d+", str(v)) for v in self.lines):
            for v, line in list(self.lines.items())[:1]:
                line.note(f"{v!r} is read as the name of one vertex. Each edge needs a line of its own.")
        self.note_look_alikes()
