"""Elimination over GF(2), on vectors of any length held as integers. Kernels use `bitmask.eliminated`."""

from collections.abc import Iterable


class Span:
    """A space of vectors, kept as a basis in which no two have the same highest bit.

    >>> span = Span([0b011, 0b110])
    >>> len(span), span.add(0b101), span.add(0b001)
    (2, False, True)
    """

    def __init__(self, vectors: Iterable[int] = ()) -> None:
        self.basis: dict[int, int] = {}
        for vector in vectors:
            self.add(vector)

    def __len__(self) -> int:
        return len(self.basis)

    def reduced(self, vector: int) -> int:
        """Clear the vector's highest bit for as long as the basis can. Just the span's vectors give 0."""
        while pivot := self.basis.get(vector.bit_length()):
            vector ^= pivot
        return vector

    def add(self, vector: int) -> bool:
        """Put a vector in the span, and return whether that makes it larger."""
        if vector := self.reduced(vector):
            self.basis[vector.bit_length()] = vector
        return vector != 0
