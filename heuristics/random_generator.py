"""Random numbers in compiled code, by Marsaglia's xorshift.

Each search owns its generator, an array of one word that is never 0. So threads cannot change a
result.
"""

import numpy as np

from lrpcc.problem.jit import inlined, inner


def new_generator(seed: int = 1) -> np.ndarray:
    """The seed is the state itself, so for unrelated streams give it 64 random bits."""
    return np.array([seed or 1], np.uint64)


@inner
def uniform(generator: np.ndarray) -> float:
    """A number from 0 up to, but not including, 1."""
    bits = generator[0]
    bits ^= bits << np.uint64(13)
    bits ^= bits >> np.uint64(7)
    bits ^= bits << np.uint64(17)
    generator[0] = bits
    return np.int64(bits >> np.uint64(11)) * 2.0**-53


@inlined
def below(generator: np.ndarray, count: int) -> int:
    """A whole number from 0 to `count - 1`."""
    return int(uniform(generator) * count)


@inner
def permute(generator: np.ndarray, order: np.ndarray) -> None:
    """Fill `order` with the numbers below its length, in random order."""
    for number in range(len(order)):
        place = below(generator, number + 1)
        order[number] = order[place]
        order[place] = number
