"""The canonical member of a local or pivot class, and the automorphisms of its isotropic system.

This is individualisation and refinement, as in nauty, on the 3n symbols. A node of the search tree is a
colouring, and its children each give one symbol of a tied cell a colour of its own. At a leaf nothing ties,
so the colours order the vertices and name their symbols, which gives a graph. The least such graph is the
canonical one. It is exact because the tree depends on the class alone, and because a leaf is a whole graph
of the class, whatever the words and hashes missed.

Two leaves with one graph give an automorphism. If it maps the one path to the other, it maps a finished
subtree to the current one, which can be left.
"""

import numpy as np

from rwd2.graph.arrays import Masks, Rows, X, Y, Z
from rwd2.graph.bitmask import copy_into
from rwd2.jit import allocating_kernel, kernel, lowest_bit, scratch, scratch_table
from rwd2.keys.group import MAX_GENERATORS, close_orbits
from rwd2.keys.refinement import mix, refine
from rwd2.keys.renaming import rename
from rwd2.keys.scheme import MAX_KEY_VERTICES, MAX_SYMBOLS
from rwd2.keys.words import spanning_words, support, symbol_at

_MAX_LEAVES = 64
_FEW_WORDS = 512
_FEW_SHOWN = _FEW_WORDS * MAX_KEY_VERTICES


@kernel
def _list_symbols(words: Masks, shown: Masks, ends: Masks) -> None:
    end = 0
    for i in range(len(words)):
        left = support(words[i])
        while left:
            shown[end] = symbol_at(words[i], lowest_bit(left))
            left &= left - 1
            end += 1
        ends[i] = end


@kernel
def _name_by_colour(colours: Masks, pivot: bool, naming: Masks) -> None:
    """Order the vertices by least colour, and call their symbols X, Z, Y by colour. Pivots keep Y."""
    n = len(colours) // 3
    least = scratch(MAX_KEY_VERTICES)
    for v in range(n):
        least[v] = min(colours[3 * v], colours[3 * v + 1], colours[3 * v + 2])
    for v in range(n):
        place = 0
        for w in range(n):
            place += least[w] < least[v]
        x, z, y = colours[3 * v + X], colours[3 * v + Z], colours[3 * v + Y]
        y_below_x, y_below_z = (y < x) & (not pivot), (y < z) & (not pivot)
        naming[3 * place + (z < x) + y_below_x] = 3 * v + X
        naming[3 * place + (x < z) + y_below_z] = 3 * v + Z
        naming[3 * place + 2 - y_below_x - y_below_z] = 3 * v + Y


@kernel
def _compare(left: Masks, right: Masks) -> int:
    """Compare `left` with the start of `right` in dictionary order, and return −1, 0 or 1."""
    for i in range(len(left)):
        if left[i] != right[i]:
            return -1 if left[i] < right[i] else 1
    return 0


@kernel
def _shared_depth(path: Masks, other: Masks) -> int:
    depth = 0
    while depth < len(path) and path[depth] == other[depth]:
        depth += 1
    return depth


@kernel
def _maps_path(naming: Masks, path: Masks, other_naming: Masks, other_path: Masks, out: Masks) -> bool:
    """Write the automorphism from this leaf to the other one, and return whether it maps path to path."""
    for t in range(len(naming)):
        out[naming[t]] = other_naming[t]
    for depth in range(len(path)):
        if out[path[depth]] != other_path[depth]:
            return False
    return other_path[len(path)] < 0


