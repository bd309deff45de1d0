"""What the checks of a catalog report. This does not load numba."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple


class Fault(NamedTuple):
    """One thing that is wrong, with the number of vertices of the layer where it shows."""

    layer: int | None
    message: str


@dataclass
class Check:
    """The outcome of one check."""

    name: str
    compared: str = ""
    """What was compared with what, or why nothing was."""
    skipped: bool = False
    faults: list[Fault] = field(default_factory=list)

    @property
    def status(self) -> Literal["ok", "failed", "skipped"]:
        return "failed" if self.faults else "skipped" if self.skipped else "ok"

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

    def as_json(self) -> dict[str, Any]:
        faults = [fault._asdict() for fault in self.faults]
        return {"name": self.name, "status": self.status, "compared": self.compared, "faults": faults}


@dataclass(repr=False)
class Verification:
    """The outcome of all checks."""

    checks: list[Check]
    thorough: bool
    unfinished_layers: list[int]
    claim: str
    """What the catalog says it has shown."""

    @property
    def passed(self) -> bool:
        return not any(check.faults for check in self.checks)

    def __repr__(self) -> str:
        return f"<Verification: {self.conclusion()}>"

    def conclusion(self) -> str:
        if self.passed:
            text = f"No check failed. {self.claim}"
        else:
            failed = [check for check in self.checks if check.faults]
            layers = sorted({n for check in failed for n, _ in check.faults if n is not None})
            where = f", in layer{'s' * (len(layers) > 1)} {', '.join(map(str, layers))}" if layers else ""
            text = f"{len(failed)} of {len(self.checks)} checks failed{where}. Do not rely on this catalog."
        if self.unfinished_layers:
            text += (
                f"\nNot yet shown: anything about graphs on {span(self.unfinished_layers)}, so there may "
                "be more obstructions."
            )
        return text

    def as_json(self) -> dict[str, Any]:
        return {
            "passed": self.passed,
            "thorough": self.thorough,
            "unfinished_layers": self.unfinished_layers,
            "conclusion": self.conclusion(),
            "checks": [check.as_json() for check in self.checks],
        }


def span(layers: Iterable[int]) -> str:
    """Return a run of layers in words."""
    first, last = min(layers := list(layers)), max(layers)
    return (
        f"{first} to {last} vertices" if first < last else f"{last} {'vertex' if last == 1 else 'vertices'}"
    )


def share(done: int, total: int, things: str) -> str:
    """Say how many things were checked, and whether they were a sample."""
    if done < total:
        return f"a sample of {done:,} of {total:,} {things}"
    return f"{'all ' * (total > 1)}{total:,} {things}"
