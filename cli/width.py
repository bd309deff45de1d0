"""The `width` command."""

import logging
import signal
import sys
import time
from collections.abc import Iterator
from math import log2
from typing import Annotated, Literal, NamedTuple

import typer

from rwd2.api.reading import Batch
from rwd2.api.width import (
    DEFAULT_TIME_LIMIT,
    Bounds,
    Interrupted,
    Options,
    Progress,
    RankDecomposition,
    bounds_of,
    certificate_for,
    certified,
    checked_options,
)
from rwd2.errors import InputError, UnfinishedError

from .inputs import File, InputFormat, Simplify, each_batch
from .options import AsCertificate, TimeLimit
from .output import print_json

app = typer.Typer()
_log = logging.getLogger("rwd2")

_QUIET_SECONDS = 1.0
_LIMITS = {
    "time": "The time limit left only bounds for some graph. A longer --time-limit may narrow them.",
    "memory": "The exact search met its memory limit, which left only bounds for some graph. "
    "A longer --time-limit may still lower the upper bound.",
    "size": "Some graph is past the size limit of the exact search, and its bounds had not met at the time "
    "limit. A longer --time-limit may narrow them.",
}


@app.command()
def width(
    file: File = "-",
    at_most: Annotated[
        int | None, typer.Option(metavar="K", min=0, help="Print yes or no: is the width at most K?")
    ] = None,
    linear: Annotated[
        bool, typer.Option("--linear", help="Ask for linear rank-width. The certificate has the order.")
    ] = False,
    minimize: Annotated[
        Literal["width", "cost"],
        typer.Option(
            "--minimize", "--minimise", help="With cost, find the tree that is cheapest to contract."
        ),
    ] = "width",
    time_limit: TimeLimit = DEFAULT_TIME_LIMIT,
    seed: Annotated[int, typer.Option(metavar="N", help="The seed of the random search.")] = 0,
    jobs: Annotated[int, typer.Option("--jobs", "-j", metavar="N", help="How many threads anneal.")] = 1,
    as_json: AsCertificate = False,
    pivot: Annotated[
        bool, typer.Option("--pivot", help="In a certificate, reach an excluded pivot-minor, by pivots.")
    ] = False,
    format: InputFormat = None,
    simplify: Simplify = False,
) -> None:
    """Print the rank-width of each graph, or bounds such as 3..5 if a limit is reached.

    The bounds improve until the time is up, and Ctrl-C prints the best so far. The exit status is 3 if any
    line shows bounds, and otherwise 1 if any says no. For a matroid the answer is its branch-width, or with
    --linear its path-width.

    \b
    Examples:
      echo Dhc | rwd2 width
      nauty-geng -c 8 | rwd2 width --at-most 2 | sort | uniq -c
    """
    if minimize == "cost" and (linear or at_most is not None):
        raise InputError(f"--minimize cost does not go with {'--linear' if linear else '--at-most'}.")
    if pivot and (linear or not as_json):
        _log.warning("--pivot changes only the certificates of rank-width, which --json prints.")
    matroid = format == "matroid"
    if matroid and as_json:
        _log.info("The certificate is about the matroid's fundamental graph.")
    watcher = _Watcher()
    options = checked_options(linear, minimize, seed, jobs, watcher)
    limit, refused = "", False
    for batch in each_batch(file, format, simplify):
        watcher.shift = int(matroid and not linear and batch.order > 1)
        asked = None if at_most is None else at_most - watcher.shift
        printer = _Printer(options, time_limit, asked, watcher, as_json, pivot or matroid)
        for bounds in printer.answers(batch):
            if not (options.cost or bounds.settle(asked)):
                limit = limit or bounds.limit
            refused |= asked is not None and bounds.lower > asked
    if limit:
        raise UnfinishedError(_LIMITS[limit])
    raise typer.Exit(int(refused))


class _Watcher:
    """Shows the bounds on stderr as they move, once a graph has taken a while.

    Attributes:
        shift: What turns a rank-width into the width that is printed.
    """

    def __init__(self) -> None:
        self.shift, self._shown, self._due = 0, "", 0.0

    def __call__(self, progress: Progress) -> None:
        text = f"so far {Bounds(progress.lower + self.shift, progress.upper + self.shift)}"
        text += f", log2 cost {log2(progress.cost):.2f}" if progress.cost else ""
        self._due = self._due or time.monotonic() + _QUIET_SECONDS
        if text != self._shown and time.monotonic() > self._due:
            self._shown, self._due = text, time.monotonic() + _QUIET_SECONDS / 4
            print(
                f"\r{text}\x1b[K" if sys.stderr.isatty() else f"{text}\n", end="", file=sys.stderr, flush=True
            )

    def restart(self) -> None:
        if self._shown and sys.stderr.isatty():
            print("\r\x1b[K", end="", file=sys.stderr, flush=True)
        self._shown, self._due = "", 0.0


class _Printer(NamedTuple):
    options: Options
    time_limit: float
    at_most: int | None
    watcher: _Watcher
    as_json: bool
    pivot: bool

    def answers(self, batch: Batch) -> Iterator[Bounds]:
        """Print a line for each graph, and yield the different bounds."""
        self.watcher.restart()
        try:
            if self.as_json:
                for graph, _ in batch:
                    found, certificate = certified(
                        graph, self.pivot, self.time_limit, self.at_most, self.options
                    )
                    self.watcher.restart()
                    print_json(certificate)
                    sys.stdout.flush()
                    yield found.bounds(self.options.cost)
                return
            for run in bounds_of(batch, self.time_limit, self.at_most, self.options):
                self.watcher.restart()
                lines = {bounds: self._line(bounds) for bounds in set(run)}
                print("\n".join(map(lines.__getitem__, run)), flush=True)
                yield from lines
        except Interrupted as interruption:
            self._print_best(interruption.best)
            raise typer.Exit(128 + signal.SIGINT) from None

    def _print_best(self, found: RankDecomposition) -> None:
        self.watcher.restart()
        if self.as_json:
            print_json(certificate_for(found, self.pivot, 0, self.at_most))
        else:
            print(self._line(found.bounds(self.options.cost)))
        _log.info("Interrupted. The last line is the best so far.")

    def _line(self, bounds: Bounds) -> str:
        shift = self.watcher.shift
        if bounds.log2_cost is not None:
            return f"width {bounds.upper + shift}, log2 cost {bounds.log2_cost:.2f}"
        if self.at_most is not None and bounds.settle(self.at_most):
            return bounds.at_most(self.at_most)
        return str(Bounds(bounds.lower + shift, bounds.upper + shift))
