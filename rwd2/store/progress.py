"""How far the stages of a search have come, and which chunks have failed."""

from dataclasses import dataclass

from sqlalchemy import Connection

_FAILURES = """
SELECT chunks.id, vertices, task, failures, error FROM chunks JOIN stages ON stages.id = chunks.stage
WHERE chunks.state = 'failed' ORDER BY chunks.id
"""


@dataclass(frozen=True)
class StageTime:
    """A row of the view `stage_times`."""

    vertices: int
    task: str
    complete: bool
    chunks: int
    chunks_done: int
    inputs: int
    inputs_done: int
    cpu_seconds: float
    kernel_seconds: float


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


def stage_times(snapshot: Connection) -> list[StageTime]:
    rows = snapshot.exec_driver_sql("SELECT * FROM stage_times")
    return [StageTime(vertices, task, bool(complete), *rest) for vertices, task, complete, *rest in rows]


def failed_chunks(snapshot: Connection) -> list[FailedChunk]:
    return [FailedChunk(*row) for row in snapshot.exec_driver_sql(_FAILURES)]
