"""The signs that a text is not the list of edges or neighbours that it was taken for.

Almost any text splits into names, so a guess stands only if none of these shows. A refusal offers no
format by name, since the right one is not known.
"""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from itertools import pairwise

from rwd2.errors import InputError, Setting
from rwd2.formats.lines import Line, is_content
from rwd2.formats.text.cells import Label, Row, counts_up, number, whole_numbers
from rwd2.formats.text.edge_rows import DASHES, EdgeRows

_STRAY = re.compile(r"""^[\W_]*$|^[,;:|'"]|[,;:|]$|[=<>"]|^\d+\.$""")
_COMPOUND = re.compile(r"[][(){}:,;]|\d[- ]\d")
_PLAIN = re.compile(r"0|-?[1-9]\d*|[^\W\d_][\w .'-]*")
_KEYWORD = re.compile(r"[^\W\d]+[: ]\s*")
_HEADINGS = {"name", "graph", "vertices", "nodes", "edges", "order", "size"}


def _misread(line: Line, format: str, cause: str) -> InputError:
    remedy = ("If that is right, set ", Setting("format"), ", and the names are taken as written.")
    return line.error(f"read as {format}, {line.shown} {cause}.", remedy=remedy)


def refuse_odd_names(lines: Mapping[Label, Line], format: str, matching: bool) -> None:
    """Refuse names that look like pieces of some other syntax. In a `matching`, no name occurs twice."""
    numbered = any(isinstance(v, int) for v in lines)
    for v, line in lines.items():
        name = str(v)
        unbalanced = any(name.count(left) != name.count(right) for left, right in ("()", "[]", "{}"))
        if unbalanced or (_STRAY.search(name) and (name.isascii() or len(name) > 2)):
            raise _misread(line, format, f"has a vertex called {name[:40]!r}, with stray punctuation")
        if numbered and _COMPOUND.search(name):
            raise _misread(line, format, f"has a vertex called {name[:40]!r}, though others are numbers")
        if matching and (not _PLAIN.fullmatch(name) or (numbered and isinstance(v, str) and len(lines) > 2)):
            raise _misread(line, format, f"has a vertex called {name[:40]!r}, and no name occurs twice")


def refuse_odd_rows(rows: Sequence[Row], declared: bool) -> None:
    """Refuse rows that are not one list of edges. A header may have `declared` what their columns are."""
    if not declared:
        _refuse_odd_columns(rows)
    gaps = [i for i, (a, b) in enumerate(pairwise(rows), 1) if b.line.number > a.line.number + 1]
    blocks = [rows[start:end] for start, end in pairwise([0, *gaps, len(rows)])]
    above: set[str] = set()
    doubtful = []
    for before, block in pairwise(blocks):
        above.update(cell for row in before for cell in row.cells)
        if len(before) > 1 and len(block) > 1 and len(before[-1].cells) > 1:
            names = {cell for row in block for cell in row.cells}
            starts_again = _place(block[0]) <= _place(before[-1]) and len(names) < 2 * len(block)
            if starts_again and 2 * len(names & above) > min(len(names), len(above)):
                raise _misread(
                    block[0].line, "edges", "joins the list above, though it seems to start a second one"
                )
            doubtful.append(block[0].line)
    for line in doubtful[:1]:
        line.note("the edges above and below this line are read as one graph.")


def _place(row: Row) -> list[tuple[int, str]]:
    return [(len(cell), cell) for cell in row.cells]


def _refuse_odd_columns(rows: Sequence[Row]) -> None:
    names: dict[Label, Line] = {
        c: row.line for row in rows[::-1] for c in row.cells[:2] if c and c not in DASHES
    }
    refuse_odd_names({c: line for c, line in reversed(names.items()) if "->" not in str(c)}, "edges", False)
    first, second, third = ([row.cells[i] for row in rows if len(row.cells) > i] for i in range(3))
    if third and len(third) == len(second) and whole_numbers(second + third) and set(third) != {"1"}:
        is_index = len(rows) > 1 and counts_up(first, (1, 2)) and first[1:] != second[:-1]
        if is_index or all(number(cell) is None for cell in first):
            cause = f"the ends in {rows[0].line.shown} could be its first two columns or its last two."
            raise rows[0].line.error(cause, remedy='Put a header such as "id source target" above them.')
    keywords = {match[0] if (match := _KEYWORD.match(cell)) else "" for cell in first}
    if len(keywords) == 1 and (keyword := keywords.pop()) and not any(c.startswith(keyword) for c in second):
        others = {_KEYWORD.sub("", cell) if ":" in keyword else cell for cell in second}
        if others & {cell.removeprefix(keyword) for cell in first}:
            raise _misread(
                rows[0].line, "edges", f"has a vertex called {first[0]!r}, with a keyword in front"
            )
    starts = [row.cells[0] for row in rows]
    if len(set(starts)) < len(starts) and len(alone := {r.cells[0] for r in rows if len(r.cells) == 1}) < len(
        names
    ):
        paired = {cell for row in rows if len(row.cells) > 1 for cell in row.cells[:1]}
        for row in rows[next((i for i, row in enumerate(rows) if len(row.cells) > 1), 0) :]:
            if len(row.cells) == 1 and row.cells[0] in (alone & paired):
                raise _misread(row.line, "edges", "is an isolated vertex, though other lines give it edges")


