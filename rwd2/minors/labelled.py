"""Local and pivot equivalence of two connected graphs on the same vertices, by the equations of [Bou91].

Give each vertex a 2×2 matrix over GF(2), which sends its part (x, z) of a word to (ax + bz, cx + dz). The
graphs are locally equivalent if and only if some invertible matrices send each word (e_v, A_v) of the first
to a word of the second. But for "invertible" that is linear. In any solution the determinants agree along
each edge, so it is enough to find one that is invertible at a single vertex. Pivots keep Y, which means a = d
and b = c.
"""

from collections.abc import Sequence
from itertools import combinations

from rwd2.deadline import Deadline
from rwd2.graph.arrays import X, Y, Z
from rwd2.graph.plain import members

Solution = tuple[int, int, int, int]
"""The sets of vertices where a, b, c and d are 1."""


def symbols_for_z(
    first: Sequence[int], second: Sequence[int], pivot: bool, deadline: Deadline
) -> list[int] | None:
    """Return the symbol of `first` at each vertex that is the Z of `second`, or None if not equivalent."""
    by_first_matrix = {tuple(part & 1 for part in s): s for s in _solve(first, second, pivot, deadline)}
    singles = list(by_first_matrix.values())
    # The determinant is a quadratic form: if it vanishes on a basis and on the sums of two, it is zero.
    for a, b, c, d in singles + [_add(s, t) for s, t in combinations(singles, 2)]:
        if ((a & d) ^ (b & c)) & 1:
            return [Z if not (b >> v) & 1 else Y if (a >> v) & 1 else X for v in range(len(first))]
    return None


def _add(s: Solution, t: Solution) -> Solution:
    return s[0] ^ t[0], s[1] ^ t[1], s[2] ^ t[2], s[3] ^ t[3]


def _solve(first: Sequence[int], second: Sequence[int], pivot: bool, deadline: Deadline) -> list[Solution]:
    """Return a basis of the solutions. Each word in turn cuts down the space that the earlier ones left."""
    bits = [1 << v for v in range(len(first))]
    if pivot:
        basis = [s for e in bits for s in ((e, 0, 0, e), (0, e, e, 0))]
    else:
        basis = [s for e in bits for s in ((e, 0, 0, 0), (0, 0, e, 0), (0, 0, 0, e), (0, e, 0, 0))]
    for e, row in zip(bits, first, strict=True):
        deadline.check()
        failing: dict[int, tuple[int, Solution]] = {}
        passing = []
        for solution in basis:
            a, b, c, d = solution
            syndrome = (c & e) ^ (d & row)
            if x := (a & e) ^ (b & row):
                for w in members(x):
                    syndrome ^= second[w]
            while (top := syndrome.bit_length()) in failing:
                syndrome, solution = syndrome ^ failing[top][0], _add(solution, failing[top][1])
            if syndrome:
                failing[top] = syndrome, solution
            else:
                passing.append(solution)
        basis = passing
    return basis