@kernel
def _search(
    rows: Rows,
    pivot: bool,
    shown: Masks,
    ends: Masks,
    patient: bool,
    best: Rows,
    best_naming: Masks,
    generators: Masks,
    base: Masks,
) -> int:
    """Walk the tree that these words give. Unless `patient`, return −1 once the table of leaves is full."""
    n = len(rows)
    symbols = 3 * n
    # The nodes from the root to here, by depth. A symbol is `done` unless it waits to be branched on.
    colours, done = scratch_table(MAX_SYMBOLS, MAX_SYMBOLS), scratch_table(MAX_SYMBOLS, MAX_SYMBOLS)
    cells, path = scratch(MAX_SYMBOLS), scratch(MAX_SYMBOLS)
    # The leaves that matched no earlier one. When there is no more room, the last line is used again.
    graphs, namings = scratch_table(_MAX_LEAVES, MAX_KEY_VERTICES), scratch_table(_MAX_LEAVES, MAX_SYMBOLS)
    paths = scratch_table(_MAX_LEAVES, MAX_SYMBOLS)
    depth = leaves = found = 0

    for s in range(symbols):
        colours[0, s] = pivot and s % 3 == Y
    cells[0] = 1 + pivot
    while True:
        here = colours[depth, :symbols]
        cells[depth], target = refine(here, shown, ends, cells[depth])
        if target >= 0:
            for s in range(symbols):
                done[depth, s] = here[s] != here[target]
        else:
            graph, naming = graphs[leaves, :n], namings[leaves, :symbols]
            _name_by_colour(here, pivot, naming)
            rename(rows, naming, graph)
            path[depth] = -1
            for old in range(leaves):
                if _compare(graph, graphs[old]) == 0 and _maps_path(
                    naming, path[:depth], namings[old], paths[old], generators[found]
                ):
                    depth = _shared_depth(path[:depth], paths[old])
                    # Those on the first path are needed, and each joins two orbits, so they always fit.
                    found += found < MAX_SYMBOLS or _shared_depth(path[:depth], base) == depth
                    break
            else:
                if leaves == 0:
                    copy_into(base, path[: depth + 1])
                if leaves == 0 or _compare(graph, best) < 0:
                    copy_into(best, graph)
                    copy_into(best_naming, naming)
                copy_into(paths[leaves], path[: depth + 1])
                leaves = min(leaves + 1, _MAX_LEAVES - 1)
                if leaves == _MAX_LEAVES - 1 and not patient:
                    return -1
                depth -= 1
            # Climb to the nearest node that has a symbol outside the orbits of those tried.
            while (
                depth >= 0
                and close_orbits(done[depth, :symbols], generators[:found], path[:depth]) == symbols
            ):
                depth -= 1
            if depth < 0:
                return found

        if depth + 1 == MAX_SYMBOLS or found + 1 == MAX_GENERATORS:
            raise RuntimeError("The search for a key ran out of room.")
        s = 0
        while done[depth, s]:
            s += 1
        done[depth, s], path[depth] = 1, s
        copy_into(colours[depth + 1], colours[depth, :symbols])
        colours[depth + 1, s] = mix(colours[depth, s])
        cells[depth + 1] = cells[depth] + 1
        depth += 1


@allocating_kernel
def canonize(rows: Rows, pivot: bool, best: Rows, best_naming: Masks, generators: Masks, base: Masks) -> int:
    """Find the canonical member of a graph's local class, or pivot class, for at most 24 vertices.

    Args:
        best: Gets the canonical graph.
        best_naming: Gets, for each of its symbols, the symbol of `rows` that it stands for.
        generators: MAX_GENERATORS lines of MAX_SYMBOLS. Gets generators of the automorphism group, and
            their number is returned.
        base: MAX_SYMBOLS long. Gets the first path, then −1. The generators are a strong set for this base.
    """
    words, ends, shown = scratch(_FEW_WORDS), scratch(_FEW_WORDS), scratch(_FEW_SHOWN)
    count, complete = spanning_words(rows, words)
    _list_symbols(words[:count], shown, ends)
    found = _search(rows, pivot, shown, ends[:count], complete, best, best_naming, generators, base)
    if found < 0:
        # The words left out mattered. How many unlike leaves a tree has depends on the class alone, and
        # so does this choice. Starting with all words would be slow on graphs with many twins.
        words = np.empty(1 << len(rows), np.int64)
        count, complete = spanning_words(rows, words)
        ends, shown = np.empty(count, np.int64), np.empty(count * len(rows), np.int64)
        _list_symbols(words[:count], shown, ends)
        found = _search(rows, pivot, shown, ends, complete, best, best_naming, generators, base)
    return found
