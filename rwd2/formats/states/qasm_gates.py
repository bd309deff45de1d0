"""OpenQASM's standard gates in stim's terms, where they are Clifford gates, and their angles."""

import ast
import operator
from collections.abc import Callable, Mapping, Sequence
from math import isfinite, pi
from typing import Any

from rwd2.errors import InputError

_FIXED = {name: name.upper() for name in ("x", "y", "z", "h", "s", "cx", "cy", "cz", "swap", "iswap")} | {
    "id": "I",
    "sdg": "S_DAG",
    "sx": "SQRT_X",
    "sxdg": "SQRT_X_DAG",
    "CX": "CX",
    "dcx": "SWAPCX",
}
_QUARTER_TURNS = {
    **dict.fromkeys(["rz", "p", "phase", "u1"], "S"),
    **{f"r{axis}": f"SQRT_{axis.upper()}" for axis in ("x", "y", "xx", "yy", "zz")},
}
_HALF_TURNS = dict.fromkeys(["cp", "cphase", "cu1"], "CZ")
_GENERAL = {"u": 3, "U": 3, "u3": 3, "u2": 2}
_NEVER = {"t", "tdg", "ccx", "ccz", "cswap", "ch", "cs", "csdg", "csx", "rccx", "c3x", "c4x", "mcx"}

STANDARD = {*_FIXED, *_QUARTER_TURNS, *_HALF_TURNS, *_GENERAL, *_NEVER, "ecr"}

_OPERATORS: dict[type, Callable[..., float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.USub: operator.neg,
    ast.UAdd: operator.pos,
}
_CONSTANTS = {"pi": pi, "π": pi, "tau": 2 * pi, "τ": 2 * pi}
_TOLERANCE = 1e-6  # of a quarter turn: exporters print π/2 to as few as seven digits


def angles_in(text: str, parameters: Mapping[str, float]) -> list[float]:
    """Return the values of a list of sums, products and quotients, such as "pi/2, -0.5*pi"."""

    def value(node: Any) -> float:
        if isinstance(node, ast.Name):
            return {**_CONSTANTS, **parameters}[node.id.removesuffix("_")]
        if isinstance(node, ast.Constant):
            return float(node.value)  # type: ignore[arg-type]
        operands = [node.left, node.right] if isinstance(node, ast.BinOp) else [node.operand]
        return _OPERATORS[type(node.op)](*map(value, operands))

    try:
        listed: Any = ast.parse(f"[{text.replace('lambda', 'lambda_')}]", mode="eval").body
        return list(map(value, listed.elts))
    except (SyntaxError, ValueError, TypeError, LookupError, AttributeError, ArithmeticError, RecursionError):
        raise InputError(
            f"cannot read the angle {text[:40]!r}. It may use numbers, pi and + - * /."
        ) from None


def in_stim(name: str, angles: Sequence[float]) -> list[tuple[str, tuple[int, ...]]] | None:
    """Return a standard gate as stim's gates, each with its operands, or None if it is no Clifford gate."""
    expected = _GENERAL.get(name, name in _QUARTER_TURNS or name in _HALF_TURNS)
    if len(angles) != expected:
        raise InputError(f"{name} takes {expected:d} angle{'s' * (expected != 1)}, not {len(angles)}.")
    if name in _NEVER:
        return None
    if name == "ecr":
        return [("S", (0,)), ("SQRT_X", (1,)), ("CX", (0, 1)), ("X", (0,))]
    if name in _FIXED:
        turns = [(_FIXED[name], pi / 2)]
    elif name in _GENERAL:
        turns = _euler(*[pi / 2, *angles][-3:])
    elif name in _HALF_TURNS:
        turns = [(_HALF_TURNS[name], angles[0] / 2)]
    else:
        turns = [(_QUARTER_TURNS[name], angles[0])]
    gates: list[tuple[str, tuple[int, ...]]] = []
    for gate, angle in turns:
        if (count := _quarters(angle)) is None:
            return None
        gates += [(gate, (0, 1) if _is_on_two(gate) else (0,))] * (count or 4)
    return gates


def _is_on_two(gate: str) -> bool:
    return gate.startswith(("C", "SWAP", "ISWAP")) or gate.endswith(("XX", "YY", "ZZ"))


def _euler(theta: float, phi: float, lam: float) -> list[tuple[str, float]]:
    """Return U as turns about Z, Y and Z. At θ = 0 or π only the sum or difference of the others counts."""
    if _quarters(theta) in (0, 2):
        phi, lam = phi + (lam if _quarters(theta) == 0 else -lam), 0
    return [("S", lam), ("SQRT_Y", theta), ("S", phi)]


def _quarters(angle: float) -> int | None:
    """Return the number of quarter turns in an angle, from 0 to 3, or None if it is not whole."""
    count = angle / (pi / 2)
    return round(count) % 4 if isfinite(count) and abs(count - round(count)) < _TOLERANCE else None
