"""What another solver makes of each graph6 or sparse6 line of standard input, as a line of JSON.

    python benchmarks/width_peers.py rwd2 SECONDS     # whichever rwd2 that Python has installed
    python benchmarks/width_peers.py pyzx

A tree is a list of merges, as in `RankDecomposition`. Limits and times are CPU seconds.
"""

import json
import sys
import time
from typing import Any

import rwd2


def by_rwd2(text: str, seconds: float) -> dict[str, Any]:
    """Return the tree and the lower bound, and the least time of as many runs as fill half a second."""
    times: list[float] = []
    while sum(times) < 0.5:
        start = time.process_time()
        found = rwd2.rank_decomposition(text, time_limit=seconds)
        times.append(time.process_time() - start)
    return {"trees": [found.merges], "lower": found.lower, "seconds": min(times)}


def by_pyzx(text: str) -> dict[str, Any]:
    """Return the trees of pyzx's two strategies, the linear one first."""
    import pyzx
    from pyzx.rank_width import generate_decomposition

    graph, diagram = rwd2.to_networkx(text), pyzx.Graph()
    diagram.add_vertices(len(graph))
    diagram.add_edges(list(graph.edges))

    def merged(tree: Any, merges: list[tuple[int, int]]) -> int:
        if isinstance(tree, int):
            return tree
        merges.append((merged(tree[0], merges), merged(tree[1], merges)))
        return len(graph) + len(merges) - 1

    trees: list[list[tuple[int, int]]] = [[], []]
    for strategy, merges in zip(("rw-greedy-linear", "rw-greedy-b2t"), trees, strict=True):
        merged(generate_decomposition(diagram, strategy), merges)
    return {"trees": trees}


def use_cpu_clock() -> None:
    """Let time limits count CPU time, so that other work on the machine changes no result."""
    rwd2.rank_width("Dhc")
    for name, module in list(sys.modules.items()):  # The module has moved since the first release.
        if name.startswith("rwd2.") and name.endswith(".deadline"):
            module.monotonic = time.process_time


if __name__ == "__main__":
    use_cpu_clock()
    for line in map(str.strip, sys.stdin):
        print(
            json.dumps(by_pyzx(line) if sys.argv[1] == "pyzx" else by_rwd2(line, float(sys.argv[2]))),
            flush=True,
        )
