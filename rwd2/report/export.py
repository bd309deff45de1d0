"""The graphs of a catalog as lines of text. Only complete layers are written, and any gap is reported."""

import logging
import re
from collections.abc import Iterator, Sequence
from typing import Any

from rwd2.errors import InputError, UnfinishedError
from rwd2.formats.graph6 import from_graph6
from rwd2.formats.sparse6 import to_sparse6
from rwd2.report.export_frontier import has_layer, layer_keys
from rwd2.report.export_latex import latex_lines, verbatim
from rwd2.report.export_options import Export
from rwd2.report.export_tables import WRITERS, Rows
from rwd2.store.catalog import Catalog

_log = logging.getLogger("rwd2")

_TITLES = {
    "vertex-minors": "excluded vertex-minors",
    "pivot-minors": "excluded pivot-minors",
    "frontier": "local classes in the frontier",
    "pivot-frontier": "pivot classes in the frontier",
}
_LATEX_COLUMNS = {
    "vertex-minors": "name, vertices, edges, graph6, graphs, pivot_classes, automorphisms",
    "pivot-minors": "name, vertices, edges, graph6, graphs, automorphisms, vertex_minor AS in_class_of",
}


def export_lines(catalog: Catalog, export: Export) -> Iterator[str]:
    """Yield the lines of an export, sorted by graph6. A LaTeX table of obstructions has the paper's order.

    If the search is not finished, the complete layers come first and then an UnfinishedError.
    """
    layers = _layers(catalog, export)
    rows: Rows
    if export.is_frontier:
        columns = ["vertices", "graph6"]
        rows = ((n, key) for n in layers for key in layer_keys(catalog, n, export.pivot))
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
            f"--vertices is {n}, but the search has the layers {search.first_layer} to {search.max_vertices}."
        )
    asked = range(search.first_layer, search.max_vertices + 1) if n is None else [n]
    kept = [layer for layer in asked if not export.is_frontier or has_layer(catalog, layer, export.pivot)]
    if not kept:
        raise InputError(_not_kept(catalog))
    if kept[0] > catalog.complete_to:
        raise UnfinishedError(
            f"The layer on {kept[0]} vertices is not complete. `rwd2 work` goes on with it."
        )
    return [layer for layer in kept if layer <= catalog.complete_to]


def _not_kept(catalog: Catalog) -> str:
    last = catalog.search.max_vertices
    return (
        f"This search does not keep its frontier on {last} vertices. To get it, run "
        f"`rwd2 init-db --max-vertices {last} --keep-last-frontier` and `rwd2 work`."
    )


def _report_gaps(catalog: Catalog, export: Export, layers: list[int]) -> None:
    if not catalog.finished:
        raise UnfinishedError(
            f"This export stops at {layers[-1]} vertices: the search to {catalog.search.max_vertices} is not "
            "complete. `rwd2 work` goes on with it, and --vertices N asks for one complete layer."
        )
    if layers[-1] < catalog.search.max_vertices:
        _log.info("This export stops at %d vertices. %s", layers[-1], _not_kept(catalog))
    elif not export.is_frontier and not catalog.lists_complete:
        _log.info("The search goes to %d vertices, so any larger obstructions are not here.", layers[-1])


def _obstructions(catalog: Catalog, export: Export, layers: list[int]) -> tuple[list[str], Rows]:
    view = "excluded_pivot_minors" if export.pivot else "excluded_vertex_minors"
    conditions = ["vertices BETWEEN ? AND ?"]
    parameters: list[Any] = [layers[0], layers[-1]]
    if export.bipartite:
        conditions.append("bipartite")
    if export.names:
        conditions.append(f"name IN ({', '.join('?' * len(export.names))})")
        parameters += _known_names(catalog, view, export.names)
    source = f"FROM {view} WHERE {' AND '.join(conditions)}"
    if export.format == "latex":
        position = "CAST(substr(name, instr(name, ',') + 1) AS INTEGER)"
        query = (
            f"SELECT {_LATEX_COLUMNS[export.listing]} {source} ORDER BY vertices, {position}, edges, graph6"
        )
    elif export.published:
        if list(catalog.query(f"SELECT 1 {source} AND published_graph6 IS NULL LIMIT 1", parameters).rows):
            raise InputError("--published gives the paper's graphs, but not all of these are in the paper.")
        query = f"SELECT published_graph6 AS graph6 {source} ORDER BY 1"
    else:
        query = f"SELECT * {source} ORDER BY graph6"
    return catalog.query(query, parameters)


def _known_names(catalog: Catalog, view: str, typed: Sequence[str]) -> list[str]:
    """Return the names as the catalog spells them. O_{10,2} and o10,2 are O_10,2."""
    known = [name for (name,) in catalog.query(f"SELECT name FROM {view} WHERE name IS NOT NULL").rows]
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
    return f"{which} {kind} of the class {verbatim(catalog.search.class_name)} with {size} vertices."
