"""Mixed orders: a shop that takes several kinds of cargo becomes one stop for each kind."""

import math
from dataclasses import replace

from lrpcc.io.tables.findings import Findings
from lrpcc.io.tables.records import Record
from lrpcc.problem.constants import CARGO_KINDS
from lrpcc.problem.wording import listed

_SPOT = ("x", "y", "lat", "lon")
_WINDOW = ("earliest_min", "latest_min")
_BY_KIND = {"delivery_kg": "{}_kg", "pickup_kg": "{}_pickup_kg"}


def as_stops(rows: list[Record], add_up: bool, findings: Findings) -> list[Record]:
    """One record for each stop. Those of a mixed order get ids such as 012/frozen."""
    stops = [stop for row in rows for stop in _split_by_kind(row, findings)]
    stops = added_up(stops, *_BY_KIND) if add_up else stops
    for stop in stops:
        if "stop_of" in stop.values:
            stop.values["shop"] = stop.values.pop("stop_of")
    shops = {shop: group for shop, group in _by_id(stops).items() if len(group) > 1}
    for shop, group in shops.items():
        _check_one_shop(group, findings)
        for stop in group:
            stop.values.update(id=f"{shop}/{_cargo(stop)}", shop=shop)
    if shops:
        findings.notes.append(
            f"clients: mixed orders at {listed([f'{shop!r}' for shop in shops])}: "
            "one stop for each kind of cargo, each with its row's whole service time"
        )
    return stops


def added_up(records: list[Record], *summed: str) -> list[Record]:
    """Rows with one id, and nothing else that differs, as one with their sums."""
    kept: dict[tuple[object, str], Record] = {}
    others = []
    for record in records:
        first = kept.setdefault((record.values.get("id", record.row), _cargo(record)), record)
        shared = (first.values.keys() & record.values.keys()) - {*summed, "service_min", "name"}
        if first is record or any(first.values[name] != record.values[name] for name in shared):
            others.append(record)
            continue
        for name in record.values.keys() & summed:
            first.values[name] = first.values.get(name, 0) + record.values[name]
        if "service_min" in record.values:
            longest = max(first.values.get("service_min", 0), record.values["service_min"])
            first.values["service_min"] = longest
    return others


def refuse_repeated_ids(records: list[Record], findings: Findings) -> None:
    for first, *others in _by_id(records).values():
        for record in others:
            _refuse(record, f"repeats the id in row {first.row + 1}", findings)


def _refuse(record: Record, cause: str, findings: Findings) -> None:
    if "id" not in record.faulty:
        findings.faults.append(f"{record.at('id')}: {cause}")
    record.faulty.add("id")


def _by_id(records: list[Record]) -> dict[str, list[Record]]:
    groups: dict[str, list[Record]] = {}
    for record in records:
        if "id" in record.values:
            groups.setdefault(record.values["id"], []).append(record)
    return groups


def _cargo(stop: Record) -> str:
    return str(stop.values.get("cargo", "general"))


def _split_by_kind(row: Record, findings: Findings) -> list[Record]:
    """A stop for each kind that has a weight in a column of its own."""
    loads = {
        kind: {
            load: kg
            for load, column in _BY_KIND.items()
            if (kg := row.values.pop(column.format(kind), 0))
        }
        for kind in CARGO_KINDS
    }
    loads = {kind: weights for kind, weights in loads.items() if weights}
    if not loads:
        return [row]
    for load in _BY_KIND:
        plain, parts = row.values.pop(load, 0), [kg[load] for kg in loads.values() if load in kg]
        if plain and not parts:
            loads.setdefault(row.values.get("cargo", next(iter(loads))), {})[load] = plain
        elif plain and not math.isclose(plain, sum(parts), rel_tol=1e-3):
            findings.faults.append(
                f"{row.at(load)}: {plain:g} kg is not the sum of the columns for each kind "
                f"({sum(parts):g} kg); if it is general cargo, "
                f"use {row.table.flag(_BY_KIND[load].format('general'), row.columns.get(load))}"
            )
    return [_stop_of_kind(row, kind, weights) for kind, weights in loads.items()]


def _stop_of_kind(row: Record, kind: str, weights: dict[str, float]) -> Record:
    own = {load: column.format(kind) for load, column in _BY_KIND.items()}
    columns = {load: row.columns[name] for load, name in own.items() if name in row.columns}
    return replace(
        row,
        columns={**row.columns, **columns},
        values={**row.values, **weights, "cargo": kind},
        faulty=set(row.faulty),
    )


def _check_one_shop(group: list[Record], findings: Findings) -> None:
    """Rows with one id must lie at one place and differ in cargo. Blanks repeat the first row."""
    first, seen = group[0], {_cargo(group[0]): group[0]}
    for stop in group[1:]:
        for names in (("name",), _SPOT, _WINDOW):
            if stop.values.keys().isdisjoint(names):
                stop.values.update({n: first.values[n] for n in names if n in first.values})
                stop.faulty.update(first.faulty.intersection(names))
        faulty, twin = first.faulty | stop.faulty, seen.setdefault(_cargo(stop), stop)
        if any(stop.values.get(n) != first.values.get(n) for n in _SPOT if n not in faulty):
            cause = f"row {first.row + 1} has the same id at another place; give each its own id"
            _refuse(stop, cause, findings)
        elif "cargo" in stop.faulty | twin.faulty:
            stop.faulty.add("id")
        elif twin is not stop:
            cause = (
                f"row {twin.row + 1} has the same id and the same cargo, {_cargo(stop)}; "
                "give each its own id, or sum them with add_up = true in a mapping's [clients]"
            )
            _refuse(stop, cause, findings)
