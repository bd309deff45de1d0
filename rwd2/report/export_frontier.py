"""The keys of one layer of a frontier, in order, in memory that does not grow with the layer."""

import heapq
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from typing import IO

import numpy as np
from tqdm import tqdm

from rwd2.errors import UnfinishedError
from rwd2.graph.arrays import Keys
from rwd2.keys.scheme import require_same_keys
from rwd2.search.stages import Shelf
from rwd2.store.catalog import Catalog

_RUN_SIZE = 250_000
_MAX_OPEN_RUNS = 100


def has_layer(catalog: Catalog, vertices: int, pivot: bool) -> bool:
    """Return whether the search keeps what it takes to list this layer."""
    stored = pivot and catalog.keeps(Shelf("pivot_frontier", vertices))
    return stored or catalog.keeps(Shelf("frontier", vertices))


def layer_keys(catalog: Catalog, vertices: int, pivot: bool) -> Iterator[str]:
    """Yield the local keys, or the pivot keys, of a complete layer.

    The paper's method stores its smaller pivot frontiers. Any other comes from splitting the local classes.
    """
    shelf = Shelf("pivot_frontier" if pivot else "frontier", vertices)
    if catalog.keeps(shelf):
        for keys in catalog.batches(shelf):
            yield from map(bytes.decode, keys.tolist())
    else:
        yield from sorted_on_disk(_split(catalog, vertices))


def _split(catalog: Catalog, vertices: int) -> Iterator[Keys]:
    """Yield the pivot keys of each local class. No two local classes share one."""
    from rwd2.formats.packed import decode
    from rwd2.keys.canonical import keys_of
    from rwd2.keys.pivot_classes import pivot_classes

    require_same_keys(catalog.path, catalog.key_scheme, catalog.key_fingerprint)
    shelf = Shelf("frontier", vertices)
    title = f"Splitting {vertices} vertices"
    with tqdm(
        total=catalog.count(shelf), desc=title, unit=" classes", delay=2, leave=False, disable=None
    ) as bar:
        for keys in catalog.batches(shelf, 2000):
            for rows in decode(keys, vertices):
                yield keys_of(pivot_classes(rows), pivot=True)
                bar.update()


def sorted_on_disk(batches: Iterable[Keys], run_size: int = _RUN_SIZE) -> Iterator[str]:
    """Yield all the keys in order, by merging sorted runs that wait in temporary files."""
    with ExitStack() as files:

        def spilled(lines: Iterable[str]) -> IO[str]:
            try:
                file = files.enter_context(tempfile.TemporaryFile("w+", encoding="ascii"))
                file.writelines(lines)
                file.seek(0)
            except OSError as error:
                raise UnfinishedError(
                    f"Cannot sort in {tempfile.gettempdir()}: {error.strerror}. TMPDIR sets the folder."
                ) from None
            return file

        runs: list[IO[str]] = []
        for run in _runs(batches, run_size):
            if len(runs) == _MAX_OPEN_RUNS:
                merged = spilled(heapq.merge(*runs))
                for file in runs:
                    file.close()
                runs = [merged]
            runs.append(spilled(key.decode() + "\n" for key in run.tolist()))
        yield from map(str.rstrip, heapq.merge(*runs))


def _runs(batches: Iterable[Keys], run_size: int) -> Iterator[Keys]:
    waiting: list[Keys] = []
    size = 0
    for keys in batches:
        waiting.append(keys)
        size += len(keys)
        if size >= run_size:
            yield np.sort(np.concatenate(waiting))
            waiting, size = [], 0
    if waiting:
        yield np.sort(np.concatenate(waiting))
