"""The columns of an edge list: which two hold the ends of an edge, and what the others may say."""

import re
from dataclasses import dataclass

from rwd2.formats.cells import Label, Row, heading, label, number
from rwd2.formats.simple import directed_error, weight_error

_ENDS = re.compile(
    r"source\w* target\w*|from(node\w*|vertex|id)? to(node\w*|vertex|id)?|src (dst|dest|tgt)|tail head"
    r"|(source|origin) (destination|dest)|start(node|vertex)? end(node|vertex)?"
)
_WEIGHTS = {"weight", "weights", "w", "multiplicity", "count", "value"}
_NO_WEIGHT = re.compile(r"\{\}|None|\{'weight': 1(\.0)?\}")
DASHED = re.compile(r"(\d+|[A-Za-z]\d*)[-–](\d+|[A-Za-z]\d*)|(\w+)(?:--|<->)(\w+)")
_DASHES = {"-", "--", "–", "<->", "~"}
_MISSING = re.compile(r"NA|#?N/A|n/a|NaN|nan|NULL|null|#[A-Z/0]+[!?]|-")


@dataclass(frozen=True)
class Columns:
    """Where a header puts things. Positions count the empty cells in front."""

    ends: tuple[int, int]
    weights: tuple[int, ...]
    kinds: tuple[int, ...]
    """Columns that may call an edge directed, as Gephi's does."""
    width: int


def named_columns(row: Row) -> Columns | None:
    """Return the columns of a header such as "source, target, weight", or None if the row is not one."""
    if len(row.cells) > 50:
        return None
    names = dict(enumerate(map(heading, row.cells), row.indent))
    ends = next(((i, j) for i in names for j in names if _ENDS.fullmatch(f"{names[i]} {names[j]}")), None)
    if ends is None:
        return None
    weights = tuple(i for i, name in names.items() if name in _WEIGHTS or "weight" in name)
    kinds = tuple(i for i, name in names.items() if name == "type")
    return Columns(ends, weights, kinds, row.indent + len(names))


def ends_by_name(row: Row, columns: Columns) -> list[Label]:
    """Return the one or two vertices of a row under a header that names its columns."""
    cells = dict(enumerate(row.cells, row.indent))
    if row.indent + len(row.cells) > columns.width:
        raise row.line.error("this line has more columns than the header.")
    ends = _labels(row, [cells[i] for i in columns.ends if cells.get(i)])
    weights = [cells[i] for i in columns.weights if cells.get(i)]
    if weights and len(ends) == 1:
        raise row.line.error("this line has a weight, but only one end of an edge.")
    _check_weights(row, ends, weights)
    if any(cells.get(i, "").lower() == "directed" for i in columns.kinds):
        raise row.line.error(str(directed_error("this edge is marked as directed")))
    return ends


def is_drawn_edge(row: Row) -> bool:
    """Return whether the row joins its ends by a dash or an arrow, or has networkx's {}: no header does."""
    dashed = DASHED.fullmatch(row.cells[0]) or _DASHES.intersection(row.cells[1:2])
    return bool(dashed) or "->" in row.line.text or row.cells[-1].startswith("{")


def ends_by_position(row: Row) -> list[Label]:
    """Return the one or two vertices of a row. A third cell may only be the weight 1."""
    cells = [cell for cell in row.cells if cell]
    if "->" in row.line.text.replace("<->", "") or "→" in row.line.text:
        raise row.line.error(str(directed_error("an arrow makes this edge directed")))
    if len(cells) == 3 and cells[1] in _DASHES:
        del cells[1]
    elif len(cells) == 1 and (dashed := DASHED.fullmatch(cells[0])):
        cells = [end for end in dashed.groups() if end]
    if len(cells) > 3:
        raise row.line.error(f"an edge has two ends, but this line has {len(cells)} columns.")
    ends = _labels(row, cells[:2])
    _check_weights(row, ends, cells[2:])
    return ends


def _labels(row: Row, cells: list[str]) -> list[Label]:
    if not cells:
        raise row.line.error("both ends of this edge are missing.")
    for missing in filter(_MISSING.fullmatch, cells):
        raise row.line.error(
            f"{missing} marks a missing value. For an isolated vertex, leave the cell empty."
        )
    return [label(cell) for cell in cells]


def _check_weights(row: Row, ends: list[Label], weights: list[str]) -> None:
    for weight in weights:
        if number(weight) != 1 and not _NO_WEIGHT.fullmatch(weight):
            if number(weight) is None and "weight" not in weight:
                raise row.line.error(
                    f"after the two ends of an edge comes {weight!r}, which is not the weight 1."
                )
            raise row.line.error(str(weight_error(ends[0], ends[1], weight)))
