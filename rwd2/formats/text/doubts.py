"""The signs that a text is not the list of edges or neighbours that it was taken for.

Almost any text splits into names, so a guess stands only if none of these shows. A refusal offers no
format by name, since the right one is not known.
"""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from itertools import dropwhile, pairwise

from rwd2.errors import InputError, Setting
from rwd2.formats.lines import Line, is_content
from rwd2.formats.text.cells import Label, Row, counts_up, label, number, whole_numbers
from rwd2.formats.text.edge_rows import DASHES, Columns, EdgeRows

_STRAY = re.compile(r"""^[\W_]*$|^[,;:|'"<=>]|[,;:|=]$|^\w+=|: |"|^\d+\.$""")
_COMPOUND = re.compile(r"[][(){}:,;]|\d[- ]\d")
_DATUM = re.compile(r"\(.*|[01]{4,}|-?\d+\.\d+")  # a point, a row of bits, a measurement
_SEPARATORS = re.compile(r"""(?:[][(){}\s,;:"]|\\n|(?<!\w)'|'(?=[],]))+""")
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
        is_datum = isinstance(v, str) and (numbered or _DATUM.fullmatch(name))
        if matching and is_datum and (len(lines) > 2 or name[0] == "("):
            raise _misread(line, format, f"has a vertex called {name[:40]!r}, and no name occurs twice")


def refuse_hidden_names(tails: Sequence[str], heads: Sequence[str], line: Line, format: str) -> None:
    """Refuse two columns that share no name, though they share words: "cz 1" and "2", or "a" and "b c".

    Two kinds of vertex, as in "user 1" and "item 1", have a word of their own each.
    """
    columns = [
        [set(filter(None, _SEPARATORS.split(name))) for name in set(names)] for names in (tails, heads)
    ]
    if min(map(len, columns)) < 2 or set(tails) & set(heads):
        return
    keywords = [set.intersection(*column) for column in columns]
    first, second = (set.union(*column) - keyword for column, keyword in zip(columns, keywords, strict=True))
    two_kinds = all(keywords) and not keywords[0] & {"from", "source"}
    one_word = all(len(words - keywords[0]) == 1 for words in columns[0])
    if one_word and not two_kinds and 2 * len(first & second) >= min(len(first), len(second)):
        raise _misread(
            line, format, f"joins {tails[0][:40]!r} to {heads[0][:40]!r}, which seem to hold other names"
        )


def refuse_odd_rows(rows: Sequence[Row], columns: Columns | None) -> None:
    """Refuse rows that are not one list of edges, under a header with these `columns` or under none."""
    if columns is None:
        _refuse_odd_columns(rows)
    elif any(len({tuple(row.cells[i - row.indent :][:1]) for row in rows}) > 1 for i in columns.graphs):
        raise _misread(rows[-1].line, "edges", "joins the rows above, though a column names several graphs")


def refuse_second_list(rows: Sequence[Row]) -> None:
    """Refuse a gap (a blank line, a comment or a header) after which the same vertices start again."""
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
    names = {
        c: row.line for row in rows[::-1] for c in row.cells[:2] if c and c not in DASHES and "->" not in c
    }
    refuse_odd_names({label(name): names[name] for name in reversed(names)}, "edges", matching=False)
    first, second, third = ([row.cells[i] for row in rows if len(row.cells) > i] for i in range(3))
    if {len(row.cells) for row in rows} - {1} == {3} and whole_numbers(third) and set(third) != {"1"}:
        is_index = len(rows) > 2 and whole_numbers(second) and counts_up(first) and first[1:] != second[:-1]
        keywords = [len(set(column)) <= 2 and all(map(str.isalpha, column)) for column in (first, second)]
        if is_index or (keywords[0] and whole_numbers(second)) or (keywords[1] and whole_numbers(first)):
            cause = f"the ends of the edge {rows[0].line.shown} may not be its first two columns."
            raise rows[0].line.error(cause, remedy='Put a header such as "id source target" above them.')
    if pairs := [row for row in rows if len(row.cells) > 1]:
        refuse_hidden_names([row.cells[0] for row in pairs], second, pairs[0].line, "edges")
    alone = {row.cells[0] for row in rows if len(row.cells) == 1}
    starts = {cell for row in pairs for cell in row.cells[: 1 + row.nested] if len(alone) < len(names)}
    for row in dropwhile(lambda row: len(row.cells) == 1, rows):  # vertices may be declared at the top
        if len(row.cells) == 1 and row.cells[0] in starts:
            raise _misread(row.line, "edges", "is an isolated vertex, though other lines give it edges")


def refuse_odd_graph(edges: EdgeRows, declared: bool = False) -> None:
    """Refuse a list that has no edge, names that never meet, or a word such as "Total" among numbers."""
    if not declared:
        refuse_odd_names(edges.lines, "edges", matching=max(edges.degrees.values(), default=0) == 1)
    if edges.lines and not edges.listed:
        raise _misread(
            next(iter(edges.lines.values())), "edges", "is one vertex, and the file has no edge at all"
        )
    words = [v for v in edges.lines if number(str(v)) is None or (v == -1 and not edges.degrees[v])]
    few = words if len(words) <= 2 < len(edges.lines) - len(words) else []
    for v in (v for v in few if edges.degrees[v] <= 1 or str(v).lower() in _HEADINGS):
        raise _misread(edges.lines[v], "edges", f"has a vertex called {v!r}, which could be stray text")


def refuse_data_in_comments(lines: Sequence[Line], rows: Sequence[Row]) -> None:
    """Refuse a dropped line that looks like data: an edge from "#a", or the "#" of Trivial Graph Format."""
    names = {cell for row in rows for cell in row.cells}
    marks = [line for line in lines if line.text.strip() == "#" and line.number > rows[0].line.number]
    above = [row.cells for row in rows if marks and row.line.number < marks[0].number]
    ids = {cells[0] for cells in above}
    labelled = len(ids) == len(above) and all(c[1:] and (c[1] == c[0] or c[1] not in ids) for c in above)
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
