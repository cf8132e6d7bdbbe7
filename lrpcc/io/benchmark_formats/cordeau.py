"""Cordeau's text file: one or several depots, with or without time windows."""

from lrpcc.io.benchmark_formats.classical import UNROUNDED, Fields, classical_instance, euclidean
from lrpcc.io.benchmark_formats.lines import Line, counts_of_numbers
from lrpcc.io.tables.findings import Findings
from lrpcc.problem.constants import MAX_NUMBER
from lrpcc.problem.instance import Instance

# By the first number of the file.
_PROBLEMS = ("VRP", "PVRP", "MDVRP", "SDVRP", "VRPTW", "PVRPTW", "MDVRPTW", "SDVRPTW")
_UNMODELLED = {"P": "plans over several days", "S": "vehicle types allowed at each client"}
_COLUMNS = ("number", "x", "y", "service time", "demand")


def is_cordeau(lines: list[Line]) -> bool:
    return counts_of_numbers(lines[:2]) == [4, 2]


def read_cordeau(lines: list[Line], findings: Findings) -> Instance:
    kind, trucks, client_count, depot_count = lines[0].words()
    problem = _PROBLEMS[kind.whole("the type of problem", least=0, most=len(_PROBLEMS) - 1)]
    if lacking := _UNMODELLED.get(problem[0]):
        raise kind.error(f"a {problem} file in Cordeau's layout; lrpcc has no {lacking}")
    each = trucks.whole("the number of vehicles", most=int(MAX_NUMBER))
    n, t = client_count.whole("the number of clients"), depot_count.whole("the number of depots")
    several = problem.startswith("MD")
    limits, rows = lines[1 : 1 + t], lines[1 + t :]
    if len(rows) != (expected := n + (t if several else 1)):
        raise lines[-1].error(f"Cordeau's layout needs {expected} places here; found {len(rows)}")
    depot_rows, client_rows = (rows[n:], rows[:n]) if several else (rows[:1], rows[1:])
    timed = problem.endswith("TW")
    depots = [_place(row, ("opens_min", "closes_min") * timed) for row in depot_rows]
    clients = [_client(row, ("earliest_min", "latest_min") * timed) for row in client_rows]
    vehicle = {**_vehicle(limits), "count": each * len(depots)}
    if len(depots) > 1 and each < n:
        findings.warnings.append(
            f"{kind.path}: the file bases {each} vehicles at each depot, but lrpcc limits only "
            f"their total, {vehicle['count']}; a plan may cost less than the published value"
        )
    lengths = euclidean(depots + clients, UNROUNDED, kind.path, findings)
    return classical_instance(kind.path, depots, clients, vehicle, lengths)


def _vehicle(limits: list[Line]) -> Fields:
    first, *others = (line.numbers("longest duration", "capacity") for line in limits)
    for line, other in zip(limits[1:], others, strict=True):
        if other != first:
            raise line.error(
                "a file in Cordeau's layout whose depots differ in their vehicles; "
                "lrpcc has no vehicles that are based at a depot"
            )
    return {"payload_kg": first[1], "max_duration_min": first[0] or None}


def _place(row: Line, window: tuple[str, ...]) -> Fields:
    """After the demand come the visits of the periodic problems, and then any window."""
    words = row.words()
    if len(words) < len(_COLUMNS) + len(window):
        raise row.error(f"expected {', '.join((*_COLUMNS, *window))}; found {len(words)} numbers")
    number = words[0].whole("the place's number", least=0, most=int(MAX_NUMBER))
    given = zip(("x", "y", *window), words[1:3] + words[-2:], strict=False)
    return {"id": str(number), **{field: word.number(field) for field, word in given}}


def _client(row: Line, window: tuple[str, ...]) -> Fields:
    place, words = _place(row, window), row.words()
    service, demand = words[3].number("service time"), words[4].number("demand")
    return {**place, "service_min": service, "delivery_kg": demand}
