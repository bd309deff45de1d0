"""The `rwd2` command: it gathers the commands and turns errors into a line and an exit status."""

import io
import logging
import os
import signal
import sys
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

from rwd2.errors import Rwd2Error, UnfinishedError
from rwd2.version import VERSION

from . import (
    catalog,
    certificates,
    classes,
    creation,
    drawing,
    keys,
    lookup,
    minors,
    proof,
    search,
    verification,
    width,
)
from .wording import Notices, flag_for


class _Commands(TyperGroup):
    def invoke(self, ctx: Any) -> Any:
        try:
            try:
                return super().invoke(ctx)
            finally:
                sys.stdout.flush()
        except Rwd2Error as error:
            message, status = error.worded(flag_for), error.exit_status
        except MemoryError:
            message, status = "This machine has run out of memory.", UnfinishedError.exit_status
        except OSError as error:
            # Python would try to write the rest as it exits, and complain.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            if isinstance(error, BrokenPipeError):  # end as other filters do: 0 and 1 would be answers
                raise typer.Exit(128 + signal.SIGPIPE) from None
            message = f"{error.filename or 'Cannot go on'}: {error.strerror or error}."
            status = UnfinishedError.exit_status
        print(f"rwd2: {message}", file=sys.stderr)
        raise typer.Exit(status)


app = typer.Typer(
    cls=_Commands,
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
for topic in (
    creation,
    search,
    classes,
    verification,
    proof,
    catalog,
    width,
    minors,
    certificates,
    lookup,
    keys,
    drawing,
):
    app.add_typer(topic.app)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"rwd2 {VERSION}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version and exit."),
    ] = False,
) -> None:
    """Excluded vertex-minors and pivot-minors, rank-width and local equivalence, with certificates.

    Exit status: 0 for success or yes, 1 for no or a failed check, 2 for bad input or usage, 3 when the work
    could not be finished.
    """


def main() -> None:
    """Run the command line."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # for labels that the locale cannot write
    messages = logging.getLogger("rwd2")
    handler = logging.StreamHandler(sys.stderr)
    handler.setFormatter(Notices())
    messages.addHandler(handler)
    messages.setLevel(logging.INFO)
    app(prog_name="rwd2")
