import random

import networkx as nx
import pytest

from rwd2.api.width import linear_layout, linear_rank_width
from rwd2.certificates import wide
from rwd2.deadline import Deadline
from rwd2.errors import UnfinishedError
from rwd2.graph.plain import Graph
from rwd2.width import prefixes
from tests.narrow_graphs import assert_decomposes, linear_width, of_width_at_most, union
from tests.oracles import from_networkx, random_graph


def laid_out(graph, **options):
    layout = linear_layout(graph, **options)
    assert_decomposes(layout)
    assert sorted(layout.order) == list(graph.labels)
    sides = [sum(1 << v for v in layout.order[:size]) for size in range(len(graph) + 1)]
    assert max(map(graph.cut_rank, sides)) == layout.width
    return layout


def test_is_the_recurrence():
    rng = random.Random(0)
    for _ in range(100):
        graph = random_graph(rng, rng.randrange(11), rng.choice([0.15, 0.3, 0.5]))
        layout = laid_out(graph)
        assert layout.lower == layout.width == linear_width(graph)


def test_agrees_with_the_checker_on_larger_graphs():
    rng = random.Random(1)
    for _ in range(30):
        graph = of_width_at_most(rng, rng.randrange(14, 20), rng.randrange(2, 7))
        layout = laid_out(graph)
        assert layout.exact
        assert wide.is_wider_in_line(graph.rows, layout.width - 1)


@pytest.mark.parametrize(
    ("graph", "width"),
    [
        (nx.path_graph(200), 1),
        (nx.cycle_graph(90), 2),
        (nx.complete_graph(70), 1),
        (nx.balanced_tree(3, 3), 3),
    ],
)
def test_known_families(graph, width):
    assert linear_rank_width(graph) == width


def test_components_follow_one_another():
    graph = union(Graph.cycle(5), Graph.from_rows([0]), from_networkx(nx.petersen_graph()), Graph.cycle(70))
    assert laid_out(graph).width == 4


def test_the_table_of_prefixes_grows_up_to_its_limit(monkeypatch):
    rows = random_graph(random.Random(2), 24, 0.2).rows
    k = linear_rank_width(Graph.from_rows(rows)) - 1
    monkeypatch.setattr(prefixes, "_FIRST_BITS", 1)
    assert prefixes.narrow_order(rows, k, Deadline(None)) is None
    monkeypatch.setattr(prefixes, "MAX_PREFIX_BITS", 5)
    with pytest.raises(UnfinishedError, match="prefixes"):
        prefixes.narrow_order(rows, k, Deadline(None))
