"""Random graphs of small rank-width, and slow checks of the answers to questions about graphs."""

from rwd2.graph.gf2 import Span
from rwd2.graph.plain import Graph, members


def of_width_at_most(rng, order, k):
    """A random graph in which each side of a random tree sees the rest through k bits."""

    def image(matrix, colour):
        result = 0
        for i in members(colour):
            result ^= matrix[i]
        return result

    sides = [{v: 1} for v in range(order)]
    edges = []
    while len(sides) > 1:
        left, right = (sides.pop(rng.randrange(len(sides))) for _ in range(2))
        form = [rng.getrandbits(k) for _ in range(k)]
        edges += [(v, w) for v in left for w in right if (image(form, left[v]) & right[w]).bit_count() % 2]
        merged = {}
        for side in (left, right):
            while len(Span(change := [rng.getrandbits(k) for _ in range(k)])) < k:
                pass
            merged |= {v: image(change, colour) for v, colour in side.items()}
        sides.append(merged)
    return Graph.from_edges(order, edges)


def perturbed(rng, graph, flips):
    edges = set(graph.edges())
    for _ in range(flips):
        edges ^= {tuple(sorted(rng.sample(range(len(graph)), 2)))}
    return Graph.from_edges(len(graph), edges)


def union(*graphs):
    rows = []
    for graph in graphs:
        rows += [row << len(rows) for row in graph.rows]
    return Graph.from_rows(rows)


def assert_decomposes(found):
    """The tree has each vertex as one leaf, and the cut-ranks that it claims."""
    graph = found.graph
    sides = [1 << v for v in range(len(graph))]
    for left, right in found.merges:
        assert not sides[left] & sides[right]
        sides.append(sides[left] | sides[right])
    assert len(found.merges) == max(len(graph) - 1, 0)
    assert not sides or sides[-1] == (1 << len(graph)) - 1
    assert found.ranks == tuple(map(graph.cut_rank, sides))
    assert found.lower <= found.width


def assert_replays(witness, graph, target, pivot):
    """The steps are of the right kind, and with the mapping they turn `graph` into `target`."""
    for kind, *labels in witness.steps:
        assert kind in ("delete", "pivot" if pivot else "complement")
        vertices = [graph.labels.index(label) for label in labels]
        assert kind != "pivot" or (graph.rows[vertices[0]] >> vertices[1]) & 1
        operation = {"complement": Graph.local_complement, "pivot": Graph.pivot, "delete": Graph.delete}[kind]
        graph = operation(graph, *vertices)
    assert len(witness.mapping) == len(graph) == len(set(witness.mapping.values())) == len(target)
    assert graph.rows == target.induced([target.labels.index(witness.mapping[v]) for v in graph.labels]).rows


def orbit(graph, pivot):
    """All labelled graphs that local complementations, or pivots, reach."""
    seen, waiting = {graph}, [graph]
    for member in waiting:
        steps = (
            [member.pivot(v, w) for v, w in member.edges()]
            if pivot
            else map(member.local_complement, range(len(member)))
        )
        for other in steps:
            if other not in seen:
                seen.add(other)
                waiting.append(other)
    return seen


def linear_width(graph):
    """Linear rank-width, by the recurrence over all subsets."""
    best = [0]
    for side in range(1, 1 << len(graph)):
        best.append(max(graph.cut_rank(side), min(best[side ^ (1 << v)] for v in members(side))))
    return best[-1]
