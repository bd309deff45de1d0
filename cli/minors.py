"""Questions about two graphs: `equivalent` and `minor`."""

import json
import logging
import re
from collections.abc import Hashable
from typing import TYPE_CHECKING, Annotated

import typer

from rwd2.api.reading import Format
from rwd2.api.width import DEFAULT_TIME_LIMIT
from rwd2.errors import InputError, UnfinishedError

from .inputs import InputFormat, one_graph
from .options import AsCertificate, TimeLimit
from .output import print_json

if TYPE_CHECKING:
    from rwd2.api.minors import Graph, Question, Witness

app = typer.Typer()
_log = logging.getLogger("rwd2")


@app.command()
def equivalent(
    file_a: Annotated[str, typer.Argument(metavar="FILE_A", help="A file of one graph, or - for stdin.")],
    file_b: Annotated[str, typer.Argument(metavar="FILE_B", help="A file of one graph, or - for stdin.")],
    pivot: Annotated[bool, typer.Option("--pivot", help="Allow only pivots.")] = False,
    labelled: Annotated[
        bool, typer.Option("--labelled", "--labeled", help="Let no vertex change its label.")
    ] = False,
    time_limit: TimeLimit = DEFAULT_TIME_LIMIT,
    as_json: AsCertificate = False,
    format: InputFormat = None,
) -> None:
    """Say whether local complementations turn one graph into the other, and give them.

    Up to isomorphism a component may have 24 vertices. With --labelled it may have thousands.

    \b
    Example:
      echo 'C~' > complete.g6; echo Cs > star.g6
      rwd2 equivalent complete.g6 star.g6
    """
    first, second = _two_graphs(file_a, file_b, format)
    from rwd2.api.minors import Question

    _answer(Question("equivalent", first, second, pivot, labelled), time_limit, as_json)


@app.command()
def minor(
    file_small: Annotated[
        str, typer.Argument(metavar="FILE_SMALL", help="The graph to look for, or - for stdin.")
    ],
    file_large: Annotated[
        str, typer.Argument(metavar="FILE_LARGE", help="The graph to look in, or - for stdin.")
    ],
    pivot: Annotated[bool, typer.Option("--pivot", help="Ask for a pivot-minor.")] = False,
    time_limit: TimeLimit = DEFAULT_TIME_LIMIT,
    as_json: AsCertificate = False,
    format: InputFormat = None,
) -> None:
    """Say whether the small graph is a vertex-minor of the large one, up to isomorphism, and give the steps.

    They may have 24 and 62 vertices. At the time limit the answer is unknown, with exit status 3.

    \b
    Example:
      echo Dhc > cycle.g6; echo 'IheA@GUAo' > petersen.g6
      rwd2 minor cycle.g6 petersen.g6
    """
    small, large = _two_graphs(file_small, file_large, format)
    from rwd2.api.minors import Question

    if len(small) > len(large):
        _log.warning("The first graph has more vertices than the second. The small one goes first.")
    _answer(Question("minor", large, small, pivot), time_limit, as_json)


def _two_graphs(first: str, second: str, format: Format | None) -> tuple["Graph", "Graph"]:
    if first == second == "-":
        raise InputError("Only one of the two graphs can come from standard input.")
    return one_graph(first, format).graph, one_graph(second, format).graph


def _answer(question: "Question", time_limit: float, as_json: bool) -> None:
    """Print the answer to a question, with its steps or as a certificate, and exit with its status."""
    from rwd2.api.minors import certificate_of, solve

    def show(answer: str, witness: "Witness | None") -> None:
        if as_json:
            print_json(certificate_of(question, witness, answer))
            return
        print(answer)
        if witness:
            for kind, *vertices in witness.steps:
                print(kind, *map(_label, vertices))
            if any(v != w for v, w in witness.mapping.items()):
                print("relabel", ", ".join(f"{_label(v)} -> {_label(w)}" for v, w in witness.mapping.items()))

    try:
        witness = solve(question, time_limit)
    except UnfinishedError:
        show("unknown", None)
        raise
    show("yes" if witness else "no", witness)
    raise typer.Exit(0 if witness else 1)


def _label(label: Hashable) -> str:
    """Return a label as one word: quoted if it has a space, a comma or anything unprintable in it."""
    text = str(label)
    return text if text.isprintable() and re.fullmatch(r'[^\s,"]+', text) else json.dumps(text)
