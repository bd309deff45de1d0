"""The obstructions as the report shows them: a card each, with a small drawing."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from rwd2.drawing.layout import layout
from rwd2.drawing.symmetry import canonical_order
from rwd2.errors import Action, InputError
from rwd2.formats.graph6 import from_graph6
from rwd2.graph.plain import Graph
from rwd2.store.listings import Row

_SIDE = 200
"""The side of a thumbnail's view box."""
_BORDER = 10
_COUNTS = {
    "vertices": "Vertices",
    "automorphisms": "Automorphisms",
    "graphs": "Graphs",
    "pivot_classes": "Pivot classes",
}


class Thumbnail(NamedTuple):
    """A graph, with its edges and vertices as SVG paths. A vertex is a round-ended line of no length."""

    graph6: str
    caption: str
    edges: int
    lines: str
    dots: str


@dataclass(frozen=True)
class Card:
    """An obstruction, and the graphs that stand for it."""

    title: str
    label: str
    """What the views call it."""
    key: str
    thumbnails: list[Thumbnail]
    badges: list[str]
    counts: dict[str, int]
    data: dict[str, str]
    """For the page's script: the choices of each filter that keep the card, and what to copy of it."""
    relation: str
    related: list[str]

    @property
    def address(self) -> str:
        return self.title.replace(" ", "")


def card_of(row: Row, number: int, effort: int) -> Card:
    """Show a row of an obstruction view. One that the search did not describe is drawn by its key."""
    pivot, label = "local_key" in row, row["name"] or row["key"]
    fewest, published = row["graph6"], row["published_graph6"]
    shown = [(fewest, "Sparsest") if fewest else (row["key"], "")]
    if published and fewest and _shape(published) == _shape(fewest):
        shown = [(published, "Published, and sparsest")]
    elif published:
        shown.insert(0, (published, "Published"))
    related = (row.get("contains") or "").split()
    counts = row | {"pivot_classes": None} if pivot else row  # which would be those of its local class
    return Card(
        title=row["name"] or f"{'PM' if pivot else 'VM'} {number}",
        label=label if row["name"] or not pivot else f"PM {number}",
        key=row["key"],
        thumbnails=[_thumbnail(*pair, effort) for pair in shown],
        badges=["bipartite"] * bool(row["bipartite"]),
        counts={title: row[column] for column, title in _COUNTS.items() if counts.get(column) is not None},
        data={
            "vertices": str(row["vertices"]),
            "bipartite": {1: "yes", 0: "no"}.get(row["bipartite"], ""),
            "class": (row["vertex_minor"] or row["local_key"] or "") if pivot else label,
            "contains": " ".join(related) if pivot else label,
            "copy": fewest or row["key"],
        },
        relation="In the local class of" if row.get("vertex_minor") else "Has as vertex-minors",
        related=related,
    )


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
    return Thumbnail(graph6, caption, len(edges), lines, "".join(f"M{place}h0" for place in places))
