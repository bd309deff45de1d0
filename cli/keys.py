"""The filters that name classes: `key` and `split`."""

from typing import TYPE_CHECKING, Annotated

import typer

from rwd2.errors import LimitError
from rwd2.formats.batch import Batch
from rwd2.keys.scheme import MAX_KEY_VERTICES

from .inputs import File, InputFormat, each_batch

if TYPE_CHECKING:
    from rwd2.graph.arrays import Graphs, Keys

app = typer.Typer()


@app.command()
def key(
    file: File = "-",
    pivot: Annotated[bool, typer.Option("--pivot", help="Give pivot keys, not local keys.")] = False,
    format: InputFormat = None,
) -> None:
    """Print each graph's key: the graph6 string of the canonical member of its class.

    Two graphs have the same key exactly when they are locally equivalent (with --pivot: pivot-equivalent)
    up to isomorphism. A graph has at most 24 vertices.

    \b
    Example: count the local classes of connected graphs on 7 vertices.
      nauty-geng -c 7 | rwd2 key | sort -u | wc -l
    """
    for batch in each_batch(file, format):
        graphs = _rows(batch)
        from rwd2.keys.canonical import keys_of

        _print(keys_of(graphs, pivot))


@app.command()
def split(file: File = "-", format: InputFormat = None) -> None:
    """Split each graph's local class into pivot classes, and print their pivot keys, sorted.

    Each key is the graph6 string of a member of its class. A graph has at most 24 vertices.

    \b
    Example: the two pivot classes of the 5-cycle's local class.
      echo Dhc | rwd2 split
    """
    for batch in each_batch(file, format):
        graphs = _rows(batch)
        import numpy as np

        from rwd2.keys.canonical import keys_of
        from rwd2.keys.pivot_classes import pivot_classes

        for rows in graphs:
            _print(np.sort(keys_of(pivot_classes(rows), pivot=True)))


def _rows(batch: Batch) -> "Graphs":
    """Return the graphs for the kernels. Bad input is refused before numba is loaded."""
    if batch.order > MAX_KEY_VERTICES:
        raise LimitError(
            f"{batch.place}: the graph has {batch.order} vertices, but keys take at most {MAX_KEY_VERTICES}."
        )
    return batch.rows()


def _print(keys: "Keys") -> None:
    print(b"\n".join(keys.tolist()).decode())
