"""The cuts of small rank in a parent H, and which extensions H+N keep them so."""

from rwd2.classes.lines import keep_even
from rwd2.errors import LimitError
from rwd2.graph.arrays import Masks, Rows
from rwd2.graph.bitmask import eliminated
from rwd2.jit import kernel, lowest_bit, scratch

MAX_TABLE_VERTICES = 24
"""The tests of width keep a table with an entry for each set of vertices."""

_ROW = (1 << 32) - 1


def require_table_room(order: int, most: int = MAX_TABLE_VERTICES) -> None:
    if order > most:
        raise LimitError(f"This test takes at most {most} vertices, not {order}.")


@kernel
def _exceeds(rows: Rows, side: int, other: int, width: int) -> bool:
    """Return whether the edges between two disjoint sets have rank above `width`."""
    basis = scratch(64)
    rank = 0
    while side and rank <= width:
        row = rows[lowest_bit(side)] & other
        side &= side - 1
        for i in range(rank):
            row = eliminated(row, basis[i])
        basis[rank] = row
        rank += row != 0
    return rank > width


@kernel
def low_sets(rows: Rows, width: int, out: Masks) -> int:
    """List the sets of cut-rank at most `width` in increasing order, and return how many there are.

    The vertices take sides from the last down, and a choice is given up once it has too large a rank.
    """
    n = len(rows)
    everything = (1 << n) - 1
    count, side, undecided = 0, 0, n - 1
    while side < (1 << (n - 1)):
        while n - undecided < 2 * width + 2 or not _exceeds(
            rows, side, (everything ^ side) & (-1 << undecided), width
        ):
            if not undecided:
                out[count] = side
                count += 1
                break
            undecided -= 1
        side += 1 << undecided
        undecided = lowest_bit(side)
    for i in range(count):  # those that hold the last vertex are the complements
        out[2 * count - 1 - i] = everything ^ out[i]
    return 2 * count


@kernel
def keep_narrow(rows: Rows, side: int, width: int, holding: Masks, line: Masks) -> bool:
    """Keep in `line` the N for which `side`, which is low in H, is low in H+N. Return whether any is left.

    By Lemma 1 of docs/method.md, the new vertex raises the cut-rank unless N meets evenly every subset of
    `side` whose rows add up to zero across the cut.
    """
    basis, null = scratch(64), scratch(64)  # a row of the cut, and from bit 32 up the rows that it sums
    rank = nullity = 0
    left = side
    while left:
        row = (rows[lowest_bit(left)] & ~side) | ((left & -left) << 32)
        left &= left - 1
        for i in range(rank):
            row = eliminated(row, basis[i])
        basis[rank], null[nullity] = row, row >> 32
        rank += (row & _ROW) != 0
        nullity += (row & _ROW) == 0
    return keep_even(line, null[: nullity if rank == width else 0], holding)
