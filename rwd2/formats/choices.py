"""The names of the formats that rwd2 reads."""

from typing import Literal

from rwd2.errors import Part, Setting

Format = Literal[
    "graph6", "sparse6", "edges", "edges-header", "edges-no-header", "matrix", "adjacency", "dimacs", "table"
]


def either(first: Format, second: Format) -> tuple[Part, ...]:
    """Return the remedy for a file that has two readings."""
    return "Say which with ", Setting("format", first), " or ", Setting("format", second), "."
