"""The catalog as one HTML page that needs no network and stays under 3 MB."""

import base64
import hashlib
import os
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from importlib.resources import files
from math import inf
from typing import Any

import jinja2

from rwd2.drawing.layout import FULL_EFFORT, QUICK_EFFORT
from rwd2.report import charts
from rwd2.report.cards import Card, pivot_minor_card, vertex_minor_card
from rwd2.search.model import Search
from rwd2.store.catalog import Layer, open_catalog
from rwd2.store.listings import smallest
from rwd2.version import VERSION

MAX_BYTES = 2_900_000
MAX_VERTEX_MINORS = 400
MAX_PIVOT_MINORS = 1200
"""More cards than these would make the page slow to write and to scroll, and nobody would look at them."""

_MAX_NAME = 200


@dataclass(frozen=True)
class Contents:
    """What a report shows. The lists are the first rows of the views, so the smallest obstructions."""

    search: Search
    conclusion: str
    finished: bool
    lists_complete: bool
    complete_to: int
    key_scheme: str
    layers: Sequence[Layer]
    vertex_minors: Sequence[dict[str, Any]]
    pivot_minors: Sequence[dict[str, Any]]


def _published_order(row: dict[str, Any]) -> tuple[int, int, str]:
    """Put P_9,2 before P_9,10: of two names on as many vertices, the shorter has the smaller number."""
    return row["vertices"], len(row["name"] or ""), row["name"] or row["key"]


def read_contents(database: str | os.PathLike[str]) -> Contents:
    """Read one snapshot, and let go of it before anything is drawn: a reader holds up the workers' log."""
    with open_catalog(database) as catalog:
        return Contents(
            search=catalog.search,
            conclusion=catalog.conclusion(),
            finished=catalog.finished,
            lists_complete=catalog.lists_complete,
            complete_to=catalog.complete_to,
            key_scheme=catalog.key_scheme,
            layers=catalog.layers(),
            vertex_minors=sorted(smallest(catalog, False, MAX_VERTEX_MINORS), key=_published_order),
            pivot_minors=sorted(smallest(catalog, True, MAX_PIVOT_MINORS), key=_published_order),
        )


def render(contents: Contents) -> str:
    """Return the page. Both lists are cut shorter until it fits in `MAX_BYTES`."""

    vertex_cards = _cards(vertex_minor_card, contents.vertex_minors)
    pivot_cards = _cards(pivot_minor_card, contents.pivot_minors)
    template, values = _template(), _values(contents)
    while True:
        page = template.render(
            values, vertex_cards=vertex_cards, pivot_cards=pivot_cards, **_filters(vertex_cards, pivot_cards)
        )
        if len(page.encode()) <= MAX_BYTES or not (vertex_cards or pivot_cards):
            return page
        vertex_cards = vertex_cards[: len(vertex_cards) * 9 // 10]
        pivot_cards = pivot_cards[: len(pivot_cards) * 4 // 5]


def _cards(make: Callable[[dict[str, Any], int, int], Card], rows: Sequence[dict[str, Any]]) -> list[Card]:
    effort = FULL_EFFORT if len(rows) <= 100 else QUICK_EFFORT
    return [make(row, number, effort) for number, row in enumerate(rows, 1)]


def _values(contents: Contents) -> dict[str, Any]:
    layers, name = contents.layers, contents.search.class_name
    short_name = name if len(name) <= _MAX_NAME else name[:_MAX_NAME] + "…"
    orders = [layer.vertices for layer in layers]
    style, script = _asset("report.css"), _asset("report.js")
    return {
        "contents": contents,
        "name": short_name,
        "conclusion": contents.conclusion.replace(name, short_name, 1),
        "credits_paper": any(row["name"] for row in [*contents.vertex_minors, *contents.pivot_minors]),
        "vertex_minors": sum(layer.vertex_minors or 0 for layer in layers),
        "pivot_minors": sum(layer.pivot_minors or 0 for layer in layers),
        "cpu_seconds": sum(layer.cpu_seconds for layer in layers),
        "growth": charts.chart(orders, [(each.vertices, each.frontier, each.complete) for each in layers]),
        "cost": charts.chart(orders, [(each.vertices, each.cpu_seconds, each.complete) for each in layers]),
        "frame": charts,
        "style": style,
        "script": script,
        "policy": f"default-src 'none'; img-src data:; style-src {_hash(style)}; script-src {_hash(script)}",
        "version": VERSION,
    }


def _filters(vertex_cards: Sequence[Card], pivot_cards: Sequence[Card]) -> dict[str, Any]:
    """Return the vertex-minors' cards by label, and the choices of each filter with their counts."""
    rows = [card.row for card in pivot_cards]
    plates = {card.label: card for card in vertex_cards}

    def counted(labels: Iterable[str]) -> Counter[str]:
        return Counter(sorted(labels, key=lambda x: (plates[x].number if x in plates else inf, len(x), x)))

    return {
        "plates": plates,
        "sizes": Counter(row["vertices"] for row in rows),
        "own_classes": counted(row["vertex_minor"] for row in rows if row["vertex_minor"]),
        "other_classes": counted(row["local_key"] for row in rows if not row["vertex_minor"]),
        "contained": counted(label for row in rows for label in (row["contains"] or "").split()),
    }


def _asset(name: str) -> str:
    return files("rwd2.report").joinpath("assets", name).read_text(encoding="utf-8")


def _hash(source: str) -> str:
    """Return the term of a content security policy that allows exactly this inline style or script."""
    return f"'sha256-{base64.b64encode(hashlib.sha256(source.encode()).digest()).decode()}'"


def _duration(seconds: float) -> str:
    for unit, length in (("h", 3600), ("min", 60)):
        if seconds >= 2 * length:
            return f"{seconds / length:,.1f}\N{NO-BREAK SPACE}{unit}"
    if seconds >= 1:
        return f"{seconds:.1f}\N{NO-BREAK SPACE}s"
    return f"{1000 * seconds:.0f}\N{NO-BREAK SPACE}ms"


def _template() -> jinja2.Template:
    environment = jinja2.Environment(
        loader=jinja2.FunctionLoader(_asset),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters["number"] = lambda value: "–" if value is None else f"{value:,}"
    environment.filters["duration"] = _duration
    return environment.get_template("report.html")
