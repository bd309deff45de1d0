"""The state that a Clifford circuit prepares from |0…0⟩, by stim's simulator."""

from collections.abc import Sequence
from importlib import import_module
from typing import Any

from rwd2.errors import InputError, missing_extra
from rwd2.states.paulis import Pauli
from rwd2.states.state import State, state_of

_RESETS = {"R": "reset_z", "RX": "reset_x", "RY": "reset_y"}


def import_stim() -> Any:
    """Return the module stim, which only circuits need."""
    try:
        return import_module("stim")
    except ImportError:
        raise missing_extra("quantum", "this needs the package stim, which is not installed.") from None


class Preparation:
    """A circuit that is run as it is read. Gates have stim's names."""

    def __init__(self) -> None:
        self.stim = import_stim()
        self._blocks = [
            (self.stim.TableauSimulator(), 1)
        ]  # the circuit, then each open block and its repeats
        self._used: set[int] = set()

    @property
    def in_block(self) -> bool:
        return len(self._blocks) > 1

    def do(self, instruction: Any, qubits: Sequence[int]) -> None:
        """Run a stim instruction that is a unitary gate on these qubits."""
        self._used.update(qubits)
        self._blocks[-1][0].do(instruction)

    def reset(self, name: str, qubits: Sequence[int]) -> None:
        """Run R, RX or RY. After a gate a reset is a measurement, which may leave a mixed state."""
        for qubit in qubits:
            if qubit in self._used or self.in_block:
                where = "in a repeated block" if self.in_block else "after a gate on it"
                raise InputError(
                    f"the reset of qubit {qubit} comes {where}, so it is a measurement. "
                    "A reset may only come before a qubit's first gate."
                )
        getattr(self._blocks[0][0], _RESETS[name])(*qubits)

    def open_block(self, repeats: int) -> None:
        self._blocks.append((self.stim.TableauSimulator(), repeats))

    def close_block(self) -> None:
        """Run the block, as a power of its tableau, so that any number of repeats is quick."""
        block, repeats = self._blocks.pop()
        tableau = block.current_inverse_tableau() ** -repeats
        self._blocks[-1][0].do_tableau(tableau, range(len(tableau)))

    def state(self, qubits: int) -> State:
        """Return the state of the qubits from 0 to `qubits` − 1."""
        simulator = self._blocks[0][0]
        simulator.set_num_qubits(qubits)
        return tableau_state(simulator.current_inverse_tableau().inverse())


def tableau_state(tableau: Any) -> State:
    """Return the state that a stim tableau makes of |0…0⟩."""
    strings = (str(tableau.z_output(qubit)).replace("_", "I") for qubit in range(len(tableau)))
    return state_of([Pauli.of(text[1:], text[0] == "-") for text in strings], range(len(tableau)))
