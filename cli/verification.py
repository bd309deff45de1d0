"""The command that checks a catalog."""

import json
import logging
import sys
import threading
import time
from collections import Counter
from pathlib import Path
from typing import Annotated

import typer
from tqdm import tqdm

from rwd2.api.verification import Check, verify_catalog

from .options import DEFAULT_DATABASE, Database, Jobs, UserClass

app = typer.Typer()

_SHOWN_IN_A_LAYER = 3
_SECONDS_BETWEEN_LINES = 20
_BAR = "{desc} {percentage:3.0f}%|{bar}| {elapsed}, {remaining} left"


class StepProgress:
    """On a terminal a bar for the step under way, and in a log a line now and then."""

    def __init__(self) -> None:
        tqdm.set_lock(threading.RLock())  # the default is a semaphore, which a killed process would leak
        self._last_line = time.monotonic()

    def __call__(self, label: str, done: int, total: int) -> None:
        if done == 1:
            self._bar = tqdm(desc=label, total=total, leave=False, disable=None, delay=0.5, bar_format=_BAR)
        self._bar.update()
        if done == total:
            self._bar.close()
        if not sys.stderr.isatty() and time.monotonic() > self._last_line + _SECONDS_BETWEEN_LINES:
            logging.getLogger("rwd2").info("%s: %d%%", label, 100 * done // total)
            self._last_line = time.monotonic()


def _print_check(check: Check) -> None:
    """Print a line for the check, and under it the first few faults of each layer."""
    shared = f" [shares the search's {', '.join(check.shares)}]" if check.shares else ""
    print(f"{'FAILED' if check.faults else check.status:8}{check.name}: {check.compared}{shared}")
    seen: Counter[int | None] = Counter()
    for layer, message in check.faults:
        seen[layer] += 1
        if seen[layer] <= _SHOWN_IN_A_LAYER + 1:
            shown = message if seen[layer] <= _SHOWN_IN_A_LAYER else "and more, which --json lists"
            place = "" if layer is None else f"layer {layer}: "
            print(f"{'':10}{place}{shown if shown.isprintable() else ascii(shown)}")
    sys.stdout.flush()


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
    verification = verify_catalog(
        db,
        against=against,
        graph_class=user_class,
        thorough=thorough,
        seed=seed,
        jobs=jobs,
        on_check=None if as_json else _print_check,
        progress=StepProgress(),
    )
    print(json.dumps(verification.as_json(), indent=2) if as_json else f"\n{verification.conclusion()}")
    if verification.unfinished_layers and not as_json:
        print("`rwd2 work` goes on with the search.")
    raise typer.Exit(1 if not verification.passed else 3 if verification.unfinished_layers else 0)
