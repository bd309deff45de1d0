"""The paper's block-merging test for rank-width at most two (its Algorithm 2).

A component starts as blocks of one vertex. A block of cut-rank one (S) or two (D) is stood for by as many
of its vertices, whose rows span its cut, so every cut-rank is read off the subgraph on these
*representatives*. Blocks merge by the first rule that applies:

    (a) at most six representatives are left: the rank-width is at most two;
    (b) S+S has cut-rank at most one, or D+S or D+D at most two;
    (c) D+S+S (row 1) or S+S+S+S (row 2) has cut-rank at most two;
    (d) T+D, T+S+S or T+T (rows 3 to 5) has, where T is a triple S+S+S of cut-rank two;
    (e) none of these: the rank-width is above two.

The order matters: rows 4 and 5 are safe only once row 2 is exhausted.

Below, `kept` is the mask of all representatives, and a block or a family of blocks is the mask of its own.
A set X has cut-rank |X| − d when its rows have d independent sums that vanish outside X. The searches for
rows 1, 2 and 4 start from such a sum of few rows, which names the family, and so try no family blindly.
"""

from rwd2.graph.arrays import Masks, Rows
from rwd2.graph.connectivity import component
from rwd2.jit import kernel, lowest_bit, popcount, scratch

# Two low triples share at most one vertex once row 2 is exhausted, so 62 vertices hold at most 62·61/6.
_MAX_TRIPLES = 631


@kernel
def _basis(rows: Rows, family: int, kept: int) -> int:
    """Return members of `family` whose rows span its cut, or 0 if its cut-rank is above two."""
    outside = kept & ~family
    basis = first = second = 0
    while family:
        row = rows[lowest_bit(family)] & outside
        if (row != 0) & (row != first) & (row != second) & (row != (first ^ second)):
            if second:
                return 0
            first, second = row, first
            basis |= family & -family
        family &= family - 1
    return basis


@kernel
def _join_single(rows: Rows, pair: int, singles: int, kept: int) -> int:
    """Return one of `singles` whose union with the two vertices `pair` has cut-rank at most two, or 0."""
    first, second = rows[lowest_bit(pair)], rows[lowest_bit(pair & (pair - 1))]
    while singles:
        single = singles & -singles
        singles ^= single
        outside = kept & ~(pair | single)
        x, y, z = first & outside, second & outside, rows[lowest_bit(single)] & outside
        if min(min(min(x, y), min(z, x ^ y)), min(min(x ^ z, y ^ z), x ^ y ^ z)) == 0:
            return single
    return 0


@kernel
def _join_block(rows: Rows, family: int, blocks: Masks, doubles: int, kept: int) -> int:
    """Return a D-block within `doubles` whose union with `family` has cut-rank at most two, or 0."""
    while doubles:
        double = blocks[lowest_bit(doubles)]
        doubles ^= double
        if _basis(rows, family | double, kept):
            return double
    return 0


@kernel
def _join_two_singles(rows: Rows, pair: int, singles: int, kept: int) -> int:
    """Return two of `singles` whose union with `pair` has cut-rank at most two, or 0. No one of them has.

    Two sums of the four rows vanish outside. Some such sum uses neither single, or just one.
    """
    outside = kept & ~pair
    first, second = rows[lowest_bit(pair)] & outside, rows[lowest_bit(pair & (pair - 1))] & outside
    single, row, left = 0, 0, singles
    while True:
        for total in (row, row ^ first, row ^ second, row ^ first ^ second):
            two = total | single
            if popcount(two) == 2 and not two & ~singles and _basis(rows, pair | two, kept):
                return two
        if not left:
            return 0
        single = left & -left
        left ^= single
        row = rows[lowest_bit(single)] & outside


@kernel
def _pair_reduction(rows: Rows, block: int, blocks: Masks, singles: int, others: int, kept: int) -> int:
    """Rule (b): return a block within `others` that may merge with `block`, or 0."""
    doubles = others & ~singles
    if not block & singles:
        single = _join_single(rows, block, others & singles, kept)
        return single if single else _join_block(rows, block, blocks, doubles, kept)
    row, left = rows[lowest_bit(block)], others & singles
    while left:
        single = left & -left
        left ^= single
        outside = kept & ~(block | single)
        x, y = row & outside, rows[lowest_bit(single)] & outside
        if min(min(x, y), x ^ y) == 0:
            return single
    return _join_block(rows, block, blocks, doubles, kept)


