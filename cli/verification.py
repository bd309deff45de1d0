"""The command that checks a catalog."""

import json
from pathlib import Path
from typing import Annotated

import typer

from rwd2.audit.outcomes import Check

from .options import DEFAULT_DATABASE, Database, Jobs, UserClass

app = typer.Typer()


def _print_check(check: Check) -> None:
    print(*check.lines(), sep="\n", flush=True)


@app.command()
def verify(
    db: Database = DEFAULT_DATABASE,
    against: Annotated[
        Path | None,
        typer.Option(metavar="OTHER_DB", readable=False, help="Also compare with this search, key for key."),
    ] = None,
    thorough: Annotated[
        bool, typer.Option("--thorough", help="Sample nothing. This takes hours on 16 vertices.")
    ] = False,
    seed: Annotated[int, typer.Option(metavar="N", help="Choose other samples.")] = 0,
    user_class: UserClass = None,
    jobs: Jobs = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object.")] = False,
) -> None:
    """Check a catalog without trusting the search.

    Prints a line for each check. Exits with 1 if one fails, and with 3 if none fails but the search is not
    finished.

    Example: rwd2 verify --db paper.sqlite --against rwd2.sqlite
    """
    from rwd2.audit.run import verify_catalog

    verification = verify_catalog(
        db,
        against=against,
        class_text=user_class,
        thorough=thorough,
        seed=seed,
        jobs=jobs,
        on_check=(lambda check: None) if as_json else _print_check,
    )
    print(json.dumps(verification.as_json(), indent=2) if as_json else f"\n{verification.conclusion()}")
    raise typer.Exit(verification.exit_status)
