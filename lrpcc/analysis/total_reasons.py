"""Sets of orders that are too much for all the depots, or all the vehicles, that may serve them."""

import math
from collections import Counter
from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

import numpy as np

from lrpcc.analysis.facts import Facts, Reason
from lrpcc.analysis.phrases import by_id, counted
from lrpcc.analysis.reach import SLACK, is_past, limits_of
from lrpcc.problem.constants import CARGO_KINDS
from lrpcc.problem.fleet import Vehicle
from lrpcc.problem.wording import figure

_MOST_SETS = 100  # of depots, and of vehicle types: the commonest are tried
_WAYS = ("deliveries", "pickups")


class _OrderSet(NamedTuple):
    """Orders that must be served, and the only vehicle types that may serve any. Both are masks."""

    clients: np.ndarray
    vehicles: np.ndarray
    scope: str


def depots_too_small(facts: Facts) -> Iterator[Reason]:
    depots = facts.instance.depots
    capacities = limits_of(depot.capacity_kg for depot in depots)
    sets = [(np.ones(len(depots), bool), facts.is_required), *_tied(facts, _access(facts)[1])]
    for chosen, clients in sets:
        capacity, reasons = math.fsum(capacities[chosen]), []
        for way, total in zip(_WAYS, _totals(facts, 0, clients), strict=True):
            if is_past(total, capacity + SLACK * chosen.sum()):
                scope = "" if chosen.all() else _tied_to_depots(facts, clients, chosen)
                limit = "the capacity is" if chosen.sum() == 1 else "their capacities total"
                reasons.append(
                    f"the depots are too small{scope}: {way} total {figure(total)} kg, "
                    f"but {limit} {figure(capacity)} kg"
                )
        yield from map(Reason, reasons)
        if reasons and chosen.all():
            return


def fleet_too_small(facts: Facts) -> Iterator[Reason]:
    """For the first set of orders that the vehicles are too few for."""
    is_unlimited = np.array([truck.count is None for truck in facts.instance.vehicles])
    for orders in () if is_unlimited.all() else _order_sets(facts):
        if is_unlimited[orders.vehicles].any():
            continue
        trucks = [facts.instance.vehicles[one] for one in np.flatnonzero(orders.vehicles)]
        if cause := _too_many_stops(orders, trucks):
            yield Reason(f"the fleet is too small{orders.scope}: {cause}")
            return
        if cause := _too_little_room(facts, orders, trucks) or _too_few_trips(
            facts, orders, trucks
        ):
            once = "; each vehicle drives one route" * all(one.max_trips == 1 for one in trucks)
            yield Reason(f"the fleet is too small{orders.scope}: {cause}{once}")
            return


def _access(facts: Facts) -> tuple[np.ndarray, np.ndarray]:
    """By client, the vehicle types and the depots that may serve it."""
    vehicles, first = facts.carries.copy(), len(facts.instance.depots)
    for load in range(len(facts.loads)):
        vehicles &= facts.fits(load)
    if (data := facts.rule_data) is None:
        return vehicles, np.ones((len(vehicles), first), bool)
    depots, bases = data.client_depots[first:], data.vehicle_depots.astype(np.float32)
    vehicles &= data.client_vehicles[first:] & (depots @ bases.T > 0)
    return vehicles, depots & (vehicles @ bases > 0)


def _tied(facts: Facts, access: np.ndarray) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """Each set of columns that some client is limited to, and the clients that it must serve."""
    is_limited = facts.is_required & access.any(axis=1) & ~access.all(axis=1)
    rows = Counter(row.tobytes() for row in access[is_limited])
    for row, _ in rows.most_common(_MOST_SETS):
        chosen = np.frombuffer(row, bool)
        yield chosen, is_limited & ~access[:, ~chosen].any(axis=1)


def _tied_to_depots(facts: Facts, clients: np.ndarray, chosen: np.ndarray) -> str:
    depots = by_id("depot", [facts.instance.depots[one] for one in np.flatnonzero(chosen)])
    return f" for the {counted(int(clients.sum()), 'order')} that only {depots} can serve"


