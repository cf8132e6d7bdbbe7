"""What the sheets to print say: the summary, and a driver's sheet for each route."""

import math
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from lrpcc.io.export.places import display_name, planner_id
from lrpcc.io.export.stop_list import SHEET, Cell, rounded
from lrpcc.io.export.trips import MINUTES_A_DAY, Dispatch, Trip, Visit, wall_clock
from lrpcc.problem.constants import CARGO_KINDS
from lrpcc.problem.instance import Client, Place
from lrpcc.problem.wording import figure

Look = Literal["title", "text", "hint", "header", "row", "shaded"]

SUMMARY = "Summary"
NOTES = "Notes"  # the header of the one column that anyone may write in


class Line(NamedTuple):
    look: Look
    cells: Sequence[Cell]


class Column(NamedTuple):
    header: str
    width: int
    align: Literal["left", "center", "right"] = "right"
    number_format: str = "General"
    is_link: bool = False


class Printout(NamedTuple):
    name: str
    columns: Sequence[Column]
    lines: list[Line]


_GAP = Line("text", [""])
_WHERE_TO_EDIT = Line(
    "hint",
    [f"This sheet is for reading and printing. To change the plan, edit the sheet '{SHEET}'."],
)
_SUMMARY_COLUMNS = (
    Column("Route", 22, "left"),
    Column("Depot", 24, "left", "#,##0.00"),
    Column("Vehicle", 14, "left"),
    Column("Stops", 7),
    Column("Leaves", 10, "center"),
    Column("Returns", 10, "center"),
    Column("Peak load kg", 10, number_format="#,##0"),
    Column("Payload kg", 10, number_format="#,##0"),
    Column("km", 9, number_format="#,##0.0"),
    Column("Litres", 9, number_format="#,##0.0"),
    Column("Cost", 13, number_format="#,##0.00"),
    Column("Damage kg", 11, number_format="#,##0.000"),
)
_LINK_COLUMN = Column("Map", 26, "left", is_link=True)  # last, so that it can be left off paper
_DRIVER_COLUMNS = (
    Column("Stop", 6, "center"),
    Column("Place", 32, "left"),
    Column("Id", 12, "left"),
    Column("Cargo", 9, "left"),
    Column("Window", 21, "center"),
    Column("km", 7, number_format="#,##0.0"),
    Column("Arrive", 10, "center"),
    Column("Wait min", 6),
    Column("Leave", 10, "center"),
    Column("Unload kg", 9),
    Column("Load kg", 9),
    Column("On board kg", 9),
    Column(NOTES, 20, "center"),
)


def summary(dispatch: Dispatch) -> Printout:
    lines = [
        Line("title", [dispatch.instance.name]),
        *(Line("text", [remark]) for remark in dispatch.remarks),
        _WHERE_TO_EDIT,
        _GAP,
        *(Line("row", [name, value]) for name, value in _plan_figures(dispatch)),
        _GAP,
        _header(_SUMMARY_COLUMNS),
        *(Line("row", _route_figures(trip)) for trip in dispatch.trips),
    ]
    return Printout(SUMMARY, _SUMMARY_COLUMNS, lines)


def driver_sheet(dispatch: Dispatch, trip: Trip) -> Printout:
    home, depot = trip.home, [display_name(trip.depot), trip.depot.id, "", ""]
    leaves, returns = wall_clock(trip.departure_min), wall_clock(home.arrival_min)
    load = rounded(trip.start_load_kg)
    arrival: list[Cell] = [rounded(home.km, 1), returns, "", "", rounded(home.load_kg)]
    links = [_link(place) for place in (trip.depot, *(visit.client for visit in trip.visits))]
    columns = (*_DRIVER_COLUMNS, _LINK_COLUMN) if any(links) else _DRIVER_COLUMNS
    lines = [
        Line("title", [f"Route {trip.number}: {trip.vehicle.id} from {display_name(trip.depot)}"]),
        Line("text", [f"Leave at {leaves}, back at {returns}, {trip.totals.km:,.1f} km."]),
        Line("text", [_loading(trip)]),
        _GAP,
        _header(columns),
        Line("shaded", ["Start", *depot, "", "", "", leaves, "", load, load, "", *links[0]]),
        *(Line("row", _stop(trip, visit) + links[visit.number]) for visit in trip.visits),
        Line("shaded", ["End", *depot, *arrival, "", "", "", *links[0]]),
        _GAP,
        Line("hint", [f"{dispatch.instance.name}. {dispatch.remarks[0]}"]),
        _WHERE_TO_EDIT,
    ]
    if home.arrival_min > MINUTES_A_DAY:
        lines.insert(3, Line("text", ["+1d marks a time on the next day."]))
    return Printout(f"Route {trip.number}", columns, lines)


