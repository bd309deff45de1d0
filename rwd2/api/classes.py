"""Classes of graphs."""

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from rwd2.classes.forbidden import Forbidden
from rwd2.classes.model import GraphClass
from rwd2.classes.registry import FAMILIES, MAX_K, load_class
from rwd2.errors import InputError

if TYPE_CHECKING:
    from rwd2.formats.convert import GraphLike

__all__ = ["MAX_K", "GraphClass", "builtin_classes", "forbidding", "load_class"]


def builtin_classes() -> dict[str, str]:
    """Return what each family of built-in classes holds, by its name."""
    return {family.pattern: family.about for family in FAMILIES}


def forbidding(graphs: Iterable["GraphLike"], *, pivot: bool = False) -> GraphClass:
    """Return the class of the graphs that have none of these as a vertex-minor, or as a pivot-minor.

    >>> forbidding(["Dhc"]).name, forbidding(["Dhc"]).chain
    ('no-vertex-minor(Dhc)', 'prime')
    """
    from rwd2.formats.convert import as_graph

    if not isinstance(graphs, list | tuple | set | Iterator):
        raise InputError("The forbidden graphs must come as a list, even if there is only one.")
    return Forbidden.of(map(as_graph, graphs), bool(pivot)).graph_class()
