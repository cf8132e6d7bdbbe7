"""The location-routing file of Akca, Berger and Ralphs."""

from lrpcc.io.benchmark_formats.classical import (
    NEAREST_WHOLE,
    ROUNDED_UP,
    UNROUNDED,
    Fields,
    classical_instance,
    euclidean,
)
from lrpcc.io.benchmark_formats.lines import TextLine, counts_of_numbers
from lrpcc.io.tables.findings import Findings
from lrpcc.problem.constants import MAX_NUMBER
from lrpcc.problem.instance import Instance

_ROUNDING_BY_FLAG = (UNROUNDED, ROUNDED_UP, NEAREST_WHOLE)


def is_akca(lines: list[TextLine]) -> bool:
    return counts_of_numbers(lines[:2]) == [5, 3]


def read_akca(lines: list[TextLine], findings: Findings) -> Instance:
    top, rows = lines[0], lines[2:]
    *_, payload, route_cost, load_cost = top.numbers(
        "clients", "depots", "vehicle capacity", "cost of a route", "cost of a unit carried"
    )
    if load_cost:
        raise top.error("a file in Akca's layout with a cost for each unit carried; lrpcc has none")
    n, m = top.words()[0].whole("clients"), top.words()[1].whole("depots")
    if len(rows) != n + m:
        raise lines[-1].error(f"Akca's layout needs {n + m} places here; found {len(rows)}")
    clients = [_place(row, "C", "x", "y", "delivery_kg") for row in rows[:n]]
    depots = [_place(row, "D", "x", "y", "fee", "capacity_kg", "vehicles") for row in rows[n:]]
    for depot in depots:
        del depot["vehicles"]
    findings.notes.append(
        f"{top.path}: a depot's number of vehicles is no limit, as the set's description says"
    )
    flag = lines[1].words()[2].whole("the rounding flag", least=0, most=2)
    lengths = euclidean(depots + clients, _ROUNDING_BY_FLAG[flag], top.path, findings)
    vehicle = {"payload_kg": payload, "fixed_cost": route_cost}
    return classical_instance(top.path, depots, clients, [vehicle], lengths)


def _place(row: TextLine, prefix: str, *fields: str) -> Fields:
    values = row.numbers("number", *fields)[1:]
    number = row.words()[0].whole("the place's number", least=0, most=int(MAX_NUMBER))
    return {"id": f"{prefix}{number}", **dict(zip(fields, values, strict=True))}
