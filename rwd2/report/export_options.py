"""What an export can hold, and in which formats. This imports nothing heavy, so that `--help` is quick."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from rwd2.errors import InputError

Listing = Literal["vertex-minors", "pivot-minors", "frontier", "pivot-frontier"]
ExportFormat = Literal["graph6", "sparse6", "csv", "jsonl", "json", "latex"]
QueryFormat = Literal["table", "csv", "json", "jsonl"]


@dataclass(frozen=True)
class Export:
    """A request for graphs from a catalog."""

    listing: Listing
    format: ExportFormat = "graph6"
    vertices: int | None = None
    names: Sequence[str] = ()
    bipartite: bool = False
    published: bool = False
    """Whether to give the paper's own graph for an obstruction, and not the one with fewest edges."""

    def __post_init__(self) -> None:
        flags = {"--name": self.names, "--bipartite": self.bipartite, "--published": self.published}
        for flag, given in flags.items():
            if given and self.is_frontier:
                raise InputError(f"{flag} is for vertex-minors and pivot-minors, not for {self.listing}.")
        if self.published and self.format not in ("graph6", "sparse6"):
            raise InputError(
                "--published is for graph6 and sparse6. CSV and JSON have the column published_graph6."
            )

    @property
    def is_frontier(self) -> bool:
        return self.listing.endswith("frontier")

    @property
    def pivot(self) -> bool:
        return self.listing.startswith("pivot")
