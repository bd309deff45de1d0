"""Vectors of 32 small integers for kernels. LLVM maps them to whatever vector unit the machine has.

In plain Python a vector is a numpy array. In a kernel it is a register that takes & | ^ ~ +, with a vector or
an integer on the right, and == != <= to give a vector of truth values.
"""

import operator
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import lower_builtin, models, register_model, type_callable
from numpy.typing import NDArray

LANES = 32
Lanes: TypeAlias = Any


def load(array: NDArray[np.int32], start: int) -> Lanes:
    """Return array[start : start + LANES]. In a kernel nothing checks that the array is that long."""
    return array[start : start + LANES].copy()


def store(array: NDArray[np.int32], start: int, lanes: Lanes) -> None:
    """Write array[start : start + LANES]. In a kernel nothing checks that the array is that long."""
    array[start : start + LANES] = lanes


def least(lanes: Lanes, other: Lanes) -> Lanes:
    """Return the smaller value in each lane."""
    return np.minimum(lanes, other)


def popcounts(lanes: Lanes) -> Lanes:
    """Return the number of ones in each lane."""
    return np.bitwise_count(lanes)


def true_lanes(truths: Lanes) -> int:
    """Return the mask of the lanes that are true."""
    return sum(1 << lane for lane in np.flatnonzero(truths).tolist())


class _Vector(types.Type):
    def __init__(self, bits: int) -> None:
        self.llvm = ir.VectorType(ir.IntType(bits), LANES)
        super().__init__(name=f"rwd2 vector of {bits}-bit lanes")


@register_model(_Vector)
class _VectorModel(models.PrimitiveModel):
    def __init__(self, manager: Any, vector: _Vector) -> None:
        super().__init__(manager, vector, vector.llvm)


_NUMBERS, _TRUTHS = _Vector(32), _Vector(1)
_ARRAY = types.Array(types.int32, 1, "C")


def _define(function: Callable[..., Any], signature: Any, emit: Callable[..., Any]) -> None:
    """Give `function` one signature in kernels. emit(builder, *arguments) writes its instructions."""

    def typer(*arguments: Any) -> Any:
        plain = tuple(types.int64 if isinstance(type_, types.Integer) else type_ for type_ in arguments)
        plain = tuple(_ARRAY if type_ == _ARRAY.copy(readonly=True) else type_ for type_ in plain)
        return signature.return_type(*map(types.unliteral, arguments)) if plain == signature.args else None

    def lower(context: Any, builder: Any, actual: Any, values: Any) -> Any:
        values = [
            context.cast(builder, value, type_, types.int64) if isinstance(type_, types.Integer) else value
            for value, type_ in zip(values, actual.args, strict=True)
        ]
        if signature.args[0] == _ARRAY:  # pass a pointer to the lanes in place of (array, start)
            data = context.make_array(actual.args[0])(context, builder, values[0]).data
            values = [
                builder.bitcast(builder.gep(data, [values[1]]), _NUMBERS.llvm.as_pointer()),
                *values[2:],
            ]
        result = emit(builder, *values)
        return context.get_dummy_value() if signature.return_type == types.void else result

    by_arity: list[Any] = [lambda a: typer(a), lambda a, b: typer(a, b), lambda a, b, c: typer(a, b, c)]
    type_callable(function)(lambda context: by_arity[len(signature.args) - 1])
    lower_builtin(function, *map(type, signature.args))(lower)


def _spread(builder: Any, scalar: Any) -> Any:
    lane = _NUMBERS.llvm.element
    first = builder.insert_element(_NUMBERS.llvm(ir.Undefined), builder.trunc(scalar, lane), lane(0))
    return builder.shuffle_vector(first, first, _NUMBERS.llvm([0] * LANES))


def _define_binary(
    function: Callable[..., Any], result: _Vector, emit: Callable[[Any, Any, Any], Any]
) -> None:
    _define(function, result(_NUMBERS, _NUMBERS), emit)
    _define(
        function, result(_NUMBERS, types.int64), lambda builder, a, b: emit(builder, a, _spread(builder, b))
    )


def _popcounts(builder: Any, lanes: Any) -> Any:
    signature = ir.FunctionType(lanes.type, [lanes.type])
    return builder.call(
        cgutils.get_or_insert_function(builder.module, signature, f"llvm.ctpop.v{LANES}i32"), [lanes]
    )


_define_binary(operator.and_, _NUMBERS, ir.IRBuilder.and_)
_define_binary(operator.or_, _NUMBERS, ir.IRBuilder.or_)
_define_binary(operator.xor, _NUMBERS, ir.IRBuilder.xor)
_define_binary(operator.add, _NUMBERS, ir.IRBuilder.add)
_define_binary(least, _NUMBERS, lambda builder, a, b: builder.select(builder.icmp_signed("<", a, b), a, b))
_define_binary(operator.eq, _TRUTHS, lambda builder, a, b: builder.icmp_signed("==", a, b))
_define_binary(operator.ne, _TRUTHS, lambda builder, a, b: builder.icmp_signed("!=", a, b))
_define_binary(operator.le, _TRUTHS, lambda builder, a, b: builder.icmp_signed("<=", a, b))
_define(operator.invert, _NUMBERS(_NUMBERS), ir.IRBuilder.not_)
_define(operator.and_, _TRUTHS(_TRUTHS, _TRUTHS), ir.IRBuilder.and_)
_define(popcounts, _NUMBERS(_NUMBERS), _popcounts)
_define(load, _NUMBERS(_ARRAY, types.int64), lambda builder, pointer: builder.load(pointer, align=4))
_define(
    store,
    types.void(_ARRAY, types.int64, _NUMBERS),
    lambda builder, to, lanes: builder.store(lanes, to, align=4),
)
_define(
    true_lanes,
    types.int64(_TRUTHS),
    lambda builder, truths: builder.zext(builder.bitcast(truths, ir.IntType(LANES)), ir.IntType(64)),
)
