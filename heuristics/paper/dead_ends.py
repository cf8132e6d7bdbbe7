"""A memory of pairs of routes between which an operator has found no move.

The plans of a population share most of their routes, so most pairs have been searched before.
Skipping those changes no child that could be found. A newer pair may take an older one's slot.
"""

import numpy as np

from lrpcc.heuristics.paper.chance import mixed
from lrpcc.heuristics.paper.draft import Draft
from lrpcc.problem.jit import inlined

_SLOTS = 1 << 18


def no_dead_ends() -> np.ndarray:
    return np.zeros(_SLOTS, np.int64)


@inlined
def fleet_key(draft: Draft, operator: int) -> int:
    """The operator, and the spare vehicles as far as two routes can tell."""
    key = mixed(len(draft.spare) << 16, operator)
    for spare in draft.spare:
        key = mixed(key, min(spare, 2))
    return key


@inlined
def with_route(key: int, draft: Draft, index: int) -> int:
    """Add a route to the key, and whether emptying it would close its depot."""
    route = draft.routes[index]
    return mixed(key, route.key + (draft.depots[route.depot].routes == 1))


@inlined
def slot_of(key: int) -> int:
    return key & (_SLOTS - 1)
