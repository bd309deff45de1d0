"""A search's class and result in a mathematician's words. They claim no more than the search has shown."""

from typing import NamedTuple

from rwd2.search.conclusion import Conclusion
from rwd2.search.model import Search


class Theorem(NamedTuple):
    heading: str
    text: str


def title_of(search: Search) -> str:
    """Return the members of the class as a plural noun, such as "circle graphs"."""
    if search.is_published:
        return "graphs of rank-width at most 2"
    return f"graphs in the class {search.class_name}"


def theorem_of(conclusion: Conclusion, title: str) -> Theorem | None:
    """Return the characterization that the lists give, if there are any.

    A graph outside the class has an obstruction that is no larger, so lists that are complete to n vertices
    settle all graphs on at most n.
    """
    if not conclusion.pivot_minors:
        return None
    scope = (
        "" if conclusion.lists_complete else f"Among graphs on at most {conclusion.complete_to} vertices, "
    )
    text = (
        f"{scope}the {title} are exactly those with no vertex-minor isomorphic to "
        f"{_listed(conclusion.vertex_minors)}. They are also exactly those with no pivot-minor isomorphic to "
        f"{_listed(conclusion.pivot_minors)}."
    )
    heading = "Theorem (Sang-il Oum)" if conclusion.search.is_published else "Computed result"
    return Theorem(heading, text[0].upper() + text[1:])


def _listed(count: int) -> str:
    return "the one listed graph" if count == 1 else f"one of the {count:,} listed graphs"
