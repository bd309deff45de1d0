"""`work`: running a search until it is complete.

The supervisor cuts stages, takes back the chunks of dead and silent workers, and shows progress. A *crew*
does the chunks. All state is in the file, so any number of supervisors may share one, and any may die.
"""

import os
import signal
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Protocol

from sqlalchemy import Connection

from rwd2.classes.model import GraphClass
from rwd2.errors import InputError, Rwd2Error
from rwd2.search.model import Method
from rwd2.search.stages import Stage
from rwd2.service import job
from rwd2.service.leases import DEFAULT_LEASE_SECONDS, Leases
from rwd2.service.local import LocalCrew, cause_of_death
from rwd2.service.progress import Progress
from rwd2.service.stopping import Stop
from rwd2.store import chunks, cutting, names, records, workers
from rwd2.store.connection import Database
from rwd2.store.schema import open_database

MAX_JOBS = 256
_TICK_SECONDS = 0.25


class Crew(Protocol):
    """Whatever does the chunks: local processes or a cluster."""

    @property
    def owners(self) -> set[int]:
        """The worker ids under which it claims."""

    def tend(self, pending: int, timeout: float) -> None:
        """Put idle workers to the pending chunks, and wait up to `timeout` seconds for news."""

    def dismiss(self) -> None:
        """Stop at once, and give up all life locks."""


def _all_cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(cores, MAX_JOBS)


def _check_options(jobs: int | None, scheduler: str | None, lease: float) -> None:
    if jobs is not None and not 1 <= jobs <= MAX_JOBS:
        raise InputError(f"--jobs is {jobs}, but it must be from 1 to {MAX_JOBS}.")
    if jobs is not None and scheduler is not None:
        raise InputError("Give --jobs or --scheduler, not both. For both kinds of worker, run `work` twice.")
    if not lease >= 1:
        raise InputError(f"--lease is {lease:g}, but it must be at least 1 second.")


def work(
    path: Path,
    stop: Stop,
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    class_text: str | None = None,
    retry_failed: bool = False,
    lease: float = DEFAULT_LEASE_SECONDS,
) -> None:
    """Do every chunk that can be done. Failed chunks stay in the file, and hold their layers open."""
    _check_options(jobs, scheduler, lease)
    with open_database(path, write=True) as database:
        with database.reading() as snapshot:
            search, identity = records.read_search(snapshot)
            stages = _unfinished(snapshot)
            needs_names = search.is_published and not names.are_stored(snapshot)
        graph_class = job.class_of_search(path, search, identity, class_text)
        try:
            if stages:
                crew = _hire(database, search.method, graph_class, class_text, stages, jobs, scheduler)
                try:
                    job.require_sound_keys()
                    _prepare(database, needs_names, retry_failed)
                    stop.defer()
                    _supervise(database, crew, Leases(database.locks.pulse, lease), stop.check)
                finally:
                    crew.dismiss()
                    with suppress(Rwd2Error):  # on a full disk, say; the next run will do it
                        _release_orphans(database)
            _seal_if_finished(database)
        finally:
            database.locks.tidy()


def _unfinished(snapshot: Connection) -> list[Stage]:
    return [stored.stage for stored in records.read_stages(snapshot) if stored.state != "done"]


def _hire(
    database: Database,
    method: Method,
    graph_class: GraphClass,
    class_text: str | None,
    stages: list[Stage],
    jobs: int | None,
    scheduler: str | None,
) -> Crew:
    if scheduler is None:
        job.warm_up(method, stages, graph_class)
        return LocalCrew(database, method, graph_class, jobs or _all_cores())
    from rwd2.service.cluster import ClusterCrew

    return ClusterCrew(database, method, graph_class, class_text or graph_class.name, stages, scheduler)


def _prepare(database: Database, needs_names: bool, retry_failed: bool) -> None:
    published = {}
    if needs_names:
        from rwd2.keys.published import published_by_key

        published = {"vertex_minors": published_by_key(False), "pivot_minors": published_by_key(True)}
    database.share()
    with database.writing() as connection:
        for relation, by_key in published.items():
            names.store(connection, relation, by_key)
        # SIGKILL comes from outside, so it counts against a chunk for one run only.
        chunks.retry_failed(connection, None if retry_failed else cause_of_death(-signal.SIGKILL))


def _supervise(database: Database, crew: Crew, leases: Leases, check_stop: Callable[[], None]) -> None:
    me = workers.register(database)
    with Progress(database) as progress:
        while True:
            check_stop()
            with database.reading() as snapshot:
                ready = cutting.ready_stages(snapshot)
                pending, running = chunks.pending(snapshot), chunks.running(snapshot)
            if ready:
                cutting.cut_ready_stages(database)
            elif not pending and not running:
                break
            elif lost := leases.forfeited(running, crew.owners):
                _release(database, lost)
            else:
                progress.show()
                crew.tend(pending, _TICK_SECONDS)
    with database.writing() as connection:
        workers.check_in(connection, me, 0, database.lock_seconds)


def _release(database: Database, attempts: list[chunks.Attempt]) -> None:
    with database.writing() as connection:
        for attempt in attempts:
            chunks.release(connection, attempt)


def _release_orphans(database: Database) -> None:
    with database.reading() as snapshot:
        running = chunks.running(snapshot)
    if orphans := [attempt for attempt, owner in running.items() if database.locks.pulse(owner) is None]:
        _release(database, orphans)


def _seal_if_finished(database: Database) -> None:
    with database.reading() as snapshot:
        finished = not _unfinished(snapshot)
    if finished:
        database.seal()
