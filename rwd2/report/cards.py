"""The obstructions as the report shows them: a card each, with a small drawing."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from rwd2.drawing.layout import layout
from rwd2.drawing.symmetry import canonical_order
from rwd2.errors import Action, InputError
from rwd2.formats.graph6 import from_graph6
from rwd2.graph.plain import Graph

_SIDE = 200
"""The side of a thumbnail's view box."""
_BORDER = 10


class Thumbnail(NamedTuple):
    """A graph, with its edges and vertices as SVG paths. A vertex is a round-ended line of no length."""

    graph6: str
    caption: str
    vertices: int
    edges: int
    lines: str
    dots: str


@dataclass(frozen=True)
class Card:
    """A row of an obstruction view, and the graphs that stand for it."""

    row: Mapping[str, Any]
    number: int
    title: str
    """What the page calls it."""
    thumbnails: list[Thumbnail]

    @property
    def label(self) -> str:
        """What the views call it."""
        return self.row["name"] or self.row["key"]


def vertex_minor_card(row: Mapping[str, Any], number: int, effort: int) -> Card:
    """Show the paper's graph, if there is one, and the member with fewest edges."""
    fewest, published = row["graph6"], row["published_graph6"]
    if published is None:
        shown = [(fewest, "")]
    elif _shape(published) == _shape(fewest):
        shown = [(published, "The paper’s, and the sparsest")]
    else:
        shown = [(published, "The paper’s"), (fewest, "Sparsest")]
    return Card(row, number, row["name"] or f"VM {number}", [_thumbnail(*pair, effort) for pair in shown])


def pivot_minor_card(row: Mapping[str, Any], number: int, effort: int) -> Card:
    """Show the member with fewest edges."""
    return Card(row, number, row["name"] or f"PM {number}", [_thumbnail(row["graph6"], "", effort)])


def _graph(graph6: str | None) -> Graph:
    try:
        return from_graph6(graph6 or "")
    except InputError:
        raise InputError(
            f"The catalog is damaged: {graph6!r} stands for a graph.", remedy=("Run ", Action("verify"), ".")
        ) from None


def _shape(graph6: str | None) -> tuple[int, ...]:
    graph = _graph(graph6)
    return graph.induced(canonical_order(graph)).rows


def _thumbnail(graph6: str, caption: str, effort: int) -> Thumbnail:
    graph = _graph(graph6)
    points = layout(graph, effort).conjugate()
    points -= complex(points.real.min() + points.real.max(), points.imag.min() + points.imag.max()) / 2
    points *= (_SIDE - 2 * _BORDER) / max(np.ptp(points.real), np.ptp(points.imag), 1.5)
    places = [f"{round(z.real + _SIDE / 2)} {round(z.imag + _SIDE / 2)}" for z in points.tolist()]
    edges = graph.edges()
    lines = "".join(f"M{places[v]} {places[w]}" for v, w in edges)
    return Thumbnail(
        graph6, caption, len(graph), len(edges), lines, "".join(f"M{place}h0" for place in places)
    )
