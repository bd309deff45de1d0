"""The names of the formats that rwd2 reads."""

from typing import Literal

from rwd2.errors import Part, Setting

Format = Literal[
    "graph6", "sparse6", "edges", "edges-header", "edges-no-header", "counted-edges", "matrix", "adjacency",
    "dimacs", "metis", "table", "json", "graphml", "gexf", "gml", "dot", "pajek", "matrixmarket", "npy",
    "matroid", "paulis", "qiskit-paulis", "check-matrix", "stim", "qasm",
]  # fmt: skip


def either(*formats: Format) -> tuple[Part, ...]:
    """Return the remedy for a file that has several readings."""
    choices: list[Part] = [part for format in formats for part in (" or ", Setting("format", format))]
    return "Say which with ", *choices[1:], "."
