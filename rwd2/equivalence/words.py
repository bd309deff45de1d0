"""The light words of a graph's isotropic system L.

L holds the word (a, aA) for every vertex set a. Here a word is one integer, a | aA << 32. At a vertex it
shows X (in a only), Z (in aA only), Y (in both) or nothing, and its weight is the number of symbols shown.
"""

from rwd2.graph.arrays import Masks, Rows
from rwd2.jit import kernel, lowest_bit, popcount, scratch
from rwd2.jit.lanes import LANE_BITS, LANES, lanes_of_weight

HALF = (1 << 32) - 1
MAX_WORDS = 2048


@kernel
def support(word: int) -> int:
    """Return the set of vertices where the word shows a symbol."""
    return (word | word >> 32) & HALF


@kernel
def symbol_at(word: int, v: int) -> int:
    """Return the number 3v + P of the symbol P that the word shows at v."""
    return 3 * v + (word >> v & 1) + 2 * (word >> 32 + v & 1) - 1


@kernel
def image(columns: Masks, vector: int) -> int:
    """Return the image of `vector` under the linear map that sends e_v to columns[v]."""
    total = 0
    for v in range(len(columns)):
        total ^= columns[v] & -(vector >> v & 1)
    return total


@kernel
def words_of_weight(rows: Rows, weight: int, residues: Masks, out: Masks) -> int:
    """List the words (a, aA) of this weight for which image(residues, a) is not zero.

    Returns their number, or −1 if `out` is too short. The first vertices of a run across the lanes of a
    vector. The rest count upwards, and skip ahead once they alone have `weight` members.
    """
    n = len(rows)
    lane_b, lane_residue = scratch(LANES), scratch(LANES)
    lane_b[0] = lane_residue[0] = 0
    for v in range(LANE_BITS):
        row, residue = (rows[v], residues[v]) if v < n else (0, 0)
        for j in range(1 << v):
            lane_b[(1 << v) + j] = lane_b[j] ^ row
            lane_residue[(1 << v) + j] = lane_residue[j] ^ residue
    real_lanes = -1 if n >= LANE_BITS else (1 << (1 << n)) - 1

    # A step of the counter flips a run of bits, so sums over a run come from sums over prefixes.
    prefix = scratch(64)
    prefix[0] = 0
    for v in range(n):
        prefix[v + 1] = prefix[v] ^ (rows[v] | residues[v] << 32)

    count = a = sums = 0
    while True:
        hits = lanes_of_weight(lane_b, lane_residue, a, sums, sums >> 32, weight) & real_lanes
        while hits:
            j = lowest_bit(hits)
            hits ^= 1 << j
            if count == len(out):
                return -1
            out[count] = a | j | (sums ^ lane_b[j]) << 32
            count += 1
        step = a & -a if popcount(a) == weight else LANES
        a += step
        if a >> n:
            return count
        sums ^= prefix[lowest_bit(step) & 63] ^ prefix[lowest_bit(a) + 1 & 63]


@kernel
def spanning_words(rows: Rows, out: Masks) -> int:
    """List, lightest first, the words that are not sums of lighter words, and return their number.

    They span L, so they pin it down. The exception: a weight with more words than `out` has room left for
    ends the list. Either way the list depends on the local class alone.
    """
    n = len(rows)
    residues = scratch(64)[:n]  # a ↦ a modulo the words so far
    for v in range(n):
        residues[v] = 1 << v
    count = dimension = weight = 0
    while dimension < n:
        weight += 1
        found = words_of_weight(rows, weight, residues, out[count:])
        if found < 0:
            break
        for i in range(count, count + found):
            residue = image(residues, out[i])
            dimension += residue != 0
            for v in range(n):
                residues[v] ^= residue if residues[v] & residue & -residue else 0
            if dimension == n:
                break
        count += found
    return count
