"""From lines to rows of cells, whatever separates them: spaces, tabs, commas, semicolons or bars."""

import csv
import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from rwd2.formats.lines import Line

Label: TypeAlias = int | str

_DELIMITERS = "\t;,|"
_QUOTED = r'"(?:[^"]|"")*"'
_GROUP = re.compile(rf"{_QUOTED}|\{{[^{{}}]*\}}|\([^()]*\)")
_WORD = re.compile(rf"(?:{_GROUP.pattern})(?!\S)|\S+")
_COMMENT = re.compile(rf"({_QUOTED})|\s(?:#|%|//)(?:\s.*|$)|\s#(?![A-Z/0]+[!?]|N/A)[^\W\d].*")
_NUMBER = re.compile(r"[-+]?\d{1,18}(?:[.,]\d*)?(?:[eE][-+]?\d{1,2})?", re.ASCII)
_WHOLE = re.compile(r"-?(?:0|[1-9]\d{0,17})(?:\.0+)?|\d(?:\.\d+)?[eE]\+\d\d", re.ASCII)
_LITERAL = re.compile(r"\s*(?:\w+\s*=\s*)?(?:[\w.]*(?:array|[mM]atrix)\()?([\[({].*|[\])}]+[,;]?\s*)")
_BETWEEN_LISTS = re.compile(r"[\])}]\s*,?\s*[\[({]|;")
_TWO_TUPLES = re.compile(r"\s*\([^()]*\)[\s,;]+\([^()]*\)\s*(?:\{.*\}\s*)?")


class Row(NamedTuple):
    """The cells of a line, without the empty ones at either end."""

    line: Line
    cells: list[str]
    indent: int = 0
    """How many empty cells came first."""
    stray: bool = False
    """Whether the line is split otherwise than the rest of its file."""


@lru_cache(maxsize=1 << 14)
def number(cell: str) -> float | None:
    """Return the number in a cell, if it holds one. A decimal comma, TRUE and FALSE count."""
    if _NUMBER.fullmatch(cell):
        return float(cell.replace(",", "."))
    return {"true": 1.0, "false": 0.0}.get(cell.lower())


@lru_cache(maxsize=1 << 14)
def label(cell: str) -> Label:
    """Return the vertex that a cell names: an int for 7 or 7.0, and otherwise the text, as for 007."""
    if _WHOLE.fullmatch(cell) and float(cell).is_integer():
        return int(float(cell)) if "e" in cell.lower() else int(cell.partition(".")[0])
    return unicodedata.normalize("NFC", cell)


def heading(cell: str) -> str:
    """Return a column's name without case, spaces or punctuation."""
    return re.sub(r"[\W_]", "", cell).lower()


def delimiter_of(lines: Sequence[Line]) -> str | None:
    """Return the character that separates cells in at least half of the lines, or None for spaces."""
    texts = [text for line in lines for text in _unfolded(line.text)]
    inner = [_GROUP.sub("x", text).strip(_DELIMITERS + " ") for text in texts]
    inner = [text for text in inner if re.search(r"[\s;,|]", text)]
    return next((d for d in _DELIMITERS if 2 * sum(d in text for text in inner) >= max(len(inner), 1)), None)


def split_rows(lines: Iterable[Line], delimiter: str | None) -> Iterator[Row]:
    """Yield the rows of the lines. A nested list on one line, such as [[0, 1], [1, 0]], gives several."""
    for line in lines:
        for text in _unfolded(line.text):
            own = delimiter if delimiter and delimiter in text else _own_delimiter(line, text)
            cells = split_cells(line, text, own)
            if filled := [i for i, cell in enumerate(cells) if cell]:
                stray = own not in (delimiter, "\t") and len(filled) > 1
                yield Row(line, cells[filled[0] : filled[-1] + 1], filled[0], stray)


def split_cells(line: Line, text: str, delimiter: str | None) -> list[str]:
    """Return the cells of `text`, a part of `line`, without their quotes and the spaces around them."""
    if text.count('"') % 2:
        raise line.error("a quotation mark is not closed. A name cannot run over two lines.")
    if delimiter is None:
        text = text.strip().strip(_DELIMITERS)
        plain = "'" not in text and not _GROUP.search(text)
        return text.split() if plain else [_unquoted(word) for word in _WORD.findall(text)]
    try:
        fields = next(csv.reader([text], delimiter=delimiter, skipinitialspace=True))
    except csv.Error as error:
        raise line.error(f"{error}.") from None
    cells = [_unquoted(field.strip()) for field in fields] if "'" in text else list(map(str.strip, fields))
    if " " in text and '"' not in text:
        words = [word for cell in cells for word in cell.split() or [""]]
        if all(not word or number(word) is not None for word in words):
            return words  # numbers, parted now by spaces and now by the delimiter
    return cells


def _own_delimiter(line: Line, text: str) -> str | None:
    return delimiter_of([line._replace(text=text)]) if any(d in text for d in _DELIMITERS) else None


def _unquoted(cell: str) -> str:
    if len(cell) > 1 and cell[0] == cell[-1] and cell[0] in "\"'":
        return cell[1:-1].replace('""', '"').strip()
    return cell


def _unfolded(text: str) -> list[str]:
    """Return the rows in a line, without a closing comment and without the brackets of a list."""
    if "#" in text or "%" in text or "//" in text:
        text = _COMMENT.sub(r"\1", text)
    literal = _LITERAL.fullmatch(text)
    if not literal or _TWO_TUPLES.fullmatch(text):  # two tuples are two vertices, as in networkx's grids
        return [text]
    return [part.strip("[](){}, \t") for part in _BETWEEN_LISTS.split(literal[1])]
