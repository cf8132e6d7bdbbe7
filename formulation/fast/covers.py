"""Walks through every exact cover of some clients whose reduced costs sum to at most a budget.

A depth-first search on an explicit stack, so that it can pause and go on. Each level keeps the
candidates that still fit, and branches on the client with the fewest. A memo holds, for each set
of clients met, a lower bound on covering it; that bound ignores capacities, so it holds however
the set was reached.
"""

import math
from typing import NamedTuple

import numpy as np

from lrpcc.formulation.fast.bits import (
    ONE,
    are_equal,
    has_client,
    is_subset,
    lowest_bit,
    overlap,
    slot_of,
)
from lrpcc.problem.jit import inlined, kernel

# What `next_event` stopped for.
DONE, PAUSED, COVERED, ONLY_WARM_LEFT = range(4)

_NODE_WORK = 20  # a unit of work is about that of testing one candidate
_KEPT_WORK = 4

# The three rows say which entries of a usage vector the route adds to.
CANDIDATE = np.dtype(
    [
        ("cost", "f8"),
        ("damage", "f8"),
        ("deliveries", "f8"),
        ("pickups", "f8"),
        ("share", "f8"),  # the reduced cost for each of its clients
        ("route", "i4"),
        ("size", "i4"),
        ("delivery_row", "i4"),
        ("pickup_row", "i4"),
        ("fleet_row", "i4"),
    ],
    align=True,
)
FRAME = np.dtype(
    [
        ("budget", "f8"),
        ("spent", "f8"),
        ("cost", "f8"),
        ("damage", "f8"),
        ("shares", "f8"),  # Σ over the clients left of their least share: a bound on the rest
        ("least", "f8"),  # the least bound on the rest among the branches tried
        ("first", "i8"),  # this level's candidates are pool[first:last]
        ("last", "i8"),
        ("cursor", "i8"),  # the next of them to try; −1 before they are listed
        ("client", "i8"),
        ("chosen", "i8"),
        ("left", "i8"),  # clients
    ]
)
STATE = np.dtype([("depth", "i8"), ("work", "i8"), ("pause_at", "i8")])


class Candidates(NamedTuple):
    """Routes in order of reduced cost."""

    reduced: np.ndarray
    masks: np.ndarray
    details: np.ndarray  # of CANDIDATE
    limits: np.ndarray  # on a usage vector
    cold: np.ndarray  # the mask of the clients with cold cargo


class Memo(NamedTuple):
    masks: np.ndarray
    bounds: np.ndarray


class Stack(NamedTuple):
    """The first four have a row for each level. Level 0 holds all candidates; 1 is the root."""

    frames: np.ndarray
    uncovered: np.ndarray
    usage: np.ndarray
    shares: np.ndarray
    counts: np.ndarray
    pool: np.ndarray
    state: np.ndarray  # one STATE


class Walk(NamedTuple):
    candidates: Candidates
    stack: Stack
    memo: Memo


@kernel
def next_event(walk: Walk) -> int:
    """Go on to the next event. A cover is `chosen` at levels 1..depth, with sums at depth + 1."""
    stack, cold = walk.stack, walk.candidates.cold
    state = stack.state[0]
    while state.depth > 0:
        if state.work > state.pause_at:
            return PAUSED
        depth = state.depth
        if stack.frames[depth].cursor < 0:
            _list_candidates(walk, depth)
        if not _take_next_branch(walk, depth):
            _leave(walk, depth)
        elif stack.frames[depth + 1].left == 0:
            frame = stack.frames[depth]
            frame.least = min(frame.least, stack.frames[depth + 1].spent - frame.spent)
            return COVERED
        else:
            state.depth += 1
            had_cold = overlap(stack.uncovered[depth], cold)
            if had_cold and not overlap(stack.uncovered[depth + 1], cold):
                return ONLY_WARM_LEFT
    return DONE


