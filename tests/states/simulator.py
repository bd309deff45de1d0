"""stim as the oracle for states, and states to try things on."""

from pathlib import Path

import stim

from rwd2.states.paulis import GATES
from rwd2.states.simulation import tableau_state
from rwd2.states.state import gates_of

DATA = Path(__file__).with_name("data")
"""Logical zero of the rotated surface codes of distance 5 and 7, and of the Golay code."""


def circuit_of(graph):
    """The circuit that defines a state, or a graph's state, on the qubits that its labels name."""
    qubit = graph.labels
    lines = [f"H {q}" for q in qubit] + [f"CZ {qubit[v]} {qubit[w]}" for v, w in graph.edges()]
    return stim.Circuit(
        "\n".join(lines + [f"{gate} {q}" for gate, q in zip(gates_of(graph), qubit, strict=True)])
    )


def simulated(circuit, seed=0):
    simulator = stim.TableauSimulator(seed=seed)
    simulator.do(circuit)
    return simulator


def stabilizers(circuit):
    return simulated(circuit).canonical_stabilizers()


def holds(simulator, graph):
    """Whether the qubits that the labels name are in this state, signs included."""
    tableau = stim.Tableau.from_circuit(circuit_of(graph))
    return all(simulator.peek_observable_expectation(tableau.z_output(q)) == 1 for q in graph.labels)


def disguised(rng, graph, permute=False):
    """A graph's state after a random Clifford gate on each qubit, and perhaps a random permutation."""
    circuit = circuit_of(graph)
    circuit += stim.Circuit("\n".join(f"{rng.choice(list(GATES))} {q}" for q in graph.labels))
    for q in range(1, len(graph) if permute else 0):
        if (other := rng.randrange(q + 1)) != q:
            circuit.append("SWAP", [q, other])
    return tableau_state(simulated(circuit).current_inverse_tableau().inverse())


def random_circuit(rng, qubits, gates=tuple(GATES)):
    circuit = stim.Circuit(f"I {qubits - 1}")
    for _ in range(6 * qubits):
        if qubits > 1 and rng.random() < 0.5:
            circuit.append(rng.choice(["CX", "CY", "CZ", "SWAP", "ISWAP"]), rng.sample(range(qubits), 2))
        else:
            circuit.append(rng.choice(gates), [rng.randrange(qubits)])
    return circuit
