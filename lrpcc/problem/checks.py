"""Mistakes that show only between the fields of an instance: one function for each."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from lrpcc.problem.constants import MAX_PLACES
from lrpcc.problem.declarations import TABLES
from lrpcc.problem.errors import suggestion
from lrpcc.problem.faults import Fault, Location
from lrpcc.problem.fleet import Vehicle
from lrpcc.problem.places import Client, Depot, Place
from lrpcc.problem.settings import Rules, Travel

_MOST_SUGGESTIONS = 50  # the search for one is slow


class InstanceParts(NamedTuple):
    depots: tuple[Depot, ...]
    clients: tuple[Client, ...]
    vehicles: tuple[Vehicle, ...]
    travel: Travel
    rules: Rules

    @property
    def places(self) -> tuple[Place, ...]:
        return (*self.depots, *self.clients)


def check_instance(instance: InstanceParts) -> list[Fault]:
    """Every fault that the checks below find."""
    checks = (
        check_size,
        check_ids,
        check_id_lists,
        check_windows,
        check_due_times,
        check_compartments,
        check_breaks,
        check_coordinates,
        check_matrices,
    )
    return [fault for check in checks for fault in check(instance)]


def check_size(instance: InstanceParts) -> Iterator[Fault]:
    if (places := len(instance.places)) > MAX_PLACES:
        yield Fault(("clients",), f"{places} depots and clients; the limit is {MAX_PLACES}")


def check_ids(instance: InstanceParts) -> Iterator[Fault]:
    for table in ("depots", "clients", "vehicles"):
        first_at: dict[str, int] = {}
        for index, record in enumerate(getattr(instance, table)):
            if (first := first_at.setdefault(record.id, index)) != index:
                yield Fault((table, index, "id"), f"repeats the id of {table}[{first}]", record.id)


def check_id_lists(instance: InstanceParts) -> Iterator[Fault]:
    lists = [(table, one) for table in TABLES for one in TABLES[table] if one.kind == "ids"]
    for table, declared in lists:
        field, noun = declared.name, declared.listed_table[:-1]
        known = dict.fromkeys(record.id for record in getattr(instance, declared.listed_table))
        unknown = (
            (index, record.id, name)
            for index, record in enumerate(getattr(instance, table))
            for name in getattr(record, field) or ()
            if name not in known
        )
        for number, (index, owner, name) in enumerate(unknown):
            hint = suggestion(name, known) if number < _MOST_SUGGESTIONS else ""
            yield Fault((table, index, field), f"no {noun} has the id '{name}'{hint}", owner)


def check_windows(instance: InstanceParts) -> Iterator[Fault]:
    for table, start_field, end_field in (
        ("depots", "opens_min", "closes_min"),
        ("clients", "earliest_min", "latest_min"),
        ("vehicles", "starts_min", "ends_min"),
    ):
        for index, place in enumerate(getattr(instance, table)):
            start, end = getattr(place, start_field), getattr(place, end_field)
            if end is not None and end < start:
                cause = (
                    f"the window ends at minute {end:g}, before it starts at {start:g}; "
                    "past midnight, count on: 02:00 the next day is 26:00, or minute 1560"
                )
                yield Fault((table, index, end_field), cause, place.id)


def check_due_times(instance: InstanceParts) -> Iterator[Fault]:
    for index, client in enumerate(instance.clients):
        due, start, end = client.due_min, client.earliest_min, client.latest_min
        if due is not None and due < start:
            cause = f"is minute {due:g}, before the window starts at {start:g}"
        elif due is not None and end is not None and due > end:
            cause = f"is minute {due:g}, after the window ends at {end:g}, which is a hard limit"
        else:
            continue
        yield Fault(("clients", index, "due_min"), cause, client.id)


def check_compartments(instance: InstanceParts) -> Iterator[Fault]:
    for index, vehicle in enumerate(instance.vehicles):
        if not vehicle.cargo_kinds:
            cause = f"names none of the kinds that it carries: {', '.join(vehicle.carries)}"
            yield Fault(("vehicles", index, "compartment_kg"), cause, vehicle.id)


def check_breaks(instance: InstanceParts) -> Iterator[Fault]:
    for given, other in (("break_after_min", "break_min"), ("break_min", "break_after_min")):
        if getattr(instance.rules, given) is not None and getattr(instance.rules, other) is None:
            yield Fault(("rules", given), f"is given, but {other} is missing")


def check_coordinates(instance: InstanceParts) -> Iterator[Fault]:
    for location, place in _located_places(instance):
        for first, second in (("x", "y"), ("y", "x"), ("lat", "lon"), ("lon", "lat")):
            if getattr(place, first) is not None and getattr(place, second) is None:
                yield Fault((*location, second), f"is missing, though {first} is given", place.id)
    if instance.travel.distance_km is not None:
        return
    on_plane = sum(place.x is not None or place.y is not None for place in instance.places)
    on_globe = sum(place.lat is not None or place.lon is not None for place in instance.places)
    pair = ("x", "y") if on_plane > on_globe else ("lat", "lon")
    if on_plane == on_globe == 0:
        yield Fault(
            ("clients",),
            "no place has coordinates, and addresses are not geocoded: "
            "give lat and lon, x and y in km, or a distance_km matrix",
        )
        return
    for location, place in _located_places(instance):
        if all(getattr(place, field) is None for field in pair):
            cause = f"needs {pair[0]} and {pair[1]} like the other places, or give distance_km"
            yield Fault((*location, pair[0]), cause, place.id)


def check_matrices(instance: InstanceParts) -> Iterator[Fault]:
    places = len(instance.places)
    for name, matrix in instance.travel.matrices().items():
        if len(matrix) != places:
            cause = (
                f"has {len(matrix)} rows, but needs {places}: "
                f"{len(instance.depots)} depots, then {len(instance.clients)} clients"
            )
            yield Fault(("travel", name), cause)
        elif name == "speed_kmh":
            standing = matrix == 0
            np.fill_diagonal(standing, False)
            standing[: len(instance.depots), : len(instance.depots)] = False
            for row, column in np.argwhere(standing)[:1]:
                cause = f"row {row + 1}, column {column + 1} is 0; write null for no road"
                yield Fault(("travel", name), cause)


def _located_places(instance: InstanceParts) -> Iterator[tuple[Location, Place]]:
    for table in ("depots", "clients"):
        for index, place in enumerate(getattr(instance, table)):
            yield (table, index), place
