"""The names of the formats that rwd2 reads."""

from typing import Literal

Format = Literal[
    "graph6", "sparse6", "edges", "edges-header", "edges-no-header", "matrix", "adjacency", "dimacs", "table"
]
