from itertools import product

import stim

from rwd2.states.paulis import GATES, Pauli, composed, inverse


def as_stim(pauli, qubits):
    sign = 1j ** (pauli.phase - (pauli.x & pauli.z).bit_count())
    return stim.PauliString("".join(map(pauli.letter, range(qubits)))) * complex(
        round(sign.real), round(sign.imag)
    )


def test_the_gates_are_stim_s():
    tableau = {name: stim.Tableau.from_named_gate(name) for name in GATES}
    assert len({str(t) for t in tableau.values()}) == 24
    for name, images in GATES.items():
        assert [as_stim(image, 1) for image in images] == [
            tableau[name].x_output(0),
            tableau[name].z_output(0),
        ]
        assert tableau[inverse(name)] == tableau[name].inverse()
        assert all(tableau[composed(name, then)] == tableau[name].then(tableau[then]) for then in GATES)


def test_products_are_stim_s():
    for a, b in product(map("".join, product("IXYZ", repeat=2)), repeat=2):
        p, q, s, t = Pauli.of(a, negative=True), Pauli.of(b), -stim.PauliString(a), stim.PauliString(b)
        assert as_stim(p.times(q), 2) == s * t and p.anticommutes(q) != s.commutes(t)
