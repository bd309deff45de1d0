"""The arrays that kernels and stages pass around. Importing them does not load numba."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Masks: TypeAlias = NDArray[np.int64]
"""Any array of bitmasks or small integers."""

Rows: TypeAlias = NDArray[np.int64]
"""One graph on len(rows) ≤ 62 vertices. Bit w of rows[v] is set when vw is an edge."""

Graphs: TypeAlias = NDArray[np.int64]
"""Graphs of one order n, with shape (count, n): each line is a `Rows`."""

Keys: TypeAlias = NDArray[np.bytes_]
"""The graph6 strings of graphs of one order, as an array of fixed-width bytes."""

WORD_VERTICES = 62
"""The most vertices that the kernels take."""

X, Z, Y = 0, 1, 2
"""The three symbols at a vertex, and so its three reductions. Symbol P at v has the number 3v + P."""
