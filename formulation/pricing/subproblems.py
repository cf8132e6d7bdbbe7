"""Divides the shifts of an instance into subproblems, and works out what each needs."""

import math
from collections.abc import Iterator

import numpy as np

from lrpcc.formulation.pricing.graph import ARC, LEAVING, NODE, SLACK, Limits, Rates, Subproblem
from lrpcc.formulation.pricing.shift_terms import admitted, shift_terms
from lrpcc.formulation.routes.classes import cargo_classes, trip_classes
from lrpcc.formulation.routes.twins import Twins, twins_of
from lrpcc.problem.constants import CHILLED, FROZEN, GENERAL
from lrpcc.problem.network import Network
from lrpcc.problem.rule_catalogue import REVIEWED_RULES, Shortcut
from lrpcc.problem.rules.breaks import most_work
from lrpcc.problem.rules.timing import opening_hours
from lrpcc.problem.rules.trips import most_trips
from lrpcc.problem.shortest_paths import shortest_from

LABELS = Shortcut("pricing by labels", REVIEWED_RULES, any_limit=True)
# Under "opening", every route of a subproblem leaves at the same time.
ONE_DEPARTURE = Shortcut(
    "one departure", ("breaks", "compartments", "due", "hours", "optional"), any_limit=True
)


def graph_bytes(network: Network) -> int:
    """About what all subproblems take."""
    arcs = int(((np.bincount(cargo_classes(network)) + 1) ** 2).sum())
    graphs = 1 if network.rules is None else len(network.vehicles)
    return network.depot_count * arcs * (graphs * ARC.itemsize + 10 * len(network.vehicles))


def subproblems_of(network: Network) -> Iterator[Subproblem]:
    """Every feasible shift belongs to just one of these."""
    twins, trips = twins_of(network), most_trips(network.rules, len(network.vehicles))
    for depot in range(network.depot_count):
        graphs: dict[object, tuple[np.ndarray, ...]] = {}  # types share them where they can
        for vehicle, clients, kinds in _groups(network, depot, trips):
            places = np.append(network.depot_count + np.flatnonzero(clients), depot)
            hours = opening_hours(network, depot, vehicle)
            if (key := (places.tobytes(), kinds, hours)) not in graphs:
                graphs[key] = _graph(network, places, twins, list(kinds), hours)
            nodes, arcs, leaving = graphs[key]
            truck = network.vehicles[vehicle]
            rates = _rates(network, truck, list(kinds), network.nodes[places], arcs)
            limits = _limits(network, truck, nodes, int(trips[vehicle]) - 1)
            problem = Subproblem(nodes, arcs, leaving, rates, limits, places, vehicle, None)
            yield problem._replace(shift=shift_terms(network, problem, kinds))


def _groups(
    network: Network, depot: int, trips: np.ndarray
) -> Iterator[tuple[int, np.ndarray, tuple[int, ...]]]:
    """Each type, with the clients that may share a shift, and the kinds that set its rates."""
    classes, cargo = trip_classes(network), network.nodes["cargo"][network.depot_count :]
    for cargo_class in (CHILLED, GENERAL, FROZEN):
        for vehicle, truck in enumerate(network.vehicles):
            takes_any = truck["has_compartments"] or trips[vehicle] > 1
            clients = (np.full_like(classes, CHILLED) if takes_any else classes) == cargo_class
            clients &= truck["carries"] >> cargo & 1 == 1
            if truck["count"] and (clients := admitted(network, depot, vehicle, clients)).any():
                cold = tuple(kind for kind in (CHILLED, FROZEN) if kind in cargo[clients])
                yield vehicle, clients, cold or (cargo_class,)


