"""One vector operation: weigh 64 words at once. LLVM maps it to whatever vector unit the machine has."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import lower_builtin, type_callable

from rwd2.graph.arrays import Masks

LANE_BITS = 6
LANES = 1 << LANE_BITS


def lanes_of_weight(lane_b: Masks, lane_residue: Masks, a: int, b: int, residue: int, weight: int) -> int:
    """Return the mask of the lanes j where the word (a + j, b + lane_b[j]) has the given weight, and
    residue + lane_residue[j] is not zero. Every value must fit in 32 bits.
    """
    wanted = (
        int((a ^ j) | (b ^ lane_b[j])).bit_count() == weight and residue != lane_residue[j]
        for j in range(LANES)
    )
    mask = sum(1 << j for j, is_wanted in enumerate(wanted) if is_wanted)
    return mask - (mask >> 63 << 64)


_TABLE = types.Array(types.int64, 1, "C")
_SIGNATURE = types.int64(_TABLE, _TABLE, types.int64, types.int64, types.int64, types.int64)
type_callable(lanes_of_weight)(lambda context: lambda lane_b, lane_residue, a, b, residue, weight: _SIGNATURE)


@lower_builtin(lanes_of_weight, *_SIGNATURE.args)
def _lower(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    lane = ir.IntType(32)
    vector = ir.VectorType(lane, LANES)

    def load(table: Any) -> Any:
        data = context.make_array(_TABLE)(context, builder, table).data
        wide = ir.VectorType(ir.IntType(64), LANES)
        return builder.trunc(builder.load(builder.bitcast(data, wide.as_pointer()), align=8), vector)

    def spread(scalar: Any) -> Any:
        first = builder.insert_element(vector(ir.Undefined), builder.trunc(scalar, lane), lane(0))
        return builder.shuffle_vector(first, first, vector([0] * LANES))

    lane_b, lane_residue = map(load, args[:2])
    a, b, residue, weight = map(spread, args[2:])
    ctpop = cgutils.get_or_insert_function(
        builder.module, ir.FunctionType(vector, [vector]), f"llvm.ctpop.v{LANES}i32"
    )
    support = builder.or_(builder.xor(a, vector(list(range(LANES)))), builder.xor(b, lane_b))
    wanted = builder.and_(
        builder.icmp_unsigned("==", builder.call(ctpop, [support]), weight),
        builder.icmp_unsigned("!=", residue, lane_residue),
    )
    return builder.bitcast(wanted, ir.IntType(LANES))