@kernel
def _row_one_or_two(rows: Rows, blocks: Masks, singles: int, kept: int) -> int:
    """Rule (c): return a family D+S+S or S+S+S+S of cut-rank at most two, or 0.

    Of the three sums that vanish outside four such vertices, one has at most two rows.
    """
    doubles = kept & ~singles
    while doubles:
        double = blocks[lowest_bit(doubles)]
        doubles ^= double
        two = _join_two_singles(rows, double, singles, kept)
        if two:
            return double | two
    firsts = singles
    while firsts:
        first = firsts & -firsts
        firsts ^= first
        row = rows[lowest_bit(first)]
        family, seconds = (row & kept) | first, firsts
        while True:
            if popcount(family) <= 4 and not family & ~singles:
                basis = _basis(rows, family, kept)
                if basis and popcount(family) == 4:
                    return family
                if basis:
                    single = _join_single(rows, basis, singles & ~family, kept & ~family)
                    if single:
                        return family | single
            if not seconds:
                break
            family = ((row ^ rows[lowest_bit(seconds)]) & kept) | first | (seconds & -seconds)
            seconds &= seconds - 1
    return 0


@kernel
def _row_three_to_five(rows: Rows, blocks: Masks, singles: int, kept: int) -> int:
    """Rule (d): return a family T+D, T+S+S or T+T of cut-rank at most two, or 0."""
    triples = scratch(_MAX_TRIPLES)
    count = 0
    firsts = singles
    while firsts:
        first = firsts & -firsts
        firsts ^= first
        seconds = firsts
        while seconds:
            pair = first | (seconds & -seconds)
            seconds &= seconds - 1
            third = _join_single(rows, pair, seconds, kept)
            if not third:
                continue
            triple = pair | third
            rest = kept & ~triple
            other = _join_block(rows, triple, blocks, kept & ~singles, kept)
            if not other:
                other = _join_two_singles(rows, _basis(rows, triple, kept), singles & rest, rest)
            if other:
                return triple | other
            for i in range(count):
                if not triple & triples[i] and _basis(rows, triple | triples[i], kept):
                    return triple | triples[i]
            triples[count] = triple
            count += 1
    return 0


@kernel
def merge_blocks(rows: Rows, merges: Masks) -> int:
    """Run the test. Return the number of merges made, or −1 if the rank-width is above two.

    `merges` needs room for len(rows) masks. Each merge writes one, which meets exactly the blocks that it
    joins. These blocks, at most six, have a tree of width two, as do those left in a component at the end.
    """
    blocks = scratch(64)
    count = 0
    unseen = (1 << len(rows)) - 1
    while unseen:
        kept = singles = component(rows, lowest_bit(unseen))
        unseen ^= kept
        clean = 0  # no two blocks within this mask may merge by rule (b)
        while popcount(kept) > 6:
            if clean != kept:
                v = lowest_bit(kept & ~clean)
                block = 1 << v if (singles >> v) & 1 else blocks[v]
                other = _pair_reduction(rows, block, blocks, singles, clean, kept)
                if not other:
                    clean |= block
                    continue
                family = block | other
            else:
                family = _row_one_or_two(rows, blocks, singles, kept)
                if not family:
                    family = _row_three_to_five(rows, blocks, singles, kept)
                if not family:
                    return -1
            merges[count] = family
            count += 1
            block = _basis(rows, family, kept)
            kept = (kept & ~family) | block
            clean &= ~family
            singles &= ~family
            if popcount(block) == 1:
                singles |= block
            else:
                blocks[lowest_bit(block)] = blocks[lowest_bit(block & (block - 1))] = block
    return count


@kernel
def has_rank_width_at_most_two(rows: Rows) -> bool:
    """Return whether a graph on at most 62 vertices, connected or not, has rank-width at most two."""
    return merge_blocks(rows, scratch(64)) >= 0
