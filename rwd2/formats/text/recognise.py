"""Telling the format of a text. It looks no further ahead than it must, so that a pipe gets its answer."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import islice

from rwd2.errors import InputError, Setting
from rwd2.formats import adjacency, dimacs, literals, table
from rwd2.formats.batch import Batch
from rwd2.formats.choices import Format, either
from rwd2.formats.counted_edges import read_counted_edges
from rwd2.formats.graph6 import short_order
from rwd2.formats.lines import Line, Text, is_content
from rwd2.formats.metis import read_metis
from rwd2.formats.simple import MAX_INPUT_VERTICES, Flaws
from rwd2.formats.strings import HEADERS, bare
from rwd2.formats.text import doubts
from rwd2.formats.text.cells import MAX_HEAD_CELLS, Row, first_rows, number, split_rows, whole_numbers
from rwd2.formats.text.edge_rows import DRAWN, one_edge_a_line
from rwd2.formats.text.headers import MAX_TITLES, named_columns

ENOUGH_LINES = 50
_ENOUGH_ROWS = MAX_INPUT_VERTICES + 100
_MAX_DIMACS_COMMENTS = 5000

_STRING = re.compile(r"[:&;~][?-~]*")
_DIMACS = re.compile(
    r"(?im)^p (tw|edges?|col|cnf|sp) \S|^p [a-z]+ \d+ \d+$|\A(p \d+ \d+\n)?(e \d+ \d+\n?)+\Z"
)
_WORD_OF_A_LIST = re.compile(rf"[\d.]+:?|{DRAWN.pattern}|\w+->\w+|[\[({{].*|.*[\d)]\W+\w.*")
_GRAPH6_FIELD = re.compile(rf'[\s\[]*\{{[^\0]*"({"|".join(table.COLUMNS)})"\s*:\s*"')
_KEY = r"""("[^"]*"|'[^']*'|[\w.]*\(?[-\d, ]+\)?|\w+)\s*:"""
_DECLARED: dict[Format, str] = {
    "graphml": r"<[^\0]*<graphml|<graphml",
    "gexf": r"<[^\0]*<gexf|<gexf",
    "dot": r"(/\*[^\0]*?\*/\s*)*(?i:(strict\s+)?(di)?graph)\b[^\n{]*\s*\{(?!\s*['}].*\n)",
    "gml": r"(Creator .*\n|Version .*\n)*\s*graph\s*\[",
    "pajek": r"(?i:\*(vertices|network))",
    "json": rf"([\w.]+\s*=\s*)?([\w.]+\()?(\[\s*)?\{{\s*{_KEY}",
}
_FOREIGN = {
    "XML other than GraphML or GEXF": r"<(\?xml|!DOCTYPE|html)",
    "dreadnaut's compact form": r";n\d+[$g]",
    "a sparse matrix as SciPy prints it, which may leave entries out": r"<.*[sS]parse|<COO|<Dict|<List of",
    "a file of TSPLIB": r"NAME\s*:.*\n(.*\n)?TYPE\s*:",
    "a program for Magma or GAP": r"\w+ := (Graph<|\[\s*rec)",
    "LEDA's format": r"LEDA\.GRAPH",
}


def ahead(text: Text, most: int = ENOUGH_LINES) -> list[Line]:
    """Return the first lines that are neither blank nor comments."""
    return list(islice(filter(is_content, text.ahead()), most))


def rows_of(text: Text, lines: Iterator[Line], guessed: bool, most: int = ENOUGH_LINES) -> Iterator[Row]:
    """Yield the rows of `lines`, split as the first `most` lines of the text suggest."""
    head = ahead(text, most)
    sample = list(islice(one_edge_a_line(head, head, guessed), ENOUGH_LINES))
    return split_rows(one_edge_a_line(filter(is_content, lines), head, guessed), sample)


def recognise(text: Text) -> Format:
    """Return the format of a text that is not empty, or refuse it if it has none or several."""
    [first] = ahead(text, 1)
    comments = "\n".join(line.text[:100] for line in text.seen[: first.number - 1])
    if comments.lstrip().lower().startswith("%%matrixmarket"):
        return "matrixmarket"
    if _is_string(first.text):
        return "graph6"
    if _is_table(text, 1):
        return "table"
    if (width := _bit_width(first)) >= 3 and _is_square(text, min(width, ENOUGH_LINES)):
        return "matrix"
    lines = ahead(text)
    start = "\n".join(line.text[:2000] for line in lines).lstrip()
    if _is_table(text, MAX_TITLES):
        return "table"
    if declared := next((format for format, pattern in _DECLARED.items() if re.match(pattern, start)), None):
        return declared
    for name in (name for name, pattern in _FOREIGN.items() if re.match(pattern, start)):
        raise first.error(f"this looks like {name}, which rwd2 does not read. Save the graph as graph6.")
    statements = filter(
        None,
        (
            dimacs.statement(line._replace(text=line.text[:1000]))
            for line in islice(filter(is_content, text.ahead()), _MAX_DIMACS_COMMENTS)
        ),
    )
    if _DIMACS.search("\n".join(islice(statements, 5))):
        return "dimacs"
    return _by_lines(lines, networkx="\n# GMT " in comments) or _by_rows(text, lines)


