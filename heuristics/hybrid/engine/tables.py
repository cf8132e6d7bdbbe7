"""What the search works out once for an instance, and then only reads."""

import math
from typing import Any, NamedTuple

import numpy as np

from lrpcc.heuristics.hybrid.engine.neighbours import neighbours_of
from lrpcc.heuristics.hybrid.engine.rule_flags import flags_of
from lrpcc.heuristics.hybrid.engine.shortcuts import PER_ARC, RUNNING_COSTS
from lrpcc.problem.constants import CHILLED, FROZEN, GENERAL
from lrpcc.problem.evaluator import (
    Trace,
    fits,
    route_cost,
    route_damage,
    shares_traces,
    trace_route,
)
from lrpcc.problem.jit import kernel, wide
from lrpcc.problem.network import STOP, Network
from lrpcc.problem.roads import row_blocks
from lrpcc.problem.rules.optional import skips_of
from lrpcc.problem.rules.trips import most_trips

_SAMPLED_ROWS = 50

# An arc. `cost` is the least that any vehicle pays for it, whatever its load and schedule.
HOP = np.dtype([("cost", "f8"), ("minutes", "f8")])
# The route that serves one client alone, on its cheapest vehicle; that is -1 if none can.
SINGLE = np.dtype([("cost", "f8"), ("damage", "f8"), ("vehicle", "i8")])
# What leaving a client out adds to a plan.
SKIP = np.dtype([("cost", "f8"), ("damage", "f8")])
# A vehicle type. It pays `hop_rate` times a hop's cost, and `haul_rate` times more for each kg:
# exactly where cost is per arc, and otherwise on average. The other rates are by the minute.
FLEET = np.dtype(
    [(name, "f8") for name in ("hop_rate", "haul_rate", "minute_rate", "engine_rate", "reload_min")]
    + [("cooling_rates", "f8", 3), ("max_trips", "i8")]
)


class LookupTables(NamedTuple):
    """Rows and columns are node numbers: depots, then clients."""

    network: Network
    hops_from: np.ndarray  # HOP, by tail and head
    hops_to: np.ndarray  # the same by head and tail, so that both are read along a row
    singles: np.ndarray  # SINGLE, by client and depot
    neighbours: np.ndarray  # for each client, itself and then the clients nearest to it
    near_depots: np.ndarray  # for each client, the depots from cheapest to dearest
    urgencies: np.ndarray  # each row is one order in which to insert clients: lowest first
    fleet: np.ndarray  # FLEET, by vehicle type
    skips: np.ndarray  # SKIP, by client
    ready: np.ndarray  # by client, when its goods are
    flags: Any  # a record of `rule_flags`; `None` under the paper's rules alone
    forbidden: float  # the price of a broken hard rule, and the cost of a hop with no road
    per_arc: bool  # whether a route's cost is its fixed cost plus its hops, and nothing spoils
    counts_running: bool  # whether estimates include `running_costs`
    counts_waits: bool  # and the waits in a route's duration


def tables_of(network: Network) -> LookupTables:
    rates = [_rates(network, vehicle) for vehicle in range(len(network.vehicles))]
    hops = _hops(network, rates)
    has_road = np.isfinite(hops["cost"])
    singles = np.zeros((len(network.nodes), network.depot_count), SINGLE)
    _fill_singles(network, singles, np.zeros(1, STOP))
    dearest = (
        hops["cost"].max(where=has_road, initial=0)
        + np.max(singles["cost"], where=np.isfinite(singles["cost"]), initial=0)
        + network.vehicles["fixed_cost"].max()
        + network.nodes["fee"].max()
    )
    skips = np.zeros(len(network.nodes), SKIP)
    skips["cost"][network.depot_count :], skips["damage"][network.depot_count :] = skips_of(network)
    dearest += np.max(skips["cost"], where=np.isfinite(skips["cost"]), initial=0)
    forbidden = 1e6 * (float(dearest) or 1.0)
    hops[~has_road] = (forbidden, 0.0)
    # A client that no depot can serve alone still has a nearest depot.
    round_trips = hops["cost"][:, : network.depot_count] + hops["cost"][: network.depot_count].T
    singles["cost"] = np.minimum(singles["cost"], forbidden / 2 + round_trips)
    hops_to = hops if np.array_equal(hops, hops.T) else np.ascontiguousarray(hops.T)
    per_arc = bool(has_road.all()) and _is_per_arc(network, rates)
    rules, counts_running = network.rules, not per_arc and RUNNING_COSTS.holds_for(network)
    has_durations = np.isfinite(network.vehicles["max_duration"]).any()
    return LookupTables(
        network=network,
        hops_from=hops,
        hops_to=hops_to,
        singles=singles,
        neighbours=neighbours_of(network, hops, hops_to),
        near_depots=np.argsort(singles["cost"], axis=1, kind="stable").astype(np.int64, order="C"),
        urgencies=_urgencies(network, round_trips.min(axis=1)),
        fleet=_fleet(network, rates, hops, per_arc),
        skips=skips,
        ready=np.zeros(len(skips)) if rules is None else rules.clients["ready_min"].copy(),
        flags=flags_of(network),
        forbidden=forbidden,
        per_arc=per_arc,
        counts_running=counts_running,
        counts_waits=bool(counts_running or (per_arc and has_durations)),
    )


