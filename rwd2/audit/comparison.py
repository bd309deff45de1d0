"""Comparing two searches of one class, layer by layer and key for key."""

import os

from rwd2.audit.context import BATCH, Audit, absent
from rwd2.audit.outcomes import Check, span
from rwd2.errors import InputError, Setting
from rwd2.search.stages import Shelf
from rwd2.store.catalog import Catalog
from rwd2.store.errors import DamagedError, explained
from rwd2.store.records import read_search
from rwd2.store.searches import require_identity, require_same
from rwd2.store.shelves import Range


def require_comparable(audit: Audit, other: Catalog) -> None:
    """Refuse two files whose comparison would mean nothing."""
    if os.path.samefile(audit.catalog.path, other.path):
        remedy = "Give a second search."
        raise InputError(Setting("against"), f" names {other.path}, the file under test.", remedy=remedy)
    advice = f"It cannot be compared with {audit.catalog.path}."
    require_same(other.path, "class", other.search.class_name, audit.walk.test.cls.name, advice)
    require_identity(other.path, read_search(other.connection)[1], audit.walk.test.cls)


def _compare_shelf(check: Check, catalog: Catalog, other: Catalog, shelf: Shelf) -> int:
    """Compare a shelf a range at a time, and return how many keys this catalog has on it."""
    ranges = list(catalog.ranges(shelf, BATCH)) or [Range("", None, 0)]
    for low, high, _ in ranges:
        ours, theirs = catalog.keys(shelf, low, high), other.keys(shelf, low, high)
        check.fail_on(shelf.vertices, f"in {shelf.table} of {catalog.path} only", absent(ours, theirs))
        check.fail_on(shelf.vertices, f"in {shelf.table} of {other.path} only", absent(theirs, ours))
    return sum(size for _, _, size in ranges)


def check_against(audit: Audit, other: Catalog) -> Check:
    check, catalog = Check(f"Against {other.path}"), audit.catalog
    layers = [n for n in audit.layers if n <= other.complete_to]
    if not layers:
        check.fail(None, "it has no complete layer, so nothing was compared")
        check.compared = "nothing"
        return check
    keys = 0
    for shelf in audit.shelves:
        if shelf.vertices in layers and other.keeps(shelf):
            try:
                with explained(other.path):
                    keys += _compare_shelf(check, catalog, other, shelf)
            except DamagedError as error:
                check.fail(shelf.vertices, f"{other.path} cannot be read: {error.cause}")
    for ours, theirs in zip(catalog.layers(), other.layers(), strict=False):
        for name in ("extensions", "extensions_in_class") if ours.vertices in layers else ():
            what = name.replace("_", " ")
            check.expect(ours.vertices, what, getattr(ours, name), getattr(theirs, name), f"{other.path} has")
    check.compared = (
        f"{keys:,} keys and the counts of extensions on {span(layers)}, "
        f"the {catalog.search.method.name} method against the {other.search.method.name} method"
    )
    if rest := [n for n in audit.layers if n not in layers]:
        check.compared += f"; it does not reach {span(rest)}"
    return check
