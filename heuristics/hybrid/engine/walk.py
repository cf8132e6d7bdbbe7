"""The plan that one annealing run works on, with its settings and scratch space.

A route is a ring of visits: its clients, and one anchor that stands for both ends at the depot.
A client's visit has the number of its node; the anchors follow the last node.
"""

from typing import Any, NamedTuple

import numpy as np

from lrpcc.heuristics.hybrid.engine.tables import Tables
from lrpcc.problem.network import STOP
from lrpcc.problem.rule_catalogue import LIMITS

Record = Any  # one row of a structured array; compiled code changes it in place

NONE = -1  # no client, route, depot or vehicle
_SHORTLIST_LENGTH = 6  # places of one insertion that get an exact score


def _record(whole: str, real: str) -> np.dtype:
    return np.dtype(
        [(name, "i8") for name in whole.split()] + [(name, "f8") for name in real.split()]
    )


# Warp is the time that a late vehicle would have to win back (Nagata, Bräysy and Dullaert 2010).
#   leaves, warp_before: of the route up to and with this visit
#   latest, warp_after: the latest arrival that adds no warp, and the warp from here on
#   delivered, gain: deliveries so far, and pickups less deliveries so far
#   rise_before, rise_after: the greatest gain up to here, and from here on
VISIT = _record(
    "node next previous route",
    "hop_cost hop_minutes leaves warp_before latest warp_after"
    " delivered gain rise_before rise_after",
)
# `payload` and `max_duration` are the most that any vehicle free for the route offers.
# `busy` is its driving and service; `broken` counts missing roads and cargo that may not ride.
ROUTE = _record(
    "depot vehicle length kinds broken touched booked",
    "hop_cost cost damage warp overtime overload deliveries pickups busy payload max_duration",
)
# `charge` is the fee as this run sees it: 0 once it is decided on, infinite if the depot is barred.
DEPOT = _record("routes", "deliveries pickups capacity excess fee charge")
# Sums over the booked routes. `delay` is warp and overtime; `broken` adds vehicles past a count.
TOTALS = _record("broken", "cost damage fees charges delay overload excess")
# What a kg of damage and a unit of each soft rule's breach add to a plan's value.
PRICES = _record("", "damage delay overload excess")
STATE = _record("slots touched removed stamp", "blink")
PLACE = _record("after", "estimate")


class Walk(NamedTuple):
    """`visits` and `routes` are the plan being tried; `kept_*` are the last one accepted."""

    visits: np.ndarray
    routes: np.ndarray
    kept_visits: np.ndarray
    kept_routes: np.ndarray
    depots: np.ndarray
    in_use: np.ndarray  # routes by vehicle type
    totals: Record
    state: Record
    prices: Record  # those in force: insertion may use stricter ones than acceptance
    dice: np.ndarray
    touched: np.ndarray  # the routes that differ from the kept plan
    removed: np.ndarray  # the clients on no route
    stamps: np.ndarray  # by route: the last scan that saw it
    stops: np.ndarray
    excesses: np.ndarray  # by limit, of the last draft
    shortlist: np.ndarray


def empty_walk(tables: Tables) -> Walk:
    network = tables.network
    nodes = len(network.nodes)
    slots = nodes - network.depot_count + 1
    visits, routes = np.zeros(nodes + slots, VISIT), np.zeros(slots, ROUTE)
    visits["node"] = visits["next"] = visits["previous"] = np.arange(len(visits))
    visits["route"] = np.concatenate([np.full(nodes, NONE), np.arange(slots)])
    routes["vehicle"] = NONE
    depots, places = np.zeros(network.depot_count, DEPOT), network.nodes[: network.depot_count]
    depots["capacity"] = places["capacity"]
    depots["fee"] = depots["charge"] = np.where(places["always_open"], 0, places["fee"])
    return Walk(
        visits=visits,
        routes=routes,
        kept_visits=visits.copy(),
        kept_routes=routes.copy(),
        depots=depots,
        in_use=np.zeros(len(network.vehicles), np.int64),
        totals=np.zeros(1, TOTALS)[0],
        state=np.zeros(1, STATE)[0],
        prices=np.zeros(1, PRICES)[0],
        dice=np.ones(1, np.uint64),
        touched=np.zeros(slots, np.int64),
        removed=np.zeros(slots, np.int64),
        stamps=np.zeros(slots, np.int64),
        stops=np.zeros(slots, STOP),
        excesses=np.zeros(len(LIMITS)),
        shortlist=np.zeros(1 if tables.per_arc else _SHORTLIST_LENGTH, PLACE),
    )
