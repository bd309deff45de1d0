"""Checking a catalog without trusting the search."""

import os
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path

from rwd2.audit.outcomes import Check, Verification
from rwd2.classes.model import GraphClass
from rwd2.errors import InputError, Setting

__all__ = ["Check", "Verification", "verify_catalog"]


def verify_catalog(
    path: str | os.PathLike[str],
    *,
    graph_class: str | GraphClass | None = None,
    against: str | os.PathLike[str] | None = None,
    thorough: bool = False,
    seed: int = 0,
    jobs: int | None = None,
    on_check: Callable[[Check], None] | None = None,
    progress: Callable[[str, int, int], None] | None = None,
) -> Verification:
    """Check the complete layers of a search. A search of your own class needs that `graph_class` again.

    `on_check` gets each outcome as soon as it is known. `progress` gets the name of a step, how many of its
    pieces are done, and how many it has.
    """
    from rwd2.audit.parallel import Crew
    from rwd2.audit.run import audit_of, verify
    from rwd2.store.catalog import open_catalog

    if jobs is None:
        jobs = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    if jobs < 1:
        raise InputError(Setting("jobs"), f" is {jobs}, but it must be at least 1.")
    with ExitStack() as stack:
        catalog = stack.enter_context(open_catalog(Path(path)))
        audit = audit_of(catalog, graph_class, thorough, seed, stack.enter_context(Crew(jobs, progress)))
        return verify(audit, stack.enter_context(open_catalog(against)) if against else None, on_check)
