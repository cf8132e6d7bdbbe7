"""Searches a client's suffixes for one that dominates a new one.

Their main fields lie side by side in single precision, so the processor tests eight at once. That
only picks the likely ones: `dominates` has the last word.
"""

import math
from typing import NamedTuple

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from lrpcc.formulation.pricing.duals import LocalDuals
from lrpcc.formulation.pricing.graph import Subproblem
from lrpcc.formulation.pricing.suffixes import dominates, most_spoil
from lrpcc.problem.jit import inlined, inner, vectorised

_BLOCK = 32
_MOST_BLOCKS = 512  # for one client; then the oldest are overwritten, which costs only time
_FAR = 1e30
_LEAST, _LATEST, _COLD, _SPOIL, _UNCOOLED = _FIELDS = range(5)
_ZERO = np.float32(0)


class Rivals(NamedTuple):
    fields: np.ndarray  # by block, client, field and place
    memories: np.ndarray  # by block, client and place
    numbers: np.ndarray  # beside them: the suffixes' own
    least: np.ndarray  # by client and block
    counts: np.ndarray  # by client


def no_rivals(clients: int) -> Rivals:
    blocks = _MOST_BLOCKS, clients  # in this order, the memory in use is together
    return Rivals(
        fields=np.empty((*blocks, len(_FIELDS), _BLOCK), np.float32),
        memories=np.empty((*blocks, _BLOCK), np.uint32),
        numbers=np.empty((*blocks, _BLOCK), np.int32),
        least=np.empty((clients, _MOST_BLOCKS)),
        counts=np.zeros(clients, np.int64),
    )


@inlined
def add_rival(rivals: Rivals, suffix: np.record, number: int) -> None:
    node = suffix.node
    block, place = rivals.counts[node] // _BLOCK % _MOST_BLOCKS, rivals.counts[node] % _BLOCK
    fields = rivals.fields[block, node]
    if place == 0:
        rivals.least[node, block] = math.inf
        for other in range(_BLOCK):
            fields[_LATEST, other] = -math.inf
            fields[_LEAST, other] = fields[_COLD, other] = 0
            fields[_SPOIL, other] = fields[_UNCOOLED, other] = 0
    fields[_LEAST, place], fields[_LATEST, place] = suffix.least, suffix.latest
    fields[_COLD, place], fields[_SPOIL, place] = suffix.cold_deliveries, suffix.spoil
    fields[_UNCOOLED, place] = suffix.uncooled
    rivals.memories[block, node, place], rivals.numbers[block, node, place] = suffix.memory, number
    rivals.least[node, block] = min(rivals.least[node, block], suffix.least)
    rivals.counts[node] += 1


@inner
def is_dominated(
    problem: Subproblem,
    duals: LocalDuals,
    rivals: Rivals,
    suffixes: np.ndarray,
    new: np.record,
    state: np.record,
) -> bool:
    per_cold_kg = duals.weight * most_spoil(problem, min(new.latest, _FAR))
    rates = (
        np.float32(min(per_cold_kg, _FAR)),
        np.float32(duals.weight * problem.limits.cold_pickups),
    )
    for block in range(min(-(-rivals.counts[new.node] // _BLOCK), _MOST_BLOCKS) - 1, -1, -1):
        if rivals.least[new.node, block] > new.least:
            continue
        state.work += 2
        likely = _likely(
            rivals.fields[block, new.node], rivals.memories[block, new.node], new, rates
        )
        while likely:
            state.work += 3
            rival = suffixes[rivals.numbers[block, new.node, trailing_zeros(likely)]]
            if dominates(problem, duals, rival, new):
                return True
            likely &= likely - np.uint64(1)
    return False


@vectorised
def _likely(
    fields: np.ndarray, memories: np.ndarray, new: np.record, rates: tuple[np.float32, np.float32]
) -> np.uint64:
    """A bit for each place of a block."""
    least, latest, forgotten = np.float32(new.least), np.float32(new.latest), np.uint32(~new.memory)
    cold, spoil, uncooled = (
        np.float32(new.cold_deliveries),
        np.float32(new.spoil),
        np.float32(new.uncooled),
    )
    likely = np.uint32(0)
    for place in range(len(memories)):
        value = fields[_LEAST, place] + max(fields[_UNCOOLED, place] - uncooled, _ZERO)
        value += rates[0] * max(fields[_COLD, place] - cold, _ZERO)
        value += rates[1] * max(fields[_SPOIL, place] - spoil, _ZERO)
        is_likely = (value <= least) & (fields[_LATEST, place] >= latest)
        is_likely &= np.uint32(memories[place] & forgotten) == np.uint32(0)
        likely = np.uint32(
            likely | (np.uint32(np.uint32(1) << np.uint32(place)) if is_likely else np.uint32(0))
        )
    return np.uint64(likely)
