"""Which sets of depots deserve a routing search.

A set is rated as a facility-location problem: its fees, and for each client a share of the round
trip from the nearest depot with room. That is rough, so many sets are passed on to race.
"""

import math
from typing import NamedTuple

import numpy as np

from lrpcc.heuristics.hybrid.engine.shortcuts import DEPOT_SCREEN
from lrpcc.heuristics.hybrid.engine.tables import LookupTables
from lrpcc.heuristics.hybrid.plans import routes_of
from lrpcc.heuristics.hybrid.walker_pool import WalkerPool
from lrpcc.problem.constants import TOLERANCE
from lrpcc.problem.control import Control
from lrpcc.problem.jit import kernel
from lrpcc.problem.network import Network
from lrpcc.problem.rules.optional import skips_of

_OFFER = np.dtype([("client", "i4"), ("depot", "i4"), ("cost", "f8")])
_NEAREST_DEPOTS = 30
_MOST_RATINGS, _ITERATIONS_A_RATING = 20_000, 50
_CHANGES = ((1, 1), (1, 1), (1, 1), (1, 0), (0, 1), (2, 1), (1, 2), (2, 2))  # closed, opened


class _AssignmentData(NamedTuple):
    offers: np.ndarray  # what it costs to serve a client from a depot, cheapest by the kg first
    fallback: np.ndarray  # by client: the cost if none of its offers has room
    stranded: np.ndarray  # and if none is from a depot of the set
    loads: np.ndarray
    capacities: np.ndarray


class DepotSets:
    """Rates sets by cost plus weighted damage, given how many routes a good plan has."""

    def __init__(self, tables: LookupTables, routes: int, weight: float = 0.0) -> None:
        first, nodes = tables.network.depot_count, tables.network.nodes
        depots, clients = nodes[:first], nodes[first:]
        self._fees = np.where(depots["always_open"], 0, depots["fee"])
        field = max(("delivery", "pickup"), key=lambda name: clients[name].sum())
        self._demand = least_capacity(tables.network)
        # A client with no load still needs a depot.
        loads = np.maximum(clients[field], TOLERANCE / len(clients))
        shares = max(routes, 1) / len(clients) * (0.5 + 0.5 * loads / loads.mean())
        singles, skips = tables.singles[first:], tables.skips["cost"][first:]
        if weight:
            skips = skips + weight * tables.skips["damage"][first:]
        costs = shares[:, None] * singles["cost"] + weight * singles["damage"]
        costs = np.minimum(costs, skips[:, None])
        near = np.argsort(costs, axis=1, kind="stable")[:, :_NEAREST_DEPOTS]
        offers = np.zeros(near.shape, _OFFER)
        offers["client"], offers["depot"] = np.arange(len(clients))[:, None], near
        offers["cost"] = np.take_along_axis(costs, near, axis=1)
        # Cheap offers first, but a client's own distance from every depot is no reason to wait.
        order = np.argsort(offers["cost"] - offers["cost"][:, :1], axis=None, kind="stable")
        # A plan makes room for a client that few depots can reach, though the rating may not.
        reaches = np.take_along_axis(singles["vehicle"], near, axis=1) >= 0
        reaches |= ~reaches.any(axis=1, keepdims=True)
        self._data = _AssignmentData(
            offers=offers.ravel()[order[reaches.ravel()[order]]],
            fallback=np.minimum(2 * offers["cost"].max(axis=1, where=reaches, initial=0), skips),
            stranded=np.minimum(2 * offers["cost"][:, -1], skips),
            loads=loads,
            capacities=depots["capacity"].copy(),
        )
        self._ratings: dict[bytes, float] = {}

    def rating(self, depots: np.ndarray) -> float:
        """The estimated cost with this mask of depots; infinite if they lack the capacity."""
        key = depots.tobytes()
        if key not in self._ratings:
            room = np.where(depots, self._data.capacities + TOLERANCE, 0)
            enough = depots.any() and room.sum() >= self._demand
            unserved, fallback = self._data.loads.copy(), self._data.stranded.copy()
            travel = _assign(self._data, depots, room, unserved, fallback) if enough else math.inf
            self._ratings[key] = self._fees[depots].sum() + travel
        return self._ratings[key]

    def promising(
        self, start: np.ndarray, steps: int, rng: np.random.Generator, control: Control
    ) -> list[np.ndarray]:
        """The sets that annealing from `start` meets, best first."""
        current = start | (self._fees == 0)
        if math.isinf(self.rating(current)):
            current = np.ones_like(start)
        scale = min(self.rating(current), 10 * self._fees.sum()) / current.sum()
        for temperature in scale * np.geomspace(0.2, 0.005, steps):
            if control.expired():
                break
            trial = changed(current, self._fees == 0, rng)
            if self.rating(trial) <= self.rating(current) + temperature * rng.exponential():
                current = trial
        ranked = sorted(self._ratings, key=self._ratings.__getitem__)
        return [np.frombuffer(key, bool) for key in ranked if math.isfinite(self._ratings[key])]


def ranked_sets(
    pool: WalkerPool, layout: np.ndarray, weight: float, iterations: int
) -> list[np.ndarray]:
    """The promising sets, best first, found in a small part of the time of so many iterations.

    There are none where no depot has a fee to save.
    """
    count = pool.tables.network.depot_count
    depots = pool.tables.network.nodes[:count]
    if count == 1 or not depots["fee"][~depots["always_open"]].any():
        return []
    steps = min(10 * count**2, _MOST_RATINGS, iterations // _ITERATIONS_A_RATING)
    sets = DepotSets(pool.tables, len(routes_of(layout)), weight)
    return sets.promising(depots_of(layout, count), steps, pool.rng, pool.budget.control)


def least_capacity(network: Network) -> float:
    """What the depots of any plan hold between them."""
    if not DEPOT_SCREEN.holds_for(network):
        return 0.0
    compulsory = network.nodes[network.depot_count :][~skips_of(network).is_optional]
    return float(max(compulsory["delivery"].sum(), compulsory["pickup"].sum()))


def changed(depots: np.ndarray, staying: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """The mask with up to two depots closed, none of those `staying`, and up to two opened."""
    trial = depots.copy()
    closing, opening = _CHANGES[rng.integers(len(_CHANGES))]
    for group, count in ((depots & ~staying, closing), (~depots, opening)):
        trial[rng.permutation(np.flatnonzero(group))[:count]] ^= True
    return trial


@kernel
def _assign(
    data: _AssignmentData,
    depots: np.ndarray,
    room: np.ndarray,
    unserved: np.ndarray,
    fallback: np.ndarray,
) -> float:
    """Take the offers in turn, splitting a client where a depot runs full."""
    cost = 0.0
    for offer in data.offers:
        if depots[offer["depot"]]:
            fallback[offer["client"]] = data.fallback[offer["client"]]
        load = min(room[offer["depot"]], unserved[offer["client"]])
        if load > 0:
            cost += offer["cost"] * load / data.loads[offer["client"]]
            room[offer["depot"]] -= load
            unserved[offer["client"]] -= load
    for client in range(len(unserved)):
        cost += fallback[client] * unserved[client] / data.loads[client]
    return cost


def depots_of(layout: np.ndarray, depot_count: int) -> np.ndarray:
    """The mask of the depots that a layout uses."""
    return np.bincount(layout["depot"] + 1, minlength=depot_count + 1)[1:] > 0
