"""DIMACS and PACE files: "p edge 5 4" or "p tw 5 4", then the edges "e 1 2" or "1 2", numbered from 1."""

import re
from collections.abc import Iterable, Iterator

from rwd2.errors import at
from rwd2.formats.arcs import Arcs
from rwd2.formats.batch import Batch
from rwd2.formats.lines import Line
from rwd2.formats.simple import check_order, directed_error, weight_error

_PROBLEM = re.compile(r"p ([a-z]+) ([0-9]{1,100}) ([0-9]{1,100})")
KNOWN_PROBLEM = re.compile(r"p (tw|edges?|col|cnf|sp) \S|p [a-z]+ [0-9]+ [0-9]+$")
"""A line that can hardly be anything but the "p" line, right or wrong."""
EDGE = re.compile(r"(?:e )?([0-9]{1,100}) ([0-9]{1,100})(?: (\S+))?")

_NOT_GRAPHS = {"cnf", "wcnf", "hs", "htd"}


def words(line: Line) -> str:
    """Return the line in lower case with single spaces, or nothing for a comment."""
    parts = re.findall(r'[^\s,;"]+', line.text.partition("#")[0].lower())
    return "" if parts[:1] == ["c"] else " ".join(parts)


def read_dimacs(lines: Iterable[Line]) -> Iterator[Batch]:
    """Yield the graph of each "p" line."""
    problem: _Problem | None = None
    for line in lines:
        if not (text := words(line)):
            continue
        if text.startswith("p "):
            if problem:
                yield problem.batch()
            problem = _Problem(line, text)
        elif problem:
            problem.read(line, text)
        else:
            raise line.error(
                'a line such as "p edge 5 4", the numbers of vertices and edges, must come first.'
            )
    if problem:
        yield problem.batch()


class _Problem:
    def __init__(self, line: Line, text: str) -> None:
        if not (match := _PROBLEM.fullmatch(text)) or match[1] in _NOT_GRAPHS:
            raise line.error('this is not the "p" line of a graph, such as "p edge 5 4" or "p tw 5 4".')
        self.line, self.order, self.size = line, int(match[2]), int(match[3])
        with at(line.place):
            check_order(self.order)
        self.arcs = Arcs()
        for v in range(1, self.order + 1):
            self.arcs.add_vertex(v, line)

    def read(self, line: Line, text: str) -> None:
        if text.startswith("a "):
            raise line.error(str(directed_error('an "a" line is a directed arc')))
        if not (match := EDGE.fullmatch(text)):
            raise line.error('this is not an edge, such as "e 1 2" or "1 2".')
        v, w = int(match[1]), int(match[2])
        for end in (v, w):
            if not 1 <= end <= self.order:
                raise line.error(
                    f"there is no vertex {end}: line {self.line.number} gives 1 to {self.order}."
                )
        if match[3] not in (None, "1", "1.0"):
            raise line.error(str(weight_error(v, w, match[3])))
        self.arcs.add(v, w, line)

    def batch(self) -> Batch:
        graph = self.arcs.graph()
        size = sum(row.bit_count() for row in graph.rows) // 2
        if self.size not in (size, len(self.arcs)):
            raise self.line.error(f"this line promises {self.size} edges, but the file has {size}.")
        return Batch.of(graph, self.line)
