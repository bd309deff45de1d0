"""Checks that each obstruction is one, and that no two are equivalent."""

import hashlib
from functools import partial

import numpy as np
from numpy.typing import NDArray

from rwd2.audit.context import OBSTRUCTIONS, Audit
from rwd2.audit.membership import Membership
from rwd2.audit.outcomes import Check, share
from rwd2.graph.arrays import Graphs, Keys
from rwd2.keys.adaptive import paper_keys
from rwd2.keys.canonical import keys_of
from rwd2.keys.nauty import first_of_each
from rwd2.search.stages import Table

_JUDGED, _KEYED = 5000, 100_000
"""How many obstructions of a layer go through the membership test, and through both keys."""


def repeats(keys: Keys, classes: Graphs) -> Keys:
    """Return the keys whose class, as the paper's key gives it, is that of an earlier one."""
    return np.delete(keys, first_of_each(classes))


def _judge(test: Membership, pivot: bool, graphs: Graphs) -> NDArray[np.bool_]:
    verdicts = [(test.contains(rows), test.reductions_are_inside(rows, pivot)) for rows in graphs]
    return np.array(verdicts, np.bool_).reshape(-1, 2)


def _both_keys(pivot: bool, graphs: Graphs) -> tuple[Keys, Graphs]:
    """Return each graph's key, and 128 bits of a digest of the paper's key."""
    digests = (
        hashlib.blake2s(key, digest_size=16).digest() for key in map(bytes, paper_keys(graphs, pivot).keys)
    )
    return keys_of(graphs, pivot), np.frombuffer(b"".join(digests), np.int64).reshape(-1, 2)


def check_obstructions(audit: Audit, table: Table) -> Check:
    check, pivot = Check(OBSTRUCTIONS[table].capitalize()), table == "pivot_minors"
    judged = keyed = total = 0
    for n in audit.layers:
        keys, count = audit.sample_keys(table, n, _KEYED)
        picked = keys[audit.sample(len(keys), _JUDGED, "judged", table, n)]
        judged, keyed, total = judged + len(picked), keyed + len(keys), total + count
        judge = partial(_judge, audit.membership, pivot)
        inside, minimal = audit.map_each(check.name, judge, picked, n, 100).T
        check.fail_on(n, "in the class", picked[inside])
        check.fail_on(n, "not minimal", picked[~minimal])
        batches = audit.map_graphs(check.name, partial(_both_keys, pivot), keys, n, 2000)
        canonical, classes = map(np.concatenate, zip(*batches, strict=True))
        check.fail_on(n, "not the key of its class", keys[canonical != keys])
        check.fail_on(n, "equivalent to another one", repeats(keys, classes))
    among = "" if keyed == total else f" in a sample of {keyed:,}"
    check.compared = (
        f"{share(judged, total, 'graphs')} are outside the class and minimal, by {audit.membership.method}; "
        f"no two{among} are equivalent, by the paper's key"
    )
    if not total:
        check.compared, check.skipped = "the catalog has none", True
    return check
