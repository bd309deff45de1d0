"""The `init-db` command."""

import shlex
import sys
from enum import StrEnum
from typing import Annotated

import typer

from .options import DEFAULT_DATABASE, Database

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
    from rwd2.classes.registry import BUILTINS
    from rwd2.service import creation

    done = creation.init_db(db, class_text, method.value, max_vertices, keep_last_frontier, chunk_size)
    command = ["rwd2", "work"]
    command += [] if db == DEFAULT_DATABASE else ["--db", str(db)]
    command += [] if class_text in BUILTINS else ["--class", class_text]
    print(f"{done}\nNext: {shlex.join(command)}", file=sys.stderr)
