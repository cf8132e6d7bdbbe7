"""The table on a driver's sheet: each loading, stop, break and return, in the order of the day."""

from collections.abc import Iterator, Sequence

from lrpcc.io.export.places import display_name, planner_id
from lrpcc.io.export.printouts import TableRow
from lrpcc.io.export.rule_fields import Cell, rounded
from lrpcc.io.export.sentences import loading
from lrpcc.io.export.trips import Trip, TripStop, is_a_weight, loads_on
from lrpcc.problem.fleet import Vehicle
from lrpcc.problem.instance import Client, Place
from lrpcc.problem.rule import Load
from lrpcc.problem.timetable import Leg
from lrpcc.problem.wording import clock, figure, whole_minutes

_Cells = dict[str, Cell]


def shift_rows(shift: Sequence[Trip]) -> Iterator[TableRow]:
    back = None
    for trip in shift:
        start = _place(trip.depot) | _exchange(trip.vehicle, None, None, trip.schedule.legs[0])
        start |= {"Stop": "Start", "Leave": _watch(trip.departure_min)}
        if back is not None:
            yield from _break(back, trip.schedule.break_min, "at the depot")
            start |= {"Stop": "Reload", "Arrive": _watch(back + trip.schedule.break_min)}
            start["Wait min"] = round(trip.schedule.wait_min) or ""
        if len(shift) > 1:
            yield "trip", f"Trip {trip.schedule.trip}. {loading(trip)}"
        yield "shaded", start
        for stop in trip.stops:
            yield "late" if stop.leg.is_late else "row", _stop(trip, stop)
            yield from _break(stop.leg.leave_min, stop.onward.break_min, "here, doors shut")
        end = _place(trip.depot) | _exchange(trip.vehicle, trip.home, None, None)
        end |= {"km": rounded(trip.home.km, 1), "Arrive": _watch(back := trip.home.arrival_min)}
        yield "shaded", end | {"Stop": "End" if trip is shift[-1] else "Back"}


def load_headers(load: Load, vehicle: Vehicle) -> tuple[str, str, str]:
    """Of what is unloaded, what is loaded, and what is then on board."""
    capacity = rounded(load.capacity(vehicle) or 0)
    return f"Unload {load.unit}", f"Load {load.unit}", f"On board, of {capacity:,} {load.unit}"


def _watch(minutes: float) -> str:
    return clock(minutes, "watch")


def _place(place: Place) -> _Cells:
    """With a `geo:` URI (RFC 5870), which a phone opens in its map."""
    cells: _Cells = {"Place": display_name(place), "Id": planner_id(place)}
    if place.lat is not None and place.lon is not None:
        cells["Map"] = f"geo:{figure(place.lat)},{figure(place.lon)}"
    return cells


def _break(start: float, minutes: float, where: str) -> Iterator[TableRow]:
    if minutes:
        times = {"Arrive": _watch(start), "Leave": _watch(start + minutes)}
        yield "break", {"Stop": "Break", "Place": f"{figure(minutes, 2)} min {where}", **times}


def _exchange(
    vehicle: Vehicle, inward: Leg | None, client: Client | None, onward: Leg | None
) -> _Cells:
    """What goes off and on. With no client it is the depot, which takes or gives all."""
    weights = [leg.load_kg if leg else 0.0 for leg in (inward, onward)]
    off, on = (client.delivery_kg, client.pickup_kg) if client else weights
    blank: Cell = "" if client else 0
    cells: _Cells = {
        "Unload kg": (rounded(off) or blank) if inward else "",
        "Load kg": (rounded(on) or blank) if onward else "",
        "On board kg": rounded(onward.load_kg) if onward else "",
    }
    for load in loads_on(vehicle):
        amounts = [leg.other_loads[load.name] if leg else 0.0 for leg in (inward, onward)]
        unload, take_on, on_board = load_headers(load, vehicle)
        cells[on_board] = rounded(amounts[1]) if onward else ""
        if not is_a_weight(load):
            off, on = load.amounts(client) if client else amounts
            cells |= {unload: rounded(off) or "", take_on: rounded(on) or ""}
    return cells


def _stop(trip: Trip, stop: TripStop) -> _Cells:
    client, leg = stop.client, stop.leg
    cells = _place(client) | _exchange(trip.vehicle, leg, client, stop.onward)
    if stop.number > 1 and planner_id(trip.stops[stop.number - 2].client) == planner_id(client):
        cells["Place"] = f"{display_name(client)} (same shop)"
    if client.max_aboard_min is not None:
        most = rounded(client.max_aboard_min)
        cells["Aboard min"] = f"{min(round(stop.aboard_min), most)} of {most}"
    return cells | {
        "Stop": stop.number,
        "Cargo": client.cargo,
        "Goods ready": _watch(client.ready_min) if client.ready_min else "",
        "Window": _window(client),
        "Due": "" if client.due_min is None else _watch(client.due_min),
        "km": rounded(leg.km, 1),
        "Arrive": _watch(leg.arrival_min),
        "Late min": whole_minutes(leg.late_min) if leg.is_late else "",
        "Wait min": round(leg.wait_min) or "",
        "Leave": _watch(leg.leave_min),
    }


def _window(client: Client) -> str:
    opens = _watch(client.earliest_min)
    if client.latest_min is None:
        return f"from {opens}" if client.earliest_min else "any time"
    closes = _watch(client.latest_min)
    return f"{opens} – {closes}" if client.earliest_min else f"by {closes}"
