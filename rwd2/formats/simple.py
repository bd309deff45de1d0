"""What every reader demands of a graph: that it is simple, undirected and not too large."""

from collections.abc import Hashable, Sequence

from rwd2.errors import InputError, LimitError
from rwd2.graph.plain import Graph

MAX_INPUT_VERTICES = 4096


def check_order(order: int) -> None:
    """Refuse a graph that is too large, before anything is allocated for it."""
    if order > MAX_INPUT_VERTICES:
        raise LimitError(f"the graph has {order:,} vertices, but rwd2 reads at most {MAX_INPUT_VERTICES:,}.")


def loop_error(v: Hashable) -> InputError:
    """Return the refusal of a loop."""
    return InputError(f"there is a loop at vertex {v}, but rwd2 takes simple graphs only.")


def double_edge_error(v: Hashable, w: Hashable) -> InputError:
    """Return the refusal of parallel edges."""
    return InputError(f"there is a double edge between {v} and {w}, but rwd2 takes simple graphs only.")


def weight_error(v: Hashable, w: Hashable, weight: object, advice: str = "") -> InputError:
    """Return the refusal of a weight other than 1."""
    return InputError(
        f"the edge between {v} and {w} has the weight {weight}, but rwd2 takes unweighted graphs only. "
        f"{advice}".strip()
    )


def directed_error(what: str) -> InputError:
    """Return the refusal of a directed graph. `what` says how it showed."""
    return InputError(f"{what}, but rwd2 takes undirected graphs only.")


def bit_strings(rows: Sequence[int]) -> list[str]:
    """Return the rows of a square matrix as strings of 0 and 1, with column 0 first."""
    return [f"{row:0{len(rows)}b}"[::-1] for row in rows]


def transposed(rows: Sequence[int]) -> list[int]:
    """Return the transpose of a square matrix whose rows are masks.

    A column is a slice of the rows laid end to end, which keeps the loop over entries out of Python.
    """
    entries = "".join(bit_strings(rows))
    return [int(entries[v :: len(rows)][::-1], 2) for v in range(len(rows))]


def one_way_edge(rows: Sequence[int]) -> tuple[int, int] | None:
    """Return a pair (v, w) such that row v has w but row w lacks v, if there is one."""
    for v, (row, column) in enumerate(zip(rows, transposed(rows), strict=True)):
        if unanswered := row & ~column:
            return v, (unanswered & -unanswered).bit_length() - 1
    return None


def symmetrised(rows: Sequence[int], labels: Sequence[Hashable] | None = None) -> Graph:
    """Return the graph that has an edge wherever the matrix has a one, on either side of the diagonal."""
    return Graph.from_rows((row | column for row, column in zip(rows, transposed(rows), strict=True)), labels)


def checked(graph: Graph) -> Graph:
    """Return the graph, if its rows are the adjacency matrix of a simple graph with distinct labels."""
    check_order(len(graph))
    rows, labels = graph.rows, graph.labels
    if not len(set(labels)) == len(labels) == len(rows):
        raise InputError(f"the graph has {len(rows)} vertices but {len(set(labels))} different labels.")
    for v, row in enumerate(rows):
        if row >> len(rows):
            raise InputError(
                f"vertex {labels[v]} has a neighbour that is not among the {len(rows)} vertices."
            )
        if (row >> v) & 1:
            raise loop_error(labels[v])
    if pair := one_way_edge(rows):
        tail, head = labels[pair[0]], labels[pair[1]]
        raise directed_error(
            f"the matrix is not symmetric (row {tail} has a 1 in column {head}, "
            f"and row {head} has a 0 in column {tail})"
        )
    return graph
