"""Writing a certificate of equivalence, or of a minor."""

from rwd2.certificates.write import VERSION, Certificate, graph_record, steps_record
from rwd2.graph.plain import Graph
from rwd2.graph.steps import Witness
from rwd2.width.stream import Answer


def equivalence_certificate(
    first: Graph, second: Graph, pivot: bool, labelled: bool, answer: Answer, witness: Witness | None
) -> Certificate:
    """Record the answer to `equivalent`."""
    question = {
        "first": graph_record(first),
        "second": graph_record(second),
        "pivot": pivot,
        "labelled": labelled,
    }
    return {
        "certificate": "equivalent",
        "version": VERSION,
        **question,
        "answer": answer,
        **steps_record(witness),
    }


def minor_certificate(
    small: Graph, large: Graph, pivot: bool, answer: Answer, witness: Witness | None
) -> Certificate:
    """Record the answer to `minor`."""
    question = {"small": graph_record(small), "large": graph_record(large), "pivot": pivot}
    return {"certificate": "minor", "version": VERSION, **question, "answer": answer, **steps_record(witness)}
