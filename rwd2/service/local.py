"""The crew of worker processes on this machine.

They are forked from a supervisor that has loaded the kernels. So they start in milliseconds, share that
memory, and run the very code that was checked, even if its files change during the run.
"""

import gc
import logging
import multiprocessing
import os
import signal
import time
from contextlib import suppress
from dataclasses import dataclass
from multiprocessing.connection import Connection as Pipe
from multiprocessing.connection import wait
from multiprocessing.process import BaseProcess

import psutil

from rwd2.classes.model import GraphClass
from rwd2.errors import Rwd2Error, UnfinishedError
from rwd2.search.model import Method
from rwd2.service.stopping import STOP_SIGNALS
from rwd2.service.worker import IDLE, run_worker
from rwd2.store import chunks, workers
from rwd2.store.connection import Database, WaitNotice

_STOPPED_WRITER_SECONDS = 3


def cause_of_death(exit_code: int) -> str:
    if exit_code >= 0:
        return f"its worker exited with status {exit_code}"
    hint = ", perhaps for lack of memory" if exit_code == -signal.SIGKILL else ""
    return f"its worker was killed by signal {-exit_code}{hint}"


@dataclass
class _Hand:
    process: BaseProcess
    pipe: Pipe
    idle: bool = False


class LocalCrew:
    """Keeps `jobs` workers alive. They claim and commit for themselves."""

    def __init__(self, database: Database, method: Method, graph_class: GraphClass, jobs: int) -> None:
        self._database = database
        self._method = method
        self._class = graph_class
        self._jobs = jobs
        self._hands: dict[int, _Hand] = {}
        self._last_unblocked = time.monotonic()
        self._notice = WaitNotice(database.path)
        database.on_wait = self._while_waiting
        gc.freeze()  # or each worker's collector would walk, and so copy, all that is loaded by now

    @property
    def owners(self) -> set[int]:
        return set(self._hands)

    def tend(self, pending: int, timeout: float) -> None:
        self._end_a_stopped_writer()
        self._bury_the_dead()
        if missing := self._jobs - len(self._hands):
            for worker in [workers.register(self._database) for _ in range(missing)]:
                self._hands[worker] = self._start(worker)
        for hand in [hand for hand in self._hands.values() if hand.idle][:pending]:
            hand.idle = False
            with suppress(OSError):
                hand.pipe.send(None)
        ready = wait([hand.pipe for hand in self._hands.values()], timeout)
        for hand in self._hands.values():
            if hand.pipe in ready:
                self._listen(hand)

    def _while_waiting(self, seconds: float) -> None:
        self._end_a_stopped_writer()
        self._notice(seconds)

    def _end_a_stopped_writer(self) -> None:
        """Kill a worker that stays stopped with the write lock in hand: it holds up all the others."""
        pid = self._database.locks.writer()
        writers = [hand.process for hand in self._hands.values() if hand.process.pid == pid]
        if not writers or not writers[0].is_alive() or psutil.Process(pid).status() != psutil.STATUS_STOPPED:
            self._last_unblocked = time.monotonic()
        elif time.monotonic() > self._last_unblocked + _STOPPED_WRITER_SECONDS:
            writers[0].kill()

    def _start(self, worker: int) -> _Hand:
        self._database.close()  # no connection may cross a fork
        context = multiprocessing.get_context("fork")
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, STOP_SIGNALS)  # until the worker has its own handlers
        try:
            ours, theirs = context.Pipe()
            arguments = self._database.path, worker, self._method, self._class, theirs, os.getpid()
            process = context.Process(target=run_worker, args=arguments)
            process.start()
        except OSError as error:
            raise UnfinishedError(f"A worker could not start: {error.strerror}. Try fewer --jobs.") from None
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)
        theirs.close()
        return _Hand(process, ours)

    def _listen(self, hand: _Hand) -> None:
        try:
            message = hand.pipe.recv()
        except (EOFError, OSError):
            hand.process.join(1)
            return
        if isinstance(message, Rwd2Error):
            raise message
        hand.idle = message == IDLE

    def _bury_the_dead(self) -> None:
        for worker, hand in list(self._hands.items()):
            if hand.process.exitcode is None:
                continue
            logging.getLogger("rwd2").info("Worker %s has died; starting another.", hand.process.pid)
            with self._database.writing() as connection:
                for attempt, owner in chunks.running(connection).items():
                    if owner == worker:
                        chunks.blame(connection, attempt, cause_of_death(hand.process.exitcode))
            del self._hands[worker]
            hand.pipe.close()
            hand.process.close()

    def dismiss(self) -> None:
        for hand in self._hands.values():
            hand.process.kill()
        for hand in self._hands.values():
            hand.process.join()
            hand.pipe.close()
        self._hands.clear()
