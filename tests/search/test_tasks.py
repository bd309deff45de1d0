import numpy as np
import pytest

from rwd2.classes.registry import load_class
from rwd2.classes.widths import RankWidth
from rwd2.keys.canonical import keys_of
from rwd2.keys.pivot_classes import count_pivot_classes
from rwd2.keys.published import published_by_key
from tests.oracles import all_graphs, rows_of
from tests.search.frontiers import frontier, search, sizes


def test_the_search_to_12_vertices_gives_the_published_frontiers_and_lists():
    assert list(sizes("rank-width-2", 12, "frontier").values()) == [1, 2, 4, 14, 51, 228, 1228, 7712]
    assert sizes("rank-width-2", 12, "candidates") == {8: 1, 9: 22, 10: 55, 11: 16, 12: 13}
    shelves, _ = search("rank-width-2", 12)
    for table, pivot, count in [("vertex_minors", False, 25), ("pivot_minors", True, 609)]:
        found = {key.decode() for n in range(13) for key in shelves[table, n]}
        assert found == set(published_by_key(pivot))
        assert len(found) == count


def test_rank_width_two_by_the_general_path_equals_the_sieve():
    class WithoutShortcut(RankWidth):
        pass

    general = WithoutShortcut(2).graph_class()
    (shelves, counters), (expected, expected_counters) = search(general, 12), search("rank-width-2", 12)
    assert {shelf: keys for shelf, keys in shelves.items() if keys} == {
        s: k for s, k in expected.items() if k
    }
    for n in range(6, 13):
        for counter in ("extensions", "extensions_in_class"):
            assert counters[n][counter] == expected_counters[n][counter]


@pytest.mark.parametrize(
    ("name", "limit", "vertex_minors", "pivot_minors"),
    [
        ("rank-width-1", 9, {5: 1}, {5: 1, 6: 1}),
        ("linear-rank-width-1", 9, {5: 1, 6: 2}, {5: 1, 6: 7}),
        ("circle", 10, {6: 1, 7: 1, 8: 1}, {6: 1, 7: 6, 8: 5, 9: 2, 10: 1}),
    ],
)
def test_known_lists_of_other_classes(name, limit, vertex_minors, pivot_minors):
    assert sizes(name, limit, "vertex_minors") == vertex_minors
    assert sizes(name, limit, "pivot_minors") == pivot_minors


@pytest.mark.parametrize("name", ["rank-width-1", "linear-rank-width-1", "circle"])
def test_obstructions_equal_those_among_all_graphs_to_7_vertices(name):
    cls = load_class(name)
    shelves, _ = search(name, 10 if name == "circle" else 9)
    for n in range(2, 8):
        outside = [graph for graph in all_graphs(n) if not cls.holds(rows_of(graph))]
        for table, pivot in [("vertex_minors", False), ("pivot_minors", True)]:
            minimal = [
                graph.rows
                for graph in outside
                if all(
                    cls.holds(rows_of(r)) for v in range(n) for r in graph.reductions(v)[: 2 if pivot else 3]
                )
            ]
            assert shelves[table, n] == sorted(
                set(keys_of(np.array(minimal, np.int64).reshape(-1, n), pivot))
            )


def test_all_graphs_give_the_counts_of_danielsen_and_parker():
    assert list(sizes("all", 11, "frontier").values()) == [1, 1, 1, 2, 4, 11, 26, 101, 440, 3132, 40457]
    pivot_classes = [count_pivot_classes(frontier(n, "all", 11)).sum() for n in range(1, 11)]
    assert pivot_classes == [1, 1, 2, 4, 10, 35, 134, 777, 6702, 104825]
    assert not sizes("all", 11, "pivot_minors")
