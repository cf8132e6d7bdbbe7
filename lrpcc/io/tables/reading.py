"""Follows a complete mapping to an instance, or to every fault by file, row and column."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from lrpcc.io.tables.days import Calendar
from lrpcc.io.tables.findings import Findings
from lrpcc.io.tables.joining import SPOT
from lrpcc.io.tables.mapping import TableMapping
from lrpcc.io.tables.matrices import read_matrix
from lrpcc.io.tables.matrix_entries import NO_ROAD
from lrpcc.io.tables.records import TableRecord
from lrpcc.io.tables.scales import check_scales
from lrpcc.io.tables.selecting import RowSelection
from lrpcc.io.tables.settings import SETTINGS, Address, Setting, read_constant, read_settings
from lrpcc.io.tables.sheet import Sheet
from lrpcc.io.tables.vocabulary import FIELDS, MATRIX_FIELDS
from lrpcc.problem.constants import MAX_PLACES
from lrpcc.problem.faults import Fault, FaultError, validated
from lrpcc.problem.instance import Instance


def read_tables(
    sheets: Mapping[str, Sheet],
    mapping: TableMapping,
    name: str,
    calendar: Calendar,
    findings: Findings,
) -> Instance:
    """`sheets` are by part, as in "clients"."""
    selection = RowSelection(sheets, mapping, calendar, findings)
    draft = _InstanceDraft(sheets, mapping, name, selection.records(), findings)
    draft.read_settings()
    draft.read_matrices(selection)
    # Rules between fields are checked only once each field is sound, so a second pass goes on
    # with the faulty values left out.
    instance = draft.checked() or draft.checked()
    if instance and not findings.faults:
        check_scales(instance, sheets, mapping, selection.tables, findings)
    if findings.faults:
        raise findings.error()
    assert instance is not None, "a refusal always leaves a fault"
    return instance


class _InstanceDraft:
    """The parts read so far, with the cell that each value came from."""

    def __init__(
        self,
        sheets: Mapping[str, Sheet],
        mapping: TableMapping,
        name: str,
        tables: dict[str, list[TableRecord]],
        findings: Findings,
    ) -> None:
        self.sheets, self.mapping, self.name, self.findings = sheets, mapping, name, findings
        self.tables = tables
        self.settings: dict[Address, Setting] = {}

    def read_settings(self) -> None:
        if "settings" in self.sheets:
            self.settings = read_settings(self.sheets["settings"], self.findings)
        if stated := self.mapping.parts.get("settings"):
            for name, column in stated.fields.items():
                place = f"{self.mapping.path}: [settings] {name}"
                self.settings[SETTINGS[name]] = Setting(read_constant(name, column.value), place)

    def read_matrices(self, selection: RowSelection) -> None:
        depots, clients = (self.tables.get(table, []) for table in ("depots", "clients"))
        places = depots + clients
        if not (depots and clients) or len(places) > MAX_PLACES:
            return
        places = [place for place in places if place.faulty.isdisjoint(("id", "place"))]
        for name in MATRIX_FIELDS:
            if name not in self.sheets or not places:
                continue
            sheet, part = self.sheets[name], self.mapping.part(name)
            if part.labels == "list" and not all(part.fields[n].has_cells for n in FIELDS[name]):
                continue  # its fault is reported
            if twice := self.settings.get(("travel", name)):
                self.findings.faults.append(
                    f"{twice.place}: a {name} matrix is given too; keep one"
                )
            listing = selection.listing() if part.order == "rows" else {}
            matrix = read_matrix(sheet, name, part, places, listing, self.findings)
            if matrix is not None and len(places) == len(depots + clients):
                self.settings["travel", name] = Setting(matrix, sheet.label)

    def checked(self) -> Instance | None:
        try:
            return validated(Instance, self._fields())
        except FaultError as error:
            for fault in error.faults:
                self._report(fault)
            return None

    def _fields(self) -> dict[str, Any]:
        fields: dict[str, Any] = {"name": self.name[:1000]}
        for address, setting in self.settings.items():
            _put(fields, address, setting.value)
        for table in ("clients", "depots", "vehicles"):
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

    def _report_cell(self, record: TableRecord, name: str, cause: str) -> None:
        """Nothing is said of a fault that follows from one already reported."""
        if record.faulty.isdisjoint(SPOT if name in SPOT and name not in record.values else {name}):
            self.findings.faults.append(f"{record.at(name)}: {cause}")
        record.faulty.add(name)
        if name != "id" or len(record.values.get("id", "")) > 1000:
            for part in [part for part in record.values if f"{part}.".startswith(f"{name}.")]:
                del record.values[part]


def _record_fields(record: TableRecord, table: str) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for name, value in record.values.items():
        if name not in FIELDS[table] or FIELDS[table][name].kind != "link":
            _put(fields, tuple(name.split(".")), value)
    if "id" in record.faulty:
        fields["id"] = f"\0{id(record)}"
    if table == "vehicles" and "payload_kg" in record.faulty:
        fields["payload_kg"] = 1
    return fields


def _put(fields: dict[str, Any], address: Address, value: Any) -> None:
    for step in address[:-1]:
        fields = fields.setdefault(step, {})
    fields[address[-1]] = value
