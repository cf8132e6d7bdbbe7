"""A memory of pairs of routes between which an operator has found no move.

The plans of a population share most of their routes, so most pairs have been searched before.
Skipping those changes no child that could be found. A newer pair may take an older one's slot.
"""

import numpy as np

from lrpcc.heuristics.paper.draft import Draft, hash_with
from lrpcc.problem.jit import inlined

_SLOTS = 1 << 18


def empty_pair_cache() -> np.ndarray:
    return np.zeros(_SLOTS, np.int64)


@inlined
def fleet_key(draft: Draft, operator: int) -> int:
    """The operator, and the spare vehicles as far as two routes can tell."""
    key = hash_with(len(draft.spare) << 16, operator)
    for spare in draft.spare:
        key = hash_with(key, min(spare, 2))
    return key


@inlined
def route_key(draft: Draft, index: int) -> int:
    """The route, and whether emptying it would close its depot."""
    route = draft.routes[index]
    return int(route.key + (draft.depots[route.depot].routes == 1))


@inlined
def slot_of(key: int) -> int:
    return key & (_SLOTS - 1)
