"""The class of all graphs, whose frontier is a catalog of graph states."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from rwd2.classes.model import Builtin, Chain

if TYPE_CHECKING:
    from rwd2.classes.extensions import Answers, Extensions
    from rwd2.graph.arrays import Graphs


@dataclass(frozen=True)
class Everything(Builtin):
    pattern = "all"
    about = "all graphs, of which the search lists the connected ones"
    excludes_nothing = True

    def members(self, graphs: "Graphs") -> "Answers":
        return graphs[:, 0] >= 0

    def inside(self, extensions: "Extensions") -> "Answers":
        return extensions.sets >= 0


@dataclass(frozen=True)
class AnyGraph(Everything):
    pattern = "any"
    about = "all graphs, listed whether connected or not"

    @property
    def chain(self) -> Chain:
        return "any"