def _rates(network: Network, vehicle: int) -> dict[str, float]:
    """What a unit of each sum adds to a route's cost. The cost is linear, so a probe shows it."""
    nothing = Trace(True, 1 << GENERAL, 0, *[0.0] * (len(Trace._fields) - 3))
    without_fixed_cost = network._replace(vehicles=network.vehicles[vehicle : vehicle + 1].copy())
    without_fixed_cost.vehicles["fixed_cost"] = 0
    return {
        name: route_cost(without_fixed_cost, 0, nothing._replace(**{name: 1.0}))  # type: ignore[arg-type]
        for name in ("km", "drag", "load_km", "engine_min", "duration", "chilled_min", "frozen_min")
    }


def _hops(network: Network, rates: list[dict[str, float]]) -> np.ndarray:
    """Time is left out of a hop's cost, since a detour may only replace a wait."""
    hops = np.zeros(network.arcs.shape, HOP)
    by_km, by_drag = (min(rate[name] for rate in rates) for name in ("km", "drag"))
    for rows in row_blocks(len(hops)):
        arcs, block = network.arcs[rows], hops[rows]
        has_road = np.isfinite(arcs["km"])
        cost = by_km * np.where(has_road, arcs["km"], 0) + by_drag * arcs["drag"]
        block["cost"], block["minutes"] = np.where(has_road, cost, np.inf), arcs["minutes"]
    has_road = np.isfinite(hops["cost"])
    if not hops["cost"].any(where=has_road):
        timed = min(rate["engine_min"] + rate["duration"] for rate in rates)
        hops["cost"][has_road] = timed * hops["minutes"][has_road]
    return hops


def _is_per_arc(network: Network, rates: list[dict[str, float]]) -> bool:
    trucks, rules = network.vehicles, network.rules
    by_km = [rate["km"] for rate in rates]
    are_alike = all(rate == rates[0] for rate in rates)
    # The waits that make up a duration are summed only for one trip that is ready at once.
    sums_waits = rules is not None and not (
        rules.clients["ready_min"].any() or most_trips(rules, len(trucks)).max() > 1
    )
    return bool(
        PER_ARC.holds_for(network)
        and (are_alike or (min(by_km) > 0 and not any(rate["drag"] for rate in rates)))
        and not any(rate[name] for rate in rates for name in ("load_km", "engine_min", "duration"))
        and (sums_waits or np.isinf(trucks["max_duration"]).all())
        and (rules is None or np.ptp(rules.vehicles["reload_min"]) == 0)
        and (trucks["carries"] & (1 << GENERAL)).all()
        and (network.nodes["cargo"] == GENERAL).all()
    )


def _fleet(
    network: Network, rates: list[dict[str, float]], hops: np.ndarray, per_arc: bool
) -> np.ndarray:
    fleet = np.zeros(len(rates), FLEET)
    rate = {name: np.array([one[name] for one in rates]) for name in rates[0]}
    fleet["hop_rate"] = rate["km"] / rate["km"].min() if per_arc and rate["km"].all() else 1.0
    if not per_arc and RUNNING_COSTS.holds_for(network):
        step = 1 + len(hops) // _SAMPLED_ROWS
        has_road = np.isfinite(network.arcs["km"][::step])
        arcs, cost = network.arcs[::step][has_road], hops["cost"][::step][has_road].sum() or 1.0
        km, drag = arcs["km"].sum() / cost, arcs["drag"].sum() / cost
        fleet["hop_rate"] = rate["km"] * km + rate["drag"] * drag
        fleet["haul_rate"] = rate["load_km"] * km
        fleet["minute_rate"], fleet["engine_rate"] = rate["duration"], rate["engine_min"]
        fleet["cooling_rates"][:, CHILLED] = rate["chilled_min"]
        fleet["cooling_rates"][:, FROZEN] = rate["frozen_min"]
    fleet["max_trips"] = most_trips(network.rules, len(rates))
    if network.rules is not None:
        fleet["reload_min"] = network.rules.vehicles["reload_min"]
    return fleet


@kernel
def _fill_singles(network: Network, singles: np.ndarray, stops: np.ndarray) -> None:
    for client in range(network.depot_count, len(network.nodes)):
        stops[0] = client
        for depot in range(network.depot_count):
            trace = trace_route(network, depot, wide(0), stops)
            single = singles[client, depot]
            single.cost, single.vehicle = math.inf, -1
            for vehicle in range(len(network.vehicles)):
                if vehicle and not shares_traces(network):
                    trace = trace_route(network, depot, vehicle, stops)
                cost = route_cost(network, vehicle, trace)
                if fits(network, vehicle, trace) and cost < single.cost:
                    single.cost, single.damage, single.vehicle = cost, route_damage(trace), vehicle


def _urgencies(network: Network, remoteness: np.ndarray) -> np.ndarray:
    """Heavy first, far first and near first, repeated by how often each is drawn; then windows."""
    nodes = network.nodes
    orders = [
        *4 * [-np.maximum(nodes["delivery"], nodes["pickup"])],
        *2 * [-remoteness],
        remoteness,
    ]
    if np.isfinite(nodes["latest"][network.depot_count :]).any():
        orders += 2 * [nodes["latest"] - nodes["earliest"], nodes["earliest"], -nodes["latest"]]
    return np.array(orders)
