"""Doing chunks again with the search's own code. It finds no fault in that code, but any in the record."""

import random
from dataclasses import asdict
from functools import partial

import numpy as np

from rwd2.audit.context import Audit
from rwd2.audit.outcomes import Check, share
from rwd2.classes.model import GraphClass
from rwd2.errors import Rwd2Error
from rwd2.graph.arrays import Keys
from rwd2.search.model import Method
from rwd2.search.stages import Description, Found, Shelf, Stage
from rwd2.search.tasks import compute, warm_up
from rwd2.store import evidence
from rwd2.store.catalog import Chunk
from rwd2.store.records import is_merge

_SECONDS_A_STAGE = 0.5


def _choose(audit: Audit, stage: Stage, chunks: list[Chunk]) -> list[Chunk]:
    if audit.thorough:
        return chunks
    shuffled = random.Random(repr((audit.seed, stage.task, stage.vertices))).sample(chunks, len(chunks))
    return shuffled[
        : 1 + int(np.searchsorted(np.cumsum([c.cpu_seconds for c in shuffled]), _SECONDS_A_STAGE))
    ]


def _check_descriptions(audit: Audit, check: Check, n: int, descriptions: list[Description]) -> None:
    for description in descriptions:
        expected = asdict(description)
        (stored,) = evidence.descriptions(
            audit.catalog.connection, expected.pop("table"), [description.key]
        ) or [{}]
        if wrong := [column for column, value in expected.items() if stored.get(column) != value]:
            check.fail(n, f"the description of {description.key} differs in {', '.join(wrong)}")


def _compare(audit: Audit, check: Check, stage: Stage, chunk: Chunk, found: Found) -> None:
    n, which = stage.vertices, f"chunk {chunk.id} of {stage.task}"
    for name in sorted(found.counters.keys() | chunk.counters.keys()):
        if not name.startswith("stored_"):  # those depend on which chunk came first
            value = found.counters.get(name, 0)
            check.expect(n, f"{name} of {which}", chunk.counters.get(name, 0), value, "done again it gives")
    for table, keys in found.keys.items():
        check.fail_on(n, f"found by {which}, but not in {table}", audit.not_stored(keys, table, n))
    _check_descriptions(audit, check, n, found.descriptions)


def _redo(method: Method, cls: GraphClass, piece: tuple[Stage, Keys]) -> Found | str:
    try:
        return compute(method, *piece, cls)
    except Rwd2Error as error:
        return " ".join(str(error).split())


def check_replay(audit: Audit) -> Check:
    check, catalog = Check("Replay"), audit.catalog
    chosen, total = [], 0
    for stored in catalog.stages():
        stage = stored.stage
        if stage.vertices in audit.layers and not is_merge(stage):
            chunks = catalog.chunks(stored)
            total += len(chunks)
            if stage.source not in [Shelf("frontier", n) for n in audit.unsound]:
                chosen += [(stage, chunk) for chunk in _choose(audit, stage, chunks)]
    warm_up(catalog.search.method, [stage for stage, _ in chosen], audit.cls)
    pieces = (
        (stage, catalog.keys(stage.source, chunk.low, chunk.high) if stage.source else np.empty(0, "S1"))
        for stage, chunk in chosen
    )
    redone = audit.crew.map(check.name, partial(_redo, catalog.search.method, audit.cls), pieces, len(chosen))
    for (stage, chunk), found in zip(chosen, redone, strict=True):
        if isinstance(found, str):
            check.fail(stage.vertices, f"chunk {chunk.id} of {stage.task} fails: {found}")
        else:
            _compare(audit, check, stage, chunk, found)
    check.compared = (
        f"{share(len(chosen), total, 'chunks')} give the stored rows, descriptions and counters again "
        "(the search's kernels)"
    )
    return check
