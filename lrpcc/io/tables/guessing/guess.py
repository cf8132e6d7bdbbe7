"""The steps from what the user has stated to a complete mapping, in their order."""

from collections.abc import Mapping
from copy import deepcopy
from pathlib import Path

from lrpcc.io.tables.findings import Findings
from lrpcc.io.tables.gathering import FLAGS, TableFiles
from lrpcc.io.tables.guessing import (
    access,
    dates,
    depot_rows,
    depots,
    fleet,
    keys,
    layouts,
    leftovers,
    loads,
    required,
    windows,
)
from lrpcc.io.tables.guessing.columns import ColumnGuess
from lrpcc.io.tables.guessing.flags import ColumnFlags
from lrpcc.io.tables.guessing.parts import choose_claimed, choose_stated
from lrpcc.io.tables.guessing.pool import SheetPool
from lrpcc.io.tables.headers import MAX_COLUMNS
from lrpcc.io.tables.mapping import FieldSource, Part, TableMapping
from lrpcc.io.tables.naming import Rank
from lrpcc.io.tables.sheet import Sheet
from lrpcc.io.tables.table import InputTable
from lrpcc.io.tables.vocabulary import COORDINATES, FIELDS, MATRIX_FIELDS, RECORD_TABLES
from lrpcc.io.tables.words import tidy