def _is_string(text: str) -> bool:
    text = bare(text)
    return text.startswith(HEADERS) or short_order(text) is not None or bool(_STRING.fullmatch(text))


def _is_table(text: Text, most: int) -> bool:
    """Return whether a header or a JSON field names the graphs. An edge list may have a "key" as well."""
    lines = ahead(text, most)
    start = "".join(line.text[:100_000] for line in (lines if most == 1 else ahead(text)))
    if start == "[]" or table.is_json(lines[0]):
        return start == "[]" or bool(_GRAPH6_FIELD.match(start))
    for i, line in enumerate(lines):
        if re.search(r"(?i)(graph|sparse)\W?6", line.text) and table.named_column(line):
            return True
        if re.search(r"(?i)key|g6", line.text) and table.named_column(line):
            return any(table.unnamed_column(below, least_order=0) for below in ahead(text, i + 2)[i + 1 :])
    return False


def _bit_width(line: Line) -> int:
    """Return the number of entries, if the line holds nothing but 0 and 1."""
    bits = re.fullmatch(r"[01]+|[01](?:[ ,;\t][01])++", line.text.strip())
    return line.text.count("0") + line.text.count("1") if bits else 0


def _is_square(text: Text, rows: int) -> bool:
    widths = [_bit_width(line) for line in ahead(text, rows)]
    return widths == widths[:1] * rows


def _by_lines(lines: Sequence[Line], networkx: bool) -> Format | None:
    """Recognise graph6 whose first line is bad, graph6 among other words, and adjacency lists."""
    words = [line.text[:100_000].strip(' \t,;"') for line in lines]
    if 2 * sum((short_order(bare(word)) or 0) >= 3 for word in words) >= len(words) and words[0] != "[":
        return "graph6"
    if re.match(r"""\[\s*b?["']""", "".join(words[:2]) + '"') and lines[0].text.lstrip().startswith("["):
        with suppress(InputError):
            if all(
                _is_string(str(item).removeprefix("b'")) for item in literals.parse(lines[0], lines[1:])[0]
            ):
                return "json"
    if not any(re.search(r"[\s,;]", word) or _WORD_OF_A_LIST.fullmatch(word[:1000]) for word in words):
        if len(words) == 1 or any(map(_is_string, words)) or len(set(map(len, words))) == 1:
            return "graph6"
        raise lines[0].error(
            f"each line has one word, so there is no edge, and {lines[0].shown} is not graph6."
        )
    short = [line._replace(text=word) for line, word in zip(lines, words, strict=True)]
    if not literals.START.match(words[0]) and not any('"' in word for word in words):
        columns = [table.unnamed_column(line) for line in short[1:] or short]
        strings = [
            re.split(r"[\s,;]+", word)[c.position]
            for word, c in zip(words[-len(columns) :], columns, strict=True)
            if c
        ]
        if len(set(strings)) == len(columns) and not all(re.fullmatch("[A-Z]{2}", s) for s in strings):
            cause = "this could be a table with a column of graph6, or an edge list."
            raise lines[0].error(cause, remedy=either("table", "edges"))
    lists = [bool(adjacency.LIST.fullmatch(line.text)) for line in lines]
    if (
        networkx
        or 2 * sum(lists) > len(lists)
        or any(
            adjacency.ORDER.fullmatch(line.text) and below
            for line, below in zip(lines[:2], lists[1:], strict=False)
        )
    ):
        return "adjacency"
    return None


def _by_rows(text: Text, lines: Sequence[Line]) -> Format:
    rows = first_rows(rows_of(text, text.ahead(), guessed=True), _ENOUGH_ROWS)
    cells = [row.entries for row in rows[:ENOUGH_LINES]]
    if not rows:
        return "edges"
    if any(map(named_columns, rows[:MAX_TITLES])):
        is_matrix = len(cells) > 3 and all(len(row) > 3 and _are_bits(row[1:]) for row in cells[-3:])
    elif rival := _numbered_lists(text, rows):
        return rival
    else:
        showg = adjacency.SHOWG_HEADING.fullmatch(lines[0].text)
        if (
            lines[0].text.strip() == str(len(rows))
            and [len(r) for r in cells[1:]] == list(range(len(rows) - 1, 0, -1))
            and len(rows) > 2
        ):
            raise lines[0].error("this is a triangle of a matrix, and rwd2 reads only whole ones.")
        unspaced = len(rows) > 1 and all(len(row.cells) < len(row.entries) for row in rows)
        is_matrix = bool(showg) or unspaced or cells == [["0"]] or _is_matrix(cells)
    if not is_matrix:
        doubts.refuse_data_in_comments(text.seen, rows)
    return "matrix" if is_matrix else "edges"