@inlined
def _list_candidates(walk: Walk, depth: int) -> None:
    """Filter the parent's candidates, bound the rest, and pick the client to branch on."""
    candidates, stack = walk.candidates, walk.stack
    parent, frame = stack.frames[depth - 1], stack.frames[depth]
    uncovered, shares, counts = stack.uncovered[depth], stack.shares[depth], stack.counts
    for word in range(len(uncovered)):
        bits = uncovered[word]
        while bits:
            client = 64 * word + lowest_bit(bits)
            shares[client], counts[client] = math.inf, 0
            bits &= bits - ONE

    room, last, seen = frame.budget - frame.spent, parent.last, 0
    for place in range(parent.first, parent.last):
        candidate = stack.pool[place]
        if candidates.reduced[candidate] > room:
            break
        seen += 1
        stack.pool[last] = candidate
        last += is_subset(candidates.masks[candidate], uncovered)
    for place in range(parent.last, last):
        candidate = stack.pool[place]
        share = candidates.details[candidate].share
        for word in range(len(uncovered)):
            bits = candidates.masks[candidate, word]
            while bits:
                client = 64 * word + lowest_bit(bits)
                shares[client] = min(shares[client], share)
                counts[client] += 1
                bits &= bits - ONE
    stack.state[0].work += _NODE_WORK + seen + _KEPT_WORK * (last - parent.last)

    frame.shares, frame.least, fewest = 0.0, math.inf, last + 1
    for word in range(len(uncovered)):
        bits = uncovered[word]
        while bits:
            client = 64 * word + lowest_bit(bits)
            frame.shares += shares[client]
            if counts[client] < fewest:
                frame.client, fewest = client, counts[client]
            bits &= bits - ONE
    frame.first = frame.cursor = parent.last
    frame.last = last if frame.shares <= room else frame.first


@inlined
def _take_next_branch(walk: Walk, depth: int) -> bool:
    """Set up level `depth + 1` for the next candidate that may lead to a cover, if any."""
    candidates, stack = walk.candidates, walk.stack
    frame, child = stack.frames[depth], stack.frames[depth + 1]
    room = frame.budget - frame.spent
    for place in range(frame.cursor, frame.last):
        candidate = stack.pool[place]
        if not has_client(candidates.masks[candidate], frame.client):
            continue
        reduced, route = candidates.reduced[candidate], candidates.details[candidate]
        if reduced > room:
            break
        stack.state[0].work += _KEPT_WORK
        rest = _bound_after(walk, depth, candidate, room - reduced)
        if reduced + rest > room or not _add_usage(walk, depth, route):
            frame.least = min(frame.least, reduced + rest)
            continue
        frame.cursor, frame.chosen = place + 1, candidate
        child.budget, child.spent = frame.budget, frame.spent + reduced
        child.cost, child.damage = frame.cost + route.cost, frame.damage + route.damage
        child.cursor, child.left = -1, frame.left - route.size
        return True
    return False


@inlined
def _bound_after(walk: Walk, depth: int, candidate: int, room: float) -> float:
    """Write the clients that the candidate leaves to the next level, and bound their cover."""
    stack, mask = walk.stack, walk.candidates.masks[candidate]
    if stack.frames[depth].left == walk.candidates.details[candidate].size:
        return 0.0
    rest, bound = stack.uncovered[depth + 1], stack.frames[depth].shares
    for word in range(len(mask)):
        bits = mask[word]
        rest[word] = stack.uncovered[depth, word] & ~bits
        while bits:
            bound -= stack.shares[depth, 64 * word + lowest_bit(bits)]
            bits &= bits - ONE
    if bound <= room:
        slot = slot_of(rest, len(walk.memo.bounds))
        if are_equal(walk.memo.masks[slot], rest):
            return max(bound, walk.memo.bounds[slot])
    return bound


@inlined
def _add_usage(walk: Walk, depth: int, route: np.record) -> bool:
    """Write the usage with this route to the next level, if it keeps the limits."""
    usage, limits = walk.stack.usage, walk.candidates.limits
    if (
        usage[depth, route.delivery_row] + route.deliveries > limits[route.delivery_row]
        or usage[depth, route.pickup_row] + route.pickups > limits[route.pickup_row]
        or usage[depth, route.fleet_row] + 1 > limits[route.fleet_row]
    ):
        return False
    for row in range(len(limits)):
        usage[depth + 1, row] = usage[depth, row]
    usage[depth + 1, route.delivery_row] += route.deliveries
    usage[depth + 1, route.pickup_row] += route.pickups
    usage[depth + 1, route.fleet_row] += 1
    return True


@inlined
def _leave(walk: Walk, depth: int) -> None:
    """Remember what this level proved: whatever was not tried would have passed its room."""
    stack, memo = walk.stack, walk.memo
    frame, parent = stack.frames[depth], stack.frames[depth - 1]
    bound = max(0.0, min(frame.least, frame.budget - frame.spent))
    uncovered = stack.uncovered[depth]
    slot = slot_of(uncovered, len(memo.bounds))
    if are_equal(memo.masks[slot], uncovered):
        bound = max(bound, memo.bounds[slot])
    for word in range(len(uncovered)):
        memo.masks[slot, word] = uncovered[word]
    memo.bounds[slot] = bound
    parent.least = min(parent.least, frame.spent - parent.spent + bound)
    stack.state[0].depth -= 1
