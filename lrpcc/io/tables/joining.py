"""Orders and depots that point into a table of places take from it what they leave empty."""

from lrpcc.io.tables.findings import Findings, rows_named
from lrpcc.io.tables.record_reader import read_records
from lrpcc.io.tables.records import TableRecord, labels_of
from lrpcc.io.tables.table import InputTable
from lrpcc.io.tables.vocabulary import FIELDS, PAIRS
from lrpcc.io.tables.words import key_of
from lrpcc.problem.errors import suggestion

SPOT = frozenset({"x", "y", "lat", "lon"})

_MOST_HINTS = 20  # each is a search through all the places


def join(
    records: list[TableRecord], places: InputTable, rows: list[int], findings: Findings
) -> None:
    """Only the rows of `places` that are pointed to are read."""
    exact: dict[str, list[int]] = {}
    loose: dict[str, list[int]] = {}
    for name in ("name", "id"):  # an id wins over a name
        for index, spelt in ((exact, str), (loose, key_of)):
            found: dict[str, list[int]] = {}
            for row, label in zip(rows, labels_of(places, name, rows), strict=True):
                found.setdefault(spelt(label), []).append(row)
            index.update(found)
    rows_by_record, misses = {}, 0
    for record in records:
        if "place" in record.faulty:
            continue
        name = "place" if "place" in record.values else "id"
        label = record.values.get(name, "")
        matches = (exact.get(label) or loose.get(key_of(label), [])) if label else []
        if matches and all(places.sheet.rows[n] == places.sheet.rows[matches[0]] for n in matches):
            rows_by_record[record] = matches[0]
        elif matches or _needs_place(record):
            misses += 1
            cause = f"is not in {places.sheet.label}"
            if matches:
                cause = f"is in {rows_named(matches)} of {places.sheet.label}"
            elif misses <= _MOST_HINTS:
                cause += suggestion(label, exact)
            findings.faults.append(f"{record.at(name)}: '{label:.60}' {cause}")
            record.faulty |= SPOT | {"place"}
    read = read_records(places, sorted(set(rows_by_record.values())), findings)
    by_row = {place.row: place for place in read}
    for record, row in rows_by_record.items():
        _fill(record, by_row[row])


def _needs_place(record: TableRecord) -> bool:
    """A row with a position of its own may do without, and so may a depot on a matrix."""
    is_placed = not SPOT.isdisjoint(record.values) or "id" in record.faulty
    return not is_placed and (record.table.name == "clients" or "place" in record.values)


def _fill(record: TableRecord, place: TableRecord) -> None:
    record.joined = place
    table = record.table.name
    renamed = dict(zip(PAIRS["places"]["window"], PAIRS[table]["window"], strict=True))
    taken = {"id", "place"} | (SPOT if SPOT & record.values.keys() else set())
    for name, value in place.values.items():
        ours = renamed.get(name, name)
        if name not in taken and ours in FIELDS[table] and ours not in record.values:
            record.values[ours] = value
            record.inherited.add(ours)
    record.faulty |= place.faulty - {"id"}
    if table == "clients" and place.values.get("id", "") not in ("", record.values.get("id")):
        record.values.setdefault("name", place.values["id"])
