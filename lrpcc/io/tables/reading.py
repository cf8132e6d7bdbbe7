"""An instance from its sheets, or every fault in them by file, row and column."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from lrpcc.io.tables.columns import Choices
from lrpcc.io.tables.findings import Findings
from lrpcc.io.tables.matrices import MATRIX_UNITS, NO_ROAD, read_matrix
from lrpcc.io.tables.orders import as_stops, refuse_repeated_ids
from lrpcc.io.tables.records import Record, read_records
from lrpcc.io.tables.settings import Address, Setting, read_settings
from lrpcc.io.tables.sheet import Sheet
from lrpcc.io.tables.vocabulary import FIELDS
from lrpcc.problem.constants import MAX_PLACES
from lrpcc.problem.faults import Fault, FaultError
from lrpcc.problem.instance import Instance

_SPOT = frozenset({"x", "y", "lat", "lon"})


def instance_from_sheets(
    sheets: Mapping[str, Sheet], name: str, columns: Mapping[str, str], findings: Findings
) -> Instance:
    """`sheets` are by part, as in "clients"; `columns` are the user's headers by field."""
    findings.warnings += [
        f"{sheet.label}: {sheet.remark}" for sheet in sheets.values() if sheet.remark
    ]
    findings.warnings += [
        f"{sheet.label}: is hidden, but gives the {part}"
        for part, sheet in sheets.items()
        if sheet.hidden
    ]
    draft = _Draft(sheets, name, findings)
    draft.read_tables(Choices(columns))
    draft.read_matrices()
    # Rules between fields are checked only once each field is sound, so a second pass goes on
    # with the faulty values left out.
    instance = draft.checked() or draft.checked()
    findings.raise_faults()
    assert instance is not None, "a refusal always leaves a fault"
    return instance


class _Draft:
    """The parts read so far, with the cell that each value came from."""

    def __init__(self, sheets: Mapping[str, Sheet], name: str, findings: Findings) -> None:
        self.sheets, self.name, self.findings = sheets, name, findings
        self.tables: dict[str, list[Record]] = {}
        self.settings: dict[Address, Setting] = {}

    def read_tables(self, choices: Choices) -> None:
        for table in FIELDS:
            if table in self.sheets:
                records = read_records(self.sheets[table], table, choices, self.findings)
                if table == "clients":
                    records = as_stops(records, self.findings)
                refuse_repeated_ids(records, self.findings)
                self.tables[table] = records
        self.findings.faults += choices.faults()
        if "settings" in self.sheets:
            self.settings = read_settings(self.sheets["settings"], self.findings)
        if "distance_km" not in self.sheets:
            for table in ("clients", "depots"):
                self._require_coordinates(self.tables.get(table, []))

    def _require_coordinates(self, records: list[Record]) -> None:
        if records and _SPOT.isdisjoint(records[0].columns):
            self.findings.faults.append(
                f"{records[0].sheet.at(records[0].row)} and below: no columns of coordinates, and "
                "addresses are not geocoded: give lat and lon, x and y, or a distance_km matrix"
            )
            for record in records:
                record.faulty |= _SPOT

    def read_matrices(self) -> None:
        depots, clients = (self.tables.get(table, []) for table in ("depots", "clients"))
        places = depots + clients
        if not (depots and clients) or len(places) > MAX_PLACES:
            return
        places = [place for place in places if "id" not in place.faulty]
        for name in MATRIX_UNITS:
            if name not in self.sheets or not places:
                continue
            if twice := self.settings.get(("travel", name)):
                self.findings.faults.append(
                    f"{twice.place}: a {name} matrix is given too; keep one"
                )
            matrix = read_matrix(self.sheets[name], name, places, self.findings)
            if matrix is not None and len(places) == len(depots + clients):
                self.settings["travel", name] = Setting(matrix, self.sheets[name].label)

    def checked(self) -> Instance | None:
        try:
            return Instance.from_dict(self._fields())
        except FaultError as error:
            for fault in error.faults:
                self._report(fault)
            return None

    def _fields(self) -> dict[str, Any]:
        fields: dict[str, Any] = {"name": self.name[:1000]}
        for address, setting in self.settings.items():
            _put(fields, address, setting.value)
        for table in FIELDS:
            if records := self.tables.get(table):
                fields[table] = [_record_fields(record, table) for record in records]
            elif table != "vehicles":  # its fault is reported; the other tables are still checked
                fields[table] = [{"id": "?"}]
        if "distance_km" in self.sheets and ("travel", "distance_km") not in self.settings:
            size = min(len(fields["depots"]) + len(fields["clients"]), MAX_PLACES)
            _put(fields, ("travel", "distance_km"), np.zeros((size, size)))
        return fields

    def _report(self, fault: Fault) -> None:
        table, *steps = fault.location
        if setting := self.settings.pop(tuple(map(str, fault.location)), None):
            cause = fault.cause.replace("write null for no road", f"write '{NO_ROAD}'")
            self.findings.faults.append(f"{setting.place}: {cause}")
        elif steps and isinstance(steps[0], int):
            if records := self.tables.get(str(table)):
                name = ".".join(step for step in steps[1:] if isinstance(step, str))
                self._report_cell(records[steps[0]], name, fault.cause)
        elif table in self.tables and not (self.findings.faults and "coordinates" in fault.cause):
            self.findings.faults.append(f"{self.sheets[str(table)].label}: {fault.cause}")
        elif not self.findings.faults:
            self.findings.faults.append(str(fault))

    def _report_cell(self, record: Record, name: str, cause: str) -> None:
        """Nothing is said of a fault that follows from one already reported."""
        if record.faulty.isdisjoint(
            _SPOT if name in _SPOT and name not in record.values else {name}
        ):
            self.findings.faults.append(f"{record.at(name)}: {cause}")
        record.faulty.add(name)
        if name != "id" or len(record.values.get("id", "")) > 1000:
            record.values.pop(name, None)


def _record_fields(record: Record, table: str) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for name, value in record.values.items():
        _put(fields, tuple(name.split(".")), value)
    if "id" in record.faulty:
        fields["id"] = f"\0{id(record)}"
    if table == "vehicles" and "payload_kg" in {
        *record.faulty,
        *FIELDS[table].keys() - record.columns,
    }:
        fields["payload_kg"] = 1
    return fields


def _put(fields: dict[str, Any], address: Address, value: Any) -> None:
    for step in address[:-1]:
        fields = fields.setdefault(step, {})
    fields[address[-1]] = value