def refuse_odd_graph(edges: EdgeRows) -> None:
    """Refuse a list that has no edge, names that never meet, or a word such as "Total" among numbers."""
    if not edges.lines:
        return
    refuse_odd_names(edges.lines, "edges", matching=max(edges.degrees.values(), default=0) == 1)
    if not edges.listed:
        raise _misread(
            next(iter(edges.lines.values())), "edges", "is one vertex, and the file has no edge at all"
        )
    words = [v for v in edges.lines if number(str(v)) is None]
    for v in (v for v in words if len(words) <= 2 < len(edges.lines) - len(words) and edges.degrees[v] <= 1):
        raise _misread(edges.lines[v], "edges", f"has a vertex called {v!r}, which could be stray text")
    for v in (
        v for v in edges.alone if edges.counted and edges.degrees[v] and len(edges.alone) < len(edges.lines)
    ):
        raise _misread(edges.alone[v], "edges", "is an isolated vertex, though other lines give it edges")


def refuse_data_in_comments(lines: Sequence[Line], rows: Sequence[Row]) -> None:
    """Refuse a dropped line that looks like data: an edge from "#a", or the "#" of Trivial Graph Format."""
    names = {cell for row in rows for cell in row.cells}
    marks = [line for line in lines if line.text.strip() == "#" and line.number > rows[0].line.number]
    above = [row.cells for row in rows if marks and row.line.number < marks[0].number]
    ids = {cells[0] for cells in above}
    labelled = len(ids) == len(above) and all(
        len(cells) > 1 and cells[1] not in ids - {cells[0]} for cells in above
    )
    if marks and labelled and all(ids >= set(row.cells[:2]) for row in rows[len(above) :]):
        raise marks[0].error(
            "this is Trivial Graph Format, which is not read. Remove the labels above this line."
        )
    for line in lines:
        if re.match(r'\s*"?[#%]\w', line.text) and not is_content(line) and not line.text.count('"') % 2:
            cells = re.split(r'[\s,;:|"]+', line.text.strip(' \t"'), maxsplit=3)
            marked = len(cells) == 2 and (cells[1][:1] == cells[0][0] or cells[1] in names)
            if cells[0] in names or (marked and cells[0][1:] not in names and number(cells[1]) is None):
                raise line.error(
                    f"{line.shown} is a comment, but may be an edge. No name may start with {cells[0][0]}: "
                    "rename the vertex, or put a space after the mark if it is a comment."
                )


def refuse_headings(lists: Mapping[Label, Line]) -> None:
    """Refuse a line such as "Vertices: 5" among the lists of numbered vertices."""
    if 2 * sum(isinstance(v, int) for v in lists) > len(lists):
        for v in (v for v in lists if str(v).lower() in _HEADINGS):
            raise lists[v].error(
                f"{v!r} is not a number like the other vertices. Put # in front of a heading."
            )


def note_oddities(edges: EdgeRows) -> None:
    """Point out what is allowed but often a slip, once for each kind."""
    numbers = sorted(v for v in edges.lines if isinstance(v, int))
    if len(numbers) == len(edges.lines) and numbers[:1] in ([0], [1]):
        for v, w in [(v, w) for v, w in pairwise(numbers) if w > v + 1][:1]:
            edges.lines[w].note(
                f"no line names {v + 1}, so it is no vertex. An isolated one needs its own line."
            )
    for lone in [v for v in edges.alone if edges.degrees[v] and len(edges.alone) < len(edges.lines)][:1]:
        edges.alone[lone].note(f"{lone} stands alone here, though it has edges. Is the other end missing?")
    if pair := edges.odd_one_out():
        reading = (
            f"some edges are given in both directions, but {pair[0]} {pair[1]} in one. Each counts once."
        )
        edges.lines[pair[0]].note(reading)
    note_look_alikes(edges.lines)


def note_look_alikes(lines: Mapping[Label, Line]) -> None:
    """Point out two names that may be one, spelled in two ways: Ada and ada, Ada and Ada., 7 and 07."""
    spellings: dict[str, Label] = {}
    for v, line in lines.items():
        plain = unicodedata.normalize("NFKC", str(v)).casefold().lstrip("0").rstrip(".,;")
        if (other := spellings.setdefault(plain, v)) != v:
            line.note(f"{other!r} and {v!r} are read as different vertices.")
            return
