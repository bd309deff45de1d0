"""Commands that make something to look at: `draw` and `report`."""

import logging
import os
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Annotated, Literal

import typer

from rwd2.api.catalog import report_page
from rwd2.errors import InputError

from .inputs import File, InputFormatOnly, Simplify, each_batch
from .lookup import OptionalDatabase, catalog_at
from .options import DEFAULT_DATABASE, Database

app = typer.Typer()


@app.command()
def draw(
    file: File = "-",
    name: Annotated[
        list[str] | None,
        typer.Option(
            "--name", metavar="NAME", help="An obstruction, or a pattern such as 'O_9,*'. Repeatable."
        ),
    ] = None,
    format: Annotated[
        Literal["svg", "tikz", "dot"] | None,
        typer.Option(
            "--format", metavar="F", help="svg, tikz or dot. [default: by the suffix of OUT, or svg]"
        ),
    ] = None,
    output: Annotated[
        Path,
        typer.Option(
            "--output",
            "-o",
            metavar="OUT",
            readable=False,
            show_default=False,
            help="The file to write. [default: standard output]",
        ),
    ] = Path("-"),
    decomposition: Annotated[
        bool, typer.Option("--decomposition", help="Draw a rank-decomposition, with the width of each edge.")
    ] = False,
    time_limit: Annotated[
        float, typer.Option("--time-limit", metavar="S", help="Seconds to seek each decomposition.")
    ] = 60.0,
    labels: Annotated[
        bool | None,
        typer.Option(
            "--labels/--no-labels",
            help="Show the vertex labels. [default: on a tree or a lone graph of yours]",
        ),
    ] = None,
    columns: Annotated[
        int | None, typer.Option("--columns", metavar="N", min=1, help="Graphs in each row of a plate.")
    ] = None,
    standalone: Annotated[
        bool, typer.Option("--standalone", help="Write TikZ as a whole LaTeX document.")
    ] = False,
    input_format: InputFormatOnly = None,
    simplify: Simplify = False,
    db: OptionalDatabase = None,
) -> None:
    """Draw a graph on up to 200 vertices as SVG, TikZ or DOT. Several graphs make a plate.

    In place of FILE you may give a name: a published one such as O_10,2 or P_9,4, or a catalog's such as
    V_6,1. Graphs from `rwd2 export` get their names back from the catalog.

    \b
    Examples:
      rwd2 draw O_10,2 --format tikz
      echo 'IheA@GUAo' | rwd2 draw --decomposition -o tree.svg
    """
    from rwd2.api import drawing

    kind = format or drawing.format_for(output, "tikz" if standalone else "svg")
    if standalone and kind != "tikz":
        raise InputError(f"--standalone is for TikZ, and the format here is {kind}.")
    if not time_limit > 0:
        raise InputError(f"--time-limit is {time_limit:g}, but must be a positive number of seconds.")
    names = name or []
    if drawing.looks_like_name(file) and not os.path.lexists(file):
        names, file = [file, *names], "-"
    if names and file != "-":
        raise InputError("Give either FILE or --name, not both.")
    write = _writer(output, Path(file))

    named = [subject for pattern in names for subject in drawing.called(pattern, catalog_at(db))]
    batches = each_batch(file, input_format, simplify, flag="--input-format")
    read = (drawing.Subject(graph, batch.name) for batch in batches for graph, _ in batch)
    wanted = drawing.drawable(named or read)
    if not wanted:
        raise InputError("There is nothing to draw.")
    wanted = drawing.with_names(wanted, catalog_at(db))
    drawn = drawing.draw_all(wanted, labels, columns, time_limit if decomposition else None)
    write(drawing.text_of(drawn, kind, standalone))


def _writer(output: Path, source: Path) -> Callable[[str], object]:
    """Return what writes the result, having refused before any work a file that must not be written."""
    from rwd2.api.drawing import check_output, write_output

    if str(output) == "-":
        return lambda text: sys.stdout.buffer.write(text.encode())
    check_output(output, [source])
    return partial(write_output, output)


@app.command()
def report(
    output: Annotated[
        Path,
        typer.Argument(
            metavar="OUT.html", readable=False, help="The file to write, or - for standard output."
        ),
    ],
    db: Database = DEFAULT_DATABASE,
) -> None:
    """Write the catalog as one web page that works offline. The search need not be finished.

    \b
    Example:
      rwd2 report catalog.html
    """
    _writer(output, db)(report_page(db))
    if str(output) != "-":
        logging.getLogger("rwd2").info("Wrote %s. Open it in any browser.", output)
