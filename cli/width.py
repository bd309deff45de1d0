"""The `width` command."""

import logging
from collections.abc import Iterator
from typing import Annotated

import typer

from rwd2.api.reading import Format
from rwd2.api.width import DEFAULT_TIME_LIMIT, Bounds, bounds_of, certified
from rwd2.errors import UnfinishedError

from .inputs import File, InputFormat, each_batch, each_graph
from .options import AsCertificate, TimeLimit
from .output import print_json

app = typer.Typer()
_log = logging.getLogger("rwd2")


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
) -> Iterator[list[Bounds]]:
    for batch in each_batch(file, format):
        for run in bounds_of(batch, time_limit, at_most):
            lines = {
                b: b.at_most(at_most) if at_most is not None and b.settle(at_most) else str(b)
                for b in set(run)
            }
            print("\n".join(map(lines.__getitem__, run)), flush=True)
            yield run


def _certified(
    file: str, format: Format | None, pivot: bool, time_limit: float, at_most: int | None
) -> Iterator[list[Bounds]]:
    for graph, _ in each_graph(file, format):
        certificate = certified(graph, pivot, time_limit, at_most)
        print_json(certificate)
        yield [Bounds(certificate["lower"], certificate["upper"])]
