"""Checks of the file and of its record of the work. They need no mathematics."""

from collections import Counter

from rwd2.audit.context import BATCH, Audit
from rwd2.audit.outcomes import Check
from rwd2.search.plan import plan
from rwd2.search.stages import Shelf, Stage
from rwd2.store import evidence
from rwd2.store.catalog import Chunk
from rwd2.store.errors import DamagedError
from rwd2.store.records import StoredStage, filled_by, is_merge


def planned_shelves(audit: Audit) -> list[Shelf]:
    """Return the shelves that the search has to fill."""
    return list(dict.fromkeys(shelf for stage in plan(audit.catalog.search) for shelf in filled_by(stage)))


def _work(stage: Stage) -> tuple[object, ...]:
    return stage.task, stage.vertices, stage.source, stage.fills


def check_file(audit: Audit) -> Check:
    """The other checks take for granted what this one shows."""
    catalog, check = audit.catalog, Check("File")
    for complaint in evidence.complaints(catalog.connection):
        check.fail(None, f"SQLite finds: {complaint}")
    if (catalog.search.chain, catalog.search.bound) != (audit.cls.chain, audit.cls.bound):
        check.fail(None, f"the stored chain or bound is not that of {audit.cls.name}")

    stages = plan(catalog.search)
    stored = [each.stage for each in catalog.stages() if not is_merge(each.stage)]
    for these, those, what in ((stages, stored, "is missing or altered"), (stored, stages, "is not planned")):
        for stage in these:
            if _work(stage) not in map(_work, those):
                check.fail(stage.vertices, f"the stage {stage.task} {what}")

    rows, planned = 0, planned_shelves(audit)
    for table, n in evidence.shelves_with_rows(catalog.connection):
        if Shelf(table, n) not in planned:
            check.fail(n, f"{table} has rows that no stage can have put there")
            continue
        try:
            rows += sum(map(len, catalog.batches(Shelf(table, n), BATCH)))
        except DamagedError:
            check.fail(n, f"{table} has a key that is not the graph6 string of a graph of that order")
    check.compared = (
        f"SQLite's integrity check, {len(stages)} stages against the plan, the form of {rows:,} keys"
    )
    return check


def _check_cover(audit: Audit, check: Check, stored: StoredStage, chunks: list[Chunk]) -> None:
    stage, n = stored.stage, stored.stage.vertices
    if any(chunk.state != "done" for chunk in chunks):
        check.fail(n, f"{stage.task} is marked done, but a chunk of it is not")
    if stage.source is None:
        check.expect(n, f"chunks of {stage.task}", len(chunks), 1, "it takes")
        return
    lows, highs = [chunk.low for chunk in chunks], [chunk.high for chunk in chunks]
    if [*lows, None] != ["", *highs] and (chunks or audit.catalog.count(stage.source)):
        check.fail(n, f"the chunks of {stage.task} leave a gap or overlap")
    for chunk in [] if is_merge(stage) else chunks:
        rows = audit.catalog.count(stage.source, chunk.low, chunk.high)
        what = f"rows of {stage.source.table} for chunk {chunk.id} of {stage.task}"
        check.expect(stage.source.vertices, what, rows, chunk.inputs, "the chunk was given")


def check_chunks(audit: Audit) -> Check:
    check = Check("Chunks")
    stages = [stored for stored in audit.catalog.stages() if stored.stage.vertices in audit.layers]
    added: Counter[tuple[str, int]] = Counter()
    total = 0
    for stored in stages:
        chunks = audit.catalog.chunks(stored)
        total += len(chunks)
        _check_cover(audit, check, stored, chunks)
        for chunk in chunks:
            added.update({(name, stored.stage.vertices): value for name, value in chunk.counters.items()})
    merged = {stored.stage.source for stored in stages if is_merge(stored.stage)}
    for table, n in planned_shelves(audit):
        if n in audit.layers and (table in audit.catalog.search.large_tables or Shelf(table, n) in merged):
            rows = audit.catalog.count(Shelf(table, n))
            check.expect(n, f"rows of {table}", rows, added[f"stored_{table}", n], "the merge stored")
    check.compared = f"{total:,} chunks cover the inputs of {len(stages)} stages exactly once"
    return check
