"""Sets of clients as rows of 64-bit words."""

from typing import Any

import numpy as np
from numba import boolean, int64, uint64
from numba.extending import intrinsic

from lrpcc.problem.jit import inlined

ONE = np.uint64(1)
_GOLDEN = np.uint64(0x9E3779B97F4A7C15)  # 2^64 over the golden ratio: Fibonacci hashing
_HALF_WORD = np.uint64(32)


@intrinsic
def lowest_bit(typing_context: Any, word: Any) -> Any:
    """The position of the lowest set bit, in one machine instruction."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], context.get_constant(boolean, False))

    return int64(uint64), generate


@inlined
def is_subset(part: np.ndarray, whole: np.ndarray) -> bool:
    outside = part[0] & ~whole[0]
    for word in range(1, len(part)):
        outside |= part[word] & ~whole[word]
    return not outside


@inlined
def are_equal(first: np.ndarray, second: np.ndarray) -> bool:
    differing = first[0] ^ second[0]
    for word in range(1, len(first)):
        differing |= first[word] ^ second[word]
    return not differing


@inlined
def has_client(mask: np.ndarray, client: int) -> bool:
    return bool(mask[client >> 6] >> np.uint64(client & 63) & ONE)


@inlined
def slot_of(mask: np.ndarray, slots: int) -> int:
    """A hash of the mask, below `slots`: a power of two."""
    mixed = np.uint64(0)
    for word in mask:
        mixed = (mixed ^ word) * _GOLDEN
        mixed = (mixed ^ mixed >> _HALF_WORD) * _GOLDEN
    return int(np.int64(mixed >> _HALF_WORD)) & (slots - 1)
