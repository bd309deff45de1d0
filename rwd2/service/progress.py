"""Progress on stderr: on a terminal a bar for each stage under way, and in a log a line now and then."""

import logging
import sys
import threading
import time
from contextlib import ExitStack, suppress
from typing import NoReturn, Self

from tqdm import tqdm
from tqdm.contrib.logging import logging_redirect_tqdm

from rwd2.service.forecast import StageTime, cpu_seconds_left, stage_times
from rwd2.service.status import duration
from rwd2.store import workers
from rwd2.store.connection import Database

_BAR_SECONDS = 0.25
_LINE_SECONDS = 10


class _Bar(tqdm):  # type: ignore[type-arg]
    monitor_interval = 0  # no thread, as the supervisor forks


_Bar.set_lock(threading.RLock())  # the default is a semaphore, which a killed process would leak


class Progress:
    """Call `show` as often as you like."""

    def __init__(self, database: Database) -> None:
        self._database = database
        self._on_terminal = sys.stderr.isatty()
        self._bars: dict[str, tqdm[NoReturn]] = {}
        self._exits = ExitStack()
        self._started = time.monotonic()
        self._due = self._started + (_BAR_SECONDS if self._on_terminal else _LINE_SECONDS)
        self._last: tuple[float, dict[str, int]] = (self._started, {})

    def __enter__(self) -> Self:
        if self._on_terminal:
            self._exits.enter_context(logging_redirect_tqdm([logging.getLogger("rwd2")], _Bar))
        else:
            with self._database.reading() as snapshot:
                self._last = (
                    self._started,
                    {_title(stage): stage.inputs_done for stage in stage_times(snapshot)},
                )
        return self

    def __exit__(self, *_: object) -> None:
        with suppress(OSError):
            self._draw([], "")
        self._exits.close()

    def show(self) -> None:
        now = time.monotonic()
        if now < self._due:
            return
        with self._database.reading() as snapshot:
            stages = stage_times(snapshot)
            cores = sum(worker.cores for worker in workers.live(snapshot, self._database.locks))
        left = cpu_seconds_left(stages)
        in_all = f"about {duration(left / cores)} left in all" if left and cores else ""
        under_way = [stage for stage in stages if stage.inputs and not stage.complete]
        under_way = [stage for stage in under_way if stage.inputs_done][:4] or under_way[:1]
        if self._on_terminal:
            self._draw(under_way, in_all)
            pause = _BAR_SECONDS
        else:
            self._log(under_way, in_all, now)
            pause = min(max(_LINE_SECONDS, (now - self._started) / 10), 600)
        self._due = now + max(pause, 100 * (time.monotonic() - now))  # never more than 1% of a core

    def _draw(self, stages: list[StageTime], in_all: str) -> None:
        for title in self._bars.keys() - map(_title, stages):
            self._bars.pop(title).close()
        for stage in stages:
            if _title(stage) not in self._bars:
                self._bars[_title(stage)] = _Bar(
                    desc=_title(stage),
                    total=stage.inputs,
                    initial=stage.inputs_done,
                    unit=" graphs",
                    unit_scale=True,
                    smoothing=0,
                    leave=False,
                    dynamic_ncols=True,
                    bar_format="{l_bar}{bar}| {rate_noinv_fmt}, {remaining}{postfix}",
                )
            bar = self._bars[_title(stage)]
            bar.total = stage.inputs  # a merge learns its size as it goes
            bar.n = stage.inputs_done
            bar.set_postfix_str(in_all)

    def _log(self, stages: list[StageTime], in_all: str, now: float) -> None:
        then, done = self._last
        parts = [
            f"{_title(stage)}: {stage.inputs_done / stage.inputs:.0%} of {stage.inputs:,} graphs, "
            f"{(stage.inputs_done - done.get(_title(stage), 0)) / (now - then):,.0f} a second"
            for stage in stages
        ]
        if parts:
            logging.getLogger("rwd2").info("%s.", "; ".join(filter(None, [*parts, in_all])))
        self._last = now, done | {_title(stage): stage.inputs_done for stage in stages}


def _title(stage: StageTime) -> str:
    return f"Layer {stage.vertices}, {stage.task}"
