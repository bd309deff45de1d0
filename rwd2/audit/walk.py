"""Which graphs a search walks through, said again for the checks."""

import math
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from numpy.typing import NDArray

from rwd2.audit.chain import count_parents
from rwd2.audit.definitions import neighbourhoods_on_chain
from rwd2.audit.membership import Membership, Tripods, membership_of
from rwd2.audit.tripods import is_tripod
from rwd2.classes.model import Chain, GraphClass
from rwd2.graph.arrays import Graphs, Masks, Rows
from rwd2.graph.plain import Graph
from rwd2.search.model import Method
from rwd2.search.paper.plan import PAPER
from rwd2.search.sieve.good_sets import good_extensions, survey
from rwd2.search.tripod.legs import survey_tripods, tripod_extensions
from rwd2.search.tripod.plan import TRIPOD


@dataclass(frozen=True)
class Walk:
    """The frontier is every class on the chain that is in the graph class."""

    test: Membership
    second_key: ClassVar[tuple[str, ...]] = ()
    """What the search shares with the checks that use the paper's key or walk orbits."""
    whole_to: ClassVar[float] = math.inf
    """The last layer on which the frontier is all of the class that is on the chain."""
    rests_on: ClassVar[tuple[str, ...]] = ()

    @property
    def chain(self) -> Chain:
        return self.test.cls.chain

    @property
    def members(self) -> Membership:
        """The independent test of whether a graph on the chain belongs to the frontier."""
        return self.test

    def orphans(self, n: int) -> Graphs:
        """Return the graph on n vertices, if any, that the chain theorems leave without a parent."""
        rows = [Graph.cycle(n).rows] if self.chain == "prime" else [[0]] * (n == 1)
        return np.array(rows, np.int64).reshape(-1, n)

    def neighbourhoods(self, rows: Rows) -> Masks:
        return neighbourhoods_on_chain(rows, self.chain)

    def count_extensions(self, graphs: Graphs) -> Masks:
        """Return how many extensions of each graph are on the chain. All graphs have as many."""
        return np.full(len(graphs), len(self.neighbourhoods(graphs[0])) if len(graphs) else 0)

    def count_parents(self, graphs: Graphs) -> Masks:
        """Return p(G) for each graph, or −1 if it is off the chain."""
        return count_parents(graphs, self.chain)

    def holds(self, graphs: Graphs) -> NDArray[np.bool_]:
        """Return which graphs on the chain belong to the frontier, by the quickest test."""
        return np.array([self.test.cls.holds(rows) for rows in graphs], np.bool_)

    def count_children(self, graphs: Graphs) -> tuple[Masks, NDArray[np.bool_]]:
        """Return for each member how many of its extensions are in the frontier, and whether it is thin."""
        if self.test.has_sieve:
            return survey(graphs)
        inside = (self.test.of_extensions(rows, self.neighbourhoods(rows)) for rows in graphs)
        return np.fromiter(map(np.count_nonzero, inside), np.int64), np.zeros(len(graphs), np.bool_)

    def children(self, rows: Rows, inside: Masks) -> Masks:
        """Return those of a parent's extensions in the class that belong to the frontier."""
        return inside

    def sieved(self, rows: Rows) -> Masks:
        """Return what the search's sieve gives for `children`."""
        return good_extensions(rows)

    @property
    def counts_with(self) -> tuple[str, ...]:
        """What `count_children` shares with the search."""
        return ("sieve",) if self.test.has_sieve else self.test.shares

    def parents_at_a_time(self, n: int) -> int:
        """Return for how many parents on n vertices `count_children` takes about half a second."""
        return 4000 if self.test.has_sieve else max((2**19 if self.test.tabulates else 2**14) >> n, 1)


class _OfTripods(Walk):
    """The frontier is the prime tripods. The class is still rank-width two, which holds them all."""

    whole_to = 11
    rests_on = ("Lemmas 6 and 9 of docs/method.md, by which the tripods are enough",)

    @property
    def members(self) -> Membership:
        return Tripods(self.test.cls)

    def holds(self, graphs: Graphs) -> NDArray[np.bool_]:
        return np.array([is_tripod(rows) for rows in graphs], np.bool_)

    def count_children(self, graphs: Graphs) -> tuple[Masks, NDArray[np.bool_]]:
        return survey_tripods(graphs)

    def children(self, rows: Rows, inside: Masks) -> Masks:
        return inside[self.members.of_extensions(rows, inside)]

    def sieved(self, rows: Rows) -> Masks:
        return tripod_extensions(rows)


class _ByThePaper(Walk):
    second_key = ("paper's key",)


_WALKS: dict[Method, type[Walk]] = {TRIPOD: _OfTripods, PAPER: _ByThePaper}


def walk_of(method: Method, cls: GraphClass) -> Walk:
    return _WALKS.get(method, Walk)(membership_of(cls))
