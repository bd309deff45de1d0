import random
from functools import cache
from itertools import combinations

import numpy as np
import pytest

from rwd2.graph.plain import Graph
from rwd2.search.extensions import extensions
from rwd2.search.sieve.good_sets import good_extensions, survey
from rwd2.search.tripod.legs import survey_tripods, tripod_extensions
from tests.oracles import rows_of, scrambled
from tests.search.frontiers import frontier


@cache
def sets_of(order, size):
    return np.array([sum(1 << v for v in side) for side in combinations(range(order), size)])


def is_tripod(rows):
    """Whether three legs partition the vertices, for a graph on 11 vertices or more."""
    low = {}
    for size in range(1, 6):
        sides = sets_of(len(rows), size)
        cut = [np.where((sides >> v) & 1, row & ~sides, 0) for v, row in enumerate(rows)]
        for _ in range(2):  # two steps of elimination
            pivot = np.max(cut, axis=0)
            cut = np.minimum(cut, cut ^ pivot)
        low[size] = sides[~cut.any(axis=0)].tolist()
    legs = {*low[1], *low[2], *low[3], *low[4]}
    legs |= {five for five in low[5] if any(part & five == part for part in low[3] + low[4])}
    large = [leg for leg in legs if 3 * leg.bit_count() >= len(rows)]
    return any(not a & b and 2 ** len(rows) - 1 - a - b in legs for a in large for b in legs)


def random_tripod(rng, order):
    rows = rng.choice(frontier(10))
    while len(rows) < order:
        rows = rng.choice(extensions(rows, tripod_extensions(rows)))
    return rows_of(scrambled(rng, Graph.from_rows(rows)))


@pytest.mark.parametrize("order", range(10, 16))
def test_the_listed_extensions_are_the_tripods_of_the_definition(order):
    rng = random.Random(order)
    parents = np.array([random_tripod(rng, order) for _ in range(6 if order == 11 else 2)])
    counts, thin = survey_tripods(parents)
    assert thin.tolist() == survey(parents)[1].tolist()
    for rows, count in zip(parents, counts, strict=True):
        assert is_tripod(rows)
        expected = [child[-1] for child in extensions(rows, good_extensions(rows)) if is_tripod(child)]
        assert tripod_extensions(rows).tolist() == expected
        assert count == len(expected)
    assert counts.any() == (order < 15)


def test_a_lone_vertex_is_a_leg_that_can_be_joined():
    """On 11 vertices a parent may have no legs but of one, five and five vertices."""
    parents = frontier(11)
    counts, good = survey_tripods(parents)[0], survey(parents)[0]
    for rows in parents[np.argsort(counts / good)[:4]]:
        expected = [child[-1] for child in extensions(rows, good_extensions(rows)) if is_tripod(child)]
        assert tripod_extensions(rows).tolist() == expected != []
