"""Checks of every frontier row: that it belongs there, and that none is missing (Lemma 8, docs/method.md).

These use the search's kernels for keys, group orders, membership and, for rank-width two, the sieve.
`rwd2.audit.samples` audits those kernels.
"""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rwd2.audit.chain import count_parents
from rwd2.audit.context import Audit
from rwd2.audit.definitions import neighbourhoods_on_chain
from rwd2.audit.membership import Membership
from rwd2.audit.outcomes import Check, share, span
from rwd2.classes.model import GraphClass
from rwd2.errors import LimitError
from rwd2.graph.arrays import Graphs, Keys, Masks
from rwd2.graph.plain import Graph
from rwd2.keys.canonical import canonical_form, keys_and_orders, keys_of
from rwd2.search.sieve.good_sets import survey


def group_orders(graphs: Graphs, pivot: bool = False) -> tuple[Keys, NDArray[Any]]:
    """Return the search's key and group order of each graph, however large the group."""
    try:
        return keys_and_orders(graphs, pivot)
    except LimitError:
        orders = [canonical_form(Graph.from_rows(rows), pivot).group_order for rows in graphs]
        return keys_of(graphs, pivot), np.array(orders, object)


def count_children(test: Membership, parents: Graphs) -> Masks:
    """Return g(H): the number of prime, or connected, extensions of each parent that are in the class."""
    inside = (test.of_extensions(rows, neighbourhoods_on_chain(rows, test.cls.chain)) for rows in parents)
    return np.array([np.count_nonzero(answers) for answers in inside], np.int64)


def _examine(cls: GraphClass, graphs: Graphs) -> tuple[NDArray[Any], ...]:
    inside = np.array([cls.holds(rows) for rows in graphs], np.bool_)
    return *group_orders(graphs), count_parents(graphs, cls.chain), inside


def _mass(counts: Masks, orders: NDArray[Any]) -> Fraction:
    return sum(
        (Fraction(int(counts[orders == order].sum()), order) for order in set(orders.tolist())), Fraction()
    )


class Frontiers:
    """Three checks, each of which uses what the one before has computed."""

    def __init__(self, audit: Audit) -> None:
        self.audit = audit
        self.orders: dict[int, NDArray[Any]] = {}
        self.parents: dict[int, Masks] = {}
        self.children: dict[int, Masks] = {}

    def checks(self) -> Iterator[Check]:
        yield self._rows()
        yield self._lemma_8()
        yield self._counters()

    def _rows(self) -> Check:
        audit, check = self.audit, Check("Frontier")
        for n in audit.frontier_layers:
            keys = audit.keys("frontier", n)
            batches = audit.map_graphs("Frontier", partial(_examine, audit.cls), keys, n, 4000)
            canonical, self.orders[n], self.parents[n], inside = map(
                np.concatenate, zip(*batches, strict=True)
            )
            check.fail_on(n, "not the key of its class", keys[canonical != keys])
            check.fail_on(n, f"not {audit.cls.chain}", keys[self.parents[n] < 0])
            check.fail_on(n, "not in the class", keys[~inside])
            if not (inside.all() and (self.parents[n] >= 0).all()):
                audit.unsound.add(n)
            if audit.membership.has_sieve:
                self._sieve(keys, n)
        check.compared = (
            f"all {sum(map(len, self.orders.values())):,} rows are {audit.cls.chain}, in the class and "
            "canonical, so no class is stored twice (the search's kernels)"
        )
        return check

    def _sieve(self, keys: Keys, n: int) -> None:
        """For rank-width two, find g(H) and the thin rows of a whole frontier."""
        if n in self.audit.unsound:
            self.audit.thin[n] = np.zeros(len(keys), np.bool_)
            return
        batches = self.audit.map_graphs("Extensions", survey, keys, n, 20_000)
        self.children[n], self.audit.thin[n] = map(np.concatenate, zip(*batches, strict=True))

    def _count_children(self, keys: Keys, n: int) -> Masks:
        size = max((2**19 if self.audit.membership.tabulates else 2**14) >> n, 1)
        return self.audit.map_each(
            "Extensions", partial(count_children, self.audit.membership), keys, n, size
        )

    def _lemma_8(self) -> Check:
        audit, check = self.audit, Check("Lemma 8")
        first = audit.layers[0]
        seed = np.array([Graph.cycle(5).rows if audit.cls.chain == "prime" else [0]], np.int64)
        expected = keys_of(seed).tolist() if audit.membership.contains(seed[0]) else []
        if audit.keys("frontier", first).tolist() != expected:
            check.fail(first, "the first frontier is wrong: it is C5, or K1 on the connected chain")
        for n in audit.frontier_layers[1:]:
            if n - 1 in audit.unsound:
                check.fail(n - 1, f"the sum over the frontier has no meaning, so layer {n} is not shown")
                continue
            if n - 1 not in self.children:
                self.children[n - 1] = self._count_children(audit.keys("frontier", n - 1), n - 1)
            below, above = (
                _mass(self.children[n - 1], self.orders[n - 1]),
                _mass(self.parents[n], self.orders[n]),
            )
            if below != above:
                check.fail(
                    n, f"its frontier weighs {above}, but the extensions of layer {n - 1} weigh {below}"
                )
        check.compared = (
            f"no class is missing on {span(audit.frontier_layers)}: the sums of g(H)/|Aut H| and "
            "p(G)/|Aut G| agree in exact fractions (docs/method.md; the search's kernels)"
        )
        return check

    def _counters(self) -> Check:
        """Check all chunks of a layer whose parents' children are already counted, and else a sample."""
        audit, check = self.audit, Check("Counters")
        done = total = 0
        for stored in audit.catalog.stages():
            n = stored.stage.vertices
            if n not in audit.layers or stored.stage.task not in audit.catalog.search.method.counting_tasks:
                continue
            chunks, parents = audit.catalog.chunks(stored), audit.keys("frontier", n - 1)
            each = 2 ** (n - 1) - 1 - (3 * (n - 1) if audit.cls.chain == "prime" else 0)
            ranges = [np.arange(*_bounds(parents, chunk.low, chunk.high)) for chunk in chunks]
            for chunk, rows in zip(chunks, ranges, strict=True):
                found = chunk.counters.get("extensions", 0)
                check.expect(
                    n, f"extensions of chunk {chunk.id}", found, each * len(rows), "its parents have"
                )
            total += len(chunks)
            if not chunks or n - 1 in audit.unsound:
                continue
            if n - 1 in self.children:
                picked, counts = np.arange(len(chunks)), self.children[n - 1]
            else:
                budget = (2**24 if audit.membership.tabulates else 2**19) >> n
                picked = audit.sample(
                    len(chunks), max(len(chunks) * budget // max(len(parents), 1), 1), "g", n
                )
                rows = np.concatenate([ranges[i] for i in picked])
                counts = np.zeros(len(parents), np.int64)
                counts[rows] = self._count_children(parents[rows], n - 1)
            done += len(picked)
            for i in picked:
                found, what = chunks[i].counters.get("extensions_in_class", 0), f"chunk {chunks[i].id}"
                check.expect(
                    n, f"extensions in the class in {what}", found, int(counts[ranges[i]].sum()), "there are"
                )
        check.compared = (
            f"the extensions of {total:,} chunks; those in the class in {share(done, total, 'chunks')}"
        )
        return check


def _bounds(keys: Keys, low: str, high: str | None) -> tuple[int, int]:
    """Return where the range low <= key < high starts and ends in a sorted array."""
    end = len(keys) if high is None else int(np.searchsorted(keys, high.encode()))
    return int(np.searchsorted(keys, low.encode())), end
