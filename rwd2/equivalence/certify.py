"""Writing certificates, as dictionaries for JSON. `rwd2.verify.certificates` replays them."""

from contextlib import suppress
from typing import Any

from rwd2.equivalence.obstruction import find_obstruction
from rwd2.equivalence.steps import Witness
from rwd2.errors import UnfinishedError
from rwd2.formats.graph6 import to_graph6
from rwd2.graph.plain import Graph, members
from rwd2.width.blocks import WORD_VERTICES, strip
from rwd2.width.deadline import Deadline
from rwd2.width.solver import decompose, load_kernels
from rwd2.width.stream import Answer, Bounds

Certificate = dict[str, Any]

_VERSION = 1


def width_certificate(
    graph: Graph, pivot: bool, time_limit: float | None, at_most: int | None
) -> Certificate:
    """Find the rank-width, or bounds on it, with a reason for each bound up to 3 and a decomposition."""
    load_kernels()
    deadline = Deadline(time_limit)
    found = decompose(graph, deadline.share(1 if len(graph) <= WORD_VERTICES else 0.8).seconds, at_most)
    certificate = {"certificate": "width", "version": _VERSION, "graph": _graph(graph)}
    if at_most is not None:
        certificate |= {"at_most": at_most, "answer": Bounds(found.lower, found.width).at_most(at_most)}
    certificate |= {"width": found.width if found.exact else None, "lower": found.lower, "upper": found.width}
    leaves = list(graph.labels)  # one below each node
    for left, _ in found.merges:
        leaves.append(leaves[left])
    certificate["joins"] = [[leaves[left], leaves[right]] for left, right in found.merges]
    if found.lower >= 2:
        certificate["core"] = [graph.labels[v] for v in members(strip(graph.rows, Deadline(None), []))]
    if found.lower >= 3:
        with suppress(UnfinishedError):
            obstruction = find_obstruction(graph, pivot, deadline.share(1).seconds)
            assert obstruction is not None
            named = {"name": obstruction.name, "graph6": obstruction.graph6, "pivot": pivot}
            certificate["obstruction"] = named | _steps(obstruction)
    return certificate


def equivalence_certificate(
    first: Graph, second: Graph, pivot: bool, labelled: bool, answer: Answer, witness: Witness | None
) -> Certificate:
    """Record the answer to `equivalent`."""
    question = {"first": _graph(first), "second": _graph(second), "pivot": pivot, "labelled": labelled}
    return {"certificate": "equivalent", "version": _VERSION, **question, "answer": answer, **_steps(witness)}


def minor_certificate(
    small: Graph, large: Graph, pivot: bool, answer: Answer, witness: Witness | None
) -> Certificate:
    """Record the answer to `minor`."""
    question = {"small": _graph(small), "large": _graph(large), "pivot": pivot}
    return {"certificate": "minor", "version": _VERSION, **question, "answer": answer, **_steps(witness)}


def _graph(graph: Graph) -> dict[str, Any]:
    return {"graph6": to_graph6(graph), "labels": list(graph.labels)}


def _steps(witness: Witness | None) -> dict[str, Any]:
    if witness is None:
        return {}
    return {"steps": list(map(list, witness.steps)), "mapping": list(map(list, witness.mapping.items()))}
