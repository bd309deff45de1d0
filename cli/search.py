"""Running a search: `work` and `status`."""

import json
from typing import Annotated

import typer

from rwd2.errors import UnfinishedError

from .options import DEFAULT_DATABASE, Database, Jobs, UserClass

app = typer.Typer()


@app.command()
def work(
    db: Database = DEFAULT_DATABASE,
    jobs: Jobs = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Send the work to this Dask scheduler.")
    ] = None,
    class_text: UserClass = None,
    retry_failed: Annotated[
        bool, typer.Option("--retry-failed", help="Try again the chunks that were marked failed.")
    ] = False,
    lease: Annotated[
        float, typer.Option(metavar="SECONDS", help="Give away the chunk of a worker silent for this long.")
    ] = 30,
) -> None:
    """Run the search until it is complete. Stop it in any way and run it again: it goes on.

    Example: rwd2 work --jobs 4
    """
    from rwd2.service.stopping import Stop

    with Stop() as stop:
        from rwd2.service import supervisor
        from rwd2.service.status import read_status

        supervisor.work(
            db,
            stop,
            jobs=jobs,
            scheduler=scheduler,
            class_text=class_text,
            retry_failed=retry_failed,
            lease=lease,
        )
        result = read_status(db)
    print(result.as_text())
    if result.failures:
        raise UnfinishedError(f"The search is not complete. {result.failures[0]}")
    if not result.finished:
        raise UnfinishedError("The search was extended just as it finished. Run `rwd2 work` again.")


@app.command()
def status(
    db: Database = DEFAULT_DATABASE,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object.")] = False,
) -> None:
    """Show the table of layers, progress, time left, workers and failures.

    Example: rwd2 status --json
    """
    from rwd2.service.status import read_status

    result = read_status(db)
    print(json.dumps(result.as_json(), indent=2) if as_json else result.as_text())
