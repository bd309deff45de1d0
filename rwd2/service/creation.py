"""`init-db`: creating a search, or raising its limit. This does not load numba."""

from pathlib import Path

from rwd2.classes.registry import load_class
from rwd2.errors import InputError
from rwd2.search.model import Search
from rwd2.search.plan import method_called
from rwd2.service.job import identity_of
from rwd2.store.searches import create_or_extend

MAX_CHUNK_SIZE = 10_000_000


def init_db(
    path: Path,
    class_text: str,
    method: str,
    max_vertices: int,
    keep_last_frontier: bool = False,
    chunk_size: int | None = None,
) -> str:
    """Make the file hold at least this search, and return a sentence on what was done."""
    if chunk_size is not None and not 1 <= chunk_size <= MAX_CHUNK_SIZE:
        raise InputError(f"--chunk-size is {chunk_size}, but it must be from 1 to {MAX_CHUNK_SIZE:,}.")
    graph_class = load_class(class_text)
    asked = Search.of(graph_class, method_called(method), max_vertices, keep_last_frontier)
    before, after = create_or_extend(path, asked, identity_of(graph_class), chunk_size)
    what = f"search of {after.class_name} to {after.max_vertices} vertices"
    if after.keep_last_frontier:
        what += ", last frontier included"
    if before is None:
        return f"Created {path}: a {what}."
    if before == after:
        return f"{path} already holds a {what}; nothing was changed."
    return f"Extended {path} to a {what}; finished work is kept."
