"""Why an instance has no feasible plan. Every reason given is a proof."""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations

from lrpcc.analysis.phrases import called, counted, first_few
from lrpcc.analysis.reach import SLACK, Reach, doubtful_reaches, is_past, mixing_groups
from lrpcc.analysis.rules_in_use import rules_in_use
from lrpcc.analysis.swaps import swap_hints
from lrpcc.problem.constants import CARGO_KINDS
from lrpcc.problem.fleet import Vehicle
from lrpcc.problem.instance import Client, Instance
from lrpcc.problem.roads import Roads, roads_of
from lrpcc.problem.wording import clock, figure

_LOADS = {"delivery_kg": ("delivery", "deliveries"), "pickup_kg": ("pickup", "pickups")}


def why_infeasible(instance: Instance, roads: Roads | None = None) -> list[str]:
    """Sentences that each prove that no plan exists. With none, a plan may still not exist."""
    proofs = [
        ("cargo reasons", _not_carried(instance)),
        ("cargo reasons", _too_heavy(instance)),
        ("reach reasons", _out_of_reach(instance, roads or roads_of(instance))),
        ("depot reasons", _depots_too_small(instance)),
        ("fleet reasons", _fleet_too_small(instance)),
    ]
    if rules := rules_in_use(instance):
        from lrpcc.analysis.premises import holds

        proofs = [(name, proof) for name, proof in proofs if holds(name, rules)]
    return [reason for _, proof in proofs for reason in first_few(list(proof))]


def _carriers(instance: Instance, kinds: Sequence[str]) -> list[Vehicle]:
    """The vehicle types on hand that carry any of these kinds."""
    return [
        vehicle
        for vehicle in instance.vehicles
        if vehicle.count != 0 and not set(kinds).isdisjoint(vehicle.carries)
    ]


def _total(clients: Sequence[Client], field: str) -> float:
    return math.fsum(getattr(client, field) for client in clients)


def _of_kinds(instance: Instance, kinds: Sequence[str]) -> list[Client]:
    return [client for client in instance.clients if client.cargo in kinds]


def _not_carried(instance: Instance) -> Iterator[str]:
    for kind in CARGO_KINDS:
        if (clients := _of_kinds(instance, [kind])) and not _carriers(instance, [kind]):
            others = f" and {counted(len(clients) - 1, 'other')}" if len(clients) > 1 else ""
            yield f"no vehicle carries {kind} cargo, ordered by {called(clients[0])}{others}"


def _too_heavy(instance: Instance) -> Iterator[str]:
    payloads = {
        kind: max((vehicle.payload_kg for vehicle in _carriers(instance, [kind])), default=math.inf)
        for kind in CARGO_KINDS
    }
    capacity = max(_or_unlimited(depot.capacity_kg) for depot in instance.depots)
    for client in instance.clients:
        for field, (load, _) in _LOADS.items():
            kg, payload = getattr(client, field), payloads[client.cargo]
            if is_past(kg, payload):
                limit = f"the largest payload for {client.cargo} cargo is {figure(payload)} kg"
            elif is_past(kg, capacity):
                limit = f"the largest depot's capacity is {figure(capacity)} kg"
            else:
                continue
            yield f"{called(client)} is too heavy: its {load} is {figure(kg)} kg, but {limit}"


def _or_unlimited(limit: float | None) -> float:
    return math.inf if limit is None else limit


def _longest_routes(instance: Instance) -> list[float]:
    """For each client, the longest route allowed to a vehicle that could take its load."""
    carriers = {kind: _carriers(instance, [kind]) for kind in CARGO_KINDS}
    return [
        max(
            (
                _or_unlimited(vehicle.max_duration_min)
                for vehicle in carriers[client.cargo]
                if not is_past(max(client.delivery_kg, client.pickup_kg), vehicle.payload_kg)
            ),
            default=math.inf,
        )
        for client in instance.clients
    ]


def _out_of_reach(instance: Instance, roads: Roads) -> Iterator[str]:
    longest, hints = _longest_routes(instance), swap_hints(instance)
    odd_depots = [node for node in hints if node < len(instance.depots)]
    doubtful = doubtful_reaches(instance, roads.minutes, longest)
    for index, reaches in sorted(doubtful):
        client, node = instance.clients[index], len(instance.depots) + index
        if cause := _no_road(reaches) or _no_time(instance, client, reaches, longest[index]):
            if node in hints:
                cause += f"; its {hints[node]}"
            elif odd_depots:
                cause += f"; at {called(instance.depots[odd_depots[0]])}, {hints[odd_depots[0]]}"
            yield f"{called(client)} is {cause}"


def _no_road(reaches: Sequence[Reach]) -> str | None:
    if any(reach.drive_out + reach.drive_home < math.inf for reach in reaches):
        return None
    if all(reach.drive_out == math.inf for reach in reaches):
        way = "to it from any depot"
    else:
        way = "from it back to a depot that can reach it"
    return f"cut off: no road leads {way}, even through clients that may share its vehicle"


