"""What all certificates share, as dictionaries for JSON. `rwd2.certificates.check` replays them."""

from typing import Any

from rwd2.formats.graph6 import to_graph6
from rwd2.graph.plain import Graph
from rwd2.graph.steps import Witness

Certificate = dict[str, Any]

VERSION = 1


def graph_record(graph: Graph) -> dict[str, Any]:
    return {"graph6": to_graph6(graph), "labels": list(graph.labels)}


def steps_record(witness: Witness | None) -> dict[str, Any]:
    if witness is None:
        return {}
    return {"steps": list(map(list, witness.steps)), "mapping": list(map(list, witness.mapping.items()))}
