"""The classes of bounded rank-width and of bounded linear rank-width."""

from typing import TYPE_CHECKING

from rwd2.classes.model import Builtin

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    from rwd2.graph.arrays import Masks, Rows


class RankWidth(Builtin):
    pattern = "rank-width-K"
    about = "Rank-width at most K."
    chain = "prime"

    @property
    def bound(self) -> int:
        """Oum's bound for any width [Oum05], and his better one for width two [Oum]."""
        return 16 if self.k == 2 else (6 ** (self.k + 1) - 1) // 5

    @property
    def is_published(self) -> bool:
        return self.k == 2

    def contains(self, rows: "Rows") -> bool:
        from rwd2.classes.recurrences import has_width_at_most
        from rwd2.width.block_merging import has_rank_width_at_most_two

        return has_rank_width_at_most_two(rows) if self.k == 2 else has_width_at_most(rows, self.k, False)

    def contains_extensions(self, rows: "Rows", sets: "Masks") -> "NDArray[np.bool_]":
        from rwd2.classes.recurrences import extensions_of_width_at_most

        return extensions_of_width_at_most(rows, sets, self.k, linear=False)


class LinearRankWidth(Builtin):
    pattern = "linear-rank-width-K"
    about = "Linear rank-width at most K."

    def contains(self, rows: "Rows") -> bool:
        from rwd2.classes.recurrences import has_width_at_most

        return has_width_at_most(rows, self.k, linear=True)

    def contains_extensions(self, rows: "Rows", sets: "Masks") -> "NDArray[np.bool_]":
        from rwd2.classes.recurrences import extensions_of_width_at_most

        return extensions_of_width_at_most(rows, sets, self.k, linear=True)


RANK_WIDTH_TWO = RankWidth(2)