def _no_time(
    instance: Instance, client: Client, reaches: Sequence[Reach], longest: float
) -> str | None:
    """The first time limit that every depot fails, among the depots that kept those before it."""
    reaches = [reach for reach in reaches if reach.drive_out + reach.drive_home < math.inf]
    arrival = min(reach.arrival for reach in reaches)
    if arrival == math.inf:
        return "out of reach: every way to it passes a client whose window has ended by then"
    if client.latest_min is not None and is_past(arrival, client.latest_min):
        return (
            f"out of reach: the earliest possible arrival is {_moment(arrival)}, "
            f"but its window ends at {_moment(client.latest_min)}"
        )
    reaches = [
        r for r in reaches if r.arrival < math.inf and not is_past(r.arrival, client.latest_min)
    ]
    nearest = min(reaches, key=lambda reach: reach.back - reach.closes)
    if all(is_past(reach.back, reach.closes) for reach in reaches):
        alone = len(nearest.depots) == 1
        depot = called(instance.depots[nearest.depots[0]]) if alone else "its depot"
        return (
            f"out of reach: no vehicle gets home in time; at best it is back at "
            f"{_moment(nearest.back)}, but {depot} closes by {_moment(nearest.closes)}"
        )
    duration = min(reach.duration for reach in reaches if not is_past(reach.back, reach.closes))
    if is_past(duration, longest):
        return (
            f"out of reach: a route to it takes at least {figure(round(duration, 2))} min, but the "
            f"vehicles that can take its load may be out for {figure(longest)} min at most"
        )
    return None


def _moment(minutes: float) -> str:
    return f"{clock(minutes)} (minute {figure(round(minutes, 2))})"


def _depots_too_small(instance: Instance) -> Iterator[str]:
    capacity = math.fsum(_or_unlimited(depot.capacity_kg) for depot in instance.depots)
    for field, (_, loads) in _LOADS.items():
        total = _total(instance.clients, field)
        if is_past(total, capacity + SLACK * len(instance.depots)):
            yield (
                f"the depots are too small: {loads} total {figure(total)} kg, "
                f"but their capacities total {figure(capacity)} kg"
            )


def _fleet_too_small(instance: Instance) -> Iterator[str]:
    """The first set of cargo kinds for which the vehicles that carry them are too few."""
    ordered = [kind for kind in CARGO_KINDS if _of_kinds(instance, [kind])]
    carried = [kind for kind in ordered if _carriers(instance, [kind])]
    for size in range(len(carried), 0, -1):
        for kinds in combinations(carried, size):
            if any(vehicle.count is None for vehicle in _carriers(instance, kinds)):
                continue
            if cause := _too_little_payload(instance, kinds) or _too_few_routes(instance, kinds):
                cargo = "" if size == len(ordered) else f" for {' and '.join(kinds)} cargo"
                yield f"the fleet is too small{cargo}: {cause}; each vehicle drives one route"
                return


def _vehicle_count(instance: Instance, kinds: Sequence[str]) -> int:
    return sum(vehicle.count or 0 for vehicle in _carriers(instance, kinds))


def _too_little_payload(instance: Instance, kinds: Sequence[str]) -> str | None:
    count = _vehicle_count(instance, kinds)
    payload = math.fsum(
        (truck.count or 0) * truck.payload_kg for truck in _carriers(instance, kinds)
    )
    for field, (_, loads) in _LOADS.items():
        total = _total(_of_kinds(instance, kinds), field)
        if is_past(total, payload + SLACK * count):
            return (
                f"{loads} total {figure(total)} kg, but {counted(count, 'vehicle')} "
                f"can carry {figure(payload)} kg"
            )
    return None


def _too_few_routes(instance: Instance, kinds: Sequence[str]) -> str | None:
    groups = ([kind for kind in group if kind in kinds] for group in mixing_groups(instance))
    needs = {" and ".join(group): _fewest_routes(instance, group) for group in groups if group}
    if (needed := sum(needs.values())) <= (count := _vehicle_count(instance, kinds)):
        return None
    parts = ", ".join(f"{routes} for {group}" for group, routes in needs.items())
    return f"the loads need at least {needed} routes ({parts}), against {counted(count, 'vehicle')}"


def _fewest_routes(instance: Instance, kinds: Sequence[str]) -> int:
    """By total weight, and by the loads that are too large for two to share a vehicle."""
    clients = _of_kinds(instance, kinds)
    payload = max(vehicle.payload_kg for vehicle in _carriers(instance, kinds)) + SLACK
    by_weight = (math.ceil(_total(clients, field) / payload - 1e-9) for field in _LOADS)
    by_size = (
        sum(is_past(2 * getattr(client, field), payload) for client in clients) for field in _LOADS
    )
    return max(1, *by_weight, *by_size)
