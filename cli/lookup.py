"""The `lookup` command."""

from contextlib import ExitStack
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from rwd2.errors import at

from .inputs import File, InputFormat, each_graph
from .options import DEFAULT_DATABASE
from .output import print_json

if TYPE_CHECKING:
    pass

app = typer.Typer()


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
                print_json(asdict(facts) | {"catalog": entry and asdict(entry)})
            else:
                print("\n" * bool(count) + as_text(facts, entry))
