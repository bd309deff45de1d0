import re

import pytest

from rwd2 import GraphClass
from rwd2.classes.model import NotClosedError
from rwd2.classes.registry import load_class
from rwd2.errors import InputError
from rwd2.graph.plain import Graph
from tests.oracles import from_graph6, rows_of
from tests.search.frontiers import search, sizes


def components_of_at_most(k):
    return lambda rows: all(part.bit_count() <= k for part in Graph.from_rows(rows).components())


@pytest.mark.parametrize(("k", "classes"), [(1, 1), (3, 2), (4, 4)])
def test_small_components_exclude_each_connected_class_one_larger(k, classes):
    assert sizes(GraphClass("small", components_of_at_most(k)), 7, "vertex_minors") == {k + 1: classes}


@pytest.mark.parametrize(
    "test",
    [
        lambda rows: Graph.from_rows(rows).is_bipartite(),
        lambda rows: all(int(row).bit_count() <= 2 for row in rows),
        lambda rows: len(rows) > 4 or components_of_at_most(2)(rows),
    ],
    ids=["bipartite", "degree two", "only large"],
)
def test_a_class_that_is_not_closed_is_shown_two_graphs(test):
    with pytest.raises(NotClosedError, match="not closed under vertex-minors") as error:
        search(GraphClass("mine", test), 7)
    inside, outside = re.search(r"holds (\S+) but not (\S+),", str(error.value)).groups()
    assert test(rows_of(from_graph6(inside)))
    assert not test(rows_of(from_graph6(outside)))


def test_a_class_that_does_not_suit_its_chain_is_told_so():
    def one_edgy_component(rows):
        return sum(part.bit_count() > 1 for part in Graph.from_rows(rows).components()) <= 1

    with pytest.raises(NotClosedError, match="disjoint union"):
        search(GraphClass("mine", one_edgy_component), 6)
    for k in (3, 5):
        with pytest.raises(NotClosedError, match='Try chain="connected"'):
            search(GraphClass("mine", components_of_at_most(k), "prime"), 7)


def test_a_test_cannot_change_its_graph_and_must_answer():
    def vandal(rows):
        answer = components_of_at_most(3)(rows)
        rows[:] = 0
        return answer

    assert sizes(GraphClass("vandal", vandal), 6, "vertex_minors") == {4: 2}
    with pytest.raises(InputError, match="True or False, not None"):
        search(GraphClass("mute", lambda rows: None), 6)


@pytest.mark.parametrize(
    "arguments", [("", bool), ("a\nb", bool), ("a", 3), ("a", bool, "tree"), ("a", bool, "prime", 0)]
)
def test_a_malformed_class_is_refused(arguments):
    with pytest.raises(InputError):
        GraphClass(*arguments)


def test_loading_a_class_names_what_is_wrong(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(tmp_path)
    file = tmp_path / "own_classes.py"
    file.write_text(
        "from rwd2 import GraphClass\ndef test(rows): return True\n"
        "good = GraphClass('good', test)\nimpostor = GraphClass('circle', test)\n"
    )
    for text, cause in [
        ("own_classes.py/:good", "not MODULE:NAME"),
        ("no_such_module:good", "ModuleNotFoundError"),
        ("own_classes:other", "no attribute 'other'"),
        ("own_classes:test", "is a function"),
        ("own_classes:impostor", "another name"),
    ]:
        with pytest.raises(InputError, match=cause):
            load_class(text)
