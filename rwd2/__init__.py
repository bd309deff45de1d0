"""Excluded vertex-minors and pivot-minors, rank-width and local equivalence.

A graph may be a graph6 string, a networkx graph, a 0/1 matrix or a dict of neighbours, and answers use its
own vertex labels. The names below are the public ones. Each is loaded on first use, so importing rwd2 is
quick.

>>> import rwd2
>>> rwd2.rank_width("IheA@GUAo")  # the Petersen graph
3
"""

from importlib import import_module
from typing import TYPE_CHECKING

from rwd2.errors import InputError, LimitError, Rwd2Error, UnfinishedError
from rwd2.version import VERSION

if TYPE_CHECKING:
    from rwd2.api import (
        cut_rank,
        equivalent,
        find_minor,
        find_obstruction,
        local_complement,
        local_key,
        pivot,
        pivot_key,
        rank_decomposition,
        rank_width,
        to_graph6,
        to_networkx,
    )
    from rwd2.equivalence.obstruction import Obstruction
    from rwd2.equivalence.steps import Witness
    from rwd2.formats.read import read_graphs
    from rwd2.graph.plain import Graph
    from rwd2.published.lists import excluded_pivot_minors, excluded_vertex_minors
    from rwd2.search.classes.model import GraphClass
    from rwd2.width.decomposition import RankDecomposition

__version__ = VERSION

__all__ = [
    "Graph",
    "GraphClass",
    "InputError",
    "LimitError",
    "Obstruction",
    "RankDecomposition",
    "Rwd2Error",
    "UnfinishedError",
    "Witness",
    "__version__",
    "cut_rank",
    "equivalent",
    "excluded_pivot_minors",
    "excluded_vertex_minors",
    "find_minor",
    "find_obstruction",
    "local_complement",
    "local_key",
    "pivot",
    "pivot_key",
    "rank_decomposition",
    "rank_width",
    "read_graphs",
    "to_graph6",
    "to_networkx",
]

_HOMES = {  # Any other public name is in rwd2.api.
    "Graph": "rwd2.graph.plain",
    "GraphClass": "rwd2.search.classes.model",
    "RankDecomposition": "rwd2.width.decomposition",
    "excluded_pivot_minors": "rwd2.published.lists",
    "excluded_vertex_minors": "rwd2.published.lists",
    "read_graphs": "rwd2.formats.read",
}

if not TYPE_CHECKING:  # A type checker would take any misspelt name for an attribute.

    def __getattr__(name):
        if name not in __all__:
            raise AttributeError(f"module 'rwd2' has no attribute {name!r}")
        globals()[name] = getattr(import_module(_HOMES.get(name, "rwd2.api")), name)
        return globals()[name]

    def __dir__():
        return sorted({*globals(), *__all__})
