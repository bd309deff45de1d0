"""Checks against the published lists and counts."""

import re
from collections.abc import Iterator, Mapping

import numpy as np

from rwd2.audit.context import OBSTRUCTIONS, Audit
from rwd2.audit.outcomes import Check
from rwd2.formats.packed import decode
from rwd2.graph.arrays import Keys
from rwd2.graph.encoding import order_of
from rwd2.keys.adaptive import paper_keys
from rwd2.keys.pivot_classes import count_pivot_classes
from rwd2.published.counts import COUNTS, Counts
from rwd2.published.lists import excluded_pivot_minors, excluded_vertex_minors
from rwd2.search.stages import Shelf
from rwd2.store import evidence

_MOST_CLASSES_TO_SPLIT = 50_000
_MOST_COUNTS_TO_SHOW = 4


def _by_paper_key(graphs: Keys, n: int, pivot: bool) -> dict[bytes, bytes]:
    classes = paper_keys(decode(graphs, n), pivot).keys
    return {key.tobytes(): graph for key, graph in zip(classes, graphs.tolist(), strict=True)}


def check_lists(audit: Audit) -> Check:
    check, compared = Check("Published lists"), []
    for (table, name), published in zip(
        OBSTRUCTIONS.items(), (excluded_vertex_minors(), excluded_pivot_minors()), strict=True
    ):
        names = evidence.names(audit.catalog.connection, table)
        reached = {
            graph.graph6.encode(): graph for graph in published if order_of(graph.graph6) in audit.layers
        }
        compared.append(
            f"{len(reached)} of {len(published)}" if len(reached) < len(published) else len(reached)
        )
        for n in audit.layers:
            graphs = np.array([graph6 for graph6 in reached if order_of(graph6) == n], np.bytes_)
            theirs = _by_paper_key(graphs, n, table == "pivot_minors")
            ours = _by_paper_key(audit.keys(table, n), n, table == "pivot_minors")
            lacking = (reached[theirs[key]].name.encode() for key in theirs if key not in ours)
            check.fail_on(n, f"published {name} that the catalog lacks", lacking)
            check.fail_on(
                n, f"{name} that are not published", (ours[key] for key in ours if key not in theirs)
            )
            misnamed = (
                ours[key] for key in ours if key in theirs and names.get(ours[key]) != reached[theirs[key]]
            )
            check.fail_on(n, f"{name} without their published name", misnamed)
    check.compared = (
        f"the catalog has Oum's {compared[0]} excluded vertex-minors and {compared[1]} excluded "
        "pivot-minors, under their names, and no others, by the paper's key"
    )
    return check


def _counted(audit: Audit, counts: Counts) -> Iterator[tuple[int, str, int, int]]:
    """Yield (layer, what, found, published) for each published count that the catalog reaches."""

    def split(keys: Keys, n: int) -> int:
        return int(audit.map_each("Pivot classes", count_pivot_classes, keys, n, 1000).sum())

    def reached(published: Mapping[int, int]) -> list[tuple[int, int]]:
        return [(n, count) for n, count in published.items() if n in audit.frontier_layers]

    for n in audit.layers:
        for table, name in OBSTRUCTIONS.items():
            if (published := getattr(counts, table)) is not None:
                yield n, name, len(audit.keys(table, n)), published.get(n, 0)
        if count := counts.vertex_minor_pivot_classes.get(n):
            yield (
                n,
                "pivot classes of the excluded vertex-minors",
                split(audit.keys("vertex_minors", n), n),
                count,
            )
    for n, count in reached(counts.frontier):
        yield n, "frontier classes", len(audit.keys("frontier", n)), count
    for n, count in reached(counts.pivot_classes):
        if audit.thorough or len(audit.keys("frontier", n)) <= _MOST_CLASSES_TO_SPLIT:
            yield n, "pivot classes of the frontier", split(audit.keys("frontier", n), n), count
    for n, count in counts.pivot_classes.items():
        if audit.catalog.is_complete(shelf := Shelf("pivot_frontier", n)):
            yield n, "rows of the pivot frontier", audit.catalog.count(shelf), count
    for n, count in reached(counts.thin_classes):
        yield n, "thin classes", int(audit.thin[n].sum()), count
    for n, count in reached(counts.thin_pivot_classes):
        thin = audit.keys("frontier", n)[audit.thin[n]]
        yield n, f"pivot classes of the {len(thin):,} thin classes", split(thin, n), count
    for stored in audit.catalog.stages():
        n = stored.stage.vertices
        for name, value in audit.catalog.counters(stored).items() if n in audit.layers else ():
            if count := counts.counters.get(name, {}).get(n):
                yield n, name.replace("_", " "), value, count


def check_counts(audit: Audit) -> Check:
    check, counts = Check("Published counts"), COUNTS.get(audit.cls.name)
    if counts is None:
        check.compared, check.skipped = f"rwd2 knows none for {audit.cls.name}", True
        return check
    counted = list(_counted(audit, counts))
    for n, what, found, published in counted:
        check.expect(n, what, found, published, "the published count is")
    check.compared = f"{len(counted)} counts against {counts.source}"
    last_of_each_kind = {
        re.sub(r"[\d,]", "", what): (found, what, n) for n, what, found, _ in counted if found
    }
    largest = sorted(last_of_each_kind.values())[-_MOST_COUNTS_TO_SHOW:]
    if largest and not check.faults:
        shown = (f"{found:,} {what} on {n} vertices" for found, what, n in largest)
        check.compared += f", among them {'; '.join(shown)}"
    return check
