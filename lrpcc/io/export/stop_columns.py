"""The columns of the list of stops, and what is worked out for each row."""

import re
from collections.abc import Mapping
from functools import cache
from unicodedata import normalize

from lrpcc.io.export.places import display_name
from lrpcc.io.export.row_checks import cells_digest, meaning
from lrpcc.io.export.rule_fields import Cell, cell_of, column_of, rounded
from lrpcc.io.export.trips import Dispatch, Trip, TripStop, is_a_weight
from lrpcc.problem.instance import Client
from lrpcc.problem.rule import Load
from lrpcc.problem.rule_catalogue import LOADS, RULES
from lrpcc.problem.wording import clock

BY_ROUTE = ("route", "stop", "depot", "vehicle", "client")
BY_TRUCK = ("truck", "trip", *BY_ROUTE[1:])
WORKED_OUT = (
    "name",
    "cargo",
    "earliest",
    "latest",
    "arrive",
    "start",
    "leave",
    "delivery_kg",
    "pickup_kg",
    "load_after_kg",
    "leg_km",
    "route_leaves",
    "route_returns",
)
LIMITS_COLUMN = "truck_limits"
CHECK = "check"

_OF_A_LOAD = ("delivery", "pickup", "load_after", "capacity")
_OF_A_RULE = {
    "aboard": ("aboard_min",),
    "breaks": ("break_after_stop_min", "break_at_depot_min"),
    "due": ("late_min",),
    "trips": ("reload_min",),
}


def editable_columns(dispatch: Dispatch) -> tuple[str, ...]:
    return BY_TRUCK if dispatch.has_trips else BY_ROUTE


def rule_columns(dispatch: Dispatch | None = None) -> list[str]:
    """Those that the rules in use add; with no `dispatch`, all that any rule may add."""
    rules, loads = (dispatch.rules, dispatch.loads) if dispatch else (RULES, LOADS)
    columns = [column for load in loads for column in _load_columns(load)[2 * is_a_weight(load) :]]
    for rule in rules:
        columns += [column_of(Client, name) for name in rule.client_fields]
        columns += _OF_A_RULE.get(rule.name, ())
    if any(rule.settings or (rule.vehicle_fields and not rule.loads) for rule in rules):
        columns.append(LIMITS_COLUMN)
    return list(dict.fromkeys(columns))


def order_figures(dispatch: Dispatch, client: Client) -> dict[str, Cell]:
    """What is known of an order, served or not, by column."""
    cells: dict[str, Cell] = {
        "name": display_name(client),
        "cargo": client.cargo,
        "earliest": clock(client.earliest_min, "minutes"),
        "latest": "" if client.latest_min is None else clock(client.latest_min, "minutes"),
        "delivery_kg": rounded(client.delivery_kg),
        "pickup_kg": rounded(client.pickup_kg),
    }
    for load in dispatch.loads:
        cells |= zip(_load_columns(load), map(rounded, load.amounts(client)), strict=False)
    for rule in dispatch.rules:
        cells |= {column_of(Client, name): cell_of(client, name) for name in rule.client_fields}
    return cells


def stop_figures(dispatch: Dispatch, trip: Trip, stop: TripStop) -> dict[str, Cell]:
    """What is worked out for a stop, by column."""
    leg = stop.leg
    times = {
        "arrive": leg.arrival_min,
        "start": leg.start_min,
        "leave": leg.leave_min,
        "route_leaves": trip.departure_min,
        "route_returns": trip.home.arrival_min,
    }
    cells = order_figures(dispatch, stop.client) | {
        **{column: clock(minutes, "minutes") for column, minutes in times.items()},
        "load_after_kg": rounded(stop.onward.load_kg),
        "leg_km": rounded(leg.km, 1),
        "aboard_min": rounded(stop.aboard_min, 1),
        "break_after_stop_min": rounded(stop.onward.break_min) or "",
        "break_at_depot_min": rounded(trip.schedule.break_min) or "",
        "late_min": max(0.1, rounded(leg.late_min, 1)) if leg.is_late else "",
        "reload_min": rounded(trip.schedule.reload_min) or "",
    }
    for load in dispatch.loads:
        *_, after, limit = _load_columns(load)
        capacity = load.capacity(trip.vehicle)
        cells[after] = rounded(stop.onward.other_loads[load.name])
        cells[limit] = "" if capacity is None else rounded(capacity)
    return cells


def figures_digest(cells: Mapping[str, object]) -> str:
    """Of the cells that are not to be edited. Those of a rule count by their names, so that a
    row keeps its digest when lrpcc learns another rule."""
    others = sorted(name for name in cells if name not in WORKED_OUT and meaning(cells[name]))
    named = (part for name in others for part in (name, cells[name]))
    return cells_digest([*map(cells.get, WORKED_OUT), *named], 4)


@cache
def _load_columns(load: Load) -> list[str]:
    unit = re.sub(r"\W+", "_", normalize("NFKC", load.unit).lower())
    return [f"{part}_{unit}" for part in _OF_A_LOAD]
