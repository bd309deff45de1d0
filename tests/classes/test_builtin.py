import random
from contextlib import suppress
from functools import cache
from itertools import combinations, product

import numpy as np
import pytest

from rwd2.api.classes import forbidding
from rwd2.classes.extensions import Extensions
from rwd2.classes.registry import FAMILIES, load_class
from rwd2.errors import InputError, LimitError
from rwd2.graph.arrays import X, Y, Z
from rwd2.graph.plain import Graph, members
from rwd2.keys.canonical import keys_of
from rwd2.search.extensions import reduction
from tests.cli.running import run
from tests.oracles import all_graphs, extended, from_graph6, has_rank_width_at_most, random_graph, rows_of
from tests.search.frontiers import search


def extensions_of(graph, sets):
    return Extensions(rows_of(graph)[None], np.array([0, len(sets)]), np.array(sets))


def has_linear_rank_width_at_most(graph, k):
    @cache
    def is_prefix(side):
        return not side or (
            graph.cut_rank(side) <= k and any(is_prefix(side ^ (1 << v)) for v in members(side))
        )

    return is_prefix((1 << len(graph)) - 1)


def partitions(side):
    if not side:
        yield []
        return
    for part in range(1, side + 1):
        if (part & side) == part and part & side & -side:
            yield from ([part, *rest] for rest in partitions(side ^ part))


def has_rank_depth_at_most(graph, k):
    @cache
    def hangs(side, height):
        return side.bit_count() < 2 or any(
            all(hangs(part, height - 1) for part in parts)
            and all(graph.cut_rank(sum(some)) <= k for some in product(*((0, part) for part in parts)))
            for parts in (partitions(side) if height else ())
        )

    return hangs((1 << len(graph)) - 1, k)


@pytest.mark.parametrize(("k", "order"), [(1, 4), (2, 8)])
def test_rank_depth_equals_its_definition(k, order):
    """The graphs on either side of the class's border are the hardest."""
    shelves, _ = search(f"rank-depth-{k}", order)
    keys = shelves["vertex_minors", order][:4] + shelves["frontier", order][::12]
    graphs = [from_graph6(key.decode()) for key in keys]
    answers = load_class(f"rank-depth-{k}").members(np.array([graph.rows for graph in graphs])).tolist()
    assert answers == [has_rank_depth_at_most(graph, k) for graph in graphs]
    assert set(answers) == {True, False}


ORACLES = {"rank-width": has_rank_width_at_most, "linear-rank-width": has_linear_rank_width_at_most}


@pytest.mark.parametrize("kind", ORACLES)
@pytest.mark.parametrize("k", [1, 2, 3])
def test_width_tests_equal_the_recurrences(kind, k):
    rng = random.Random(k)
    graphs = [graph for n in range(7) for graph in all_graphs(n)]
    graphs += [random_graph(rng, n, rng.uniform(0.15, 0.5)) for n in range(7, 11) for _ in range(12)]
    graphs += [random_graph(rng, 13) for _ in range(3)]
    answers = [load_class(f"{kind}-{k}").holds(rows_of(graph)) for graph in graphs]
    assert answers == [ORACLES[kind](graph, k) for graph in graphs]
    assert set(answers) == {True, False}


@pytest.mark.parametrize("kind", ORACLES)
def test_many_extensions_at_once_equal_each_alone(kind):
    rng = random.Random(1)
    cls = load_class(f"{kind}-2")
    for graph in (Graph.cycle(8), random_graph(rng, 8, 0.3)):
        answers = cls.inside(extensions_of(graph, range(256)))
        assert answers.tolist() == [ORACLES[kind](extended(graph, n), 2) for n in range(256)]


@pytest.mark.parametrize("kind", ORACLES)
@pytest.mark.parametrize(("k", "order"), [(1, 6), (2, 9), (2, 13), (3, 12), (4, 15)])
def test_the_test_of_one_graph_agrees_with_the_table(kind, k, order):
    rng, cls = random.Random(k), load_class(f"{kind}-{k}")
    for density in (0.1, 0.15, 0.25, 0.5):
        sets = [rng.getrandbits(order) & rng.getrandbits(order) for _ in range(4200)]  # more than one line
        batch = extensions_of(random_graph(rng, order, density), sets)
        assert (cls.inside(batch)[::200] == cls.members(batch.graphs()[::200])).all()


def test_a_reduction_of_an_extension_extends_the_reduction():
    for graph, v, symbol in product(all_graphs(4), range(4), (X, Y, Z)):
        batch = extensions_of(graph, range(16))
        expected = [reduction(rows, v, symbol).tolist() for rows in batch.graphs()]
        assert batch.reduced(v, symbol).graphs().tolist() == expected


def test_regular_matroids_are_those_without_a_fano_minor():
    rng = random.Random(0)
    fano = Graph.from_edges(7, [(0, 3), (1, 3), (0, 4), (2, 4), (1, 5), (2, 5), (0, 6), (1, 6), (2, 6)])
    tutte = load_class(["binary", forbidding([fano], pivot=True)])
    for order in (7, 9, 11):
        sides = [rng.getrandbits(order) for _ in range(300)]
        pairs = list(combinations(range(order), 2))
        edges = [
            [(v, w) for v, w in pairs if ((side >> v) ^ (side >> w)) & rng.getrandbits(1)] for side in sides
        ]
        graphs = np.array([Graph.from_edges(order, each).rows for each in [*edges, pairs]])
        assert (load_class("regular").members(graphs) == tutte.members(graphs)).all()


@pytest.mark.parametrize("family", FAMILIES)
def test_every_class_takes_the_smallest_graphs_and_refuses_or_decides_a_large_one(family):
    cls = load_class(family.pattern.replace("K", "1"))
    assert all(cls.members(np.zeros((2, order), np.int64)).all() for order in range(3))
    assert cls.members(np.zeros((0, 9), np.int64)).shape == (0,)
    with suppress(LimitError):
        assert cls.holds(np.zeros(40, np.int64))


def chord_diagrams(points):
    if not points:
        yield []
    for i in range(1, len(points)):
        for rest in chord_diagrams(points[1:i] + points[i + 1 :]):
            yield [(points[0], points[i]), *rest]


def test_circle_graphs_are_those_of_chord_diagrams():
    crossings = [
        [(i, j) for i, j in combinations(range(6), 2) if chords[j][0] < chords[i][1] < chords[j][1]]
        for chords in chord_diagrams(list(range(12)))
    ]
    circle = load_class("circle")
    drawn = set(keys_of(np.array([Graph.from_edges(6, edges).rows for edges in crossings]), pivot=True))
    for graph in all_graphs(6):
        assert circle.holds(rows_of(graph)) == (keys_of(rows_of(graph)[None], pivot=True)[0] in drawn)
    assert circle.holds(rows_of(Graph.cycle(22)))
    assert not circle.holds(rows_of(from_graph6("IheA@GUAo")))  # Petersen


@pytest.mark.parametrize("name", ["rank-width-0", "rank-width-K", "rank-width-10", "Circle", ""])
def test_an_unknown_class_is_refused_with_the_choices(name):
    with pytest.raises(InputError, match="linear-rank-width-K"):
        load_class(name)


def test_the_classes_command_lists_classes_that_load():
    names = [line.split()[0].replace("-K", "-3") for line in run("classes")[:-1]]
    assert [load_class(name).name for name in names] == names
    assert len(names) == len(FAMILIES)
