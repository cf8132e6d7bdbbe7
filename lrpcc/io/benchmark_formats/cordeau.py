"""Cordeau's text file: several depots or vehicle types, with or without time windows."""

from lrpcc.io.benchmark_formats.classical import UNROUNDED, Fields, classical_instance, euclidean
from lrpcc.io.benchmark_formats.lines import TextLine, counts_of_numbers
from lrpcc.io.tables.findings import Findings
from lrpcc.problem.constants import MAX_NUMBER
from lrpcc.problem.instance import Instance

# By the first number of the file.
_PROBLEMS = ("VRP", "PVRP", "MDVRP", "SDVRP", "VRPTW", "PVRPTW", "MDVRPTW", "SDVRPTW")
_COLUMNS = ("number", "x", "y", "service time", "demand")


def is_cordeau(lines: list[TextLine]) -> bool:
    return counts_of_numbers(lines[:2]) == [4, 2]


def read_cordeau(lines: list[TextLine], findings: Findings) -> Instance:
    kind, trucks, client_count, depot_count = lines[0].words()
    problem = _PROBLEMS[kind.whole("the type of problem", least=0, most=len(_PROBLEMS) - 1)]
    if problem.startswith("P"):
        raise kind.error(f"a {problem} file in Cordeau's layout; lrpcc plans one day")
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
    fleet = [_vehicle(line, each) for line in limits]
    if several:
        _restrict(clients, client_rows, "depots", depots, timed)
        fleet = _based(fleet, depots, n)
    elif problem.startswith("SD"):
        fleet = [{"id": f"V{number}", **vehicle} for number, vehicle in enumerate(fleet, 1)]
        _restrict(clients, client_rows, "vehicles", fleet, timed)
    elif any(vehicle != fleet[0] for vehicle in fleet):
        raise limits[-1].error(f"a {problem} file has one kind of vehicle, but these lines differ")
    else:
        fleet = fleet[:1]
    if restricted := sum("depots" in client or "vehicles" in client for client in clients):
        findings.notes.append(
            f"{kind.path}: the codes of {restricted} of the {n} clients allow only some "
            f"{'depots' if several else 'vehicle types'}; a code's highest bit is the first"
        )
    lengths = euclidean(depots + clients, UNROUNDED, kind.path, findings)
    return classical_instance(kind.path, depots, clients, fleet, lengths)


def _vehicle(line: TextLine, count: int) -> Fields:
    duration, payload = line.numbers("longest duration", "capacity")
    return {"payload_kg": payload, "max_duration_min": duration or None, "count": count}


def _based(fleet: list[Fields], depots: list[Fields], clients: int) -> list[Fields]:
    """A type for each depot; but one for all if they are equal, and no depot can run out."""
    first = fleet[0]
    if len(fleet) == 1 or (first["count"] >= clients and all(other == first for other in fleet)):
        return [{**first, "count": first["count"] * len(fleet)}]
    return [
        {"id": f"V{depot['id']}", "depots": [depot["id"]], **vehicle}
        for vehicle, depot in zip(fleet, depots, strict=True)
    ]


def _restrict(
    clients: list[Fields], rows: list[TextLine], field: str, options: list[Fields], timed: bool
) -> None:
    """After its visits, a row counts and lists codes: one bit for each depot or type allowed."""
    ids = {1 << bit: option["id"] for bit, option in enumerate(reversed(options))}
    for client, row in zip(clients, rows, strict=True):
        words = row.words()
        if not (listing := words[len(_COLUMNS) + 1 : len(words) - 2 * timed]):
            continue
        count, *codes = listing
        if (listed := count.whole("the number of codes", least=0)) > len(codes):
            raise row.error(f"expected {listed} codes of {field}; found {len(codes)}")
        allowed = set()
        for code in codes[:listed]:
            if not code.text.isdecimal() or (bit := int(code.text[:1000])) not in ids:
                raise code.error(f"{code.text!r:.40} is the code of none of the {len(ids)} {field}")
            allowed.add(ids[bit])
        if 0 < len(allowed) < len(ids):
            client[field] = sorted(allowed)


def _place(row: TextLine, window: tuple[str, ...]) -> Fields:
    """After the demand come the visits of the periodic problems, and then any window."""
    words = row.words()
    if len(words) < len(_COLUMNS) + len(window):
        raise row.error(f"expected {', '.join((*_COLUMNS, *window))}; found {len(words)} numbers")
    number = words[0].whole("the place's number", least=0, most=int(MAX_NUMBER))
    given = zip(("x", "y", *window), words[1:3] + words[-2:], strict=False)
    return {"id": str(number), **{field: word.number(field) for field, word in given}}


def _client(row: TextLine, window: tuple[str, ...]) -> Fields:
    place, words = _place(row, window), row.words()
    service, demand = words[3].number("service time"), words[4].number("demand")
    return {**place, "service_min": service, "delivery_kg": demand}
