"""The catalog as one HTML page that needs no network and stays under 3 MB."""

import base64
import hashlib
import os
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from importlib.resources import files
from typing import Any

import jinja2

from rwd2.drawing.layout import FULL_EFFORT, QUICK_EFFORT
from rwd2.drawing.picture import NAME, name_order
from rwd2.report import charts
from rwd2.report.cards import Card, card_of
from rwd2.report.statement import theorem_of, title_of
from rwd2.search.conclusion import Conclusion
from rwd2.store.catalog import Layer, open_catalog
from rwd2.store.listings import Row, smallest
from rwd2.version import VERSION

MAX_BYTES = 2_900_000
MAX_VERTEX_MINORS = 400
MAX_PIVOT_MINORS = 1200
"""More cards than these would make the page slow to write and to scroll, and nobody would look at them."""

_MAX_NAME = 200
_FILTERS = {"vertices": "Vertices", "bipartite": "Bipartite", "class": "Local class", "contains": "Contains"}


@dataclass(frozen=True)
class Contents:
    """What a report shows. The lists are the first rows of the views, so the smallest obstructions."""

    conclusion: Conclusion
    key_scheme: str
    layers: Sequence[Layer]
    vertex_minors: Sequence[Row]
    pivot_minors: Sequence[Row]


@dataclass(frozen=True)
class _Section:
    """A list of obstructions on the page. Its `id` is what an export calls it."""

    id: str
    noun: str
    total: int
    cards: Sequence[Card]
    is_published: bool
    is_described: bool

    @classmethod
    def of(cls, id: str, total: int, rows: Sequence[Row]) -> "_Section":
        effort = FULL_EFFORT if len(rows) <= 100 else QUICK_EFFORT
        cards = [card_of(row, number, effort) for number, row in enumerate(rows, 1)]
        published, described = (all(row[name] for row in rows) for name in ("published_graph6", "graph6"))
        return cls(id, f"excluded {id[:-1]}", total, cards, published, described)


def read_contents(database: str | os.PathLike[str]) -> Contents:
    """Read one snapshot, and let go of it before anything is drawn: a reader holds up the workers' log."""

    def by_name(rows: list[Row]) -> list[Row]:
        return sorted(rows, key=lambda row: (row["vertices"], name_order(row["name"] or "")))

    with open_catalog(database) as catalog:
        return Contents(
            conclusion=Conclusion.of(catalog),
            key_scheme=catalog.key_scheme,
            layers=catalog.layers(),
            vertex_minors=by_name(smallest(catalog, False, MAX_VERTEX_MINORS)),
            pivot_minors=by_name(smallest(catalog, True, MAX_PIVOT_MINORS)),
        )


def render(contents: Contents) -> str:
    """Return the page. The lists are cut shorter until it fits in `MAX_BYTES`."""
    lists = [
        _Section.of("vertex-minors", contents.conclusion.vertex_minors, contents.vertex_minors),
        _Section.of("pivot-minors", contents.conclusion.pivot_minors, contents.pivot_minors),
    ]
    template, values = _template(), _values(contents)
    while True:
        cards = {card.label: card for section in lists for card in section.cards}
        classes = {card.data.get("class") for card in lists[-1].cards}
        page = template.render(values, lists=lists, cards=cards, classes=classes, filters=_filters(cards))
        if len(page.encode()) <= MAX_BYTES or not cards:
            return page
        lists = [replace(each, cards=each.cards[: len(each.cards) * 7 // 8]) for each in lists]


def _values(contents: Contents) -> dict[str, Any]:
    layers, conclusion = contents.layers, contents.conclusion
    name = conclusion.search.class_name
    short_name = name if len(name) <= _MAX_NAME else name[:_MAX_NAME] + "…"
    title = title_of(conclusion.search).replace(name, short_name, 1)
    orders = [layer.vertices for layer in layers]
    style, script = _asset("report.css"), _asset("report.js")
    return vars(contents) | {
        "search": conclusion.search,
        "class_name": short_name,
        "title": title,
        "theorem": theorem_of(conclusion, title),
        "summary": str(conclusion).replace(name, short_name, 1),
        "growth": charts.chart(orders, [(each.vertices, each.frontier, each.complete) for each in layers]),
        "cost": charts.chart(orders, [(each.vertices, each.cpu_seconds, each.complete) for each in layers]),
        "frame": charts,
        "style": style,
        "script": script,
        "policy": f"default-src 'none'; img-src data:; style-src {_hash(style)}; script-src {_hash(script)}",
        "version": VERSION,
    }


def _filters(cards: Mapping[str, Card]) -> dict[str, tuple[str, list[tuple[str, str, int]]]]:
    """Return each filter's heading and choices: a value, its words, and how many cards it keeps."""
    filters = {}
    for field, heading in _FILTERS.items():
        counts = Counter(value for card in cards.values() for value in card.data.get(field, "").split())
        words = {value: cards[value].title if value in cards else value for value in counts}
        values = sorted(counts, key=lambda value: (value not in cards, name_order(words[value])))
        filters[field] = heading, [(value, words[value], counts[value]) for value in values]
    return filters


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
    environment.filters["name_parts"] = lambda text: (name := NAME.fullmatch(text)) and name.groups()
    environment.filters["duration"] = _duration
    return environment.get_template("report.html")
