"""Mistakes that show only between the fields of an instance: one function for each."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from lrpcc.problem.constants import MAX_PLACES
from lrpcc.problem.faults import Fault, Location

if TYPE_CHECKING:
    from lrpcc.problem.instance import Instance, Place


def check_instance(instance: Instance) -> list[Fault]:
    """Every fault that the checks below find."""
    checks = (check_size, check_ids, check_windows, check_coordinates, check_matrices)
    return [fault for check in checks for fault in check(instance)]


def check_size(instance: Instance) -> Iterator[Fault]:
    if (places := len(instance.places)) > MAX_PLACES:
        yield Fault(("clients",), f"{places} depots and clients; the limit is {MAX_PLACES}")


def check_ids(instance: Instance) -> Iterator[Fault]:
    for table in ("depots", "clients", "vehicles"):
        first_at: dict[str, int] = {}
        for index, record in enumerate(getattr(instance, table)):
            if (first := first_at.setdefault(record.id, index)) != index:
                yield Fault((table, index, "id"), f"repeats the id of {table}[{first}]", record.id)


def check_windows(instance: Instance) -> Iterator[Fault]:
    for table, start_field, end_field in (
        ("depots", "opens_min", "closes_min"),
        ("clients", "earliest_min", "latest_min"),
    ):
        for index, place in enumerate(getattr(instance, table)):
            start, end = getattr(place, start_field), getattr(place, end_field)
            if end is not None and end < start:
                cause = (
                    f"the window ends at minute {end:g}, before it starts at {start:g}; "
                    "past midnight, count on: 02:00 the next day is 26:00, or minute 1560"
                )
                yield Fault((table, index, end_field), cause, place.id)


def check_coordinates(instance: Instance) -> Iterator[Fault]:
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


def check_matrices(instance: Instance) -> Iterator[Fault]:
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


def _located_places(instance: Instance) -> Iterator[tuple[Location, Place]]:
    for table in ("depots", "clients"):
        for index, place in enumerate(getattr(instance, table)):
            yield (table, index), place
