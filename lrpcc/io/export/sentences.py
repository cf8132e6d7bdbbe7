"""How a plan stands to the rules, in words for the sheets and the report."""

import math
from collections.abc import Iterable, Iterator, Sequence

from lrpcc.io.export.places import display_name, planner_id
from lrpcc.io.export.rule_fields import cell_of, column_of, rounded
from lrpcc.io.export.trips import Trip, TripStop, loads_on
from lrpcc.problem.constants import CARGO_KINDS
from lrpcc.problem.fleet import Vehicle
from lrpcc.problem.instance import Client
from lrpcc.problem.rule import Rule
from lrpcc.problem.settings import Rules
from lrpcc.problem.wording import clock, figure, listed, whole_minutes


def loading(trip: Trip) -> str:
    """What goes aboard at the depot, against each capacity but the payload."""
    clients, vehicle = [stop.client for stop in trip.stops], trip.vehicle
    goods = {
        f"kg {kind}": f"{rounded(kg):,}"
        for kind in CARGO_KINDS
        if (kg := math.fsum(client.delivery_kg for client in clients if client.cargo == kind))
    }
    for load in loads_on(vehicle):
        if amount := rounded(trip.schedule.legs[0].other_loads[load.name]):
            goods[load.unit] = f"{amount:,} of {rounded(load.capacity(vehicle) or 0):,}"
    parts = [f"{amount} {unit}" for unit, amount in goods.items()]
    text = f"Load {_joined(parts)}." if parts else "Leave empty."
    if ready := max(client.ready_min for client in clients):
        text += f" The goods are ready at {clock(ready, 'watch')}."
    return text


def shift_limits(shift: Sequence[Trip], rules: Iterable[Rule], settings: Rules) -> str:
    """The limits on this truck and its driver, with what the shift uses of each."""
    vehicle, totals = shift[0].vehicle, [trip.totals for trip in shift]
    used = {
        "max_km": (rounded(sum(one.km for one in totals), 1), "km"),
        "max_stops": (sum(len(trip.stops) for trip in shift), "stops"),
        "max_trips": (len(shift), "trips"),
    }
    own = {
        "depots": f"based at {listed(vehicle.depots or ())}",
        "starts_min": f"out from {clock(vehicle.starts_min, 'watch')}",
        "ends_min": f"back by {clock(vehicle.ends_min or 0, 'watch')}",
        "reload_min": f"{figure(vehicle.reload_min, 2)} min to reload",
    }
    for name, (amount, unit) in used.items():
        own[name] = f"{amount:,} of {cell_of(vehicle, name)} {unit}"
    names = [name for rule in rules if not rule.loads for name in rule.vehicle_fields]
    parts = list(_worded(vehicle, names, own))
    if settings.break_after_min is not None:
        rest, work = figure(settings.break_min or 0, 2), figure(settings.break_after_min, 2)
        parts.append(f"a break of {rest} min after at most {work} min of work")
    return "; ".join(parts)


def order_terms(client: Client, rules: Iterable[Rule]) -> str:
    """What the rules say of one order."""
    own = {
        "depots": f"only from {listed(client.depots or ())}",
        "vehicles": f"only by {listed(client.vehicles or ())}",
        "ready_min": f"ready at {clock(client.ready_min, 'watch')}",
        "max_aboard_min": f"at most {figure(client.max_aboard_min or 0, 2)} min aboard",
        "due_min": f"due at {clock(client.due_min or 0, 'watch')}",
        "late_cost_per_min": f"{figure(client.late_cost_per_min)} for each minute late",
        "skip_cost": f"may be skipped for {client.skip_cost or 0:,.2f}",
    }
    return "; ".join(_worded(client, [name for rule in rules for name in rule.client_fields], own))


def lateness(stop: TripStop) -> str:
    client, leg = stop.client, stop.leg
    return (
        f"{_called(client)} is reached at {clock(leg.arrival_min, 'watch')}, "
        f"{whole_minutes(leg.late_min)} min after it is due, "
        f"which costs {leg.late_min * client.late_cost_per_min:,.2f}."
    )


def skipping(client: Client) -> str:
    goods = f"{rounded(client.delivery_kg):,} kg {client.cargo}"
    if client.pickup_kg:
        goods += f" and a pickup of {rounded(client.pickup_kg):,} kg"
    return f"{_called(client)}, with {goods}, which costs {client.skip_cost or 0:,.2f}."


def _called(client: Client) -> str:
    name, shop = display_name(client), planner_id(client)
    return name if name == shop else f"{name} ({shop})"


def _worded(record: Client | Vehicle, names: list[str], own: dict[str, str]) -> Iterator[str]:
    """Each field that is set: in its own words if it has some, or else by its name."""
    for name in dict.fromkeys(names):
        if (cell := cell_of(record, name)) != "":
            yield own.get(name, f"{column_of(type(record), name)} {cell}")


def _joined(parts: Sequence[str]) -> str:
    return " and ".join(filter(None, (", ".join(parts[:-1]), parts[-1])))
