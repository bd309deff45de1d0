"""Checking a certificate, and saying what it proves. No solver and no kernel is imported.

The mathematics is in `rwd2.verify.certificate_rules`. This file reads the fields, trusting none of them.
"""

from dataclasses import dataclass
from typing import Any, TypeVar

from rwd2.errors import InputError, Rwd2Error
from rwd2.formats.graph6 import from_graph6
from rwd2.published.lists import excluded_pivot_minors, excluded_vertex_minors
from rwd2.verify import certificate_rules as rules
from rwd2.verify.certificate_rules import Neighbours, Vertex

Record = dict[str, Any]
Value = TypeVar("Value")

_ALWAYS_OBSTRUCTED = 62  # Up to this order, rwd2 never claims width three without an obstruction.
_JSON_NAMES = {dict: "an object", list: "a list", str: "a string", int: "an integer", bool: "true or false"}


class CertificateError(Rwd2Error):
    """A certificate that does not replay."""

    exit_status = 1


@dataclass(frozen=True)
class Verdict:
    """What a certificate that replays has shown, and what it only claims. Either may be empty."""

    proves: str
    does_not_prove: str = ""

    def __str__(self) -> str:
        if not self.proves:
            return f"unproved: has no steps, so it does not prove {self.does_not_prove}"
        if self.does_not_prove:
            return f"partly proved: proves {self.proves}; does not prove {self.does_not_prove}"
        return f"ok: proves {self.proves}"


def check_certificate(certificate: object) -> Verdict:
    """Replay a certificate, as parsed from JSON. Raises CertificateError if any part of it is wrong."""
    if not isinstance(certificate, dict):
        raise CertificateError("it is not a JSON object")
    kind = _field(certificate, "certificate", str)
    checks = {"width": _check_width, "equivalent": _check_equivalent, "minor": _check_minor}
    _require(kind in checks, f"there is no kind of certificate called {kind!r}")
    _require(_field(certificate, "version", int) == 1, "this rwd2 knows only version 1")
    return checks[kind](certificate)


def _require(condition: object, problem: str) -> None:
    if not condition:
        raise CertificateError(problem)


def _field(record: Record, name: str, kind: type[Value]) -> Value:
    _require(type(record.get(name)) is kind, f'"{name}" must be {_JSON_NAMES[kind]}')
    return record[name]


def _vertices(items: object, known: Any, where: str) -> list[Vertex]:
    if not isinstance(items, list):
        raise CertificateError(f"{where} must be a list")
    for item in items:
        _require(
            type(item) in (int, str) and item in known, f"{where} names {item!r}, which is no vertex there"
        )
    return items


def _pairs(record: Record, name: str) -> list[list[Any]]:
    pairs = _field(record, name, list)
    _require(all(type(pair) is list and len(pair) == 2 for pair in pairs), f'"{name}" must hold pairs')
    return pairs


def _rows(record: Record) -> tuple[int, ...]:
    try:
        return from_graph6(_field(record, "graph6", str)).rows
    except InputError as error:
        raise CertificateError(str(error).rstrip(".")) from None


def _neighbours(rows: tuple[int, ...], labels: list[Any]) -> Neighbours:
    _require(all(type(label) in (int, str) for label in labels), "a label must be an integer or a string")
    _require(len(set(labels)) == len(labels) == len(rows), "a graph must have one label for each vertex")
    return {
        label: {labels[w] for w, bit in enumerate(reversed(f"{row:b}")) if bit == "1"}
        for label, row in zip(labels, rows, strict=True)
    }


def _graph(certificate: Record, name: str) -> Neighbours:
    record = _field(certificate, name, dict)
    return _neighbours(_rows(record), _field(record, "labels", list))


def _check_steps(
    record: Record, graph: Neighbours, target: Neighbours, deletes: bool
) -> dict[Vertex, Vertex]:
    """Apply the steps to `graph`, and check that the mapping is then an isomorphism to `target`."""
    arities = {"pivot": 2} if _field(record, "pivot", bool) else {"pivot": 2, "complement": 1}
    arities |= {"delete": 1} if deletes else {}
    for number, step in enumerate(_field(record, "steps", list), 1):
        _require(
            type(step) is list and step and type(step[0]) is str and arities.get(step[0]) == len(step) - 1,
            f"step {number} is not one that this relation allows",
        )
        v, *others = _vertices(step[1:], graph, f"step {number}")
        if step[0] == "pivot":
            _require(others[0] in graph[v], f"step {number} pivots two vertices that are not adjacent")
            rules.pivot(graph, v, others[0])
        elif step[0] == "complement":
            rules.complement(graph, v)
        else:
            rules.delete(graph, v)
    pairs = _pairs(record, "mapping")
    sources = _vertices([pair[0] for pair in pairs], graph, "the mapping")
    images = _vertices([pair[1] for pair in pairs], target, "the mapping")
    _require(
        len(pairs) == len(set(sources)) == len(graph) == len(set(images)) == len(target),
        "the mapping is not one to one between the vertices left and those of the other graph",
    )
    mapping = dict(zip(sources, images, strict=True))
    _require(
        all({mapping[w] for w in graph[v]} == target[mapping[v]] for v in graph),
        "the steps and the mapping do not give the other graph",
    )
    return mapping


