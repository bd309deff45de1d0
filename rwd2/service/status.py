"""`status`: where a search stands, as data and as text. This does not load numba."""

from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from rwd2.search.model import Search
from rwd2.service.forecast import StageTime, cpu_seconds_left, stage_times
from rwd2.store import workers
from rwd2.store.catalog import Layer, open_catalog
from rwd2.store.locks import Locks

_FAILURES = """
SELECT chunks.id, vertices, task, failures, error FROM chunks JOIN stages ON stages.id = chunks.stage
WHERE chunks.state = 'failed' ORDER BY chunks.id
"""
_FAILURES_SHOWN = 10
_HEADINGS = (
    ["", "", "", "", "extensions", "excluded", "excluded", "CPU"],
    [
        "vertices",
        "complete",
        "frontier",
        "extensions",
        "in class",
        "vertex-minors",
        "pivot-minors",
        "seconds",
    ],
)


@dataclass(frozen=True)
class FailedChunk:
    chunk: int
    vertices: int
    task: str
    attempts: int
    error: str

    def __str__(self) -> str:
        where = f"Chunk {self.chunk} ({self.task}, layer {self.vertices})"
        return f"{where} failed {self.attempts} times: {self.error}"


@dataclass(frozen=True)
class Status:
    """One snapshot of a search."""

    search: Search
    complete_to: int
    finished: bool
    lists_complete: bool
    conclusion: str
    layers: list[Layer]
    stages_under_way: list[StageTime]
    workers: list[workers.LiveWorker]
    failures: list[FailedChunk]
    cpu_seconds_left: float | None

    @property
    def seconds_left(self) -> float | None:
        """The time left with the workers that are running now."""
        cores = sum(worker.cores for worker in self.workers)
        return self.cpu_seconds_left / cores if cores and self.cpu_seconds_left is not None else None

    def as_json(self) -> dict[str, Any]:
        fields = asdict(self)
        search = self.search.columns()
        del fields["search"]
        fields["stages_under_way"] = [stage._asdict() for stage in self.stages_under_way]
        fields["workers"] = [worker._asdict() for worker in self.workers]
        return {"class": search.pop("class_name"), **search, **fields, "seconds_left": self.seconds_left}

    def as_text(self) -> str:
        lines = [*_table(self.layers), "", self.conclusion]
        if not self.finished:
            lines += ["", *self._progress()]
        if self.failures:
            lines += ["", *map(str, self.failures[:_FAILURES_SHOWN])]
            if len(self.failures) > _FAILURES_SHOWN:
                lines.append(f"... and {len(self.failures) - _FAILURES_SHOWN:,} more.")
            lines.append("`rwd2 work --retry-failed` tries them again.")
        return "\n".join(map(_printable, lines))

    def _progress(self) -> list[str]:
        lines = [
            f"Layer {stage.vertices}, {stage.task}: {stage.chunks_done:,}/{stage.chunks:,} chunks done."
            for stage in self.stages_under_way
        ]
        if self.workers:
            cores = sum(worker.cores for worker in self.workers)
            pids = ", ".join(str(worker.pid) for worker in self.workers)
            lines.append(f"Workers: {cores} (pid {pids}).")
        elif not self.failures:
            lines.append("No worker is running. `rwd2 work` goes on from here.")
        if self.seconds_left is not None:
            lines.append(f"Time left: about {duration(self.seconds_left)}.")
        elif self.cpu_seconds_left is not None:
            lines.append(f"CPU time left: about {duration(self.cpu_seconds_left)}.")
        return lines


def read_status(path: Path) -> Status:
    with open_catalog(path) as catalog:
        stages = stage_times(catalog.connection)
        return Status(
            catalog.search,
            catalog.complete_to,
            catalog.finished,
            catalog.lists_complete,
            catalog.conclusion(),
            catalog.layers(),
            [stage for stage in stages if stage.inputs and not stage.complete],
            workers.live(catalog.connection, Locks(path)),
            [FailedChunk(*row) for row in catalog.connection.exec_driver_sql(_FAILURES)],
            0.0 if catalog.finished else cpu_seconds_left(stages),
        )


def duration(seconds: float) -> str:
    """Return a length of time, as roughly as an estimate deserves."""
    for unit, length in ("years", 31_557_600), ("days", 86_400), ("hours", 3600), ("minutes", 60):
        if seconds >= 2 * length:
            return f"{seconds / length:,.0f} {unit}"
    return f"{max(seconds, 2):.0f} seconds"


def _printable(line: str) -> str:
    """Return the line without control characters, which a file from elsewhere could send to the terminal."""
    return "".join(character if character.isprintable() else "?" for character in line)


def _cells(layer: Layer) -> list[str]:
    counts = (
        layer.frontier,
        layer.extensions,
        layer.extensions_in_class,
        layer.vertex_minors,
        layer.pivot_minors,
    )
    missing = "not kept" if layer.complete else "?"
    return [
        str(layer.vertices),
        "yes" if layer.complete else "no",
        *(missing if count is None else f"{count:,}" for count in counts),
        f"{layer.cpu_seconds:,.1f}",
    ]


def _table(layers: list[Layer]) -> list[str]:
    rows = [*_HEADINGS, *map(_cells, layers)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.rjust, row, widths)) for row in rows]
