"""Searches under fire from random kills. `benchmarks/soak.py` runs this at length."""

import random
import signal
import time
from collections import Counter
from contextlib import suppress
from pathlib import Path

import psutil

from tests.processes import RWD2, Running, contents, eventually, run


class Soak:
    """Runs searches under fire until `kills` have hit."""

    def __init__(self, vertices: int, kills: int, seed: int, mean_pause: float = 0.15) -> None:
        self.vertices = vertices
        self.hits: Counter[str] = Counter()
        self.searches = 0
        self._kills = kills
        self._mean_pause = mean_pause
        self._random = random.Random(seed)

    @property
    def _armed(self) -> bool:
        return self.hits.total() < self._kills

    def run(self, folder: Path, clean: Path) -> None:
        expected = contents(clean)
        while self._armed:
            self.searches += 1
            path = folder / f"soak-{self.searches}.sqlite"
            for limit in sorted({self.vertices - self._random.choice([0, 0, 2]), self.vertices}):
                self._init(path, limit)
                while not self._work(path):
                    pass
            if contents(path) != expected:
                raise AssertionError(f"Search {self.searches} differs from a clean run.")

    def _init(self, path: Path, limit: int) -> None:
        arguments = (
            "init-db",
            "--db",
            path,
            "--max-vertices",
            limit,
            "--chunk-size",
            self._random.choice([20, 100]),
        )
        if self._armed and self._random.random() < 0.5:
            writing_seconds = 0.02 if path.exists() else 0.3  # to extend a search, or to create one
            with Running([*RWD2, *arguments]) as command:
                locks = Path(f"{path}-locks")
                eventually(lambda: locks.exists() or command.has_ended())
                time.sleep(self._random.uniform(0, writing_seconds))
                command.signal_all(signal.SIGKILL)
                self.hits["init-db"] += command.wait() == -signal.SIGKILL
        run(*arguments)

    def _work(self, path: Path) -> bool:
        """Run `work` once, and return whether it finished the search."""
        with Running([*RWD2, "work", "--db", path, "--jobs", self._random.randint(1, 4)]) as command:
            if self._random.random() < 0.9:  # otherwise the first kill lands while it starts up
                eventually(lambda: command.workers() or command.has_ended())
            victim = "a worker"
            while self._armed and victim == "a worker" and not command.has_ended():
                time.sleep(self._random.expovariate(1 / self._mean_pause))
                victim = self._random.choice(["a worker", "a worker", "the command", "all processes"])
                if victim == "all processes":
                    command.signal_all(signal.SIGKILL)
                elif victim == "the command":
                    command.process.kill()
                elif workers := command.workers():
                    with suppress(psutil.NoSuchProcess):
                        self._random.choice(workers).kill()
                        self.hits[victim] += 1
            status = command.wait()
            if status == -signal.SIGKILL:
                self.hits[victim] += 1
            elif status and "killed by signal 9" not in command.output:  # one chunk can be hit many times
                raise AssertionError(command.output)
            return status == 0