def _without_steps(certificate: Record, denial: str) -> Verdict | None:
    """Return the verdict on an answer that comes with no steps, or None for a yes."""
    answer = _field(certificate, "answer", str)
    _require(answer in ("yes", "no", "unknown"), '"answer" must be yes, no or unknown')
    if answer == "yes":
        return None
    _require(not {"steps", "mapping"} & certificate.keys(), f"the answer is {answer}, yet there are steps")
    return Verdict("", denial if answer == "no" else "either answer")


def _check_equivalent(certificate: Record) -> Verdict:
    first, second = _graph(certificate, "first"), _graph(certificate, "second")
    labelled = _field(certificate, "labelled", bool)
    relation = "pivot-equivalent" if _field(certificate, "pivot", bool) else "locally equivalent"
    relation += " with their labels" if labelled else " up to isomorphism"
    if verdict := _without_steps(certificate, f"that the graphs are not {relation}"):
        return verdict
    mapping = _check_steps(certificate, first, second, deletes=False)
    _require(not labelled or all(v == w for v, w in mapping.items()), "the mapping changes a label")
    return Verdict(f"that the graphs are {relation}")


def _check_minor(certificate: Record) -> Verdict:
    small, large = _graph(certificate, "small"), _graph(certificate, "large")
    relation = f"a {'pivot' if _field(certificate, 'pivot', bool) else 'vertex'}-minor of the large one"
    if verdict := _without_steps(certificate, f"that the small graph is not isomorphic to {relation}"):
        return verdict
    _check_steps(certificate, large, small, deletes=True)
    return Verdict(f"that the small graph is isomorphic to {relation}")


def _check_width(certificate: Record) -> Verdict:
    graph, rows = _graph(certificate, "graph"), _rows(certificate["graph"])
    lower, upper = _check_claims(certificate)
    number = {label: v for v, label in enumerate(graph)}
    joins = [_vertices(pair, graph, "a join") for pair in _pairs(certificate, "joins")]
    width = rules.decomposition_width(rows, [(number[v], number[w]) for v, w in joins])
    _require(width is not None, "the joins do not make one tree on all the vertices")
    _require(width == upper, f"the decomposition has width {width}, not {upper}")
    proved, reason = int(any(rows)), ""
    if lower >= 2 or "core" in certificate:
        core = _vertices(certificate.get("core"), graph, '"core"')
        _require(
            rules.is_core(graph, set(core)), "the core is empty, or has a twin, pendant or isolated vertex"
        )
        proved = 2
    if "obstruction" in certificate or (lower >= 3 and len(rows) <= _ALWAYS_OBSTRUCTED):
        proved, reason = 3, _check_obstruction(_field(certificate, "obstruction", dict), graph)
    _require(proved <= lower, f'"lower" is {lower}, but the certificate shows {proved}')
    bounds = f"exactly {upper}" if proved == upper else f"at least {proved} and at most {upper}"
    gap = f"that it is at least {lower}" if proved < lower else ""
    return Verdict(f"that the rank-width is {bounds}{reason}", gap)


def _check_claims(certificate: Record) -> tuple[int, int]:
    """Check that the width and the answer are what the bounds make them. Return the bounds."""
    lower, upper = _field(certificate, "lower", int), _field(certificate, "upper", int)
    _require(lower <= upper, "the lower bound is above the upper bound")
    width, expected = certificate.get("width"), upper if lower == upper else None
    _require(type(width) is type(expected) and width == expected, '"width" does not agree with the bounds')
    if {"at_most", "answer"} & certificate.keys():
        k = _field(certificate, "at_most", int)
        answer = "yes" if upper <= k else "no" if lower > k else "unknown"
        _require(certificate.get("answer") == answer, '"answer" does not agree with the bounds')
    return lower, upper


def _check_obstruction(record: Record, graph: Neighbours) -> str:
    """Check that the steps reach the named graph, and that its rank-width exceeds two. Describe it."""
    pivot, name = _field(record, "pivot", bool), _field(record, "name", str)
    published = excluded_pivot_minors() if pivot else excluded_vertex_minors()
    _require(
        (name, record.get("graph6")) in published, f"the obstruction is not the published graph {name!r}"
    )
    rows = _rows(record)
    _check_steps(record, graph, _neighbours(rows, list(range(len(rows)))), deletes=True)
    _require(not rules.has_width_two_tree(rows), f"{name} has rank-width at most two")
    return f", with {name} as a {'pivot' if pivot else 'vertex'}-minor"
