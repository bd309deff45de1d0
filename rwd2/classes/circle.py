"""The class of circle graphs."""

from typing import TYPE_CHECKING

from rwd2.classes.model import Builtin

if TYPE_CHECKING:
    from rwd2.graph.arrays import Rows


class Circle(Builtin):
    pattern = "circle"
    about = "Circle graphs: the intersection graphs of chords of a circle."
    chain = "prime"

    @property
    def bound(self) -> int:
        """Geelen and Oum's list ends at ten vertices [GO09]."""
        return 10

    def contains(self, rows: "Rows") -> bool:
        from rwd2.classes.naji import is_circle_graph

        return is_circle_graph(rows)
