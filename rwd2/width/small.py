"""Kernels that tell the rank-widths 0, 1, 2 and more apart, without a decomposition."""

from rwd2.graph.arrays import Graphs, Masks, Rows
from rwd2.jit import kernel, lowest_bit
from rwd2.width.block_merging import has_rank_width_at_most_two


@kernel
def redundant_vertex(rows: Rows, among: int) -> int:
    """Return a vertex that is isolated, pendant or a twin in the subgraph on the set `among`, or −1."""
    left = among
    while left:
        v = lowest_bit(left)
        left &= left - 1
        row = rows[v] & among
        if not row & (row - 1):
            return v
        others = left
        while others:
            w = lowest_bit(others)
            others &= others - 1
            if not (row ^ rows[w]) & (among ^ (1 << v) ^ (1 << w)):
                return v
    return -1


@kernel
def capped_width(rows: Rows) -> int:
    """Return the rank-width, or 3 if it is larger."""
    if not has_rank_width_at_most_two(rows):
        return 3
    core = (1 << len(rows)) - 1
    while core:
        v = redundant_vertex(rows, core)
        if v < 0:
            return 2
        core ^= 1 << v
    for row in rows:
        if row:
            return 1
    return 0


@kernel
def cap_widths(graphs: Graphs, widths: Masks) -> None:
    """Write the `capped_width` of each graph to `widths`."""
    for i in range(len(graphs)):
        widths[i] = capped_width(graphs[i])
