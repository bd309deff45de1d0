"""Random numbers for kernels, whose state is one integer that is never 0."""

from random import Random

from rwd2.jit import kernel

_LOW_57_BITS = (1 << 57) - 1
_LOW_24_BITS = (1 << 24) - 1


def first_state(rng: Random) -> int:
    return rng.getrandbits(62) | 1


@kernel
def xorshift(random: int) -> int:
    """Return the next state of Marsaglia's generator."""
    random ^= random << 13
    random ^= (random >> 7) & _LOW_57_BITS
    return random ^ (random << 17)


@kernel
def below(random: int, bound: int) -> int:
    """Return a number below `bound`, from the low 24 bits of `random`."""
    return ((random & _LOW_24_BITS) * bound) >> 24
