"""Running a search: `init-db`, `work` and `status`."""

import json
import shlex
import sys
from enum import StrEnum
from typing import Annotated

import typer

from rwd2.errors import UnfinishedError

from .options import DEFAULT_DATABASE, Database, Jobs, UserClass

app = typer.Typer()


class Method(StrEnum):
    SIEVE = "sieve"
    PAPER = "paper"


@app.command("init-db")
def init_db(
    db: Database = DEFAULT_DATABASE,
    max_vertices: Annotated[int, typer.Option(metavar="N", help="Search up to this many vertices.")] = 16,
    method: Annotated[
        Method, typer.Option(help="rwd2's sieve, or the paper's own computation, which takes far longer.")
    ] = Method.SIEVE,
    class_text: Annotated[
        str, typer.Option("--class", metavar="CLASS", help="A name from `rwd2 classes`, or your MODULE:NAME.")
    ] = "rank-width-2",
    keep_last_frontier: Annotated[
        bool, typer.Option("--keep-last-frontier", help="Also store the classes of the last layer.")
    ] = False,
    chunk_size: Annotated[
        int | None,
        typer.Option(
            metavar="N", help="Graphs in a chunk of work. No result depends on it. [default: by stage]"
        ),
    ] = None,
) -> None:
    """Create a search. On an existing one it is harmless, and a higher limit extends it.

    Example: rwd2 init-db --max-vertices 12
    """
    from rwd2.search.classes.registry import is_builtin
    from rwd2.service import creation

    done = creation.init_db(db, class_text, method.value, max_vertices, keep_last_frontier, chunk_size)
    command = ["rwd2", "work"]
    command += [] if db == DEFAULT_DATABASE else ["--db", str(db)]
    command += [] if is_builtin(class_text) else ["--class", class_text]
    print(f"{done}\nNext: {shlex.join(command)}", file=sys.stderr)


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
