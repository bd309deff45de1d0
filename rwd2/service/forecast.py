"""How much CPU time a search still needs, judging by the work done so far."""

from collections.abc import Iterable
from typing import NamedTuple

from sqlalchemy import Connection

_ENOUGH_SECONDS = 3


class StageTime(NamedTuple):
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


def stage_times(snapshot: Connection) -> list[StageTime]:
    rows = snapshot.exec_driver_sql("SELECT * FROM stage_times")
    return [StageTime(vertices, task, bool(complete), *rest) for vertices, task, complete, *rest in rows]


def cpu_seconds_left(stages: Iterable[StageTime]) -> float | None:
    """Return a rough estimate, or None while there is too little to go on.

    A stage under way goes on at its rate so far. One not begun costs what its task cost a layer earlier,
    times the factor by which the task's input last grew, times a little more for the larger graphs.
    """
    costs: dict[str, float] = {}
    inputs: dict[str, list[float]] = {}
    left = spent = 0.0
    for stage in stages:
        sizes = inputs.setdefault(stage.task, [])
        if stage.complete or stage.chunks:
            size = float(stage.inputs)
        else:
            size = sizes[-1] ** 2 / max(sizes[-2], 1) if len(sizes) > 1 else 0
        if stage.complete:
            cost = stage.cpu_seconds
        elif stage.inputs_done:
            cost = stage.cpu_seconds * stage.inputs / stage.inputs_done
        else:
            cost = 1.15 * costs[stage.task] * size / sizes[-1] if sizes and sizes[-1] else 0
        costs[stage.task] = cost
        sizes.append(size)
        left += cost - stage.cpu_seconds
        spent += stage.cpu_seconds
    return max(left, 0) if spent > _ENOUGH_SECONDS else None
