"""Which rows are the clients, the depots and the vehicles of the day, and their records."""

from collections.abc import Mapping

from lrpcc.io.tables.days import Calendar
from lrpcc.io.tables.findings import Findings
from lrpcc.io.tables.joining import SPOT, join
from lrpcc.io.tables.lists import ListResolver
from lrpcc.io.tables.mapping import TableMapping
from lrpcc.io.tables.matrices import Listing
from lrpcc.io.tables.merging import added_up, as_types, refuse_repeated_ids
from lrpcc.io.tables.orders import as_stops
from lrpcc.io.tables.record_reader import read_records
from lrpcc.io.tables.records import TableRecord, labels_of
from lrpcc.io.tables.rows import record_rows
from lrpcc.io.tables.sheet import MAX_PLAN_ROWS, Sheet, cell_at
from lrpcc.io.tables.table import InputTable
from lrpcc.io.tables.timeline import Timeline
from lrpcc.io.tables.vocabulary import COORDINATES, MATRIX_FIELDS, RECORD_TABLES
from lrpcc.io.tables.words import is_dash, key_of
from lrpcc.problem.constants import MAX_PLACES


class RowSelection:
    """`rows` are each table's own, on all days."""

    def __init__(
        self, sheets: Mapping[str, Sheet], mapping: TableMapping, days: Calendar, findings: Findings
    ) -> None:
        self.calendar, self.findings = days, findings
        self.has_matrix = not sheets.keys().isdisjoint(MATRIX_FIELDS)
        self.tables = {
            name: InputTable(sheets[name], name, mapping.part(name))
            for name in RECORD_TABLES
            if name in sheets
        }
        self.rows = {name: self._own_rows(table) for name, table in self.tables.items()}
        if (depots := self.tables.get("depots")) and self._is_shared(depots):
            self._set_depots_apart(depots)

    def _own_rows(self, table: InputTable) -> list[int]:
        faults = len(self.findings.faults)
        rows = record_rows(table, self.findings)
        if not rows and len(self.findings.faults) == faults:
            chosen = " that the mapping chooses" * bool(table.part.only or table.part.skip)
            self.findings.faults.append(f"{table.at()}: no {table.name}{chosen} below this header")
        return rows

    def _is_shared(self, depots: InputTable) -> bool:
        return sum(table.sheet is depots.sheet for table in self.tables.values()) > 1

    def _set_depots_apart(self, depots: InputTable) -> None:
        """On a shared sheet a depot is a row that is no client, or is repeated beside each."""
        if depots.part.only and (clients := self.tables.get("clients")):
            taken = set(self.rows["depots"] if clients.sheet is depots.sheet else ())
            self.rows["clients"] = [row for row in self.rows["clients"] if row not in taken]
        positions = depots.positions().values()
        distinct: dict[tuple[object, ...], int] = {}
        for row in self.rows["depots"]:
            cells = tuple(cell_at(depots.sheet.rows[row], at) for at in positions)
            if not (cells and all(map(is_dash, cells))):
                distinct.setdefault(cells, row)
        self.rows["depots"] = list(distinct.values())

    def records(self) -> dict[str, list[TableRecord]]:
        """By table. One with a fault that hides all its records has none."""
        records = {name: self._read(name) for name in RECORD_TABLES[:3] if name in self.tables}
        clients, depots = (records.get(name, []) for name in ("clients", "depots"))
        if places := self.tables.get("places"):
            # A depot with a position of its own may share its id with a client by chance.
            unplaced = [d for d in depots if "place" in d.values or SPOT.isdisjoint(d.values)]
            pointing = clients + [depot for depot in unplaced if depot.sheet is not places.sheet]
            join(pointing, places, self.rows["places"], self.findings)
        vehicles = records.get("vehicles", [])
        Timeline(self.calendar.order, self.findings).count_minutes(clients, depots, vehicles)
        if clients:
            records["clients"] = as_stops(clients, self._adds_up("clients"), self.findings)
        if self._adds_up("depots"):
            records["depots"] = list(dict.fromkeys(added_up(depots, ()).values()))
        lists = ListResolver(self.tables, records, self.findings)
        lists.resolve("depots", {depot: depot for depot in records.get("depots", [])})
        types = as_types(
            vehicles, self._adds_up("vehicles"), lists.naming("vehicles"), self.findings
        )
        lists.resolve("vehicles", types)
        if vehicles:
            records["vehicles"] = list(dict.fromkeys(types.values()))
        for rows in records.values():
            refuse_repeated_ids(rows, self.findings)
        return records

    def _adds_up(self, name: str) -> bool:
        return name in self.tables and bool(self.tables[name].part.add_up)

    def _read(self, name: str) -> list[TableRecord]:
        table, rows = self.tables[name], self.rows[name]
        ids = dict(zip(rows, self._ids(table, rows), strict=True))
        pick = self.calendar.client_rows if name == "clients" else self.calendar.other_rows
        rows = pick(table, rows) if rows else rows
        if len(rows) > MAX_PLAN_ROWS:
            cause = f"too many rows; the limit is {MAX_PLACES} places, in {MAX_PLAN_ROWS:,} rows"
            self.findings.faults.append(f"{table.sheet.label}: {cause}")
            return []
        records = read_records(table, rows, self.findings)
        unread = table.part.faulty | (set() if table.part.faulty.isdisjoint(COORDINATES) else SPOT)
        for record in records:
            record.faulty |= unread
            if "id" not in record.faulty:
                record.values.setdefault("id", ids[record.row])
        if name == "clients" and "place" in table.positions():
            self._require_places(records)
        return records

    def _require_places(self, orders: list[TableRecord]) -> None:
        """An order's own number must not pass for a place's. A mixed order names its place once."""
        named: dict[object, str] = {}
        for order in orders:
            label = order.values.get("id")
            if place := order.values.get("place") or named.get(label):
                order.values["place"] = named[label] = place
            elif "place" not in order.faulty and (self.has_matrix or SPOT.isdisjoint(order.values)):
                self.findings.faults.append(
                    f"{order.at('place')}: is empty; the order needs a place"
                )
                order.faulty |= SPOT | {"place"}

    def _ids(self, table: InputTable, rows: list[int]) -> list[str]:
        """Rows with no ids of their own are known by their place, or else are numbered."""
        labels = zip(labels_of(table, "id", rows), labels_of(table, "place", rows), strict=True)
        letter = table.name[0].upper()
        return [own or place or f"{letter}{n}" for n, (own, place) in enumerate(labels, 1)]

    def listing(self) -> Listing:
        """The places in the order of their rows: the depots first, unless they share a sheet."""
        host = self.tables.get("places", self.tables["clients"])
        keys = []
        for table in (self.tables["depots"], host):
            rows = self.rows[table.name]
            pairs = zip(rows, labels_of(table, "place", rows), self._ids(table, rows), strict=True)
            keys += [(row, table.sheet, key_of(place or own)) for row, place, own in pairs]
        if host.name == "places":
            listed = {key for _, sheet, key in keys if sheet is host.sheet}
            keys = [key for key in keys if key[1] is host.sheet or key[2] not in listed]
        if self.tables["depots"].sheet is host.sheet:
            keys.sort(key=lambda key: key[0])
        return {key: line for line, key in enumerate(dict.fromkeys(key[1:] for key in keys))}