def _order_sets(facts: Facts) -> Iterator[_OrderSet]:
    is_carried = facts.is_required & facts.carries.any(axis=1)
    ordered = set(facts.cargo[facts.is_required].tolist())
    carried = [kind for kind in CARGO_KINDS if kind in facts.cargo[is_carried]]
    for size in range(len(carried), 0, -1):
        for kinds in combinations(carried, size):
            clients = is_carried & np.isin(facts.cargo, kinds)
            scope = "" if size == len(ordered) else f" for {' and '.join(kinds)} cargo"
            yield _OrderSet(clients, facts.carries[clients].any(axis=0), scope)
    vehicles, depots = _access(facts)
    for chosen, clients in _tied(facts, depots):
        scope = _tied_to_depots(facts, clients, chosen)
        yield _OrderSet(clients, vehicles[clients].any(axis=0), scope)
    for chosen, clients in _tied(facts, vehicles):
        types = by_id("vehicle", [facts.instance.vehicles[one] for one in np.flatnonzero(chosen)])
        scope = f" for the {counted(int(clients.sum()), 'order')} that only {types} can take"
        yield _OrderSet(clients, chosen, scope)


def _totals(facts: Facts, load: int, clients: np.ndarray) -> list[float]:
    return [math.fsum(amounts) for amounts in facts.amounts[load, clients].T.tolist()]


def _trips(trucks: list[Vehicle]) -> list[int]:
    return [(truck.count or 0) * truck.max_trips for truck in trucks]


def _fleet(trucks: list[Vehicle]) -> str:
    count, trips = sum(truck.count or 0 for truck in trucks), sum(_trips(trucks))
    return counted(count, "vehicle") + f" in {trips} trips" * (trips > count)


def _rooms(facts: Facts, load: int, clients: np.ndarray, vehicles: np.ndarray) -> np.ndarray:
    """What one trip of each of these types holds of these orders."""
    rooms = facts.capacities[load, vehicles]
    if load == 0:
        kinds = set(facts.cargo[clients].tolist())
        for place, vehicle in enumerate(np.flatnonzero(vehicles)):
            if (parts := facts.instance.vehicles[vehicle].compartment_kg) is not None:
                kg = math.fsum(getattr(parts, kind) or 0.0 for kind in kinds)
                # Each compartment has a tolerance of its own.
                rooms[place] = min(rooms[place], kg + SLACK * (len(kinds) - 1))
    return rooms


def _too_many_stops(orders: _OrderSet, trucks: list[Vehicle]) -> str | None:
    most = sum((truck.count or 0) * (truck.max_stops or math.inf) for truck in trucks)
    if (stops := int(orders.clients.sum())) <= most:
        return None
    count = sum(truck.count or 0 for truck in trucks)
    return f"there are {stops} stops, but {counted(count, 'vehicle')} may make {most}"


def _too_little_room(facts: Facts, orders: _OrderSet, trucks: list[Vehicle]) -> str | None:
    trips = np.array(_trips(trucks), float)
    for number, load in enumerate(facts.loads):
        room = math.fsum(trips * _rooms(facts, number, orders.clients, orders.vehicles))
        for way, total in zip(_WAYS, _totals(facts, number, orders.clients), strict=True):
            if is_past(total, room + SLACK * trips.sum()):
                return (
                    f"{way} total {figure(total)} {load.unit}, "
                    f"but {_fleet(trucks)} can carry {figure(room, 3)} {load.unit}"
                )
    return None


def _too_few_trips(facts: Facts, orders: _OrderSet, trucks: list[Vehicle]) -> str | None:
    needs = {}
    for group in facts.mixing_groups(trucks):
        if (clients := orders.clients & np.isin(facts.cargo, group)).any():
            kinds = " and ".join(kind for kind in group if kind in facts.cargo[clients])
            vehicles = orders.vehicles & facts.carries[clients].any(axis=0)
            needs[kinds] = _fewest_trips(facts, clients, vehicles)
    if (needed := sum(needs.values())) <= sum(_trips(trucks)):
        return None
    parts = ", ".join(f"{routes} for {kinds}" for kinds, routes in needs.items())
    return f"the loads need at least {needed} routes ({parts}), against {_fleet(trucks)}"


def _fewest_trips(facts: Facts, clients: np.ndarray, vehicles: np.ndarray) -> int:
    """By the total of each load, and by the orders that are too large for two to share a trip."""
    needs = [1]
    for load in range(len(facts.loads)):
        room = _rooms(facts, load, clients, vehicles).max() + SLACK
        needs += [math.ceil(total / room - 1e-9) for total in _totals(facts, load, clients)]
        needs += is_past(2 * facts.amounts[load, clients], room).sum(axis=0).tolist()
    return max(needs)
