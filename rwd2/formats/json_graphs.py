"""JSON and Python values that are no lists of rows: dicts of neighbours, nodes and links, lists of graph6."""

from collections.abc import Iterable, Iterator
from typing import Any

from rwd2.errors import InputError, at
from rwd2.formats import literals
from rwd2.formats.batch import Batch
from rwd2.formats.convert import from_neighbours
from rwd2.formats.libraries.documents import NODE_LINK_KEYS, from_node_link
from rwd2.formats.lines import Line
from rwd2.formats.simple import Flaws
from rwd2.formats.strings import from_string
from rwd2.formats.text.cells import uncommented, vertex
from rwd2.graph.plain import Graph

_ENDS = {"source", "target"}


def read_json(lines: Iterable[Line], flaws: Flaws) -> Iterator[Batch]:
    """Yield the graph of each value, or of each item of a list."""
    lines = map(uncommented, lines)
    for line in lines:
        for value in literals.parse(line, lines):
            if isinstance(value, list) and all(isinstance(x, dict) and x.keys() >= _ENDS for x in value):
                value = {"edges": value}
            for item in value if isinstance(value, list | tuple) else [value]:
                with at(line.place):
                    graph = _graph(item, flaws)
                yield Batch.of(graph, line)


def _graph(value: Any, flaws: Flaws) -> Graph:
    if isinstance(value, str | bytes):
        return from_string(value if isinstance(value, str) else value.decode("latin-1"), flaws)
    if not isinstance(value, dict):
        raise InputError(f"{str(value)[:40]} is neither a dict nor a graph6 string.")
    if value.keys() >= _ENDS and not isinstance(value["source"], list | dict):
        raise InputError("this is one edge. Put all the edges of a graph in one list.")
    if NODE_LINK_KEYS & value.keys():
        return from_node_link(value, flaws)
    return from_neighbours(value, flaws, vertex)
