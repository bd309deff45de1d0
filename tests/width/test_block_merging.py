import random
from collections import Counter
from itertools import combinations

import numpy as np
import pytest

from rwd2.audit.recurrences import has_rank_width_at_most
from rwd2.graph.plain import Graph, members
from rwd2.published.lists import excluded_pivot_minors
from rwd2.width.block_merging import has_rank_width_at_most_two, merge_blocks
from tests import oracles
from tests.oracles import all_graphs, extended, from_graph6, random_graph, rows_of


def relabelled(rng, graph):
    return Graph.from_rows(graph.induced(rng.sample(range(len(graph)), len(graph))).rows)


def glued(rng, order, full=0.9):
    """A random graph of rank-width at most two: each side of a random tree sees the rest through two bits."""
    sides = [{v: 1} for v in range(order)]
    edges = []
    while len(sides) > 1:
        left, right = (sides.pop(rng.randrange(len(sides))) for _ in range(2))
        form = (0, a := rng.randrange(1, 4), b := rng.randrange(4), a ^ b)
        edges += [(v, w) for v in left for w in right if (form[left[v]] & right[w]).bit_count() % 2]
        merged = {}
        for side in (left, right):
            a, b = rng.sample(range(1, 4), 2) if rng.random() < full else rng.choices(range(4), k=2)
            merged |= {v: (0, a, b, a ^ b)[colour] for v, colour in side.items()}
        sides.append(merged)
    return Graph.from_edges(order, edges)


def grown(rng, order):
    """A random prime graph of rank-width two, grown from C5 a vertex at a time."""
    graph = Graph.cycle(5)
    while len(graph) < order:
        neighbours = rng.randrange(1 << len(graph))
        twin = any((neighbours & ~(1 << v)) == row for v, row in enumerate(graph.rows))
        child = np.array(
            [r | (((neighbours >> v) & 1) << len(graph)) for v, r in enumerate(graph.rows)] + [neighbours]
        )
        if neighbours.bit_count() > 1 and not twin and has_rank_width_at_most(child, 2):
            graph = Graph.from_rows(child)
    return graph


def replay(graph):
    """Check each merge against the paper's rules, in their order. Return the rules used."""
    merges = np.zeros(len(graph), np.int64)
    count = merge_blocks(rows_of(graph), merges)
    blocks = [1 << v for v in range(len(graph))]
    rules = []
    for family in filter(None, merges.tolist()):
        component = next(part for part in graph.components() if part & family)
        present = [block for block in blocks if block & component]
        singles = [block for block in present if graph.cut_rank(block) == 1]
        joined = [block for block in present if block & family]
        shape = "".join(sorted("S" if block in singles else "D" for block in joined))
        assert graph.cut_rank(sum(joined)) <= (1 if shape == "SS" else 2)
        if len(joined) > 2:
            for a, b in combinations(present, 2):
                assert graph.cut_rank(a | b) > (1 if a in singles and b in singles else 2)
        if shape in ("DSSS", "SSSSS", "SSSSSS"):
            assert all(graph.cut_rank(sum(four)) > 2 for four in combinations(singles, 4))
        rules.append(shape)
        blocks = [block for block in blocks if block not in joined] + [sum(joined)]
    if count >= 0:
        assert count == len(rules)
        assert all(sum(graph.cut_rank(b) for b in blocks if b & part) <= 6 for part in graph.components())
    return rules


@pytest.mark.parametrize("order", range(8))
def test_all_small_graphs(order):
    for graph in all_graphs(order):
        assert has_rank_width_at_most_two(rows_of(graph)) == oracles.has_rank_width_at_most(graph, 2)


def test_seeded_graphs_meet_both_answers_and_every_rule():
    rng = random.Random(1)
    answers, rules = Counter(), Counter()
    for i in range(1500):
        order = 8 + i % 6
        parent = grown(rng, order - 1) if i % 5 < 3 else glued(rng, order - 1)
        for graph in (
            parent,
            extended(parent, rng.randrange(1 << (order - 1))),
            extended(parent, rng.choice(parent.rows) ^ rng.choice(parent.rows)),
            random_graph(rng, order, rng.choice([0.15, 0.25, 0.5])),
        ):
            graph = relabelled(rng, graph)
            answer = has_rank_width_at_most_two(rows_of(graph))
            assert answer == has_rank_width_at_most(rows_of(graph), 2), graph
            answers[answer] += 1
            rules.update(replay(graph))
    assert min(answers[True], answers[False]) > 1000
    assert set(rules) == {"SS", "DS", "DD", "DSS", "SSSS", "DSSS", "SSSSS", "SSSSSS"}


def test_a_path_module_is_merged_before_any_fifth_vertex_joins_it():
    """Four vertices that induce a path and share their other neighbours match row 4 with any fifth vertex."""
    rng = random.Random(2)
    for _ in range(300):
        host = grown(rng, 10)
        v = rng.randrange(10)
        module = [(v, 10), (10, 11), (11, 12)] + [(w, u) for w in members(host.rows[v]) for u in (10, 11, 12)]
        graph = relabelled(rng, Graph.from_edges(13, host.edges() + module))
        assert has_rank_width_at_most(rows_of(graph), 2)
        assert has_rank_width_at_most_two(rows_of(graph))
        replay(graph)


def test_published_obstructions_are_out_and_their_deletions_in():
    for published in excluded_pivot_minors():
        graph = from_graph6(published.graph6)
        assert not has_rank_width_at_most_two(rows_of(graph))
        assert all(has_rank_width_at_most_two(rows_of(graph.delete(v))) for v in range(len(graph)))


def test_62_vertices():
    rng = random.Random(3)
    obstruction = from_graph6(excluded_pivot_minors()[0].graph6)
    assert has_rank_width_at_most_two(rows_of(Graph.cycle(62)))
    for _ in range(40):
        assert has_rank_width_at_most_two(rows_of(glued(rng, 62)))
        shifted = [(v + 54, w + 54) for v, w in obstruction.edges()]
        links = [(rng.randrange(54), rng.randrange(54, 62)) for _ in range(rng.randrange(3))]
        graph = Graph.from_edges(62, glued(rng, 54).edges() + shifted + links)
        assert not has_rank_width_at_most_two(rows_of(relabelled(rng, graph)))
