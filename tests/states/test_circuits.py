import random
from collections import Counter

import networkx as nx
import pytest
import stim

from rwd2 import Graph, InputError, Witness, automorphisms, equivalent, find_minor, find_obstruction
from rwd2.api.minors import sparsest
from rwd2.api.states import circuit, circuit_text
from rwd2.states.paulis import GATES
from tests.oracles import from_networkx, random_graph, scrambled
from tests.states.simulator import circuit_of, disguised, holds, simulated


def assert_turns(source, target, gates, runs=1):
    for seed in range(runs):
        assert holds(simulated(circuit_of(source) + gates, seed), target)


def assert_local(gates, swaps):
    """At most one gate on each qubit, then any swaps."""
    names = [instruction.name for instruction in gates]
    local = gates[:-1] if swaps and names[-1:] == ["SWAP"] else gates
    assert all(instruction.name in GATES for instruction in local)
    assert (
        max(Counter(t.value for instruction in local for t in instruction.targets_copy()).values(), default=1)
        == 1
    )


@pytest.mark.parametrize("labelled", [False, True])
def test_equivalence(labelled):
    rng = random.Random(1)
    for order in [*range(1, 13)] * 3 + [30]:
        graph = random_graph(rng, order, rng.random())
        first, second = disguised(rng, graph), disguised(rng, graph, permute=not labelled)
        gates = circuit(equivalent(first, second, labelled=labelled))
        assert_local(gates, swaps=not labelled)
        assert_turns(first, second, gates)


def test_pivots_and_plain_graphs():
    rng = random.Random(2)
    for order in range(2, 10):
        first = random_graph(rng, order)
        second = scrambled(rng, first, pivot=True)
        assert_turns(first, second, circuit(equivalent(first, second, pivot=True)))


def test_minors_over_random_outcomes():
    rng, yeses = random.Random(3), 0
    for _ in range(80):
        host = disguised(rng, random_graph(rng, rng.randrange(3, 13), rng.uniform(0.2, 0.6)))
        small = disguised(rng, random_graph(rng, rng.randrange(1, min(len(host), 5))))
        on = rng.sample(range(len(host)), len(small))
        if witness := find_minor(small, host, on=on):
            yeses += 1
            gates = circuit(witness)
            assert gates.num_measurements == len(host) - len(small) and "SWAP" not in str(gates)
            assert_turns(host, witness.question.target, gates, runs=8)
            assert witness.question.target == type(small)(small.rows, tuple(on), small.gates)
        if witness := find_minor(small, host):
            assert_turns(host, small, circuit(witness), runs=4)
    assert yeses > 40


def test_an_obstruction_is_a_minor_too():
    grid = from_networkx(nx.grid_2d_graph(4, 4))
    witness = find_obstruction(grid)
    assert_turns(grid, witness.question.target, circuit(witness), runs=4)


def test_sparsest_prepares_the_state():
    rng = random.Random(4)
    for order in range(1, 12):
        state = disguised(rng, random_graph(rng, order))
        found = sparsest(state)
        gates = circuit(found)
        assert holds(simulated(gates), state)
        two = [i for i in gates if stim.gate_data(i.name).is_two_qubit_gate]
        assert sum(len(i.targets_copy()) for i in two) == 2 * found.edges and {i.name for i in two} <= {"CZ"}


def test_automorphisms_keep_the_state_and_do_something():
    rng = random.Random(5)
    for graph in [Graph.cycle(5), Graph.from_edges(3, []), from_networkx(nx.star_graph(3)), Graph.cycle(26)]:
        state = disguised(rng, graph)
        for generator in automorphisms(state).generators:
            gates = circuit(generator)
            assert_local(gates, swaps=True)
            assert_turns(state, state, gates)
            assert {instruction.name for instruction in gates} - {"X", "Y", "Z"}


def test_qubits_keep_their_numbers():
    star = Graph.from_edges(3, [(0, 1), (0, 2)], [7, 2, 40])
    for labels in [2, 7, 40], [40, 3, 2], [0, 1, 2]:
        triangle = Graph(Graph.cycle(3).rows, tuple(labels))
        assert_turns(star, triangle, circuit(equivalent(star, triangle)))


def test_other_labels_are_numbered_by_position():
    path = Graph.from_edges(3, [(0, 1), (1, 2)], ["a", "b\nH 0", (1, 2)])
    witness = find_minor({(1, 2): ["a"], "a": [(1, 2)]}, path, labelled=True)
    assert circuit_text(witness).startswith(
        "# qubit 0 is 'a'\n# qubit 1 is 'b\\nH 0'\n# qubit 2 is (1, 2)\nM"
    )
    assert_turns(Graph.from_rows(path.rows), Graph.from_rows([2, 1], [0, 2]), circuit(witness), runs=8)


@pytest.mark.parametrize("witness", [None, Witness((), {})])
def test_only_a_found_witness_has_a_circuit(witness):
    with pytest.raises(InputError, match="needs a witness"):
        circuit(witness)
