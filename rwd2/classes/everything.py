"""The class of all graphs."""

from typing import TYPE_CHECKING

from rwd2.classes.model import Builtin

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    from rwd2.graph.arrays import Masks, Rows


class Everything(Builtin):
    pattern = "all"
    about = "Every graph. Its frontier is the catalog of connected graph states."
    excludes_nothing = True

    def contains(self, rows: "Rows") -> bool:
        return True

    def contains_extensions(self, rows: "Rows", sets: "Masks") -> "NDArray[np.bool_]":
        return sets >= 0