def _graph(
    network: Network, places: np.ndarray, twins: Twins, kinds: list[int], hours: tuple[float, float]
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    given, nodes = network.nodes[places], np.zeros(len(places), NODE)
    for name in ("earliest", "latest", "service", "delivery", "pickup"):
        nodes[name] = given[name]
    nodes["earliest"][-1], nodes["latest"][-1] = hours
    is_cold = given["cargo"] != GENERAL
    nodes["cold_delivery"], nodes["cold_pickup"] = np.where(
        is_cold, (given["delivery"], given["pickup"]), 0
    )
    nodes["door"] = given["open_door_loss"][:, kinds].min(axis=1)
    local = np.full(len(network.nodes) + 1, -1)
    local[places] = np.arange(len(places))
    nodes["twin"], nodes["first_twin"] = local[twins.before[places]], local[twins.first[places]]

    roads, arcs = network.arcs[np.ix_(places, places)], np.zeros((len(places),) * 2, ARC)
    is_usable = _may_follow(nodes, roads["minutes"])
    for name in ("km", "minutes", "drag"):
        arcs[name] = np.where(is_usable, roads[name], 0)
    spoilage = min(network.spoilage_per_min[kind] for kind in kinds)
    arcs["spoil"] = -np.expm1(-spoilage * (arcs["minutes"] + nodes["service"]))
    arcs["minutes"][~is_usable] = np.inf
    return nodes, arcs, _leaving(network, places, nodes, arcs, spoilage)


def _may_follow(nodes: np.ndarray, minutes: np.ndarray) -> np.ndarray:
    arrival = (nodes["earliest"] + nodes["service"])[:, None] + minutes
    allowed = np.isfinite(minutes) & (arrival <= nodes["latest"] + SLACK)
    np.fill_diagonal(allowed, False)
    firsts = nodes["first_twin"]
    is_next_twin = nodes["twin"] == np.arange(len(nodes))[:, None]
    return allowed & ((firsts[:, None] != firsts) | is_next_twin)


def _leaving(
    network: Network, places: np.ndarray, nodes: np.ndarray, arcs: np.ndarray, spoilage: float
) -> np.ndarray:
    """By shortest paths, since the direct road may be longer or missing."""
    depot = np.arange(len(nodes)) == len(nodes) - 1
    leaving = np.zeros(len(nodes), LEAVING)
    leaving["least_busy"] = shortest_from(depot, arcs["minutes"] + nodes["service"])
    no_road = np.where(np.isfinite(arcs["minutes"]), 0, np.inf)
    km, spoil = arcs["km"] + no_road, arcs["spoil"] + nodes["door"] + no_road
    for name, lengths in (("least_spoil", spoil), ("km_home", km.T)):
        leaving[name] = np.nan_to_num(shortest_from(depot, lengths), posinf=0)
    opens, ready = nodes[-1]["earliest"], nodes["earliest"] + nodes["service"]
    leaving["soonest"] = leaving["put_off"] = np.maximum(opens + leaving["least_busy"], ready)
    if network.just_in_time:
        # Only the end of a window, here or before, keeps the departure from being put off.
        due = math.inf if network.rules is None else network.rules.clients["due_min"][places]
        latest = np.minimum(nodes["latest"], due)
        ends = latest[:-1] + nodes["service"][:-1]
        arrivals = (ends.min() + arcs["minutes"][:-1]).min(axis=0)
        put_off = np.minimum(arrivals, latest) + nodes["service"]
        leaving["put_off"] = np.maximum(leaving["soonest"], put_off)
    elif ONE_DEPARTURE.holds_for(network):
        elapsed = np.nan_to_num(leaving["soonest"] - opens, posinf=0)
        spoilt = _least_spoilage(network, spoilage, nodes, arcs) * elapsed
        leaving["least_spoil"] = np.maximum(leaving["least_spoil"], spoilt)
    return leaving[:-1]


def _least_spoilage(
    network: Network, spoilage: float, nodes: np.ndarray, arcs: np.ndarray
) -> float:
    """The slope of 1 − exp(−a1·t) at the end of the longest leg."""
    drive = arcs["minutes"].max(initial=0, where=np.isfinite(arcs["minutes"]))
    longest = drive + nodes["earliest"].max() + nodes["service"].max()
    longest += 0.0 if network.rules is None else network.rules.break_min
    return float(spoilage * np.exp(-spoilage * longest))


def _rates(
    network: Network, truck: np.void, kinds: list[int], nodes: np.ndarray, arcs: np.ndarray
) -> Rates:
    price, spoilage = network.litre_price, min(network.spoilage_per_min[kind] for kind in kinds)
    served = nodes[nodes["service"] > 0]
    doors = (served["open_door_loss"] / served["service"][:, None]).max(axis=0, initial=0)
    values = (
        truck["fixed_cost"],
        truck["cost_per_km"] + price * network.litres_per_kg_km * truck["curb"],
        price * network.litres_per_kg_km,
        price * truck["litres_per_drag"],
        truck["cost_per_min"],
        price * truck["engine_litres_per_min"],
        price * truck["cooling_litres_per_min"][kinds].min(),
        spoilage,
        _least_spoilage(network, spoilage, nodes, arcs),
        (doors + network.spoilage_per_min)[kinds].min(),
    )
    return Rates(*map(float, values))


def _limits(network: Network, truck: np.void, nodes: np.ndarray, reloads: int) -> Limits:
    most_aboard = np.maximum(nodes["delivery"], nodes["pickup"]).sum()
    payload = min(truck["payload"], most_aboard) + SLACK
    opens, closes, duration = nodes[-1]["earliest"], nodes[-1]["latest"], truck["max_duration"]
    if not network.just_in_time and ONE_DEPARTURE.holds_for(network):
        closes, duration = min(closes, opens + duration), np.inf
    stops = np.searchsorted(np.sort(nodes["delivery"][:-1]).cumsum(), payload, "right")
    most = [
        min(payload, np.sort(nodes[name])[::-1][:stops].sum())
        for name in ("cold_delivery", "pickup", "cold_pickup")
    ]
    rules, last_opening, work = network.rules, nodes["earliest"].max(), duration + SLACK
    if rules is not None:
        last_opening = max(last_opening, rules.clients["ready_min"].max())
        work = most_work(rules, work)
    leaves_by = np.inf if network.just_in_time else opens
    values = payload, duration + SLACK, work, opens, leaves_by, closes + SLACK, last_opening, *most
    has_breaks = rules is not None and rules.break_min > 0
    return Limits(*map(float, values), reloads, has_breaks)  # type: ignore[arg-type, call-arg]
