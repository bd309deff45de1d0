"""What the checks of one catalog share."""

import random
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rwd2.audit.membership import Membership, membership_of
from rwd2.audit.parallel import Crew
from rwd2.classes.model import GraphClass
from rwd2.formats.packed import decode
from rwd2.graph.arrays import Graphs, Keys
from rwd2.search.stages import Shelf, Table
from rwd2.store import evidence
from rwd2.store.catalog import Catalog

BATCH = 200_000
"""How many keys are read at a time."""

OBSTRUCTIONS: dict[Table, str] = {
    "vertex_minors": "excluded vertex-minors",
    "pivot_minors": "excluded pivot-minors",
}


@dataclass
class Audit:
    """A catalog under examination. Only its complete layers are looked at."""

    catalog: Catalog
    cls: GraphClass
    thorough: bool
    seed: int
    crew: Crew
    unsound: set[int] = field(default_factory=set)
    """The layers whose frontier has a row that does not belong there. The sieve must not be given those."""
    _keys: dict[Shelf, Keys] = field(default_factory=dict)
    thin: dict[int, NDArray[np.bool_]] = field(default_factory=dict)
    """For rank-width two: which rows of each frontier are thin, once `Frontiers` has run."""

    @cached_property
    def layers(self) -> range:
        return range(self.catalog.search.first_layer, self.catalog.complete_to + 1)

    @cached_property
    def frontier_layers(self) -> list[int]:
        return [n for n in self.layers if self.catalog.search.keeps_frontier(n)]

    @cached_property
    def membership(self) -> Membership:
        return membership_of(self.cls)

    def keys(self, table: Table, n: int) -> Keys:
        """Return the sorted keys of a shelf, and keep them. The pivot-minors may be too many for this."""
        shelf = Shelf(table, n)
        if shelf not in self._keys:
            self._keys[shelf] = np.concatenate([np.empty(0, "S1"), *self.catalog.batches(shelf, BATCH)])
        return self._keys[shelf]

    def sample(self, population: int, size: int, *purpose: object) -> NDArray[np.intp]:
        """Return the sorted positions of a seeded sample, or of everything if the audit is thorough."""
        if self.thorough or population <= size:
            return np.arange(population)
        return np.sort(random.Random(repr((self.seed, purpose))).sample(range(population), size))

    def sample_keys(self, table: Table, n: int, size: int) -> tuple[Keys, int]:
        """Return a sample of a shelf, without holding all of it, and the number of its keys."""
        total = self.catalog.count(Shelf(table, n))
        places, picked = self.sample(total, size, table, n), [np.empty(0, "S1")]
        for keys in self.catalog.batches(Shelf(table, n), BATCH):
            here = int(np.searchsorted(places, len(keys)))
            picked.append(keys[places[:here]])
            places = places[here:] - len(keys)
        return np.concatenate(picked), total

    def not_stored(self, keys: Keys, table: Table, n: int) -> list[bytes]:
        return evidence.not_stored(self.catalog.connection, Shelf(table, n), keys)

    def map_graphs(
        self, label: str, function: Callable[[Graphs], Any], keys: Keys, n: int, size: int
    ) -> list[Any]:
        """Call a function, on all cores, with batches of `size` graphs: at least one batch, perhaps empty."""
        batches = [keys[i : i + size] for i in range(0, len(keys) or 1, size)]
        graphs = (decode(batch, n) for batch in batches)
        return list(self.crew.map(f"{label}, layer {n}", function, graphs, len(batches)))

    def map_each(
        self, label: str, function: Callable[[Graphs], Any], keys: Keys, n: int, size: int
    ) -> NDArray[Any]:
        """Like `map_graphs`, for a function that gives a value for each graph. Return them in one array."""
        return np.concatenate(self.map_graphs(label, function, keys, n, size))


def absent(keys: Keys, shelf: Keys) -> Keys:
    """Return the keys that a sorted array lacks."""
    return keys[np.searchsorted(shelf, keys, "left") == np.searchsorted(shelf, keys, "right")]
