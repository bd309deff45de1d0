"""Where a search stands, as text and as JSON."""

from collections.abc import Iterator
from dataclasses import asdict, astuple
from typing import Any

from humanize import naturaldelta
from tabulate import tabulate

from rwd2.api.search import Layer, Status

_FAILURES_SHOWN = 10
_HEADINGS = ["\nvertices", "\ncomplete", "\nfrontier", "\nextensions", "extensions\nin class"]
_HEADINGS += ["excluded\nvertex-minors", "excluded\npivot-minors", "CPU\nseconds"]


def as_json(status: Status) -> dict[str, Any]:
    fields, search = asdict(status), status.search.columns()
    del fields["search"]
    return {"class": search.pop("class_name"), **search, **fields, "conclusion": str(status.conclusion)}


def as_text(status: Status) -> str:
    table = tabulate(map(_cells, status.layers), _HEADINGS, "plain", stralign="right", disable_numparse=True)
    paragraphs = [
        [str(status.conclusion)],
        [] if status.finished else [*_progress(status)],
        [*_failures(status)],
    ]
    return "\n\n".join([table, *("\n".join(map(_printable, lines)) for lines in paragraphs if lines)])


def _cells(layer: Layer) -> list[str]:
    vertices, complete, *counts, seconds = astuple(layer)
    cells = [("not kept" if complete else "?") if count is None else f"{count:,}" for count in counts]
    return [str(vertices), "yes" if complete else "no", *cells, f"{seconds:,.1f}"]


def _progress(status: Status) -> Iterator[str]:
    for stage in status.stages_under_way:
        yield f"Layer {stage.vertices}, {stage.task}: {stage.chunks_done:,}/{stage.chunks:,} chunks done."
    if status.workers:
        pids = ", ".join(str(worker.pid) for worker in status.workers)
        yield f"Workers: {sum(worker.cores for worker in status.workers)} (pid {pids})."
    elif not status.failures:
        yield "No worker is running. `rwd2 work` goes on from here."
    if status.seconds_left is not None:
        yield f"Time left: about {naturaldelta(max(status.seconds_left, 2))}."
    elif status.cpu_seconds_left is not None:
        yield f"CPU time left: about {naturaldelta(max(status.cpu_seconds_left, 2))}."


def _failures(status: Status) -> Iterator[str]:
    yield from map(str, status.failures[:_FAILURES_SHOWN])
    if len(status.failures) > _FAILURES_SHOWN:
        yield f"... and {len(status.failures) - _FAILURES_SHOWN:,} more."
    if status.failures:
        yield "`rwd2 work --retry-failed` tries them again."


def _printable(line: str) -> str:
    """Return the line without control characters, which a file from elsewhere could send to the terminal."""
    return "".join(character if character.isprintable() else "?" for character in line)
