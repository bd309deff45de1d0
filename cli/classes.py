"""The `classes` command."""

import typer

from rwd2.api.classes import builtin_classes

app = typer.Typer()


@app.command()
def classes() -> None:
    """List the built-in graph classes.

    \b
    Example:
      rwd2 init-db --class linear-rank-width-1 --max-vertices 8
    """
    rows = builtin_classes() | {"MODULE:NAME": "Your own rwd2.GraphClass, called NAME in MODULE.py."}
    for name, meaning in rows.items():
        print(f"{name:<21}{meaning}")
