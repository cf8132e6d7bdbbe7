"""Rows with one id: added up, kept apart under ids of their own, or refused."""

from collections.abc import Callable, Collection, Hashable, Mapping

from lrpcc.io.tables.findings import Findings, rows_named
from lrpcc.io.tables.records import TableRecord
from lrpcc.problem.wording import listed

_MAY_DIFFER = ("service_min", "name", "alias")
_MOST_COMPARED = 100


def added_up(
    records: list[TableRecord],
    summed: Collection[str],
    sort_of: Callable[[TableRecord], Hashable] = lambda _: None,
) -> dict[TableRecord, TableRecord]:
    """For each row, the first with its id and sort that it agrees with, which gets the sums."""
    firsts: dict[Hashable, list[TableRecord]] = {}
    merged = {}
    for record in records:
        peers = firsts.setdefault((record.values.get("id", record.row), sort_of(record)), [])
        alike = (peer for peer in peers[:_MOST_COMPARED] if _agree(peer, record, summed))
        first = merged[record] = next(alike, record)
        if first is record:
            peers.append(record)
        else:
            _add(first.values, record.values, summed)
    return merged


def _agree(one: TableRecord, other: TableRecord, summed: Collection[str]) -> bool:
    shared = (one.values.keys() & other.values.keys()) - {*summed, *_MAY_DIFFER}
    return all(one.values[name] == other.values[name] for name in shared)


def _add(total: dict[str, float], row: dict[str, float], summed: Collection[str]) -> None:
    """An empty cell takes the other row's value; but if one order must be served, the sum must."""
    is_optional = "skip_cost" in total and "skip_cost" in row
    for name, value in row.items():
        if name in summed:
            total[name] = total.get(name, 0) + value
        elif name == "service_min":
            total[name] = max(total.get(name, 0), value)
        else:
            total.setdefault(name, value)
    if not is_optional:
        total.pop("skip_cost", None)


def as_types(
    trucks: list[TableRecord],
    add_up: bool,
    naming: Mapping[TableRecord, set[str]],
    findings: Findings,
) -> dict[TableRecord, TableRecord]:
    """For each row, its type. `naming` has the clients' lists that name each row.

    Trucks of one id stay apart if they differ in anything, or if a client takes only some of them.
    """
    for truck in trucks:
        _sum_compartments(truck, findings)
    types = {truck: truck for truck in trucks}
    if add_up:
        types = added_up(
            trucks, ["count"], lambda row: (_bases(row), frozenset(naming.get(row, ())))
        )
    for label, group in by_id(list(dict.fromkeys(types.values()))).items():
        bases = ["+".join(_bases(truck)) or "any" for truck in group]
        are_based_apart = len(set(bases)) == len(group)
        if len(group) > 1 and (add_up or are_based_apart):
            for number, (truck, base) in enumerate(zip(group, bases, strict=True), 1):
                truck.values["id"] = f"{label}/{base if are_based_apart else number}"
            named = [f"'{one.values['id']}' ({rows_named([one.row])})" for one in group]
            findings.notes.append(f"vehicles: rows of '{label}' differ, and are {listed(named)}")
    return types


def _bases(truck: TableRecord) -> tuple[str, ...]:
    return tuple(truck.values.get("depots", ()))


def _sum_compartments(truck: TableRecord, findings: Findings) -> None:
    rooms = [kg for name, kg in truck.values.items() if name.startswith("compartment_kg.")]
    if rooms and "payload_kg" not in {*truck.values, *truck.faulty}:
        truck.values["payload_kg"] = sum(rooms)
        findings.notes.append("vehicles: where no payload is given, it is the compartments' sum")


def by_id(records: list[TableRecord]) -> dict[str, list[TableRecord]]:
    groups: dict[str, list[TableRecord]] = {}
    for record in records:
        if "id" in record.values:
            groups.setdefault(record.values["id"], []).append(record)
    return groups


def refuse_repeated_ids(records: list[TableRecord], findings: Findings) -> None:
    for first, *others in by_id(records).values():
        for record in others:
            refuse_id(record, f"repeats the id in row {first.row + 1}", findings)


def refuse_id(record: TableRecord, cause: str, findings: Findings) -> None:
    if "id" not in record.faulty:
        findings.faults.append(f"{record.at('id')}: {cause}")
    record.faulty.add("id")
