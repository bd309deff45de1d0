import pytest
from rwd2.cli.inputs import each_graph, one_graph
from rwd2.cli.wording import flag_for

from rwd2.errors import InputError, LimitError, at
from rwd2.graph.plain import Graph


@pytest.fixture
def saved(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def save(text):
        (tmp_path / "g.txt").write_text(text)
        return "g.txt"

    return save


def test_one_graph_means_exactly_one(saved):
    assert one_graph(saved("\nDhc\n"), None) == (Graph.cycle(5), "g.txt, line 2")
    with pytest.raises(InputError, match="holds no graph"):
        one_graph(saved("# nothing\n"), None)
    with pytest.raises(InputError, match="line 3: a second graph"):
        one_graph(saved("Dhc\n\nDhc\n"), None)


def test_advice_names_the_command_s_own_flag(saved):
    with pytest.raises(InputError) as refusal:
        one_graph(saved("Person Friend\nAda Bea\n"), None, flag="--input-format")
    assert "--input-format edges-header or --input-format edges-no-header" in refusal.value.worded(flag_for)


def test_an_error_about_a_graph_keeps_its_kind_and_gains_the_line(saved):
    *_, (_, place) = each_graph(saved("0 1\n1 0\n\n0 0\n0 0\n"), None)
    with pytest.raises(LimitError, match=r"^g\.txt, line 4: too large$"), at(place):
        raise LimitError("too large")
