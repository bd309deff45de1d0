"""Lines of numbers may be edges, METIS, counted edges or lists of neighbours. Each reader gets a try.

A reader fits if it accounts for every line, with no loop, no repeat and some edge. Its counts or its
symmetry then leave little to chance, but if two fit with different graphs, the user must choose.
"""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from itertools import islice
from typing import TypeAlias

from rwd2.errors import InputError, Setting
from rwd2.formats.adjacency import by_position, read_adjacency_lists
from rwd2.formats.batch import Batch
from rwd2.formats.choices import Format, either
from rwd2.formats.counted_edges import read_counted_edges
from rwd2.formats.lines import Text
from rwd2.formats.metis import read_metis
from rwd2.formats.simple import Flaws
from rwd2.formats.text.cells import Row

_Edges: TypeAlias = set[frozenset[str]]


def rival_of_edges(text: Text, rows: list[Row], whole: bool) -> Format | None:
    """Return the format that fits better than an edge list does. `whole` says that `rows` are all."""
    rows = [row for row in rows if not row.part]
    wide = any(len(row.cells) > 2 for row in rows)
    fits = {format: graphs for format, read in _readers(text, rows, whole) if (graphs := _tried(read))}
    if len(fits.get("counted-edges", ())) == 1 and not wide:
        del fits["counted-edges"]  # an edge list under its counts
    body = [tuple(row.cells) for row in rows[int("metis" in fits) :]]
    pairs = set(map(frozenset, body))
    if not fits or ([pairs] in fits.values() and not wide):
        return None
    if "edges" in fits:
        remedy = "Put each vertex and a colon in front, or say ", Setting("format", "edges"), " for edges."
        raise rows[0].line.error("line i could list the neighbours of vertex i.", remedy=remedy)
    formats = list(fits)
    if set(map(len, pairs)) == {2} and len(set(body)) == len(body) and not wide:
        formats.append("edges-header" if "metis" in fits else "edges-no-header")
    if len(formats) > 1:
        raise rows[0].line.error("these lines could be a graph in several formats.", remedy=either(*formats))
    return formats[0]


def _readers(
    text: Text, rows: list[Row], whole: bool
) -> Iterator[tuple[Format, Callable[[Flaws], Iterable[Batch]]]]:
    """Yield the readers to try. Lists by position, unless in brackets, have no format and say "edges"."""
    nested = rows[0].nested
    if whole:
        yield "adjacency" if nested else "edges", lambda flaws: [by_position(rows, flaws)]
    if not nested:
        yield "metis", lambda flaws: read_metis(text.ahead(), flaws)
        yield "counted-edges", lambda flaws: islice(read_counted_edges(rows, flaws), None if whole else 2)
        if whole and _are_lists(rows):
            yield "adjacency", lambda flaws: read_adjacency_lists((row.line for row in rows), flaws)


def _are_lists(rows: list[Row]) -> bool:
    """Return whether each vertex starts one row, and the third cells are neighbours rather than weights."""
    lists = {row.cells[0]: row.cells[1:] for row in rows}
    arcs = {(v, w) for v, around in lists.items() for w in around}
    if len(lists) < len(rows) or max(map(len, lists.values())) < 2 or any(w not in lists for _, w in arcs):
        return False
    return all((w, v) in arcs for v, w in arcs) or any(not lists[w[0]] for w in lists.values() if w)


def _tried(read: Callable[[Flaws], Iterable[Batch]]) -> list[_Edges]:
    """Return the edges of each graph, if the reader fits."""
    flaws = Flaws(simplify=True)
    with suppress(InputError):
        graphs = [graph for batch in read(flaws) for graph, _ in batch]
        edges = [{frozenset((str(g.labels[v]), str(g.labels[w]))) for v, w in g.edges()} for g in graphs]
        if any(edges) and flaws.dropped.keys() <= {"weight"}:
            return edges
    return []
