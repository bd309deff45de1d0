"""How much CPU time a search still needs, judging by the work done so far."""

from collections.abc import Iterable

from rwd2.store.progress import StageTime

_ENOUGH_SECONDS = 3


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
