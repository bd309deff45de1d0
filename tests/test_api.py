import subprocess
import sys
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import rwd2


def test_importing_loads_nothing_heavy():
    code = "import sys, rwd2; rwd2.Graph, rwd2.GraphClass; print({'numba', 'numpy'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"


def test_networkx_is_optional():
    code = "import sys; sys.modules['networkx'] = None; import rwd2; print(rwd2.rank_width('Dhc'))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "2\n"


def test_every_public_name_loads_and_is_documented():
    reference = (Path(__file__).parent.parent / "docs" / "python.md").read_text(encoding="utf-8")
    for name in rwd2.__all__:
        assert getattr(rwd2, name).__doc__
        assert f"`{name}" in reference
        assert name in dir(rwd2)
    with pytest.raises(AttributeError):
        rwd2.rankwidth  # noqa: B018


def test_all_forms_of_a_graph_agree():
    petersen = nx.petersen_graph()
    forms = [petersen, rwd2.to_graph6(petersen), nx.to_numpy_array(petersen), nx.to_dict_of_lists(petersen)]
    assert {
        (rwd2.rank_width(g), rwd2.local_key(g), rwd2.pivot_key(g), rwd2.cut_rank(g, [0, 1])) for g in forms
    } == {(3, rwd2.local_key(petersen), rwd2.pivot_key(petersen), 2)}


def test_answers_use_the_users_labels():
    grid, path = nx.grid_2d_graph(4, 4), nx.path_graph("abc")
    assert set(rwd2.rank_decomposition(grid).side(30)) == set(grid)
    assert rwd2.cut_rank(grid, [(0, y) for y in range(4)]) == 4
    for witness, target in [
        (rwd2.find_minor(path, grid), path),
        (rwd2.find_minor(path, grid, pivot=True), path),
        (found := rwd2.find_obstruction(grid), rwd2.to_networkx(found.graph6)),
    ]:
        graph = grid.copy()
        for kind, *vertices in witness.steps:
            if kind == "delete":
                graph.remove_node(*vertices)
            else:
                graph = (rwd2.pivot if kind == "pivot" else rwd2.local_complement)(graph, *vertices)
        assert nx.utils.graphs_equal(nx.relabel_nodes(graph, witness.mapping), target)


def test_a_changed_graph_comes_back_in_kind():
    path = nx.path_graph("abc")
    path.nodes["a"]["colour"] = "red"
    triangle = rwd2.local_complement(path, "b")
    assert (triangle.has_edge("a", "c"), path.has_edge("a", "c")) == (True, False)
    assert triangle.nodes["a"] == {"colour": "red"}
    matrix = rwd2.local_complement(nx.to_numpy_array(path, dtype=bool), 1)
    assert matrix.dtype == bool
    assert (matrix == ~np.eye(3, dtype=bool)).all()
    assert rwd2.pivot(nx.to_dict_of_lists(path), "a", "b") == rwd2.Graph.from_edges(
        3, [(0, 1), (0, 2)], "abc"
    )


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: rwd2.rank_width(nx.DiGraph([(0, 1)])), "directed"),
        (lambda: rwd2.rank_width([[0, 1], [0, 0]]), "not symmetric"),
        (lambda: rwd2.local_complement("Dhc", 5), "no vertex 5"),
        (lambda: rwd2.local_complement("Dhc", [0]), "no vertex"),
        (lambda: rwd2.pivot("Dhc", 0, 2), "not adjacent"),
        (lambda: rwd2.cut_rank("Dhc", 3), "collection"),
        (lambda: rwd2.pivot_classes(nx.cycle_graph(25)), "at most 24"),
        (lambda: rwd2.find_minor("Dhc", "EhEG", time_limit=-1), "time limit"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(rwd2.InputError, match=message):
        call()


def test_rank_width_never_returns_a_guess():
    with pytest.raises(rwd2.UnfinishedError, match=r"in \d+\.\.\d+"):
        rwd2.rank_width(nx.gnp_random_graph(60, 0.5, seed=0), time_limit=0.01)
