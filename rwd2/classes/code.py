"""Two normal forms of a function's code. Neither shows comments, docstrings, layout or where it stands."""

import ast
import dis
import linecache
import warnings
from bisect import bisect_left
from collections.abc import Iterator
from types import CodeType
from typing import Any

_PADDING = {"NOP", "EXTENDED_ARG", "PUSH_NULL"}


def nested(code: CodeType) -> Iterator[CodeType]:
    """Yield the code, and that of every function and comprehension inside it."""
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from nested(constant)


def names_in(code: CodeType, *instructions: str) -> set[str]:
    steps = (step for inner in nested(code) for step in dis.get_instructions(inner))
    return {step.argval for step in steps if step.opname in instructions}


def compiled_form(code: CodeType) -> list[Any]:
    """Return the instructions, which need no source but differ between versions of Python.

    A call is compiled in two ways, by whether its module was imported in the same cell. Both get one form.
    """
    steps = [step for step in dis.get_instructions(code) if step.opname not in _PADDING]
    offsets = [step.offset for step in steps]

    def argument(step: dis.Instruction) -> Any:
        if step.opcode in dis.hasjrel:
            return bisect_left(offsets, step.argval)
        return compiled_form(step.argval) if isinstance(step.argval, CodeType) else step.argval

    handlers = dis.Bytecode(code).exception_entries  # type: ignore[attr-defined]
    return [
        code.co_varnames[: code.co_argcount + code.co_kwonlyargcount],
        [(step.opname.replace("LOAD_METHOD", "LOAD_ATTR"), argument(step)) for step in steps],
        [[bisect_left(offsets, offset) for offset in handler[:3]] for handler in handlers],
    ]


def source_form(code: CodeType) -> list[Any] | None:
    """Return the syntax tree, which is the same in every Python, or None if the source is gone or edited."""
    linecache.checkcache(code.co_filename)
    try:
        with warnings.catch_warnings(action="ignore"):
            tree = ast.parse("".join(linecache.getlines(code.co_filename)))
            module = compile(tree, code.co_filename, "exec", dont_inherit=True)
    except SyntaxError:
        return None
    # A file that was edited after its import no longer says what runs.
    same = (each for each in nested(module) if _extent(each) == _extent(code))
    if not any(compiled_form(each) == compiled_form(code) for each in same):
        return None
    around = [node for node in ast.walk(tree) if isinstance(node, ast.FunctionDef | ast.Lambda)]
    around = [node for node in around if _defines(node, code)]
    return _plain([around[-1].args, around[-1].body]) if around else None


def _extent(code: CodeType) -> list[tuple[Any, Any]]:
    """Return the line and column where the first and the last piece of the code's body start."""
    places = [(line, start) for line, _, start, end in code.co_positions() if line and end]
    return [min(places), max(places)] if places else []


def _defines(node: ast.FunctionDef | ast.Lambda, code: CodeType) -> bool:
    """Return whether the node may be the code's. Of lambdas on one line, it is the innermost that may."""
    if isinstance(node, ast.FunctionDef):
        first_line = (node.decorator_list[0] if node.decorator_list else node).lineno
        return (node.name, first_line) == (code.co_name, code.co_firstlineno)
    body = node.body
    start, end = (body.lineno, body.col_offset), (body.end_lineno, body.end_col_offset)
    return code.co_name == "<lambda>" and any(start <= place <= end for place in _extent(code)[1:])


def _plain(node: Any) -> Any:
    """Return a tree as lists, without docstrings, annotations and the fields that only some Pythons have."""
    if isinstance(node, list):
        return [_plain(each) for each in node if not _is_docstring(each)]
    if not isinstance(node, ast.AST):
        return node
    fields = [(name, value) for name, value in ast.iter_fields(node) if name not in ("annotation", "returns")]
    return [
        type(node).__name__,
        *((name, _plain(value)) for name, value in fields if value not in (None, [])),
    ]


def _is_docstring(node: Any) -> bool:
    return isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
