import random
from functools import cache
from itertools import combinations

import numpy as np
import pytest

from rwd2.classes.naji import is_circle_graph
from rwd2.classes.recurrences import extensions_of_width_at_most
from rwd2.classes.registry import load_class
from rwd2.errors import InputError
from rwd2.graph.plain import Graph, members
from rwd2.keys.canonical import keys_of
from tests.commands import rwd2
from tests.oracles import all_graphs, extended, from_graph6, has_rank_width_at_most, random_graph, rows_of


def has_linear_rank_width_at_most(graph, k):
    @cache
    def is_prefix(side):
        return not side or (
            graph.cut_rank(side) <= k and any(is_prefix(side ^ (1 << v)) for v in members(side))
        )

    return is_prefix((1 << len(graph)) - 1)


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
    for graph in (Graph.cycle(8), random_graph(rng, 8, 0.3)):
        answers = extensions_of_width_at_most(rows_of(graph), np.arange(256), 2, kind != "rank-width")
        assert answers.tolist() == [ORACLES[kind](extended(graph, n), 2) for n in range(256)]
    rows, sets = rows_of(Graph.cycle(13)), np.arange(1 << 13)  # more than one batch
    answers = extensions_of_width_at_most(rows, sets, 2, kind != "rank-width")
    assert (
        answers[::-1].tolist()
        == extensions_of_width_at_most(rows, sets[::-1], 2, kind != "rank-width").tolist()
    )


@pytest.mark.parametrize(("k", "order"), [(1, 6), (2, 9), (3, 12), (4, 15)])
def test_the_greedy_shortcut_for_few_graphs_agrees_with_the_table(k, order):
    rng = random.Random(k)
    for density in (0.15, 0.25, 0.5) * 3:
        rows = rows_of(random_graph(rng, order, density))
        sets = np.array([rng.getrandbits(order) for _ in range(200)])
        one_by_one = [extensions_of_width_at_most(rows, sets[i : i + 1], k, False)[0] for i in range(10)]
        assert one_by_one == extensions_of_width_at_most(rows, sets, k, False)[:10].tolist()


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
    drawn = set(keys_of(np.array([Graph.from_edges(6, edges).rows for edges in crossings]), pivot=True))
    for graph in all_graphs(6):
        assert is_circle_graph(rows_of(graph)) == (keys_of(rows_of(graph)[None], pivot=True)[0] in drawn)
    assert is_circle_graph(rows_of(Graph.cycle(22)))
    assert not is_circle_graph(rows_of(from_graph6("IheA@GUAo")))  # Petersen


@pytest.mark.parametrize("name", ["rank-width-0", "rank-width-K", "rank-width-10", "Circle", ""])
def test_an_unknown_class_is_refused_with_the_choices(name):
    with pytest.raises(InputError, match="linear-rank-width-K"):
        load_class(name)


def test_the_classes_command_lists_classes_that_load():
    names = [line.split()[0].replace("-K", "-3") for line in rwd2("classes").stdout.splitlines()[:-1]]
    assert [load_class(name).name for name in names] == [
        "rank-width-3",
        "linear-rank-width-3",
        "circle",
        "all",
    ]
