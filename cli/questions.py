"""The commands that answer questions about the user's own graphs: width, equivalent, minor, check, lookup."""

import json
import logging
import re
from collections.abc import Callable, Hashable, Iterator
from contextlib import ExitStack
from dataclasses import asdict
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from rwd2.errors import InputError, UnfinishedError
from rwd2.formats.lines import at
from rwd2.formats.names import Format
from rwd2.graph.plain import Graph
from rwd2.width.deadline import DEFAULT_TIME_LIMIT, Deadline

from .inputs import File, InputFormat, each_batch, each_graph, one_graph
from .options import DEFAULT_DATABASE

if TYPE_CHECKING:
    from rwd2.equivalence.steps import Witness
    from rwd2.width.stream import Answer, Bounds

app = typer.Typer()
_log = logging.getLogger("rwd2")


def _checked_limit(seconds: float) -> float:
    return Deadline(seconds).seconds


TimeLimit = Annotated[
    float,
    typer.Option(
        metavar="S", callback=_checked_limit, help="Seconds to spend on an answer; inf for no limit."
    ),
]
AsCertificate = Annotated[bool, typer.Option("--json", help="Print a certificate for `rwd2 check`.")]


@app.command()
def width(
    file: File = "-",
    at_most: Annotated[
        int | None, typer.Option(metavar="K", min=0, help="Print yes or no: is the rank-width at most K?")
    ] = None,
    time_limit: TimeLimit = DEFAULT_TIME_LIMIT,
    as_json: AsCertificate = False,
    pivot: Annotated[
        bool, typer.Option("--pivot", help="In a certificate, reach an excluded pivot-minor, by pivots.")
    ] = False,
    format: InputFormat = None,
) -> None:
    """Print the rank-width of each graph, or bounds such as 3..5 if a limit is reached.

    The exit status is 3 if any line shows bounds, and otherwise 1 if any says no.

    \b
    Examples:
      echo Dhc | rwd2 width
      nauty-geng -c 8 | rwd2 width --at-most 2 | sort | uniq -c
    """
    if pivot and not as_json:
        _log.warning("--pivot changes only the certificates, which --json prints.")
    seen: set[Bounds] = set()
    runs = (
        _certified(file, format, pivot, time_limit, at_most)
        if as_json
        else _printed(file, format, time_limit, at_most)
    )
    for run in runs:
        seen.update(run)
    if not all(bounds.settle(at_most) for bounds in seen):
        raise UnfinishedError("A limit on time or size left only bounds for some graph.")
    raise typer.Exit(int(at_most is not None and any(bounds.at_most(at_most) == "no" for bounds in seen)))


def _printed(
    file: str, format: Format | None, time_limit: float, at_most: int | None
) -> Iterator[list["Bounds"]]:
    for batch in each_batch(file, format):
        from rwd2.width.stream import bounds_of  # after the first graph, so that bad input is refused at once

        for run in bounds_of(batch, time_limit, at_most):
            lines = {
                b: b.at_most(at_most) if at_most is not None and b.settle(at_most) else str(b)
                for b in set(run)
            }
            print("\n".join(map(lines.__getitem__, run)), flush=True)
            yield run


def _certified(
    file: str, format: Format | None, pivot: bool, time_limit: float, at_most: int | None
) -> Iterator[list["Bounds"]]:
    for graph, _ in each_graph(file, format):
        from rwd2.equivalence.certify import width_certificate
        from rwd2.width.stream import Bounds

        certificate = width_certificate(graph, pivot, time_limit, at_most)
        _print_json(certificate)
        yield [Bounds(certificate["lower"], certificate["upper"])]


@app.command()
def equivalent(
    file_a: Annotated[str, typer.Argument(metavar="FILE_A", help="A file of one graph, or - for stdin.")],
    file_b: Annotated[str, typer.Argument(metavar="FILE_B", help="A file of one graph, or - for stdin.")],
    pivot: Annotated[bool, typer.Option("--pivot", help="Allow only pivots.")] = False,
    labelled: Annotated[
        bool, typer.Option("--labelled", "--labeled", help="Let no vertex change its label.")
    ] = False,
    time_limit: TimeLimit = DEFAULT_TIME_LIMIT,
    as_json: AsCertificate = False,
    format: InputFormat = None,
) -> None:
    """Say whether local complementations turn one graph into the other, and give them.

    Up to isomorphism a component may have 24 vertices. With --labelled it may have thousands.

    \b
    Example:
      echo 'C~' > complete.g6; echo Cs > star.g6
      rwd2 equivalent complete.g6 star.g6
    """
    first, second = _two_graphs(file_a, file_b, format)
    from rwd2.equivalence.certify import equivalence_certificate
    from rwd2.equivalence.equivalent import find_equivalence

    _answer(
        partial(find_equivalence, first, second, pivot, labelled, time_limit),
        partial(equivalence_certificate, first, second, pivot, labelled) if as_json else None,
    )


