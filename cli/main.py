"""The `rwd2` command: it gathers the commands and turns errors into a line and an exit status."""

import logging
import os
import sys
from typing import Annotated

import typer

from rwd2.errors import Rwd2Error
from rwd2.version import VERSION

from . import catalog, classes, drawing, keys, questions, search, verification

app = typer.Typer(
    add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None
)
for topic in (search, classes, verification, catalog, questions, keys, drawing):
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
    messages = logging.getLogger("rwd2")
    messages.addHandler(logging.StreamHandler(sys.stderr))
    messages.setLevel(logging.INFO)
    try:
        try:
            app(prog_name="rwd2")
        finally:
            sys.stdout.flush()
    except Rwd2Error as error:
        print(f"rwd2: {error}", file=sys.stderr)
        sys.exit(error.exit_status)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python complains as it exits
