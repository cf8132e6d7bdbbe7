"""The JSON file of Schneider and Löffler's location-routing set."""

from pathlib import Path
from typing import Any

from lrpcc.io.benchmark_formats.classical import (
    HUNDREDFOLD_ROUNDED_UP,
    Fields,
    classical_instance,
    euclidean,
)
from lrpcc.io.tables.findings import Findings
from lrpcc.problem.constants import MAX_NUMBER
from lrpcc.problem.errors import InputError
from lrpcc.problem.instance import Instance

_DEPOT_FIELDS = {"x": "x", "y": "y", "capacity": "capacity_kg", "costs": "fee"}
_CLIENT_FIELDS = {"x": "x", "y": "y", "demand": "delivery_kg"}
_VEHICLE_FIELDS = {"vehicle_capacity": "payload_kg", "vehicle_costs": "fixed_cost"}


def from_document(document: Any, path: Path, findings: Findings) -> Instance | None:
    """The instance in a JSON value, or `None` if the value is not of this format."""
    if not isinstance(document, dict) or "format" in document or "clients" in document:
        return None
    if document.get("type") != "schneider" and not document.keys() & _VEHICLE_FIELDS.keys():
        return None
    depots = _places(document.get("depots"), _DEPOT_FIELDS, f"{path}: depots", "D")
    clients = _places(document.get("customers"), _CLIENT_FIELDS, f"{path}: customers", "C")
    vehicle = _numbers(document, _VEHICLE_FIELDS, f"{path}: ")
    lengths = euclidean(depots + clients, HUNDREDFOLD_ROUNDED_UP, path, findings)
    return classical_instance(path, depots, clients, [vehicle], lengths)


def _places(entries: Any, names: dict[str, str], where: str, prefix: str) -> list[Fields]:
    if not isinstance(entries, list) or not entries:
        raise InputError(f"{where}: must be a list that is not empty")
    places = []
    for position, entry in enumerate(entries):
        if not isinstance(entry, dict):
            raise InputError(f"{where}[{position}]: must be an object with named fields")
        index = entry.get("index", position)
        if type(index) is not int:
            raise InputError(f"{where}[{position}].index: must be a whole number")
        places.append({"id": f"{prefix}{index}", **_numbers(entry, names, f"{where}[{position}].")})
    return places


def _numbers(entry: Fields, names: dict[str, str], where: str) -> Fields:
    """The entry's numbers under our names."""
    for name in names:
        if name not in entry:
            raise InputError(f"{where}{name}: is missing")
        if type(entry[name]) not in (int, float) or not abs(entry[name]) <= MAX_NUMBER:
            raise InputError(
                f"{where}{name}: must be a number up to {MAX_NUMBER:g}; found {entry[name]!r:.40}"
            )
    return {ours: entry[theirs] for theirs, ours in names.items()}