@app.command()
def minor(
    file_small: Annotated[
        str, typer.Argument(metavar="FILE_SMALL", help="The graph to look for, or - for stdin.")
    ],
    file_large: Annotated[
        str, typer.Argument(metavar="FILE_LARGE", help="The graph to look in, or - for stdin.")
    ],
    pivot: Annotated[bool, typer.Option("--pivot", help="Ask for a pivot-minor.")] = False,
    time_limit: TimeLimit = DEFAULT_TIME_LIMIT,
    as_json: AsCertificate = False,
    format: InputFormat = None,
) -> None:
    """Say whether the small graph is a vertex-minor of the large one, up to isomorphism, and give the steps.

    They may have 24 and 62 vertices. At the time limit the answer is unknown, with exit status 3.

    \b
    Example:
      echo Dhc > cycle.g6; echo 'IheA@GUAo' > petersen.g6
      rwd2 minor cycle.g6 petersen.g6
    """
    small, large = _two_graphs(file_small, file_large, format)
    from rwd2.equivalence.certify import minor_certificate
    from rwd2.equivalence.minor import find_minor

    if len(small) > len(large):
        _log.warning("The first graph has more vertices than the second. The small one goes first.")
    _answer(
        partial(find_minor, small, large, pivot, time_limit),
        partial(minor_certificate, small, large, pivot) if as_json else None,
    )


@app.command()
def check(
    file: Annotated[
        str,
        typer.Argument(metavar="[FILE]", show_default=False, help="Certificates. [default: standard input]"),
    ] = "-",
    strict: Annotated[bool, typer.Option("--strict", help="Fail if any claim is left unproved.")] = False,
) -> None:
    """Replay the certificates that --json wrote, and say what each proves and what it does not.

    \b
    Example:
      echo 'IheA@GUAo' | rwd2 width --json | rwd2 check
    """
    from rwd2.verify.certificate_files import read_records
    from rwd2.verify.certificates import CertificateError, check_certificate

    failed = False
    for certificate, place in read_records(file):
        try:
            verdict = check_certificate(certificate)
        except CertificateError as error:
            print(f"FAILED: {place}: {error}", flush=True)
            failed = True
        else:
            print(verdict, flush=True)
            failed |= strict and bool(verdict.does_not_prove)
    raise typer.Exit(int(failed))


@app.command()
def lookup(
    file: File = "-",
    db: Annotated[
        Path | None,
        typer.Option(
            "--db",
            envvar="RWD2_DB",
            metavar="PATH",
            readable=False,
            help=f"A catalog. [default: {DEFAULT_DATABASE}, if it exists]",
        ),
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print a JSON object a line.")] = False,
    format: InputFormat = None,
) -> None:
    """Show each graph's keys, its name if it is an obstruction, and its rows in a catalog.

    \b
    Example:
      echo 'GBr{HK' | rwd2 lookup
    """
    with ExitStack() as stack:
        catalog = None
        if db or DEFAULT_DATABASE.is_file():
            from rwd2.store.catalog import open_catalog

            catalog = stack.enter_context(open_catalog(db or DEFAULT_DATABASE))
        for count, (graph, place) in enumerate(each_graph(file, format)):
            from rwd2.report.lookup import as_text, entry_of, facts_of

            with at(place):
                facts = facts_of(graph)
            entry = entry_of(facts, catalog) if catalog else None
            if as_json:
                _print_json(asdict(facts) | {"catalog": entry and asdict(entry)})
            else:
                print("\n" * bool(count) + as_text(facts, entry))


def _two_graphs(first: str, second: str, format: Format | None) -> tuple[Graph, Graph]:
    if first == second == "-":
        raise InputError("Only one of the two graphs can come from standard input.")
    return one_graph(first, format).graph, one_graph(second, format).graph


def _answer(
    find: Callable[[], "Witness | None"],
    certify: Callable[["Answer", "Witness | None"], dict[str, Any]] | None,
) -> None:
    """Run a search, print its answer with the steps or as a certificate, and exit with its status."""

    def show(answer: "Answer", witness: "Witness | None") -> None:
        if certify:
            _print_json(certify(answer, witness))
            return
        print(answer)
        if witness:
            for kind, *vertices in witness.steps:
                print(kind, *map(_label, vertices))
            if any(v != w for v, w in witness.mapping.items()):
                print("relabel", ", ".join(f"{_label(v)} -> {_label(w)}" for v, w in witness.mapping.items()))

    try:
        witness = find()
    except UnfinishedError:
        show("unknown", None)
        raise
    show("yes" if witness else "no", witness)
    raise typer.Exit(0 if witness else 1)


def _label(label: Hashable) -> str:
    """Return a label as one word: quoted if it has a space, a comma or anything unprintable in it."""
    text = str(label)
    return text if text.isprintable() and re.fullmatch(r'[^\s,"]+', text) else json.dumps(text)


def _print_json(record: dict[str, Any]) -> None:
    print(json.dumps(record, separators=(",", ":")))
