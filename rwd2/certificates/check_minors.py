"""Checking a certificate of equivalence, or of a minor."""

from rwd2.certificates.fields import Record, Verdict, field, graph_in, replay, require


def _without_steps(certificate: Record, denial: str) -> Verdict | None:
    """Return the verdict on an answer that comes with no steps, or None for a yes."""
    answer = field(certificate, "answer", str)
    require(answer in ("yes", "no", "unknown"), '"answer" must be yes, no or unknown')
    if answer == "yes":
        return None
    require(not {"steps", "mapping"} & certificate.keys(), f"the answer is {answer}, yet there are steps")
    return Verdict("", denial if answer == "no" else "either answer")


def check_equivalent(certificate: Record) -> Verdict:
    first, second = graph_in(certificate, "first"), graph_in(certificate, "second")
    labelled = field(certificate, "labelled", bool)
    relation = "pivot-equivalent" if field(certificate, "pivot", bool) else "locally equivalent"
    relation += " with their labels" if labelled else " up to isomorphism"
    if (verdict := _without_steps(certificate, f"that the graphs are not {relation}")) is not None:
        return verdict
    mapping = replay(certificate, first, second, deletes=False)
    require(not labelled or all(v == w for v, w in mapping.items()), "the mapping changes a label")
    return Verdict(f"that the graphs are {relation}")


def check_minor(certificate: Record) -> Verdict:
    small, large = graph_in(certificate, "small"), graph_in(certificate, "large")
    relation = f"a {'pivot' if field(certificate, 'pivot', bool) else 'vertex'}-minor of the large one"
    denial = f"that the small graph is not isomorphic to {relation}"
    if (verdict := _without_steps(certificate, denial)) is not None:
        return verdict
    replay(certificate, large, small, deletes=True)
    return Verdict(f"that the small graph is isomorphic to {relation}")
