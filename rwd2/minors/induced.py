"""A brief look for an induced copy of one graph in another: the minor that needs deletions only."""

from rwd2.graph.plain import Graph, members

_TRIES = 20_000


def induced_copy(small: Graph, large: Graph) -> dict[int, int] | None:
    """Return a place in `large` for each vertex of `small`, or None if a short search finds none.

    It places the vertex with the fewest places left, and narrows the places of the others to match.
    """
    tries = 0

    def place(options: dict[int, int]) -> dict[int, int] | None:
        nonlocal tries
        if not options:
            return {}
        v = min(options, key=lambda u: options[u].bit_count())
        for image in members(options[v]):
            tries += 1
            if tries > _TRIES:
                break
            near, far = large.rows[image], ~large.rows[image] ^ (1 << image)
            rest = {
                u: places & (near if (small.rows[v] >> u) & 1 else far)
                for u, places in options.items()
                if u != v
            }
            if (found := place(rest)) is not None:
                return {v: image, **found}
        return None

    return place(dict.fromkeys(range(len(small)), (1 << len(large)) - 1))
