"""The duals of the LP, in the form in which a route meets them: stop by stop."""

from typing import NamedTuple

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from lrpcc.problem.jit import inlined, kernel

MOST_TRIPLES = 64  # a label has one bit for each


class StopDuals(NamedTuple):
    """rc = cost + weight·damage + `route` − Σ `stop` + Σ `triple` over the triples met twice."""

    weight: float
    route: np.ndarray  # by depot, cargo class and vehicle type
    stop: np.ndarray  # by depot and node
    triple: np.ndarray  # never negative
    members: np.ndarray  # by node, the mask of the triples that it is in
    classes: np.ndarray  # by node


class LocalDuals(NamedTuple):
    """The same for one subproblem, by its own nodes."""

    weight: float
    route: float
    client: np.ndarray  # 0 for the depot
    triple: np.ndarray
    members: np.ndarray


@inlined
def triple_duals(duals: LocalDuals | StopDuals, mask: np.uint64) -> float:
    total = 0.0
    while mask:
        total += duals.triple[trailing_zeros(mask)]
        mask &= mask - np.uint64(1)
    return total


@kernel
def price_routes(
    duals: StopDuals, scores: np.ndarray, stops: np.ndarray, reduced: np.ndarray
) -> None:
    for number, route in enumerate(scores):
        value, odd = route.cost + duals.weight * route.damage, np.uint64(0)
        for stop in stops[number, : route.size]:
            value += triple_duals(duals, odd & duals.members[stop]) - duals.stop[route.depot, stop]
            odd ^= duals.members[stop]
        reduced[number] = (
            value + duals.route[route.depot, duals.classes[stops[number, 0]], route.vehicle]
        )
