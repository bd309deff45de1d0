"""`create_search` with positional arguments."""

from pathlib import Path
from typing import Any

from rwd2.classes.registry import load_class
from rwd2.search.model import Search
from rwd2.search.plan import method_called
from rwd2.store.searches import create_or_extend


def init_db(
    path: Path, name: str, method: str, limit: int, keep_last_frontier: bool = False, chunk_size: Any = None
) -> None:
    cls = load_class(name)
    create_or_extend(path, Search.of(cls, method_called(method), limit, keep_last_frontier), cls, chunk_size)
