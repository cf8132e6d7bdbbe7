"""Mixed orders: a shop that takes several kinds of cargo becomes one stop for each kind."""

import math
from collections.abc import Collection
from dataclasses import replace

from lrpcc.io.tables.findings import Findings, rows_named
from lrpcc.io.tables.merging import added_up, by_id, refuse_id
from lrpcc.io.tables.records import TableRecord
from lrpcc.io.tables.vocabulary import CLIENT_FIELDS
from lrpcc.problem.constants import CARGO_KINDS
from lrpcc.problem.wording import listed

_SPOT = ("x", "y", "lat", "lon")
_WINDOW = ("earliest_min", "latest_min")
_BY_KIND = {"delivery_kg": "{}_kg", "pickup_kg": "{}_pickup_kg"}
_SHARED = {name: field.shared_by for name, field in CLIENT_FIELDS.items() if field.shared_by}
_TERMS = [name for name, field in CLIENT_FIELDS.items() if field.is_extra and not field.shared_by]


def as_stops(rows: list[TableRecord], add_up: bool, findings: Findings) -> list[TableRecord]:
    """One record for each stop. Those of a mixed order get ids such as 012/frozen."""
    stops_by_row = {row: _split_by_kind(row, findings) for row in rows}
    shared = _share_amounts(stops_by_row)
    stops = [stop for own in stops_by_row.values() for stop in own]
    if add_up:
        stops = list(dict.fromkeys(added_up(stops, (*_BY_KIND, *_SHARED), _cargo).values()))
    _doubt_empty_loads(stops, findings)
    for stop in stops:
        if "stop_of" in stop.values:
            stop.values["shop"] = stop.values.pop("stop_of")
    shops = {shop: group for shop, group in by_id(stops).items() if len(group) > 1}
    for shop, group in shops.items():
        _check_one_shop(group, findings)
        for stop in group:
            stop.values.update(id=f"{shop}/{_cargo(stop)}", shop=shop)
    _doubt_empty_terms(list(shops.values()), findings)
    if shops:
        findings.notes.append(
            f"clients: mixed orders at {listed([f'{shop!r}' for shop in shops])}: "
            "one stop for each kind of cargo, each with its row's whole service time"
            + f", and a share by weight of {', '.join(shared)}"
            * bool(shared)
        )
    return stops


def _share_amounts(stops_by_row: dict[TableRecord, list[TableRecord]]) -> list[str]:
    """What one cell gives to several stops of a shop is divided among them. Gives those fields."""
    groups: dict[tuple[object, ...], list[TableRecord]] = {}
    for row, stops in stops_by_row.items():
        for name in _SHARED.keys() & row.values.keys():
            source = row.joined if name in row.inherited else row
            groups.setdefault((name, source, row.values.get("id")), []).extend(stops)
    shared = set()
    for (field, *_), stops in groups.items():
        if len(stops) > 1 and (whole := stops[0].values[name := str(field)]) > 0:
            shared.add(name)
            options = (
                _weights(stops, _SHARED[name]),
                _weights(stops, _BY_KIND),
                [1.0] * len(stops),
            )
            weights = next(filter(any, options))
            for stop, weight in zip(stops, weights, strict=True):
                stop.values[name] = whole * weight / sum(weights)
    return [name for name in _SHARED if name in shared]


def _weights(stops: list[TableRecord], names: Collection[str]) -> list[float]:
    return [sum(abs(stop.values.get(name, 0)) for name in names) for stop in stops]


def _doubt_empty_loads(stops: list[TableRecord], findings: Findings) -> None:
    """An order that has a weight takes up room too."""
    for name, (weight, *others) in _SHARED.items():
        if not others and any(name in stop.values for stop in stops):
            loaded = (stop for stop in stops if stop.values.get(weight) and not stop.faulty)
            if rows := sorted({stop.row for stop in loaded if name not in stop.values}):
                doubt = f"no {name} in {rows_named(rows)}, so taken as 0"
                findings.warnings.append(f"{stops[0].sheet.label}: {doubt}")


def _doubt_empty_terms(shops: list[list[TableRecord]], findings: Findings) -> None:
    """One kind of cargo may have terms of its own, so these are not repeated as a window is."""
    for name in _TERMS:
        given = (stops for stops in shops if any(name in stop.values for stop in stops))
        rows = [stop.row for stops in given for stop in stops if name not in stop.values]
        if rows and name != "stop_of":
            findings.warnings.append(
                f"{shops[0][0].sheet.label}: no {name} in {rows_named(rows)}, though another row "
                "of the same shop has it; it holds only in the rows that give it"
            )


def _cargo(stop: TableRecord) -> str:
    return str(stop.values.get("cargo", "general"))


def _split_by_kind(row: TableRecord, findings: Findings) -> list[TableRecord]:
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


def _stop_of_kind(row: TableRecord, kind: str, weights: dict[str, float]) -> TableRecord:
    own = {load: column.format(kind) for load, column in _BY_KIND.items()}
    columns = {load: row.columns[name] for load, name in own.items() if name in row.columns}
    return replace(
        row,
        columns={**row.columns, **columns},
        values={**row.values, **weights, "cargo": kind},
        faulty=set(row.faulty),
    )


def _check_one_shop(group: list[TableRecord], findings: Findings) -> None:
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
            refuse_id(stop, cause, findings)
        elif "cargo" in stop.faulty | twin.faulty:
            stop.faulty.add("id")
        elif twin is not stop:
            cause = (
                f"row {twin.row + 1} has the same id and the same cargo, {_cargo(stop)}; "
                "give each its own id, or sum them with add_up = true in a mapping's [clients]"
            )
            refuse_id(stop, cause, findings)
