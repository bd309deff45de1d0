"""The command that writes a proof."""

import shlex
from pathlib import Path
from typing import Annotated

import typer

from rwd2.api.proof import write_proof

from .options import DEFAULT_DATABASE, Database, Jobs
from .verification import StepProgress

app = typer.Typer()


@app.command()
def prove(
    folder: Annotated[Path, typer.Argument(metavar="DIR", readable=False, help="A new or empty folder.")],
    db: Database = DEFAULT_DATABASE,
    jobs: Jobs = None,
) -> None:
    """Write a proof of the two lists for rank-width two, which one short file checks.

    The folder stands alone: `python DIR/check.py` needs only numpy and numba. A search that stops short of 16
    vertices gives a proof up to its last complete layer.

    Example: rwd2 prove proof
    """
    order = write_proof(db, folder, jobs=jobs, progress=StepProgress())
    print(f"Wrote a proof to {order} vertices. To check it: python {shlex.quote(str(folder / 'check.py'))}")
