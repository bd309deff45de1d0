"""A graph as a file lists it: named vertices, and edges that may be given in one direction or in both."""

import unicodedata
from collections.abc import Iterable

from rwd2.errors import LimitError
from rwd2.formats.cells import Label
from rwd2.formats.lines import Line
from rwd2.formats.simple import MAX_INPUT_VERTICES, double_edge_error, loop_error, symmetrised, transposed
from rwd2.graph.plain import Graph, members


class Arcs:
    """Collects vertices and ordered pairs, and refuses loops and repeats at the line that has them."""

    def __init__(self) -> None:
        self.lines: dict[Label, Line] = {}
        """The vertices, each with the line that first named it."""
        self._position: dict[Label, int] = {}
        self._heads: list[int] = []

    def add_vertex(self, v: Label, line: Line) -> int:
        """Add v if it is new, and return its position."""
        if v not in self._position:
            if len(self._heads) == MAX_INPUT_VERTICES:
                raise LimitError(
                    f"{line.place}: the graph passes {MAX_INPUT_VERTICES:,} vertices, the most rwd2 reads."
                )
            self._position[v], self.lines[v] = len(self._heads), line
            self._heads.append(0)
        return self._position[v]

    def add(self, v: Label, w: Label, line: Line) -> None:
        """Add the pair (v, w). The pair (w, v) is the same edge again, and (v, w) again is a double edge."""
        if v == w:
            raise line.error(str(loop_error(v)))
        tail, head = self.add_vertex(v, line), self.add_vertex(w, line)
        if (self._heads[tail] >> head) & 1:
            raise line.error(str(double_edge_error(v, w)))
        self._heads[tail] |= 1 << head

    def has(self, v: Label, w: Label) -> bool:
        """Return whether the pair (v, w) was added, in this direction."""
        tail, head = self._position.get(v), self._position.get(w)
        return tail is not None and head is not None and bool((self._heads[tail] >> head) & 1)

    def __len__(self) -> int:
        return sum(heads.bit_count() for heads in self._heads)

    def odd_one_out(self) -> tuple[Label, Label] | None:
        """Return a pair whose reverse is missing, if other pairs do have theirs."""
        labels = list(self._position)
        both_ways = list(zip(self._heads, transposed(self._heads), strict=True))
        if any(heads & tails for heads, tails in both_ways):
            for v, (heads, tails) in enumerate(both_ways):
                for w in members(heads & ~tails):
                    return labels[v], labels[w]
        return None

    def note_look_alikes(self) -> None:
        """Point out two names that may be one, spelled in two ways: Ada and ada, Ada and Ada., 7 and 07."""
        spellings: dict[str, Label] = {}
        for v, line in self.lines.items():
            plain = unicodedata.normalize("NFKC", str(v)).casefold().lstrip("0").rstrip(".,;")
            if (other := spellings.setdefault(plain, v)) != v:
                line.note(f"{other!r} and {v!r} are read as different vertices.")
                return

    def graph(self, first: Iterable[Label] = ()) -> Graph:
        """Return the graph. Numbers come sorted; names come as they were added, but for those in `first`."""
        labels = list(dict.fromkeys([*first, *self._position]))
        if all(isinstance(v, int) for v in labels):
            labels.sort()
        rows = symmetrised(self._heads).rows
        positions = [self._position[v] for v in labels]
        columns = transposed([rows[p] for p in positions])  # by symmetry, the rows with their bits reordered
        return Graph.from_rows((columns[p] for p in positions), labels)
