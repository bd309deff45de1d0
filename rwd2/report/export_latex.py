"""Rows as a LaTeX table that compiles alone, and also by \\input in a paper that loads longtable."""

import re
from collections.abc import Iterator, Sequence
from itertools import chain, islice
from typing import Any

from rwd2.report.export_tables import Rows, as_text, numeric_columns

# Inside a document, LaTeX makes \documentclass and \usepackage the same error.
_OPENING = r"""% Compile this file as it is, or \input it in a document that has \usepackage{longtable}.
\ifx\documentclass\usepackage \def\rwdend{}\else
  \documentclass{article}\usepackage[margin=2cm]{geometry}\usepackage{longtable}
  \def\rwdend{\end{document}}\begin{document}\fi
\begingroup\small
\def\rwdold{OT1}\edef\rwdnow{\encodingdefault}
\ifx\rwdnow\rwdold \def\rwdgrave{\char18}\else \let\rwdgrave\textasciigrave \fi"""
_CLOSING = r"""\end{longtable}
\endgroup
\rwdend"""

_NAME = re.compile(r"([OP])_(\d+,\d+)")
_SPECIAL = re.compile(r"[^A-Za-z0-9 .?@()\[\]=+*/]")


def latex_lines(columns: Sequence[str], rows: Rows, caption: str) -> Iterator[str]:
    """Yield a table that runs over as many pages as it needs. The caption is LaTeX already."""
    rows = iter(rows)
    first = list(islice(rows, 1))
    alignment = "".join("r" if numeric else "l" for numeric in numeric_columns(len(columns), first))
    heading = r"\hline " + " & ".join(column.replace("_", " ") for column in columns) + r" \\ \hline"
    yield from _OPENING.splitlines()
    yield rf"\begin{{longtable}}{{{alignment}}}"
    yield rf"\caption{{{caption}}} \\"
    yield rf"{heading} \endfirsthead"
    yield rf"{heading} \endhead"
    yield r"\hline \endfoot"
    for row in chain(first, rows):
        yield " & ".join(map(_cell, row)) + r" \\"
    yield from _CLOSING.splitlines()


def verbatim(text: str) -> str:
    r"""Return LaTeX that prints the text in typewriter type, character for character.

    Characters past ASCII are shown by their codes, since pdflatex stops at most of them.

    >>> print(verbatim("H|^\\b"))
    \texttt{H{\char124}{\char94}{\char92}b}
    """
    text = "".join(c if " " <= c <= "~" else ascii(c)[1:-1] for c in text)
    escaped = _SPECIAL.sub(
        lambda match: r"{\rwdgrave}" if match[0] == "`" else rf"{{\char{ord(match[0])}}}", text
    )
    return rf"\texttt{{{escaped}}}"


def _cell(value: Any) -> str:
    if not isinstance(value, str):
        return as_text(value)
    name = _NAME.fullmatch(value)
    return f"${name[1]}_{{{name[2]}}}$" if name else verbatim(value)
