"""A search's progress on stderr: on a terminal a bar for each stage under way, or a line now and then."""

import logging
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import NoReturn

from humanize import naturaldelta
from tqdm import tqdm
from tqdm.contrib.logging import logging_redirect_tqdm

from rwd2.api.search import Progress, StageTime

_LINE_SECONDS = 10
_BAR = "{l_bar}{bar}| {rate_noinv_fmt}, {remaining}{postfix}"

tqdm.set_lock(threading.RLock())  # the default is a semaphore, which a killed process would leak


def _shown(progress: Progress) -> dict[str, StageTime]:
    stages = [stage for stage in progress.stages_under_way if stage.inputs_done][:4]
    return {
        f"Layer {stage.vertices}, {stage.task}": stage for stage in stages or progress.stages_under_way[:1]
    }


def _in_all(progress: Progress) -> str:
    return f"about {naturaldelta(max(progress.seconds_left, 2))} left in all" if progress.seconds_left else ""


class _Bars(dict[str, "tqdm[NoReturn]"]):
    def __call__(self, progress: Progress) -> None:
        stages = _shown(progress)
        for title in self.keys() - stages:
            self.pop(title).close()
        for title, stage in stages.items():
            if title not in self:
                self[title] = tqdm(
                    desc=title,
                    initial=stage.inputs_done,
                    unit=" graphs",
                    unit_scale=True,
                    smoothing=0,
                    leave=False,
                    dynamic_ncols=True,
                    bar_format=_BAR,
                    total=stage.inputs,
                )
            self[title].n, self[title].total = stage.inputs_done, stage.inputs  # a merge's total changes
            self[title].set_postfix_str(_in_all(progress))


class _Lines:
    def __init__(self) -> None:
        self._started = self._then = time.monotonic()
        self._done: dict[tuple[int, str], int] | None = None

    def __call__(self, progress: Progress) -> None:
        now = time.monotonic()
        if self._done is not None:
            if now < self._then + min(max(_LINE_SECONDS, (now - self._started) / 10), 600):
                return
            parts = []
            for title, stage in _shown(progress).items():
                rate = (stage.inputs_done - self._done.get((stage.vertices, stage.task), 0)) / (
                    now - self._then
                )
                share = stage.inputs_done / stage.inputs
                parts.append(f"{title}: {share:.0%} of {stage.inputs:,} graphs, {rate:,.0f} a second")
            if parts:
                logging.getLogger("rwd2").info("%s.", "; ".join(filter(None, [*parts, _in_all(progress)])))
        self._then = now
        self._done = {(stage.vertices, stage.task): stage.inputs_done for stage in progress.stages_under_way}


@contextmanager
def showing_progress() -> Iterator[Callable[[Progress], None]]:
    """Give the callback that shows it."""
    if not sys.stderr.isatty():
        yield _Lines()
        return
    bars = _Bars()
    with logging_redirect_tqdm([logging.getLogger("rwd2")]):
        try:
            yield bars
        finally:
            with suppress(OSError):
                bars(Progress([], [], None, None))
