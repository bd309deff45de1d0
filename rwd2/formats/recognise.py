"""Telling the format of a file from its first lines."""

import re
from collections import Counter
from collections.abc import Sequence

from rwd2.formats import adjacency, dimacs, table
from rwd2.formats.cells import Row, delimiter_of, number, split_rows
from rwd2.formats.choices import Format, either
from rwd2.formats.edge_columns import DASHED, named_columns
from rwd2.formats.graph6 import short_order
from rwd2.formats.lines import Line
from rwd2.formats.matrix import entries
from rwd2.formats.strings import HEADERS, bare

ENOUGH_LINES = 50
_MAX_DIMACS_COMMENTS = 5000

_MARKED_STRING = re.compile(r"[:&;~][?-~]*")
_JSON_FIELD = re.compile(rf'"({"|".join(table.COLUMNS)})"\s*:')
_ONE_WORD_OF_A_LIST = re.compile(rf"[\d.]+:?|{DASHED.pattern}|\w+->\w+|[\[({{]\W*\d.*")
_FOREIGN = {
    "XML, such as GraphML": re.compile(r"\s*<(\?xml|graphml|gexf|!DOCTYPE|html)", re.IGNORECASE),
    "DOT": re.compile(r"\s*(strict\s+)?(di)?graph\b[^\n{]*\s*\{"),
    "GML": re.compile(r"(Creator .*\n|Version .*\n)*\s*graph\s*\["),
    "Pajek": re.compile(r"\s*\*(vertices|network)", re.IGNORECASE),
    "JSON or a Python dict": re.compile(r"""\s*(\[\s*)?\{\s*("[^"]*"|'[^']*'|\d+)\s*:"""),
    "a list nested three deep": re.compile(r"\s*([\[({]\s*){3}"),
}


def recognise(head: Sequence[Line], ended: bool) -> Format | None:
    """Return the format of a file that starts with `head`, or None if that takes more lines.

    `ended` says that there are no more. One line of graph6 is enough, so a pipe is answered at once.
    """
    if _is_string(head[0].text):
        return "graph6"
    lines = head[:ENOUGH_LINES]
    if head[0].text == "[]" or (
        table.is_json(head[0]) and any(_JSON_FIELD.search(line.text) for line in lines)
    ):
        return "table"
    starts = (line._replace(text=line.text[:1000]) for line in head[:_MAX_DIMACS_COMMENTS])
    statements = list(filter(None, map(dimacs.words, starts)))
    if any(map(dimacs.KNOWN_PROBLEM.match, statements[:5])):
        return "dimacs"
    enough = ended or len(statements) >= ENOUGH_LINES or len(head) >= _MAX_DIMACS_COMMENTS
    if enough:
        _refuse_foreign(head)
    elif table.is_json(head[0]):
        return None
    if _is_table(lines):
        return "table"
    if enough and statements and all(text[0] == "e" and dimacs.EDGE.fullmatch(text) for text in statements):
        return "dimacs"
    if enough and (format := _by_lines(lines)):
        return format
    rows = list(split_rows(lines, delimiter_of(lines)))
    if len(rows) >= 3 and all(len(entries(row)) >= 3 and _are_bits(entries(row)) for row in rows[:3]):
        return "matrix"
    return _by_rows(lines, rows) if enough else None


def _is_string(text: str) -> bool:
    text = bare(text)
    return text.startswith(HEADERS) or short_order(text) is not None or bool(_MARKED_STRING.fullmatch(text))


def _is_table(lines: Sequence[Line]) -> bool:
    """Return whether a header names a column of graphs. An edge list may have a column "key" as well."""
    for i, line in enumerate(lines[: table.MAX_TITLES]):
        if re.search(r"(?i)(graph|sparse)\W?6", line.text) and table.named_column(line):
            return True
        if re.search(r"(?i)key|g6", line.text) and table.named_column(line):
            return any(table.unnamed_column(below, least_order=0) for below in lines[i + 1 : i + 2])
    return False


def _by_lines(lines: Sequence[Line]) -> Format | None:
    """Recognise graph6 whose first line is bad, and adjacency lists."""
    words = [line.text.strip(' \t,;"') for line in lines]
    if 2 * sum((short_order(bare(word)) or 0) >= 3 for word in words) >= len(words):
        return "graph6"
    if not any(re.search(r"[\s,;]", word) or _ONE_WORD_OF_A_LIST.fullmatch(word) for word in words):
        return "graph6"
    lists = [bool(adjacency.LIST.fullmatch(line.text)) for line in lines]
    if 2 * sum(lists) > len(lists) or (adjacency.SHOWG_HEADING.fullmatch(lines[0].text) and any(lists)):
        return "adjacency"
    return None


def _by_rows(lines: Sequence[Line], rows: list[Row]) -> Format:
    cells = [entries(row) for row in rows]
    if any(map(named_columns, rows[: table.MAX_TITLES])):
        square = len(cells) > 3 and all(len(row) > 3 and _are_bits(row[1:]) for row in cells[-3:])
        return "matrix" if square else "edges"
    if all(map(table.unnamed_column, lines[1:] or lines)):
        raise lines[0].error(
            "this could be a table with a column of graph6, or an edge list.", remedy=either("table", "edges")
        )
    if len(rows) > 1 and all(len(row.cells) < len(entries(row)) for row in rows):
        return "matrix"  # rows such as 0110
    return "matrix" if cells and _is_matrix(cells) else "edges"


def _are_bits(cells: Sequence[str]) -> bool:
    return all(number(cell) in (0, 1) for cell in set(cells))


def _is_matrix(rows: list[list[str]]) -> bool:
    """Tell a matrix from an edge list, which has two or three columns and soon a vertex past 1."""
    width = Counter(len(cells) for cells in reversed(rows)).most_common(1)[0][0]
    body = [cells for cells in rows if len(cells) == width]
    if width > 3:
        return 2 * sum(number(cell) is not None for cell in body[-1]) > width
    if width == 3:
        others = [cell for cells in body[1:] or body for cell in cells if number(cell) not in (0, 1)]
        if not others or (len(body) > 2 and len(others) == 1 and number(others[0]) is None):
            return True
    if width < 2 or len(body) < 2 or (len(body) > 3 and not all(map(_are_bits, body))):
        return False
    # A matrix of two vertices ends with a zero diagonal. "0 1" and "1 0" are one edge, read either way.
    (a, b), (c, d) = ([number(cell) for cell in cells[-2:]] for cells in body[-2:])
    return a == d == 0 and {b, c} <= {0, 1}


def _refuse_foreign(head: Sequence[Line]) -> None:
    start = "\n".join(line.text[:200] for line in head[:5])
    for name, pattern in _FOREIGN.items():
        if pattern.match(start):
            raise head[0].error(
                f"this looks like {name}, which rwd2 does not read. "
                "networkx reads most formats, and its write_graph6 gives one that rwd2 takes."
            )
