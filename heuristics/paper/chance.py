"""Random choices in compiled code, from a one-word state that is passed in; and hashing."""

import numpy as np

from lrpcc.problem.jit import inlined, inner

# Knuth's 64-bit linear congruential generator, of which only the high bits are used.
_MULTIPLIER, _INCREMENT = np.uint64(6364136223846793005), np.uint64(1442695040888963407)
_HALF_WORD = np.uint64(32)


@inlined
def below(random: np.ndarray, limit: int) -> int:
    """A whole number from 0 to `limit - 1`."""
    random[0] = random[0] * _MULTIPLIER + _INCREMENT
    return int(np.int64(random[0] >> _HALF_WORD) * limit >> 32)


@inlined
def mixed(key: int, number: int) -> int:
    """A hash of a sequence, from that of all but its last number."""
    word = np.uint64(key ^ number) * _MULTIPLIER + _INCREMENT
    return int(np.int64(word ^ word >> _HALF_WORD))


@inner
def permute(random: np.ndarray, order: np.ndarray) -> None:
    """Fill `order` with the numbers below its length, in random order."""
    for number in range(len(order)):
        place = below(random, number + 1)
        order[number] = order[place]
        order[place] = number


@inlined
def rotated(step: int, offset: int, count: int) -> int:
    """`(step + offset) % count`, without the division."""
    return step + offset - count if step + offset >= count else step + offset
