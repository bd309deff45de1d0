import numpy as np
from numba import njit

from rwd2.jit import lowest_bit, popcount
from rwd2.jit.lanes import LANES, least, load, popcounts, store, true_lanes


def every_operation(array, out, scalar):
    a, b = load(array, 1), load(array, 1 + LANES)
    store(out, 0, least(a ^ b, a | scalar) + (~a & b) + popcounts(b))
    return (
        true_lanes(((a & 3) != (b & 3)) & (a <= b)),
        true_lanes((a & 1) == 0),
        popcount(scalar),
        lowest_bit(scalar),
    )


def test_compiled_instructions_equal_their_plain_twins():
    compiled = njit(every_operation)
    rng = np.random.default_rng(1)
    for scalar in (0, 1, 40, -8):
        array = rng.integers(1 << 24, size=1 + 2 * LANES, dtype=np.int32)
        plain_out, compiled_out = np.zeros((2, LANES), np.int32)
        assert every_operation(array, plain_out, scalar) == compiled(array, compiled_out, scalar)
        assert np.array_equal(plain_out, compiled_out)
