"""Writing a certificate of equivalence, or of a minor."""

from rwd2.certificates.write import VERSION, Certificate, graph_record, steps_record
from rwd2.graph.steps import Question, Witness


def certificate_of(question: Question, witness: Witness | None, answer: str | None = None) -> Certificate:
    """Record a question and its answer: yes with a witness and no without, unless `answer` says "unknown"."""
    source, target = graph_record(question.source), graph_record(question.target)
    if question.kind == "minor":
        asked = {"small": target, "large": source, "pivot": question.pivot}
    else:
        asked = {"first": source, "second": target, "pivot": question.pivot, "labelled": question.labelled}
    answer = answer or ("yes" if witness else "no")
    return {
        "certificate": question.kind,
        "version": VERSION,
        **asked,
        "answer": answer,
        **steps_record(witness),
    }