def _link(place: Place) -> list[Cell]:
    """A `geo:` URI (RFC 5870), which a phone opens in its map; no cell if there is no position."""
    if place.lat is None or place.lon is None:
        return []
    return [f"geo:{figure(place.lat)},{figure(place.lon)}"]


def _header(columns: Sequence[Column]) -> Line:
    return Line("header", [column.header for column in columns])


def _plan_figures(dispatch: Dispatch) -> Iterator[tuple[str, Cell]]:
    totals = dispatch.totals
    parts = {
        "depot fees": totals.depot_fees,
        "vehicles": totals.vehicle_cost,
        "fuel": totals.fuel_cost,
        "carbon": totals.carbon_cost,
        "distance": totals.distance_cost,
        "time": totals.time_cost,
    }
    yield "Cost", round(totals.cost, 2)
    yield from ((f"    {name}", round(cost, 2)) for name, cost in parts.items() if cost)
    yield "Damage, kg", round(totals.damage_kg, 2)
    yield "Distance, km", round(totals.km, 2)
    yield "Fuel, litres", round(totals.litres, 2)
    yield "CO2, kg", round(totals.co2_kg, 2)
    yield "Open depots", ", ".join(dispatch.open_depots)[:1000]


def _route_figures(trip: Trip) -> list[Cell]:
    totals = trip.totals
    return [
        f"Route {trip.number}",
        display_name(trip.depot),
        trip.vehicle.id,
        len(trip.visits),
        wall_clock(trip.departure_min),
        wall_clock(trip.home.arrival_min),
        rounded(trip.peak_load_kg),
        rounded(trip.vehicle.payload_kg),
        round(totals.km, 1),
        round(totals.litres, 1),
        round(totals.cost, 2),
        round(totals.damage_kg, 3),
    ]


def _loading(trip: Trip) -> str:
    clients = [visit.client for visit in trip.visits]
    weights = {
        kind: math.fsum(client.delivery_kg for client in clients if client.cargo == kind)
        for kind in CARGO_KINDS
    }
    goods = " and ".join(f"{rounded(kg):,} kg {kind}" for kind, kg in weights.items() if kg)
    return f"Load {goods}." if goods else "Leave empty."


def _stop(trip: Trip, visit: Visit) -> list[Cell]:
    client, leg = visit.client, visit.leg
    before = trip.visits[visit.number - 2].client if visit.number > 1 else None
    same_shop = before is not None and planner_id(before) == planner_id(client)
    return [
        visit.number,
        display_name(client) + " (same shop)" * same_shop,
        planner_id(client),
        client.cargo,
        _window(client),
        rounded(leg.km, 1),
        wall_clock(leg.arrival_min),
        round(leg.wait_min) or "",
        wall_clock(leg.leave_min),
        rounded(client.delivery_kg) or "",
        rounded(client.pickup_kg) or "",
        rounded(visit.load_after_kg),
        "",
    ]


def _window(client: Client) -> str:
    opens = wall_clock(client.earliest_min)
    if client.latest_min is None:
        return f"from {opens}" if client.earliest_min else "any time"
    closes = wall_clock(client.latest_min)
    return f"{opens} – {closes}" if client.earliest_min else f"by {closes}"
