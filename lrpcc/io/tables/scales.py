"""Distances, times and coordinates whose size shows that they are not in our units."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from lrpcc.io.tables.findings import Findings, Question
from lrpcc.io.tables.mapping import Change, FieldSource, TableMapping
from lrpcc.io.tables.naming import meanings_of
from lrpcc.io.tables.sheet import Sheet
from lrpcc.io.tables.table import InputTable
from lrpcc.io.tables.units import DISTANCE
from lrpcc.io.tables.vocabulary import FIELDS, MATRIX_FIELDS
from lrpcc.problem.instance import Instance
from lrpcc.problem.roads import roads_of

_SAMPLED = 60  # places
_LONGEST_USUAL_KM = 2000
_LONGEST_SERVICE_MIN, _LIGHTEST_KG = 120, 20
_SLOWEST_KMH, _FASTEST_KMH = 3, 300
_SPELT = {"m": "metres", "mi": "miles", "s": "seconds", "h": "hours"}


def check_scales(
    instance: Instance,
    sheets: Mapping[str, Sheet],
    mapping: TableMapping,
    tables: Mapping[str, InputTable],
    findings: Findings,
) -> None:
    """A matrix that names no unit is refused; one that names the wrong unit gets a warning."""
    _ask_for_units(instance, tables["clients"], findings)
    if "distance_km" not in sheets:
        _check_plane(
            instance, [table for table in tables.values() if "x" in table.positions()], findings
        )
    if not (matrices := instance.travel.matrices()):
        return
    nodes = np.unique(np.linspace(0, len(instance.places) - 1, _SAMPLED).astype(int))
    given = {name: matrix[np.ix_(nodes, nodes)] for name, matrix in matrices.items()}
    straight, on_globe = _straight_km(instance, nodes)
    km = given.get("distance_km", straight)
    name, (unit, cause) = (
        "distance_km",
        _odd_distances(given.get("distance_km"), straight, on_globe),
    )
    if not unit or (mapping.part(name).unit and not on_globe):
        name, (unit, cause) = "time_min", _odd_times(given.get("time_min"), km)
        if not unit or mapping.part(name).unit:
            return
    ours, label = name.partition("_")[2], sheets[name].label
    is_refused = mapping.part(name).unit is None and unit != "mi"
    (findings.faults if is_refused else findings.warnings).append(
        f"{label}: {cause}; is it in {_SPELT[unit]}? Name the unit, ({unit}) or ({ours}), at the "
        f'end of its name or header, or write unit = "{unit}" in a mapping\'s [{name}]'
    )
    units = MATRIX_FIELDS[name].units
    options = {word: [Change(name, "unit", units[word])] for word in (unit, ours)}
    text = f"{label}: {cause}. What is its unit?"
    findings.questions.append(Question(text, options, unit if is_refused else ours, is_refused))


def _ask_for_units(instance: Instance, table: InputTable, findings: Findings) -> None:
    """Of weights and service times that name none, and are odd or under an unknown header."""
    for field, odd_unit in (("delivery_kg", "t"), ("pickup_kg", "t"), ("service_min", "s")):
        column, units = table.part.fields.get(field, FieldSource()), FIELDS["clients"][field].units
        if not column.has_cells or column.unit or column.unit_column:
            continue
        most = max(getattr(client, field) for client in instance.clients)
        is_odd = most > _LONGEST_SERVICE_MIN if odd_unit == "s" else 0 < most < _LIGHTEST_KG
        if is_odd or not meanings_of(column.header, "clients"):
            names = ("min", "s", "h") if odd_unit == "s" else ("kg", "t", "lb", "g")
            options = {n: [Change("clients", field, replace(column, unit=units[n]))] for n in names}
            at = table.position(column)
            text = f"{table.sheet.label}: what is the unit of {table.described(at)}?"
            findings.questions.append(Question(text, options, names[0]))


def _straight_km(instance: Instance, nodes: np.ndarray) -> tuple[np.ndarray | None, bool]:
    """Between these places, if all have coordinates, and whether those are degrees."""
    places = [instance.places[node] for node in nodes]
    for pair in (("lat", "lon"), ("x", "y")):
        spots = [{name: getattr(place, name) for name in pair} for place in places]
        if all(spot[pair[0]] is not None for spot in spots):
            first, *others = ({"id": n, **spot} for n, spot in enumerate(spots))
            fields = {"depots": [first], "clients": others, "travel": {"detour_factor": 1}}
            return roads_of(Instance.from_dict(fields)).km, pair[0] == "lat"
    return None, False


def _typical(above: np.ndarray, below: np.ndarray | None = None) -> float:
    """The median of the entries, or of their ratios; NaN if there is none."""
    below = np.ones_like(above) if below is None else below
    known = (above > 0) & (below > 0)
    return float(np.median(above[known] / below[known])) if known.any() else np.nan


def _odd_distances(
    km: np.ndarray | None, straight: np.ndarray | None, on_globe: bool
) -> tuple[str, str]:
    if km is None:
        return "", ""
    ratio = np.nan if straight is None else _typical(km, straight)
    if ratio > 300 and (on_globe or _typical(km) > 500):
        return "m", f"the distances are {ratio:.0f} times the straight lines in km"
    if on_globe and 0.6 < ratio < 0.95:
        return "mi", "the distances are shorter than the straight lines in km"
    if not on_globe and _typical(km) > _LONGEST_USUAL_KM:
        return "m", f"a typical distance is {_typical(km):.0f}"
    return "", ""


def _odd_times(minutes: np.ndarray | None, km: np.ndarray | None) -> tuple[str, str]:
    speed = np.nan if minutes is None or km is None else 60 * _typical(km, minutes)
    unit = "s" if speed < _SLOWEST_KMH else "h" if speed > _FASTEST_KMH else ""
    return unit, f"as minutes, the times make a typical speed of {speed:.1f} km/h"


def _check_plane(instance: Instance, tables: list[InputTable], findings: Findings) -> None:
    """x and y that name no unit, and look like degrees or metres."""
    tables = [table for table in tables if "y" in table.positions()]
    if not tables or any(t.part.fields["x"].unit for t in tables) or instance.places[0].x is None:
        return
    spots = np.array([(place.x, place.y) for place in instance.places], float)
    span, (widest_x, widest_y) = np.ptp(spots, axis=0).max(), abs(spots).max(axis=0)
    is_fine = not np.array_equal(spots, spots.round(2), equal_nan=True)
    if 0 < span < 4 and is_fine and max(widest_x, widest_y) <= 180:
        pairs = [("lon", "lat")] * bool(widest_y <= 90) + [("lat", "lon")] * bool(widest_x <= 90)
        readings = {f"degrees, with x as {pair[0]}": (pair, "") for pair in pairs}
    elif span > 2 * _LONGEST_USUAL_KM:
        readings = {"metres": (("x", "y"), "m")}
    else:
        return
    options: dict[str, list[Change]] = {"km": []}
    advice = []
    for reading, (fields, unit) in readings.items():
        columns = [
            (table, field, table.positions()[axis])
            for table in tables
            for field, axis in zip(fields, "xy", strict=True)
        ]
        advice.append(f"if {reading}, use {' '.join(t.flag(f, at, unit) for t, f, at in columns)}")
        options[reading] = [
            Change(t.name, f, replace(t.column(at, f), unit=DISTANCE.get(unit)))
            for t, f, at in columns
        ]
    cause = f"{tables[0].sheet.label}: x and y are read as km, so the places span {span:,.2f} km"
    findings.warnings.append("; ".join([cause, *advice]))
    findings.questions.append(Question(f"{cause}. What are they?", options, "km"))
