"""Equivalence, minors and obstructions, each with the steps that show it."""

from rwd2.certificates.write_minors import certificate_of
from rwd2.deadline import DEFAULT_TIME_LIMIT
from rwd2.formats.convert import GraphLike, as_graph
from rwd2.graph.plain import Graph
from rwd2.graph.steps import Question, Witness
from rwd2.minors import minor, obstruction
from rwd2.minors.equivalent import find_equivalence
from rwd2.minors.obstruction import Obstruction

__all__ = [
    "Graph",
    "Question",
    "Witness",
    "certificate_of",
    "equivalent",
    "find_minor",
    "find_obstruction",
    "solve",
]


def solve(question: Question, time_limit: float | None) -> Witness | None:
    """Return the steps that a question asks for, or None if there are none."""
    _, source, target, pivot, labelled = question
    if question.kind == "minor":
        witness = minor.find_minor(target, source, pivot, time_limit)
    else:
        witness = find_equivalence(source, target, pivot, labelled, time_limit)
    return witness and witness.answering(question)


def equivalent(
    g: GraphLike,
    h: GraphLike,
    *,
    pivot: bool = False,
    labelled: bool = False,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
) -> Witness | None:
    """Return local complementations that turn `g` into `h`, or None if there are none.

    With `pivot` the steps are pivots. The result may be relabelled, by the witness's mapping, and a component
    may have 24 vertices. With `labelled` every vertex keeps its label, and there is no such limit: the test
    is Bouchet's linear system.

    >>> equivalent("C~", "Cs").steps
    (('complement', 0),)
    >>> equivalent("C~", "Cs", pivot=True) is None
    True
    """
    return solve(Question("equivalent", as_graph(g), as_graph(h), bool(pivot), bool(labelled)), time_limit)


def find_minor(
    small: GraphLike, large: GraphLike, *, pivot: bool = False, time_limit: float | None = DEFAULT_TIME_LIMIT
) -> Witness | None:
    """Return steps that turn `large` into a graph isomorphic to `small`, or None if there are none.

    A *vertex-minor* arises by local complementations and deletions, and a *pivot-minor* by pivots and
    deletions. Raises LimitError beyond 24 and 62 vertices, and UnfinishedError at the time limit.

    >>> five_cycle, six_cycle = "Dhc", "EhEG"
    >>> bool(find_minor(five_cycle, six_cycle)), bool(find_minor(five_cycle, six_cycle, pivot=True))
    (True, False)
    """
    target = as_graph(small)
    return solve(Question("minor", as_graph(large), target, bool(pivot)), time_limit)


def find_obstruction(
    g: GraphLike, *, pivot: bool = False, time_limit: float | None = DEFAULT_TIME_LIMIT
) -> Obstruction | None:
    """Return the steps from `g` to an excluded minor for rank-width two, or None if its width is at most two.

    The minor is one of Oum's 25 excluded vertex-minors, or with `pivot` one of his 609 excluded pivot-minors.
    Only beyond 62 vertices can this reach a limit, and raise UnfinishedError.

    >>> find_obstruction("GBr{HK").name
    'O_8,1'
    >>> find_obstruction("Dhc") is None
    True
    """
    return obstruction.find_obstruction(as_graph(g), bool(pivot), time_limit)
