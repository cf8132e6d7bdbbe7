"""The plan that one annealing run works on, with its settings and scratch space.

A route is a whole shift, held as a ring of visits: its clients, a reload between two trips, and
one anchor that stands for both ends at the depot. A client's visit has the number of its node;
the reloads follow the last node, and then the anchors.
"""

from collections.abc import Callable
from typing import Any, NamedTuple, cast

import numpy as np

from lrpcc.heuristics.hybrid.engine.tables import LookupTables
from lrpcc.heuristics.random_generator import new_generator
from lrpcc.problem.network import STOP
from lrpcc.problem.rule_catalogue import LIMITS

Record = Any  # one row of a structured array; compiled code changes it in place

# An index of this type spares the test for a negative one, which counts when following links.
unsigned = cast(Callable[[int], int], np.uint64)

NONE = -1  # no client, route, depot or vehicle
NO_RELOAD, RELOAD_BEFORE, RELOAD_AFTER = range(3)  # what is put in with a client
# The places of one insertion that get an exact score: fewer where the estimates know every rule.
_SHORTLIST, _SURE_SHORTLIST = 6, 2


def _record(whole: str, real: str, by_limit: str = "", base: np.dtype | None = None) -> np.dtype:
    return np.dtype(
        (base.descr if base else [])
        + [(name, "i8") for name in whole.split()]
        + [(name, "f8") for name in real.split()]
        + [(name, "f8", len(LIMITS)) for name in by_limit.split()]
    )


# Warp is the time that a late vehicle would have to win back (Nagata, Bräysy and Dullaert 2010).
#   leaves, warp_before: of the route up to and with this visit
#   latest, warp_after: the latest arrival that adds no warp, and the warp from here on
#   delivered, gain: the trip's deliveries so far, and its pickups less deliveries so far
#   rise_before, rise_after: the trip's greatest gain up to here, and from here on
#   leaves_late, waits_before: as `leaves`, from the latest departure, and the waits even then
#   soonest, waits_after: the first arrival that adds no wait, and the waits from here on
#   cold: the kg of cold cargo on the next hop
#   cost_before, exposure, uncooled: so far, the hops' cost, the share that would spoil of a kg
#     aboard from the start, and the minutes with no cold cargo
VISIT = _record(
    "route previous node next",
    "hop_cost leaves latest hop_minutes warp_before warp_after"
    " delivered gain rise_before rise_after leaves_late waits_before soonest waits_after"
    " cold cost_before exposure uncooled",
)
# `length` counts reloads too. `busy` is its driving and service. `late` is its warp, or under
# further rules the evaluator's overrun. `broken` counts missing roads and cargo that may not ride.
# `payload` and `max_duration` are the most that any vehicle free for the route offers;
# `upgrade` is about what the cheapest of them with a greater payload would add.
ROUTE = _record(
    "depot vehicle length trips kinds broken touched booked is_scored",
    "hop_cost cost damage warp late overtime overload deliveries pickups busy duration"
    " exposure payload max_duration upgrade",
)
# `charge` is the fee as this run sees it: 0 once it is decided on, infinite if the depot is barred.
DEPOT = _record("routes", "deliveries pickups delivery_room pickup_room excess fee charge")
# Sums over the plan. `delay` is lateness and overtime; `broken` adds vehicles past a count.
TOTALS = _record("broken", "cost damage fees charges delay overload excess")
# What a kg of damage and a unit of each soft rule's breach add to a plan's value.
PRICES = _record("", "damage delay overload excess")
# The last three whole numbers count the iterations that have kept each soft rule.
# `centre` is the client that the present burst of iterations works around.
# Insertion takes a skip to cost `eagerness` times as much as it does.
STATE = _record(
    "slots touched removed switched stamp keeps_vehicles centre"
    " on_time within_payload within_depots",
    "blink eagerness",
)
PLACE = _record("after reload vehicle", "estimate detour warp")

# What further rules add. A visit at the depot holds the sums of the trip that it begins.
_WITH_RULES = {
    VISIT: _record(
        "end kinds",
        "ready deliveries pickups peak",
        base=VISIT,
    ),
    ROUTE: _record("", "", "excesses", ROUTE),
    TOTALS: _record("", "", "excesses", TOTALS),
    PRICES: _record("", "", "limits", PRICES),
}


def records(tables: LookupTables, kind: np.dtype, count: int) -> np.ndarray:
    return np.zeros(count, kind if tables.flags is None else _WITH_RULES[kind])


class Placement(NamedTuple):
    """Behind the visit `after`, or else on a new route from `depot`; and what that adds.

    With no vehicle, the client is skipped. `is_scored`: the evaluator has found the route feasible
    but for warp, so that settling need not ask again.
    """

    after: int
    reload: int
    depot: int
    vehicle: int
    value: float
    cost: float
    damage: float
    is_scored: bool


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
    generator: np.ndarray
    touched: np.ndarray  # the routes that differ from the kept plan
    removed: np.ndarray  # the clients on no route
    stamps: np.ndarray  # by route: the last scan that saw it
    stops: np.ndarray
    peaks: np.ndarray  # the greatest load of each trip of `stops`
    excesses: np.ndarray  # by limit, of the last trial route
    best_excesses: np.ndarray  # and of that route on its best vehicle
    times_kept: np.ndarray  # by limit, the iterations that have kept it
    skipped: np.ndarray  # by node
    switched: np.ndarray  # the clients that were skipped or taken back since the kept plan
    shortlist: np.ndarray


def empty_walk(tables: LookupTables) -> Walk:
    network = tables.network
    nodes = len(network.nodes)
    slots = nodes - network.depot_count + 1
    reloads = slots if tables.fleet["max_trips"].max() > 1 else 0
    visits, routes = records(tables, VISIT, nodes + reloads + slots), records(tables, ROUTE, slots)
    visits["node"] = visits["next"] = visits["previous"] = np.arange(len(visits))
    visits["route"] = np.concatenate([np.full(nodes + reloads, NONE), np.arange(slots)])
    routes["vehicle"] = NONE
    depots, sites = np.zeros(network.depot_count, DEPOT), network.nodes[: network.depot_count]
    depots["delivery_room"] = depots["pickup_room"] = sites["capacity"]
    depots["fee"] = depots["charge"] = np.where(sites["always_open"], 0, sites["fee"])
    limits = 0 if tables.flags is None else len(LIMITS)
    state = np.zeros(1, STATE)[0]
    state["eagerness"] = 1
    places = _SURE_SHORTLIST if tables.flags is None else _SHORTLIST
    return Walk(
        visits=visits,
        routes=routes,
        kept_visits=visits.copy(),
        kept_routes=routes.copy(),
        depots=depots,
        in_use=np.zeros(len(network.vehicles), np.int64),
        totals=records(tables, TOTALS, 1)[0],
        state=state,
        prices=records(tables, PRICES, 1)[0],
        generator=new_generator(),
        touched=np.zeros(slots, np.int64),
        removed=np.zeros(slots, np.int64),
        stamps=np.zeros(slots, np.int64),
        stops=np.zeros(slots + reloads, STOP),
        peaks=np.zeros(slots),
        excesses=np.zeros(limits),
        best_excesses=np.zeros(limits),
        times_kept=np.zeros(limits, np.int64),
        skipped=np.zeros(nodes, bool),
        switched=np.zeros(4 * slots, np.int64),
        shortlist=np.zeros(1 if tables.per_arc else places, PLACE),
    )
