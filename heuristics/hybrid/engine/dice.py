"""Random numbers from a state that each run owns, so that threads cannot change a result."""

import numpy as np

from lrpcc.problem.jit import inner


@inner
def uniform(dice: np.ndarray) -> float:
    """A number from 0 up to 1, by Marsaglia's xorshift. The state must not be 0."""
    bits = dice[0]
    bits ^= bits << np.uint64(13)
    bits ^= bits >> np.uint64(7)
    bits ^= bits << np.uint64(17)
    dice[0] = bits
    return np.int64(bits >> np.uint64(11)) * 2.0**-53


@inner
def below(dice: np.ndarray, count: int) -> int:
    """A whole number from 0 up to `count`."""
    return int(uniform(dice) * count)
