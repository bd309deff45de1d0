"""Writing a certificate of rank-width."""

from contextlib import suppress

from rwd2.certificates.write import VERSION, Certificate, graph_record, steps_record
from rwd2.deadline import Deadline
from rwd2.errors import UnfinishedError
from rwd2.graph.arrays import WORD_VERTICES
from rwd2.graph.plain import Graph, members
from rwd2.minors.obstruction import find_obstruction
from rwd2.width.blocks import strip
from rwd2.width.solver import decompose, load_kernels
from rwd2.width.stream import Bounds


def width_certificate(
    graph: Graph, pivot: bool, time_limit: float | None, at_most: int | None
) -> Certificate:
    """Find the rank-width, or bounds on it, with a reason for each bound up to 3 and a decomposition."""
    load_kernels()
    deadline = Deadline(time_limit)
    found = decompose(graph, deadline.share(1 if len(graph) <= WORD_VERTICES else 0.8).seconds, at_most)
    certificate = {"certificate": "width", "version": VERSION, "graph": graph_record(graph)}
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
            certificate["obstruction"] = named | steps_record(obstruction)
    return certificate
