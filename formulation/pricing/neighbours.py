"""The clients that a suffix remembers at each client. Its memory has one bit for each."""

from typing import NamedTuple

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from lrpcc.formulation.pricing.graph import Subproblem
from lrpcc.problem.jit import inlined


class Neighbours(NamedTuple):
    nearest: np.ndarray  # by client and bit
    bits: np.ndarray  # by client and other node; 0 for one that it forgets
    shared: np.ndarray  # by client and other client: the latter's bits that the former remembers


def neighbours_of(problem: Subproblem, count: int) -> Neighbours:
    """The nearest in time, there and back: with those a suffix would run in circles."""
    minutes = problem.arcs["minutes"][:-1, :-1] + problem.nodes["service"][:-1]
    circle = minutes + minutes.T
    np.fill_diagonal(circle, np.nan)  # sorts last
    nearest = np.argsort(circle, axis=1, kind="stable")[:, : min(count, len(circle) - 1)].copy()
    values = 1 << np.arange(nearest.shape[1])
    bits = np.zeros(problem.arcs.shape, np.uint32)
    np.put_along_axis(bits[:-1], nearest, values, axis=1)
    return Neighbours(nearest, bits, ((bits[:, nearest] > 0) @ values).astype(np.uint32))


@inlined
def remembered(neighbours: Neighbours, memory: np.uint32, head: int, tail: int) -> np.uint32:
    """The memory at `tail` of a suffix that goes on to `head`, with that memory there."""
    kept, bits = neighbours.bits[tail, head], np.uint64(memory & neighbours.shared[tail, head])
    while bits:
        kept |= neighbours.bits[tail, neighbours.nearest[head, trailing_zeros(bits)]]
        bits &= bits - np.uint64(1)
    return kept
