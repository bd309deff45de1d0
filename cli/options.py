"""Options that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

DEFAULT_DATABASE = Path("rwd2.sqlite")

Database = Annotated[
    Path, typer.Option("--db", envvar="RWD2_DB", metavar="PATH", readable=False, help="The database file.")
]
UserClass = Annotated[
    str | None,
    typer.Option("--class", metavar="MODULE:NAME", help="Your own class again, if the search is of one."),
]
Jobs = Annotated[
    int | None,
    typer.Option("--jobs", "-j", metavar="N", help="How many processes to use. [default: all cores]"),
]
