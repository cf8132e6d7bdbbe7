"""The workbook's first sheet: the plan's figures, its routes, and its late and skipped orders."""

from collections.abc import Iterator

from lrpcc.io.export.places import display_name
from lrpcc.io.export.printouts import (
    GAP,
    SUMMARY,
    WHERE_TO_EDIT,
    PrintedColumn,
    PrintedRow,
    Printout,
    TableRow,
    columns_in_use,
    header_row,
    laid_out,
)
from lrpcc.io.export.rule_fields import Cell, rounded
from lrpcc.io.export.sentences import lateness, skipping
from lrpcc.io.export.trips import Dispatch, Trip, loads_on
from lrpcc.problem.wording import clock, whole_minutes

_COLUMNS = (
    PrintedColumn("Route", 22, "left"),
    PrintedColumn("Depot", 24, "left", "#,##0.00"),
    PrintedColumn("Vehicle", 14, "left"),
    PrintedColumn("Stops", 7),
    PrintedColumn("Leaves", 10, "center"),
    PrintedColumn("Returns", 10, "center"),
    PrintedColumn("Peak load kg", 10, number_format="#,##0"),
    PrintedColumn("Payload kg", 10, number_format="#,##0"),
    PrintedColumn("km", 9, number_format="#,##0.0"),
    PrintedColumn("Litres", 9, number_format="#,##0.0"),
    PrintedColumn("Cost", 13, number_format="#,##0.00"),
    PrintedColumn("Damage kg", 11, number_format="#,##0.000"),
    PrintedColumn("Breaks min", 8, is_optional=True),
    PrintedColumn("Late min", 7, is_optional=True),
)


def summary_sheet(dispatch: Dispatch) -> Printout:
    routes = [_route_row(dispatch, trip) for trip in dispatch.trips]
    peaks = (PrintedColumn(f"Peak {load.unit}", 18, is_optional=True) for load in dispatch.loads)
    columns = columns_in_use((*_COLUMNS, *peaks), routes)
    missed = laid_out(columns, list(_missed_orders(dispatch)))
    rows = [
        PrintedRow("title", [dispatch.instance.name]),
        *(PrintedRow("text", [remark]) for remark in dispatch.remarks),
        WHERE_TO_EDIT,
        GAP,
        *([*missed, GAP] if missed else []),
        *(PrintedRow("row", [name, value]) for name, value in _plan_figures(dispatch)),
        GAP,
        *([header_row(columns)] if routes else [PrintedRow("text", ["No truck goes out."])]),
        *laid_out(columns, routes),
    ]
    return Printout(SUMMARY, columns, rows)


def _missed_orders(dispatch: Dispatch) -> Iterator[TableRow]:
    for client in dispatch.skipped:
        yield "alert", f"Skipped: {skipping(client)}"
    for trip, stop in dispatch.late_stops:
        yield "alert", f"Late on {dispatch.name_of(trip).lower()}: {lateness(stop)}"


def _plan_figures(dispatch: Dispatch) -> Iterator[tuple[str, Cell]]:
    totals = dispatch.totals
    parts = {
        "depot fees": totals.depot_fees,
        "vehicles": totals.vehicle_cost,
        "fuel": totals.fuel_cost,
        "carbon": totals.carbon_cost,
        "distance": totals.distance_cost,
        "time": totals.time_cost,
        "lateness": totals.late_cost,
        "skipped orders": totals.skip_cost,
    }
    yield "Cost", round(totals.cost, 2)
    yield from ((f"    {name}", round(cost, 2)) for name, cost in parts.items() if cost)
    yield "Damage, kg", round(totals.damage_kg, 2)
    if totals.skipped_damage_kg:
        yield "    on the road", round(totals.damage_kg - totals.skipped_damage_kg, 2)
        yield "    skipped orders", round(totals.skipped_damage_kg, 2)
    yield "Distance, km", round(totals.km, 2)
    yield "Fuel, litres", round(totals.litres, 2)
    yield "CO2, kg", round(totals.co2_kg, 2)
    if dispatch.has_trips:
        yield "Trucks", f"{len(dispatch.shifts)}, for {len(dispatch.trips)} trips"
    yield "Open depots", ", ".join(dispatch.open_depots)[:1000]


def _route_row(dispatch: Dispatch, trip: Trip) -> TableRow:
    totals, is_late = trip.totals, any(stop.leg.is_late for stop in trip.stops)
    cells: dict[str, Cell] = {
        "Route": dispatch.name_of(trip),
        "Depot": display_name(trip.depot),
        "Vehicle": trip.vehicle.id,
        "Stops": len(trip.stops),
        "Leaves": clock(trip.departure_min, "watch"),
        "Returns": clock(trip.home.arrival_min, "watch"),
        "Peak load kg": rounded(trip.peak_load_kg),
        "Payload kg": rounded(trip.vehicle.payload_kg),
        "km": round(totals.km, 1),
        "Litres": round(totals.litres, 1),
        "Cost": round(totals.cost, 2),
        "Damage kg": round(totals.damage_kg, 3),
        "Breaks min": rounded(totals.break_min) or "",
        "Late min": whole_minutes(totals.late_min) if is_late else "",
    }
    for load in loads_on(trip.vehicle):
        peak, capacity = rounded(trip.peak(load)), rounded(load.capacity(trip.vehicle) or 0)
        cells[f"Peak {load.unit}"] = f"{peak:,} of {capacity:,}"
    return "late" if is_late else "row", cells
