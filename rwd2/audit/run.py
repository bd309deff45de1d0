"""Every check of a catalog, in order."""

from collections.abc import Callable, Iterator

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
from rwd2.audit.parallel import Crew
from rwd2.classes.model import GraphClass
from rwd2.search.conclusion import Conclusion
from rwd2.service.job import class_of_search
from rwd2.store.catalog import Catalog
from rwd2.store.records import read_search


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
    if audit.catalog.search.is_published:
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


def audit_of(
    catalog: Catalog, given: str | GraphClass | None, thorough: bool, seed: int, crew: Crew
) -> Audit:
    cls = class_of_search(catalog.path, *read_search(catalog.connection), given)
    return Audit(catalog, cls, thorough, seed, crew)


def verify(audit: Audit, other: Catalog | None, on_check: Callable[[Check], None] | None) -> Verification:
    if other:
        comparison.require_comparable(audit, other)
    checks = []
    for check in _checks(audit, other):
        checks.append(check)
        if on_check:
            on_check(check)
    unfinished = range(audit.layers.stop, audit.catalog.search.max_vertices + 1)
    return Verification(checks, audit.thorough, list(unfinished), str(Conclusion.of(audit.catalog)))
