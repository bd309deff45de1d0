"""`rwd2 verify`: every check of a catalog, in order."""

import os
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from pathlib import Path

from rwd2.audit import (
    bookkeeping,
    comparison,
    descriptions,
    literature,
    obstructions,
    pivot_classes,
    replay,
    samples,
)
from rwd2.audit.context import OBSTRUCTIONS, Audit
from rwd2.audit.frontier import Frontiers
from rwd2.audit.outcomes import Check, Verification
from rwd2.errors import InputError
from rwd2.service.job import class_of_search
from rwd2.store.catalog import Catalog, open_catalog
from rwd2.store.records import Identity


def _checks(audit: Audit, other: Catalog | None) -> Iterator[Check]:
    yield (file := bookkeeping.check_file(audit))
    if file.faults or not audit.layers:
        yield Check(
            "All others", "the file is damaged" if file.faults else "no layer is complete", skipped=True
        )
        return
    yield bookkeeping.check_chunks(audit)
    for table in OBSTRUCTIONS:
        yield obstructions.check_obstructions(audit, table)
    yield descriptions.check_descriptions(audit)
    if audit.is_rank_width_two:
        yield literature.check_lists(audit)
    yield from Frontiers(audit).checks()
    yield literature.check_counts(audit)
    if any(shelf.table == "pivot_frontier" for shelf in bookkeeping.planned_shelves(audit)):
        yield pivot_classes.check_pivot_classes(audit)
    yield samples.check_rows(audit)
    yield samples.check_brute_force(audit)
    yield replay.check_replay(audit)
    if other:
        yield comparison.check_against(audit, other)


def verify_catalog(
    path: Path,
    *,
    against: Path | None = None,
    class_text: str | None = None,
    thorough: bool = False,
    seed: int = 0,
    jobs: int | None = None,
    on_check: Callable[[Check], None] = lambda check: None,
) -> Verification:
    """Check the complete layers of a search, and pass each outcome to `on_check` as soon as it is known.

    `class_text` is the user's class as MODULE:NAME, for a search of one.
    """
    if jobs is None:
        jobs = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    if jobs < 1:
        raise InputError(f"--jobs is {jobs}, but it must be at least 1.")
    with ExitStack() as stack:
        catalog = stack.enter_context(open_catalog(path))
        identity = Identity(catalog.class_digest, catalog.key_scheme, catalog.key_fingerprint)
        audit = Audit(
            catalog, class_of_search(path, catalog.search, identity, class_text), thorough, seed, jobs
        )
        other = stack.enter_context(open_catalog(against)) if against else None
        if other:
            comparison.require_comparable(catalog, other)
        checks = []
        for check in _checks(audit, other):
            on_check(check)
            checks.append(check)
        unfinished = range(audit.layers.stop, catalog.search.max_vertices + 1)
        return Verification(checks, thorough, list(unfinished), catalog.conclusion())
