"""What the checks of a catalog report. This does not load numba."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple


class Fault(NamedTuple):
    """One thing that is wrong, with the number of vertices of the layer where it shows."""

    layer: int | None
    message: str


class Sample(NamedTuple):
    """The part of something that a check looked at."""

    things: str
    checked: int
    total: int

    def __str__(self) -> str:
        return f"{self.checked:,} of {self.total:,} {self.things}"


@dataclass
class Check:
    """The outcome of one check."""

    name: str
    compared: str = ""
    """What was compared with what, or why nothing was."""
    skipped: bool = False
    faults: list[Fault] = field(default_factory=list)
    samples: list[Sample] = field(default_factory=list)
    shares: list[str] = field(default_factory=list)
    """The code that it has in common with the search, and whose faults it may therefore miss."""

    @property
    def status(self) -> Literal["ok", "failed", "skipped"]:
        return "failed" if self.faults else "skipped" if self.skipped else "ok"

    def skip(self, reason: str) -> "Check":
        return Check(self.name, reason, skipped=True, faults=self.faults)

    def fail(self, layer: int | None, message: str) -> None:
        self.faults.append(Fault(layer, message))

    def fail_on(self, layer: int, message: str, graphs: Iterable[bytes]) -> None:
        """Record one fault for all the given graph6 strings, if there are any."""
        if found := [graph.decode() for graph in graphs]:
            more = f" and {len(found) - 3:,} more" if len(found) > 3 else ""
            self.fail(layer, f"{message}: {' '.join(found[:3])}{more}")

    def expect(self, layer: int, what: str, found: int | None, expected: int, source: str) -> None:
        """Record a fault unless a count is as `source` has it."""
        if found != expected:
            self.fail(layer, f"{what}: {found or 0:,}, but {source} {expected:,}")

    def covered(self, checked: int, total: int, things: str) -> str:
        """Say how many things were checked, and record it if they were a sample."""
        if checked == total:
            return f"{'all ' * (total > 1)}{total:,} {things}"
        self.samples.append(Sample(things, checked, total))
        return f"a sample of {self.samples[-1]}"

    def as_json(self) -> dict[str, Any]:
        return {
            "name": self.name,
            "status": self.status,
            "compared": self.compared,
            "faults": [fault._asdict() for fault in self.faults],
            "samples": [sample._asdict() for sample in self.samples],
            "shares": self.shares,
        }


@dataclass(repr=False)
class Verification:
    """The outcome of all checks."""

    checks: list[Check]
    thorough: bool
    unfinished_layers: list[int] = field(default_factory=list)
    claim: str = ""
    """What follows from the rows that the checks counted."""
    assumptions: list[str] = field(default_factory=list)
    unchecked: list[str] = field(default_factory=list)
    """What the file holds besides."""

    @property
    def passed(self) -> bool:
        return not any(check.faults for check in self.checks)

    def __repr__(self) -> str:
        return f"<Verification: {self.conclusion().splitlines()[0]}>"

    def conclusion(self) -> str:
        """Return the verdict, and a line for each kind of reservation."""
        if failed := [check for check in self.checks if check.faults]:
            layers = sorted({n for check in failed for n, _ in check.faults if n is not None})
            where = f", in layer{'s' * (len(layers) > 1)} {', '.join(map(str, layers))}" if layers else ""
            return f"{len(failed)} of {len(self.checks)} checks failed{where}. Do not rely on this catalog."
        samples = [f"{sample} ({check.name})" for check in self.checks for sample in check.samples]
        reservations = {
            "Sampled": samples or ["nothing"],
            "Assumed": self.assumptions,
            "Not checked": self.unchecked,
        }
        lines = [f"{title}: {'; '.join(items)}." for title, items in reservations.items() if items]
        if self.unfinished_layers:
            rest = span(self.unfinished_layers)
            lines.append(
                f"Not yet shown: anything about graphs on {rest}, so there may be more obstructions."
            )
        return "\n".join([f"No check failed. {self.claim}", *lines])

    def as_json(self) -> dict[str, Any]:
        return {
            "passed": self.passed,
            "thorough": self.thorough,
            "unfinished_layers": self.unfinished_layers,
            "conclusion": self.conclusion(),
            "assumptions": self.assumptions,
            "unchecked": self.unchecked,
            "checks": [check.as_json() for check in self.checks],
        }


def span(layers: Iterable[int]) -> str:
    """Return a run of layers in words."""
    first, last = min(layers := list(layers)), max(layers)
    return (
        f"{first} to {last} vertices" if first < last else f"{last} {'vertex' if last == 1 else 'vertices'}"
    )
