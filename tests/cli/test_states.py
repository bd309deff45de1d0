import json
import random
from pathlib import Path

import pytest
import stim

from rwd2 import Graph, check_certificate, read_graphs, to_graph6
from tests.cli.running import refusal, run
from tests.oracles import from_graph6, random_graph
from tests.states.simulator import circuit_of, holds, simulated

pytestmark = pytest.mark.usefixtures("in_an_empty_folder")
LINE = "H 0 1 2 3 4 5\nCZ 0 1 1 2 2 3 3 4 4 5\n"


def saved(name, text):
    Path(name).write_text(text)
    return next(read_graphs(name))


def printed_circuit(*arguments, **options):
    return stim.Circuit("\n".join(run(*arguments, "--circuit", **options)))


def test_equivalent_prints_only_a_circuit():
    first, second = saved("first", "XXX\n-ZZ_\n_ZZ\n"), saved("second", "H 0 1 2\nCZ 0 1 1 2 2 0\nY 1\n")
    gates = printed_circuit("equivalent", "first", "second", "--labelled")
    assert holds(simulated(circuit_of(first) + gates), second)
    assert not printed_circuit("equivalent", "first", "first")
    assert run("equivalent", "first", "cycle", "--circuit", status=1) == ["no"]
    assert "only one" in refusal("equivalent", "first", "first", "--circuit", "--json")


def test_a_minor_on_given_qubits():
    line, ghz = saved("line", LINE), saved("ghz", "X0*X2*X5\nZ0*Z2\n-Z2*Z5\n")
    saved("dense", "XXX\nZZ_\n-_ZZ\n")
    for gates in (
        printed_circuit("minor", "ghz", "line", "--labelled"),
        printed_circuit("minor", "dense", "line", "--labelled", "--on", "0,2,5"),
    ):
        assert all(holds(simulated(circuit_of(line) + gates, seed), ghz) for seed in range(16))
    assert run("minor", "-", "line", "--on", "0,3,2,5", stdin="C`", status=1) == ["no"]
    assert "--on must name 3" in refusal("minor", "ghz", "line", "--on", "0,1")
    assert "--on names '9'" in refusal("minor", "ghz", "line", "--on", "0,1,9")
    assert "with --on" in refusal("minor", "-", "line", "--labelled", stdin="X7")


def test_a_labelled_minor_s_certificate_must_keep_the_labels():
    saved("line", LINE)
    record = json.loads(run("minor", "-", "line", "--on", "0,5", "--json", stdin="A_")[0])
    assert str(check_certificate(record)).endswith("vertex-minor of the large one, with its labels")
    assert "changes a label" in check_certificate(record | {"mapping": [[0, 5], [5, 0]]}).failure


def test_sparsest():
    assert [len(from_graph6(line).edges()) for line in run("sparsest", stdin="C~\nD~{\n")] == [3, 4]
    state = saved("state", "XXXX\n-ZZ__\n_ZZ_\n__ZZ\n")
    assert holds(simulated(printed_circuit("sparsest", "state")), state)
    assert run("sparsest", "--pivot", stdin="C~") == ["C~"]
    assert "second graph" in refusal("sparsest", "--circuit", stdin="C~\nC~\n")


def test_the_best_found_is_marked():
    hard = to_graph6(random_graph(random.Random(1), 40))
    lines = run("sparsest", "--json", "--time-limit", 0.01, stdin=f"{hard}\nC~\n", status=3)
    assert [json.loads(line)["exact"] for line in lines] == [False, True]
    assert "best found" in run("sparsest", "--circuit", "--time-limit", 0.01, stdin=hard, status=3)[0]


def test_a_sparsest_member_s_certificate():
    star, ring = map(json.loads, run("sparsest", "--json", stdin="C~\nDhc\n"))
    assert (
        str(check_certificate(star))
        == "ok: proves that the local class has a member with 3 edges, and none has fewer"
    )
    assert check_certificate(ring).does_not_prove == "that none has fewer"
    for change in {"edges": 2, "lower": 2}, {"lower": 2}, {"lower": 4}, {"steps": []}, {"pivot": True}:
        assert check_certificate(star | change).failure


def test_automorphisms():
    order, *generators = run("automorphisms", "cycle")
    assert order == "order 120" and generators
    assert run("automorphisms", stdin="@") == ["order 2", "complement 0"]
    blocks = "\n".join(run("automorphisms", "--circuit", stdin="Dhc")).split("\n\n")
    assert blocks[0] == "# order 120" and len(blocks) == 1 + len(generators)
    for block in blocks[1:]:
        assert holds(simulated(circuit_of(Graph.cycle(5)) + stim.Circuit(block)), Graph.cycle(5))


def test_cut_rank():
    assert run("cut-rank", "--side", "0,2", stdin="Dhc\nC~\n") == ["2", "1"]
    assert run("cut-rank", "--side", "1-2, 4", stdin=LINE) == ["3"]
    assert run("cut-rank", "--side", "", stdin=LINE) == ["0"]
    assert run("cut-rank", "--side", '"a,b",1-2', stdin='source,target\n"a,b",c\n1-2,d\n') == ["2"]
    assert "names '6'" in refusal("cut-rank", "--side", "0-999999999", stdin=LINE)
