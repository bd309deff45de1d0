"""Graphviz's DOT through pydot. networkx's own bridge to it would lose the edges in subgraphs."""

import re
from collections.abc import Iterator
from itertools import accumulate, product
from typing import Any

from rwd2.errors import LimitError
from rwd2.formats.arcs import Arcs
from rwd2.formats.libraries.documents import weight_in
from rwd2.formats.simple import Flaws, directed_error
from rwd2.formats.text.cells import Label, label
from rwd2.graph.plain import Graph

MAX_DOT_LENGTH = 200_000  # pydot takes seconds over this much
MAX_DOT_DEPTH = 4  # and several times as long for each level of braces

_QUOTED = r'"(?:[^"\\]|\\.)*+"'
_NO_SYNTAX = re.compile(rf"{_QUOTED}|//.*|(?s:/\*.*?\*/)")


def dot_graphs(text: str, flaws: Flaws) -> Iterator[Graph]:
    """Yield the graphs of a DOT file."""
    from pydot.dot_parser import GraphParser

    syntax = _NO_SYNTAX.sub("", text)
    if max(accumulate((c == "{") - (c == "}") for c in syntax), default=0) > MAX_DOT_DEPTH:
        raise LimitError(f"DOT is read to a depth of {MAX_DOT_DEPTH} braces.")
    if re.search(r"(?<!-)->", syntax):
        raise directed_error("an arrow makes the graph directed")
    for dot in GraphParser.parser.parse_string(text, parse_all=True):
        if dot.get_type() == "digraph":
            raise directed_error("the file declares a digraph")
        arcs = Arcs(flaws)
        _add(dot.obj_dict, arcs, {}, set())
        yield arcs.graph()


def _add(dot: Any, arcs: Arcs, defaults: dict[str, Any], done: set[Any], strict: bool = False) -> list[Label]:
    """Add a graph, a subgraph or the end of an edge, and return its vertices."""
    if not hasattr(dot, "keys"):
        name = re.match(rf"{_QUOTED}|[^:]*", str(dot))[0]  # type: ignore[index]  # without its port
        arcs.add_vertex(v := label(name[1:-1].replace('\\"', '"') if name.startswith('"') else name))
        return [v]
    strict = strict or dot.get("strict", False)
    vertices: list[Label] = []
    parts = [part for kind in ("nodes", "edges", "subgraphs") for same in dot[kind].values() for part in same]
    for part in sorted(parts, key=lambda part: part["sequence"]):
        if part["type"] == "edge":
            tails, heads = (_add(end, arcs, defaults, done, strict) for end in part["points"])
            vertices += tails + heads
            for v, w in product(tails, heads):
                if not (strict and frozenset((v, w)) in done):
                    arcs.add(v, w, weight_in(defaults | part["attributes"]), both_ways=True)
                    done.add(frozenset((v, w)))
        elif part["type"] != "node":
            vertices += _add(part, arcs, defaults, done, strict)
        elif part["name"].lower() == "edge":
            defaults = defaults | part["attributes"]
        elif part["name"].lower() not in ("node", "graph"):
            vertices += _add(part["name"], arcs, defaults, done)
    return list(dict.fromkeys(vertices))
