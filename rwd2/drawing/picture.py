"""A picture, ready to be written in any format: sized vertices, edges and captions.

Positions are complex numbers in points (1/72 inch), with the imaginary part upwards.
"""

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import ceil, sqrt
from typing import NamedTuple

FONT_SIZE = 9.0
CAPTION_SIZE = 11.0
_MARGIN = 8.0
_MAX_LABEL = 80


class Node(NamedTuple):
    """A vertex: a disc with its label inside, or a dot with its label, if any, centred at `at + aside`."""

    at: complex
    radius: float
    label: str = ""
    aside: complex = 0j

    @property
    def is_disc(self) -> bool:
        """Whether the label is inside."""
        return bool(self.label) and not self.aside


class Edge(NamedTuple):
    """A straight line between two nodes, with a label at its middle."""

    v: int
    w: int
    label: str = ""
    strong: bool = False


class Caption(NamedTuple):
    """A line of text, centred at a point. With a subscript it is a name, such as O with 10,2."""

    at: complex
    text: str
    subscript: str = ""


@dataclass(frozen=True)
class Picture:
    """What to draw. `title` says in words what it shows."""

    title: str
    nodes: tuple[Node, ...]
    edges: tuple[Edge, ...]
    captions: tuple[Caption, ...] = ()
    line_width: float = 0.8

    def bounds(self) -> tuple[complex, complex]:
        """Return the lower left and upper right corners of a box that holds everything, with a margin."""
        boxes = [(node.at, complex(node.radius, node.radius)) for node in self.nodes]
        boxes += [(node.at + node.aside, half_size(node.label)) for node in self.nodes if node.aside]
        boxes += [(at, half_size(text + subscript, CAPTION_SIZE)) for at, text, subscript in self.captions]
        corners = [
            at + sign * (half + _MARGIN * (1 + 1j)) for at, half in boxes or [(0j, 0j)] for sign in (1, -1)
        ]
        xs, ys = [corner.real for corner in corners], [corner.imag for corner in corners]
        return complex(min(xs), min(ys)), complex(max(xs), max(ys))


def shown(label: object) -> str:
    """Return a label as one line of printable text. Other characters are escaped, and a long one cut."""
    text = "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in str(label))
    return text if len(text) <= _MAX_LABEL else text[: _MAX_LABEL - 3] + "..."


def half_size(text: str, font_size: float = FONT_SIZE) -> complex:
    """Return about half the width and half the height of a line of text."""
    ems = sum(1.0 if c in "MWmw@%" or unicodedata.east_asian_width(c) in "WF" else 0.6 for c in text)
    return complex(ems, 1.0) * font_size / 2


def plate(pictures: Sequence[Picture], captions: Sequence[Caption], columns: int | None = None) -> Picture:
    """Set pictures in a grid, each above its caption."""
    columns = min(columns or ceil(sqrt(len(pictures))), len(pictures))
    boxes = [picture.bounds() for picture in pictures]
    widths = [(high - low).real for low, high in boxes]
    widths += [
        2 * half_size(text + subscript, CAPTION_SIZE).real + _MARGIN for _, text, subscript in captions
    ]
    width, height = max(widths) + _MARGIN, max((high - low).imag for low, high in boxes)

    nodes: list[Node] = []
    edges: list[Edge] = []
    placed = []
    for i, (picture, (low, high), caption) in enumerate(zip(pictures, boxes, captions, strict=True)):
        centre = complex(i % columns * width, -(i // columns) * (height + 2.5 * CAPTION_SIZE))
        edges += [edge._replace(v=edge.v + len(nodes), w=edge.w + len(nodes)) for edge in picture.edges]
        nodes += [node._replace(at=node.at - (low + high) / 2 + centre) for node in picture.nodes]
        placed.append(caption._replace(at=centre - 0.5j * (height + CAPTION_SIZE)))
    whole = pictures[0] if len(pictures) == 1 else Picture(f"A plate of {len(pictures)} graphs", (), ())
    line_width = min(picture.line_width for picture in pictures)
    return replace(
        whole, nodes=tuple(nodes), edges=tuple(edges), captions=tuple(placed), line_width=line_width
    )