class Guess:
    """`mapping` is the complete one, and `sheets` are its parts' sheets."""

    def __init__(
        self,
        files: TableFiles,
        stated: TableMapping,
        columns: Mapping[str, str],
        is_day_asked: bool,
        findings: Findings,
    ) -> None:
        self.mapping, self.findings = deepcopy(stated), findings
        self.flags = ColumnFlags(columns)
        self.pool = SheetPool(files, self.mapping, self.flags.headers(only_weights=True), findings)
        self.sheets: dict[str, Sheet] = {}
        self.tables: dict[str, ColumnGuess] = {}
        self._choose_sheets()
        hosts = [self.sheets.get(name) for name in ("clients", "places")]
        for name in RECORD_TABLES:
            if name in self.sheets and not (name == "depots" and self.sheets[name] in hosts):
                self._match_columns(name)
        self._join_places()
        for name in filter(self.sheets.__contains__, MATRIX_FIELDS):
            sheet, part = self.sheets[name], self.mapping.part(name)
            if listed := layouts.guess_layout(sheet, name, part, findings):
                self.tables[name] = listed
        self._find_depots()
        self._add_constant_table("vehicles", "payload_kg")
        for name in filter(self.sheets.__contains__, MATRIX_FIELDS):
            self._match_matrix(name)
        self._finish_tables(is_day_asked)
        self._report()

    def _choose_sheets(self) -> None:
        choose_stated(self.pool)
        choose_claimed(self.pool)
        self.pool.require("clients")
        for name, candidate in self.pool.chosen.items():
            for change in self.pool.changes_for(name, candidate):
                self.mapping.change(change)
            sheet = self.sheets[name] = candidate.sheet
            if sheet.remark:
                self.findings.warnings.append(f"{sheet.label}: {sheet.remark}")
            if sheet.hidden:
                self.findings.warnings.append(f"{sheet.label}: is hidden, but gives the {name}")

    def _start(self, name: str) -> ColumnGuess:
        sheet = self.sheets[name]
        table = InputTable(sheet, name, self.mapping.part(name), self.flags.headers())
        if any(map(tidy, sheet.rows[max(table.header.row, 0)][MAX_COLUMNS:])):
            cause = f"more columns than the limit of {MAX_COLUMNS}"
            self.findings.faults.append(f"{sheet.label}: {cause}")
            raise self.findings.error()
        self.flags.apply(table)
        self.tables[name] = ColumnGuess(table, self.findings)
        return self.tables[name]

    def _match_columns(self, name: str) -> None:
        """Surer evidence comes first, as each step sees only the columns that are still free."""
        guess = self._start(name)
        guess.match_names([Rank.OURS])
        dates.match_day(guess)
        windows.match_repeated_header(guess)
        windows.match_second_times(guess)
        windows.match_shift(guess)
        loads.match_cargo_flag(guess)
        guess.match_destination()
        guess.match_names([Rank.KNOWN, Rank.NOUN, Rank.VAGUE, Rank.LOOSE])
        windows.match_pair(guess)
        loads.match_unit_of_volume(guess)
        loads.match_unit_column(guess)
        loads.match_weight_by_unit(guess)
        loads.match_cargo_cells(guess)
        keys.match_id(guess)

    def _join_places(self) -> None:
        clients, places = self.tables.get("clients"), self.tables.get("places")
        if not (clients and places):
            return
        is_stated = "places" in self.pool.files.named or "id" in places.stated
        if keys.match_join(clients, places) or (is_stated and clients.has("id", "place")):
            if own := self.tables.get("depots"):
                keys.match_join(own, places, may_rekey=False)
            return
        is_needed = not clients.has(*COORDINATES) and "distance_km" not in self.sheets
        (self.findings.faults if is_needed else self.findings.warnings).append(
            f"{places.table.sheet.label}: no column of the clients points to its rows; if one "
            "does, use --column clients.place=HEADER --column places.id=HEADER"
        )
        for held in (self.tables, self.sheets, self.mapping.parts):
            del held["places"]

    def _find_depots(self) -> None:
        hosts = [self.tables[name] for name in ("clients", "places") if name in self.tables]
        if "depots" in self.tables:
            depot_rows.skip_client_rows(self.tables["depots"])
            if "clients" in self.tables:
                depot_rows.skip_depot_rows(self.tables["clients"])
            return
        if self._add_constant_table("depots", "id", "lat", "x") or "depots" in self.pool.faulty:
            return
        hosts = [host for host in hosts if self.sheets.get("depots") in (None, host.table.sheet)]
        part = self.mapping.part("depots")
        if host := depots.find_host(hosts, part, self.tables.get("clients")):
            self.sheets["depots"] = host.table.sheet
            self.pool.chosen["depots"] = self.pool.chosen[host.name]
            depots.match_shared(self._start("depots"), host)
            keys.match_id(self.tables["depots"])
        elif hosts and not self._take_depot_of_matrix(hosts[-1]):
            self.sheets.pop("depots", None)
            self.pool.chosen.pop("depots", None)
            advice = ". Mark its row with the word depot, give --depots FILE, or run `lrpcc import`"
            self.pool.require("depots", advice)
            depot_rows.ask_for_depot(hosts[-1])

    def _take_depot_of_matrix(self, host: ColumnGuess) -> bool:
        """A depot may appear nowhere but as the one line of the distances that is no client's."""
        name = "distance_km"
        if name not in self.sheets or "depots" in self.sheets:
            return False
        sheet, part = self.sheets[name], self.mapping.part(name)
        keys.match_matrix_key(
            host, layouts.matrix_labels(sheet, name, part, keys.possible_keys([host]))
        )
        if (label := layouts.spare_label(sheet, name, part, set(keys.own_keys(host)))) is None:
            return False
        self.findings.warnings.append(
            f"{sheet.label}: '{label}' is taken as the depot, as it is no client and no table "
            "gives one; if that is wrong, use --depots FILE"
        )
        self.mapping.part("depots").fields["id"] = FieldSource(value=label)
        return self._add_constant_table("depots", "id")

    def _add_constant_table(self, name: str, *needed: str) -> bool:
        """A mapping may give one depot, or one type of vehicle, by constants alone."""
        part = self.mapping.parts.get(name, Part())
        constants = {field for field, column in part.fields.items() if column.value != ""}
        if name in self.sheets or part.only or constants.isdisjoint(needed):
            return False
        part.header_row, part.ignore = 0, ["column A"]
        self.sheets[name] = Sheet(name, self.mapping.path or Path("the mapping"), [[name]], ",")
        self.tables[name] = ColumnGuess(InputTable(self.sheets[name], name, part), self.findings)
        return True

    def _match_matrix(self, name: str) -> None:
        sheet, part = self.sheets[name], self.mapping.part(name)
        host = "places" if "places" in self.tables else "clients"
        pointing = [self.tables[table] for table in ("depots", host) if table in self.tables]
        labels = layouts.matrix_labels(sheet, name, part, keys.possible_keys(pointing))
        for guess in pointing:
            keys.match_matrix_key(guess, labels)
        layouts.guess_order(sheet, name, part, keys.listed_keys(pointing), self.findings)

    def _finish_tables(self, is_day_asked: bool) -> None:
        tables = {name: self.tables[name] for name in RECORD_TABLES if name in self.tables}
        if clients := tables.get("clients"):
            dates.match_other_date(clients, is_day_asked)
            keys.match_repeats(clients, "places" in tables)
        access.match_lists(tables)
        loads.doubt_volumes(list(tables.values()))
        self.mapping.dates = self.mapping.dates or dates.order_of_dates(tables.values())
        for name, guess in tables.items():
            if name in ("clients", "vehicles"):
                required.require_weights(guess)
            if name == "vehicles":
                fleet.match_compartments(guess)
                fleet.doubt_payload(guess)
                fleet.doubt_cost_of_trips(guess)
                fleet.match_availability(guess)
                fleet.match_count(guess)
            elif self._needs_coordinates(guess):
                required.require_coordinates(guess)
            if "cargo" in guess.taken:
                loads.translate_cargo(guess, tables.get("depots"))
            keys.number_rows(guess)
        if clients and not self.mapping.gives_cargo():
            loads.ask_for_cargo(clients)
        elif clients:
            loads.doubt_constant_cargo(clients)

    def _needs_coordinates(self, guess: ColumnGuess) -> bool:
        """Those that a table of places, or the clients' sheet, should give are asked of that."""
        if "distance_km" in self.sheets or self.pool.faulty & {"distance_km", "places"}:
            return False
        if "places" in self.tables:
            return guess.name == "places" and not self.tables.get("clients", guess).has(
                *COORDINATES
            )
        return guess.name == "clients" or guess.table.sheet is not self.sheets.get("clients")

    def _report(self) -> None:
        for guess in [self.tables[name] for name in FIELDS if name in self.tables]:
            sheet = guess.table.sheet
            leftovers.report(
                guess, [one for one in self.tables.values() if one.table.sheet is sheet]
            )
        self.findings.faults += self.flags.faults()
        for name, part in self.mapping.parts.items():
            is_needless = name in self.sheets or name == "settings" or part == Part()
            if not is_needless and not self.findings.faults:
                self.findings.faults.append(
                    f"{self.mapping.path}: [{name}]: there is no table of {name}; name its file "
                    f"or its sheet there, or give it with {FLAGS[name]} FILE"
                )
        self.pool.report_ignored()
