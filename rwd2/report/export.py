"""The graphs of a catalog as lines of text. Only complete layers are written, and any gap is reported."""

import re
from collections.abc import Iterator, Sequence
from operator import itemgetter

from rwd2.errors import Action, InputError, Part, Setting, UnfinishedError, notice
from rwd2.formats.graph6 import from_graph6
from rwd2.formats.sparse6 import to_sparse6
from rwd2.report.export_frontier import has_layer, layer_keys
from rwd2.report.export_latex import breakable, latex_lines
from rwd2.report.export_options import Export, Tracker
from rwd2.report.export_tables import Rows
from rwd2.report.writers import WRITERS
from rwd2.store import listings
from rwd2.store.catalog import Catalog

_GO_ON = (Action("work"), " goes on with it.")
_TITLES = {
    "vertex-minors": "excluded vertex-minors",
    "pivot-minors": "excluded pivot-minors",
    "frontier": "local classes in the frontier",
    "pivot-frontier": "pivot classes in the frontier",
}
_LATEX_COLUMNS = {
    "vertex-minors": ["name", "vertices", "edges", "graph6", "graphs", "pivot_classes", "automorphisms"],
    "pivot-minors": ["name", "vertices", "edges", "graph6", "graphs", "automorphisms", "vertex_minor"],
}


def export_lines(catalog: Catalog, export: Export, track: Tracker = lambda items, *_: items) -> Iterator[str]:
    """Yield the lines of an export, sorted by graph6. A LaTeX table of obstructions has the paper's order.

    If the search is not finished, the complete layers come first and then an UnfinishedError.
    """
    layers = _layers(catalog, export)
    rows: Rows
    if export.is_frontier:
        columns = ["vertices", "graph6"]
        rows = ((n, key) for n in layers for key in layer_keys(catalog, n, export.pivot, track))
    else:
        columns, rows = _obstructions(catalog, export, layers)

    if export.format in ("graph6", "sparse6"):
        position = columns.index("graph6")
        strings = (str(row[position]) for row in rows)
        yield from strings if export.format == "graph6" else map(to_sparse6, map(from_graph6, strings))
    elif export.format == "latex":
        yield from latex_lines(columns, rows, _caption(catalog, export, layers))
    else:
        yield from WRITERS[export.format](columns, rows)
    if export.vertices is None and not export.names:
        _report_gaps(catalog, export, layers)


def _layers(catalog: Catalog, export: Export) -> list[int]:
    """Return the layers to write, or refuse if there is none that could be written whole."""
    search, n = catalog.search, export.vertices
    if n is not None and not search.first_layer <= n <= search.max_vertices:
        raise InputError(
            Setting("vertices"),
            f" is {n}, but the search has the layers {search.first_layer} to {search.max_vertices}.",
        )
    asked = range(search.first_layer, search.max_vertices + 1) if n is None else [n]
    kept = [layer for layer in asked if not export.is_frontier or has_layer(catalog, layer, export.pivot)]
    if not kept:
        raise InputError(*_not_kept(catalog))
    if kept[0] > catalog.complete_to:
        raise UnfinishedError(f"The layer on {kept[0]} vertices is not complete.", remedy=_GO_ON)
    return [layer for layer in kept if layer <= catalog.complete_to]


def _not_kept(catalog: Catalog) -> tuple[Part, ...]:
    last = catalog.search.max_vertices
    keep = Action("init-db", (Setting("max_vertices", last), Setting("keep_last_frontier", True)))
    return f"This search does not keep its frontier on {last} vertices. ", keep, " asks for it."


def _report_gaps(catalog: Catalog, export: Export, layers: list[int]) -> None:
    stops, last = f"This export stops at {layers[-1]} vertices", catalog.search.max_vertices
    if not catalog.finished:
        remedy = (*_GO_ON, " ", Setting("vertices"), " asks for one complete layer.")
        raise UnfinishedError(f"{stops}: the search to {last} is not complete.", remedy=remedy)
    if layers[-1] < last:
        notice(f"{stops}. ", *_not_kept(catalog))
    elif not export.is_frontier and not catalog.lists_complete:
        notice(f"The search goes to {last} vertices, so any larger obstructions are not here.")


def _obstructions(catalog: Catalog, export: Export, layers: list[int]) -> tuple[list[str], Rows]:
    names = _known_names(catalog, export.pivot, export.names) if export.names else []
    found = listings.obstructions(
        catalog, export.pivot, layers, export.bipartite, names, export.format == "latex"
    )
    if export.format == "latex":
        columns = _LATEX_COLUMNS[export.listing]
        headings = [column.replace("vertex_minor", "in_class_of") for column in columns]
        return headings, map(itemgetter(*columns), found.records())
    if export.published:
        strings = [row["published_graph6"] for row in found.records()]
        if None in strings:
            raise InputError(
                Setting("published"), " gives the paper's graphs, but not all of these are there."
            )
        return ["graph6"], zip(sorted(strings))
    return found


def _known_names(catalog: Catalog, pivot: bool, typed: Sequence[str]) -> list[str]:
    """Return the names as the catalog spells them. O_{10,2} and o10,2 are O_10,2."""
    view, known = listings.view_of(pivot), listings.known_names(catalog, pivot)
    names = [
        re.sub(r"^([OP])_?(\d+)[,_.-](\d+)$", r"\1_\2,\3", re.sub(r"[{}$\s]", "", text).upper())
        for text in typed
    ]
    for text, name in zip(typed, names, strict=True):
        if name not in known:
            choice = f"Its names run from {known[0]} to {known[-1]}." if known else "It has no named graph."
            message = (
                f"There is no {text} in {view}, which is complete to {catalog.complete_to} vertices. {choice}"
            )
            raise InputError(message) if catalog.finished else UnfinishedError(message)
    return names


def _caption(catalog: Catalog, export: Export, layers: list[int]) -> str:
    which = "Some" if export.names else "The"
    kind = f"{'bipartite ' * export.bipartite}{_TITLES[export.listing]}"
    size = f"at most {layers[-1]}" if export.vertices is None else export.vertices
    return f"{which} {kind} of the class {breakable(catalog.search.class_name)} with {size} vertices."
