"""What other programs write is read as the same graph or refused, and never as another graph."""

import os
import random
import shutil

import networkx as nx
import pytest

from tests.formats import writers
from tests.formats.reading import readings

ROUNDS = int(os.environ.get("RWD2_WRITER_ROUNDS", 1))


def random_graphs(seed, orders=(2, 3, 4, 5, 7, 12)):
    rng = random.Random(seed)
    graphs = [nx.gnp_random_graph(n, rng.choice([0.2, 0.5, 0.8]), rng) for n in orders * ROUNDS]
    return [*graphs, nx.cycle_graph(8), nx.gnp_random_graph(27, 0.1, rng)]


def is_same(graph, g):
    found = nx.empty_graph(len(graph))
    found.add_edges_from(graph.edges())
    return nx.is_isomorphic(found, g)


def check(data, expected, must_be_read=False):
    """Check the guess. Where it is refused, one of the settings that the refusal offers must be right."""
    guess, advised = readings(data)
    right = [len(found) == len(expected) and all(map(is_same, found, expected)) for found in advised]
    assert guess is not None or not must_be_read, data
    assert not guess or (len(guess) == len(expected) and all(map(is_same, guess, expected))), data
    assert any(right) or not right, data


@pytest.mark.parametrize("name", [*writers.READ, *writers.READ_OR_REFUSED])
def test_writers_of_whole_graphs(name):
    write = (writers.READ | writers.READ_OR_REFUSED)[name]
    for g in random_graphs(name):
        if g.size() or "multiline" not in name:  # "a 0" and "b 0" are a star as well
            check(write(g), [g], must_be_read=name in writers.READ)


@pytest.mark.parametrize("name", writers.EDGES_ONLY)
def test_writers_of_edges(name):
    for g in random_graphs(name):
        if g.size():
            check(writers.EDGES_ONLY[name](g), [g.edge_subgraph(g.edges)])


@pytest.mark.skipif(not shutil.which("nauty-listg"), reason="nauty is not installed")
@pytest.mark.parametrize("flags", writers.SHOWG_READ + writers.SHOWG_OTHERS + writers.LISTG_OTHERS)
def test_what_nauty_prints(flags):
    graphs = random_graphs(flags)
    for program, some in [("listg", [g]) for g in graphs] + [("showg", graphs)] * (
        flags not in writers.LISTG_OTHERS
    ):
        check(writers.nauty(program, flags, some), some, must_be_read=flags in writers.SHOWG_READ)
