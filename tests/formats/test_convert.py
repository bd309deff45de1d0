import subprocess
import sys

import networkx as nx
import numpy as np
import pytest

from rwd2.errors import InputError
from rwd2.formats.convert import as_graph
from rwd2.graph.plain import Graph
from rwd2.published.lists import PublishedGraph
from tests.formats.reading import path, shape

MATRIX = nx.to_numpy_array(nx.cycle_graph(5))


class Frame:
    """As much of a DataFrame as rwd2 uses."""

    def __init__(self, index, columns):
        self.index, self.columns, self.shape = index, columns, (3, 3)

    def __array__(self, dtype=None, copy=None):
        return np.array([[0, 1, 0], [1, 0, 1], [0, 1, 0]])


@pytest.mark.parametrize(
    "g",
    [
        Graph.cycle(5),
        "Dhc",
        b">>graph6<<Dhc\n",
        ":DaY_~",
        PublishedGraph("C5", "Dhc"),
        nx.cycle_graph(5),
        nx.MultiGraph(nx.cycle_graph(5)),
        nx.from_numpy_array(MATRIX),
        nx.to_dict_of_lists(nx.cycle_graph(5)),
        MATRIX,
        MATRIX.astype(bool),
        MATRIX.astype(np.uint8).T,
        MATRIX.astype(int).tolist(),
    ],
)
def test_kinds_of_five_cycle(g):
    assert as_graph(g) == Graph.cycle(5)


def test_labels_are_kept():
    g = nx.path_graph(["b", (0, 1), 7])
    g.add_node("alone")
    assert shape(as_graph(g)) == path("b", (0, 1), 7, isolated=["alone"])
    assert shape(as_graph(Frame("abc", "abc"))) == shape(as_graph(Frame(range(3), "abc"))) == path(*"abc")


def test_empty_and_wide_matrices():
    assert as_graph([]) == as_graph(np.zeros((0, 0))) == as_graph(nx.Graph()) == Graph.from_rows([])
    assert as_graph(nx.to_numpy_array(nx.cycle_graph(200))) == Graph.cycle(200)


@pytest.mark.parametrize(
    ("g", "cause"),
    [
        (nx.DiGraph([(0, 1), (1, 0)]), "directed"),
        (nx.MultiGraph([(0, 1), (1, 0)]), "double edge between 0 and 1"),
        (nx.Graph([("a", "a")]), "loop at vertex a"),
        (nx.Graph([(0, 1, {"weight": 2})]), "weight 2.*to_dict_of_lists"),
        (nx.empty_graph(4097), "at most 4,096"),
        (np.broadcast_to(0, (10**6, 10**6)), "at most 4,096"),
        ([[0, 1], [0, 0]], "not symmetric"),
        ([[1]], "loop at vertex 0"),
        ([[0, 2], [2, 0]], "2 in row 0, column 1.*unweighted"),
        ([[0, np.nan], [np.nan, 0]], "nan in row 0"),
        ([["0", "1"], ["1", "0"]], "must be the number 0 or 1"),
        ([[0, 1], [1]], "differ in length"),
        ([[0, 1], [1, 2], [2, 0]], r"shape \(3, 2\)"),
        ({0: [1], 1: []}, "not symmetric"),
        ({0: [1]}, "no entry of its own"),
        ({0: 1, 1: 0}, "a list or a set"),
        ({0: {1: 2}, 1: {0: 2}}, "weight 2"),
        (Frame("abc", "cba"), "same labels"),
        (Graph.from_edges(2, [(1, 1)]), "loop at vertex 1"),
        (Graph.from_rows([4, 0]), "not among the 2 vertices"),
        (Graph.from_rows([2, 1], "aa"), "different labels"),
        (None, "not NoneType"),
        ("Dhc\nDhc", "not a graph6 character"),
    ],
)
def test_refusals_name_the_cause(g, cause):
    with pytest.raises(InputError, match=cause):
        as_graph(g)


def test_reading_loads_neither_networkx_nor_numba():
    code = (
        "import io, sys; from rwd2.formats import convert, read;"
        "convert.as_graph([[0]]), list(read.read_graphs(io.StringIO('Dhc')));"
        "print({'networkx', 'numba'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"