def _numbered_lists(text: Text, rows: list[Row]) -> Format | None:
    """Try the formats that are lines of numbers, as edge lists are. Take one only if no other fits too."""
    whole = len(rows) < _ENOUGH_ROWS and sum(len(row.cells) for row in rows) <= MAX_HEAD_CELLS
    one = [row for row in rows if not row.part]
    starts, wide = [row.cells[0] for row in rows], any(len(row.cells) > 2 for row in rows)
    listed = {cell for row in rows for cell in row.cells} == set(starts) and len(set(starts)) == len(rows)
    ragged = len({len(row.cells) for row in rows} - {1}) > 1 or len(rows[0].cells) > 3
    trials: dict[Format, Callable[[Flaws], Iterator[Batch]]] = {}
    if not rows[0].nested:
        trials["metis"] = lambda flaws: read_metis(text.ahead(), flaws)
        trials["counted-edges"] = lambda flaws: islice(read_counted_edges(rows, flaws), None if whole else 2)
    fits = {format: batches for format, trial in trials.items() if (batches := _tried(trial))}
    if adjacency.SHOWG_HEADING.fullmatch(rows[0].line.text):
        return "counted-edges" if any(len(r.cells) == 2 and r.cells[0] != "0" for r in rows[1:2]) else None
    fits = {format: batches for format, batches in fits.items() if any(map(_edges, batches))}
    if len(fits.get("counted-edges", ())) == 1 and not wide:
        del fits["counted-edges"]  # an edge list under its counts
    if whole and wide and listed and not rows[0].nested:
        batches = _tried(lambda flaws: adjacency.read_adjacency_lists((row.line for row in rows), flaws))
        symmetric = batches and 2 * len(_edges(batches[0])) == sum(len(row.cells) - 1 for row in rows)
        if batches and (
            symmetric
            or ragged
            or (
                any(row.cells[2:] not in ([], ["1"]) for row in rows)
                and any(len(row.cells) == 1 for row in rows)
            )
        ):
            fits["adjacency"] = batches
    positional = (
        whole
        and all(row.cells == [""] or whole_numbers(row.cells) for row in one)
        and _tried(lambda flaws: iter([Batch.of(adjacency.by_position(one, flaws), rows[0].line)]))
    )
    if positional and _edges(positional[0]):
        fits["adjacency" if rows[0].nested else "edges"] = positional
    body = rows[1:] if "metis" in fits else one
    pairs = {frozenset(whole_numbers(row.cells) or ()) for row in body}
    if not fits or any(len(batches) == 1 and _edges(batches[0]) == pairs for batches in fits.values()):
        return "metis" if "metis" in fits and len(fits) == 1 and wide else None
    if "edges" in fits:
        remedy = (
            "Put each vertex and a colon in front of its line, or say ",
            Setting("format", "edges"),
            " if these are edges.",
        )
        raise rows[0].line.error("line i could list the neighbours of vertex i.", remedy=remedy)
    formats = list(fits)
    if (
        all(len(pair) == 2 for pair in pairs)
        and len({tuple(row.cells) for row in body}) == len(body)
        and not wide
    ):
        formats.append("edges-header" if "metis" in fits else "edges-no-header")
    if len(formats) > 1:
        raise rows[0].line.error(
            "these lines could be a graph in more than one format.", remedy=either(*formats)
        )
    return formats[0]


def _tried(read: Callable[[Flaws], Iterator[Batch]]) -> list[Batch]:
    """Return the graphs of a reader that accounts for all of its input with no loop or repeat, or none."""
    flaws = Flaws(simplify=True)
    with suppress(InputError):
        batches = list(read(flaws))
        if flaws.dropped.keys() <= {"weight"}:
            return batches
    return []


def _edges(batch: Batch) -> set[frozenset[object]]:
    return {frozenset((g.labels[v], g.labels[w])) for g, _ in batch for v, w in g.edges()}


def _are_bits(cells: Sequence[str]) -> bool:
    return all(number(cell) in (0, 1) for cell in set(cells))


def _is_matrix(rows: list[list[str]]) -> bool:
    """Tell a matrix from an edge list, which has two or three columns and soon a vertex past 1."""
    width = Counter(len(cells) for cells in reversed(rows)).most_common(1)[0][0]
    body = [cells for cells in rows if len(cells) == width]
    if len(rows) >= 3 and all(len(cells) >= 3 and _are_bits(cells) for cells in rows[:3]):
        return True
    if width > 3:
        return 2 * sum(number(cell) is not None for cell in body[-1]) > width
    if width == 3:
        others = [cell for cells in body[1:] or body for cell in cells if number(cell) not in (0, 1)]
        symmetric = body == [list(column) for column in zip(*body, strict=True)]
        symmetric = symmetric and (number(body[2][2]) == 0 or "-1" in body[1] + body[2])
        if symmetric or not others or (len(body) > 2 and len(others) == 1 and number(others[0]) is None):
            return True
    if width < 2 or len(body) < 2 or (len(body) > 3 and not all(map(_are_bits, body))):
        return rows == [["1"], ["0"]]
    # A matrix of two vertices ends with a zero diagonal. "0 1" and "1 0" are one edge, read either way.
    (a, b), (c, d) = ([number(cell) for cell in cells[-2:]] for cells in body[-2:])
    return a == d == 0 and ({b, c} <= {0, 1} or (b == c and width == 2 and b is not None and b % 1 != 0))
