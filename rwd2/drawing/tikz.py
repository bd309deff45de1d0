"""Pictures as TikZ. They need the package `tikz` and none of its libraries."""

import re
import unicodedata
from collections.abc import Iterator
from math import atan2, pi
from string import ascii_letters

from rwd2.drawing.picture import Picture, half_size
from rwd2.errors import LimitError, Setting

_CENTIMETRES_PER_POINT = 2.54 / 72
_MAX_LENGTH = 500 / _CENTIMETRES_PER_POINT
_COMPASS = ["east", "north east", "north", "north west", "west", "south west", "south", "south east"]

_SPECIAL = {
    **{c: "\\" + c for c in "#$%&_{}"},
    **{c: f"{{{c}}}" for c in "-'"},  # which would join in ligatures
    **{c: rf"{{\ttfamily\char{ord(c)}}}" for c in '"^~'},
    **{c: c for c in "ßøØæÆœŒłŁ"},
    "\\": r"\textbackslash{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "`": r"\`{}",
}
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327",
        "`'^~=u.\"rHvc",
        strict=True,
    )
)
_GREEK = re.compile(
    "GREEK SMALL LETTER (?!OMICRON)([A-Z]+)"
    "|GREEK CAPITAL LETTER (GAMMA|DELTA|THETA|LAMDA|XI|PI|SIGMA|PHI|PSI|OMEGA)"
)


def to_tikz(picture: Picture, standalone: bool = False) -> str:
    """Return a `tikzpicture` to paste or input, or with `standalone` a document whose page just holds it."""
    low, high = picture.bounds()
    if max((high - low).real, (high - low).imag) > _MAX_LENGTH:
        raise LimitError(
            "TeX cannot hold a picture over 5 metres long.",
            remedy=("Draw fewer graphs, or change ", Setting("columns"), "."),
        )
    lines = list(_lines(picture))
    if standalone:
        lines = [
            r"\documentclass{article}",
            r"\usepackage{tikz}",
            r"\begin{document}",
            r"\hoffset=-1in \voffset=-1in",
            r"\setbox0=\hbox{\kern6pt%",
            *lines[:-1],
            lines[-1] + r"\kern6pt}",
            r"\setbox0=\vbox{\kern6pt\box0\kern6pt}",
            r"\ifdefined\pdfpagewidth \pdfpagewidth=\wd0 \pdfpageheight=\ht0",
            r"\else \pagewidth=\wd0 \pageheight=\ht0 \fi",
            r"\shipout\box0",
            r"\end{document}",
        ]
    return "\n".join(lines) + "\n"


def _escaped(text: str) -> str:
    return "".join(map(_character, unicodedata.normalize("NFC", text)))


def _character(c: str) -> str:
    """Return LaTeX that prints a character. pdfLaTeX, which knows few, prints the number of any other."""
    if c in _SPECIAL or c.isascii():
        return _SPECIAL.get(c, c)
    parts = unicodedata.normalize("NFD", c)
    if parts[0] in ascii_letters and parts[1:] in _ACCENTS:
        return f"\\{_ACCENTS[parts[1:]]}{{{parts[0]}}}"
    if "Α" <= c <= "ω" and (greek := _GREEK.fullmatch(unicodedata.name(c, ""))):
        name = greek[1].lower() if greek[1] else greek[2].title()
        return rf"\ensuremath{{\{name.replace('amda', 'ambda')}}}"
    return rf"\ifdefined\Umathcode {c}\else[U+{ord(c):04X}]\fi{{}}"


def _point(at: complex) -> str:
    at *= _CENTIMETRES_PER_POINT
    return f"({at.real:z.3f},{at.imag:z.3f})"


def _lines(picture: Picture) -> Iterator[str]:
    dot = min((node.radius for node in picture.nodes if not node.is_disc), default=0.0)
    disc = min((node.radius for node in picture.nodes if node.is_disc), default=0.0)
    yield f"% {picture.title}"
    yield rf"\begin{{tikzpicture}}[line width={0.75 * picture.line_width:.3f}pt, font=\footnotesize,"
    if dot:
        yield f"    dot/.style={{circle, fill, inner sep=0pt, minimum size={2 * dot:.2f}pt}},"
    if disc:
        yield f"    disc/.style={{circle, draw, inner sep=0pt, minimum size={2 * disc:.2f}pt}},"
    if any(edge.strong for edge in picture.edges):
        yield "    widest/.style={very thick, red!70!black},"
    yield "    tag/.style={fill=white, inner sep=1pt, rounded corners=2pt}]"
    for v, node in enumerate(picture.nodes):
        style, label = ("disc", _escaped(node.label)) if node.is_disc else ("dot", "")
        yield rf"  \node[{style}] (v{v}) at {_point(node.at)} {{{label}}};"
    for edge in picture.edges:
        label = f" node[tag] {{{_escaped(edge.label)}}}" if edge.label else ""
        yield rf"  \draw{'[widest]' * edge.strong} (v{edge.v}) --{label} (v{edge.w});"
    for v, node in enumerate(picture.nodes):
        if node.aside:  # TeX knows the label's true size, so give it only the direction
            half = half_size(node.label) + node.radius * (1 + 1j)
            side = round(atan2(node.aside.imag / half.imag, node.aside.real / half.real) * 4 / pi)
            place = f"anchor={_COMPASS[(side + 4) % 8]}] at (v{v}.{_COMPASS[side]})"
            yield rf"  \node[tag, outer sep=1pt, {place} {{{_escaped(node.label)}}};"
    for at, text, subscript in picture.captions:
        words = f"${_escaped(text)}_{{{_escaped(subscript)}}}$" if subscript else _escaped(text)
        yield rf"  \node[font=\normalsize] at {_point(at)} {{{words}}};"
    yield r"\end{tikzpicture}"
