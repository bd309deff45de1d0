"""Keys of symmetric and degenerate graphs, beside a random one: `python -m benchmarks.keys`."""

import time

import networkx as nx

import rwd2


def graphs(order: int) -> dict[str, nx.Graph]:
    return {
        "random": nx.gnp_random_graph(order, 0.5, seed=1),
        "edgeless": nx.empty_graph(order),
        "complete": nx.complete_graph(order),
        "star": nx.star_graph(order - 1),
        "cycle": nx.cycle_graph(order),
        "complete bipartite": nx.complete_bipartite_graph(order // 2, order // 2),
        "matching": nx.disjoint_union_all([nx.path_graph(2)] * (order // 2)),
        "disjoint 4-cycles": nx.disjoint_union_all([nx.cycle_graph(4)] * (order // 4)),
        "disjoint 5-cycles": nx.disjoint_union_all([nx.cycle_graph(5)] * (order // 5)),
        "circulant 4, 5, 8, 10": nx.circulant_graph(order, [4, 5, 8, 10]),
        "Paley 17": nx.paley_graph(17).to_undirected(),
    }


def milliseconds(graph: nx.Graph) -> float:
    """Return the CPU time of the slower of the two keys."""
    times = []
    for key in rwd2.local_key, rwd2.pivot_key:
        start = time.process_time()
        key(graph)
        times.append(time.process_time() - start)
    return 1000 * max(times)


def main() -> None:
    milliseconds(nx.cycle_graph(5))
    print(f"{'CPU ms for a key':<24}{'to 20 vertices':>16}{'to 24':>10}")
    for (name, small), large in zip(graphs(20).items(), graphs(24).values(), strict=True):
        print(f"{name:<24}{milliseconds(small):>16.1f}{milliseconds(large):>10.1f}")


if __name__ == "__main__":
    main()
