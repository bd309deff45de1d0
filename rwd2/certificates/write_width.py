"""Writing a certificate of rank-width."""

from contextlib import suppress

from rwd2.certificates.write import VERSION, Certificate, graph_record, steps_record, written
from rwd2.deadline import Deadline
from rwd2.errors import UnfinishedError
from rwd2.graph.plain import members
from rwd2.graph.twins import strip
from rwd2.minors.obstruction import find_obstruction
from rwd2.width.decomposition import Bounds, RankDecomposition


def width_certificate(
    found: RankDecomposition, pivot: bool, deadline: Deadline, at_most: int | None = None
) -> Certificate:
    """Record a decomposition and its bounds, and find a reason for each lower bound up to 3."""
    graph, labels = found.graph, list(map(written, found.graph.labels))
    certificate = {"certificate": "width", "version": VERSION, "graph": graph_record(graph)}
    if at_most is not None:
        certificate |= {"at_most": at_most, "answer": Bounds(found.lower, found.width).at_most(at_most)}
    certificate |= {"width": found.width if found.exact else None, "lower": found.lower, "upper": found.width}
    leaves = list(labels)  # one below each node
    for left, _ in found.merges:
        leaves.append(leaves[left])
    certificate["joins"] = [[leaves[left], leaves[right]] for left, right in found.merges]
    if found.lower >= 2:
        certificate["core"] = [labels[v] for v in members(strip(graph.rows, Deadline(None))[0])]
    with suppress(UnfinishedError):
        if found.lower >= 3 and (obstruction := find_obstruction(graph, pivot, deadline.share(1).seconds)):
            named = {"name": obstruction.name, "graph6": obstruction.graph6, "pivot": pivot}
            certificate["obstruction"] = named | steps_record(obstruction)
    return certificate
