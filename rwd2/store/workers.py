"""The processes that have written to a search. Which of them still live is for their locks to say."""

import os
from dataclasses import dataclass

from sqlalchemy import Connection

from rwd2.store.connection import Database
from rwd2.store.locks import Locks


@dataclass(frozen=True)
class LiveWorker:
    """A local worker, or the coordinator of a cluster."""

    pid: int
    cores: int
    chunks: list[int]


def register(database: Database) -> int:
    """Return a worker id that has never been used."""
    with database.writing() as connection:
        return connection.exec_driver_sql("INSERT INTO workers (pid) VALUES (?)", (os.getpid(),)).lastrowid


def check_in(connection: Connection, worker: int, cores: int, lock_seconds: float) -> None:
    """Record, on behalf of this process, what `status` and the benchmarks show of it."""
    statement = "UPDATE workers SET pid = ?, cores = ?, lock_seconds = ? WHERE id = ?"
    connection.exec_driver_sql(statement, (os.getpid(), cores, lock_seconds, worker))


def live(snapshot: Connection, locks: Locks) -> list[LiveWorker]:
    held = snapshot.exec_driver_sql("SELECT id, owner FROM chunks WHERE state = 'running'").all()
    return [
        LiveWorker(pid, cores, [chunk for chunk, owner in held if owner == worker])
        for worker, pid, cores in snapshot.exec_driver_sql("SELECT id, pid, cores FROM workers").all()
        if locks.pulse(worker) is not None
    ]
