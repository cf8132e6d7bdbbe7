"""From the rows of an edited list to a plan: what did the planner mean?

Every row repeats its truck's depot and vehicle. Where rows disagree, the one that was changed since
the export is the one that was meant.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby

from lrpcc.io.export.edited_stops import EditedStop
from lrpcc.io.export.row_checks import SKIPPED, RouteLabel, digest
from lrpcc.io.export.stop_order import ordered_routes
from lrpcc.io.tables.findings import Findings
from lrpcc.problem.plan import Plan, Route
from lrpcc.problem.wording import numbered


def plan_of(stops: Sequence[EditedStop], findings: Findings) -> Plan:
    stops = list(_with_routes(stops, findings))
    by_route = ordered_routes(stops, findings)
    shifts: dict[str, list[RouteLabel]] = {}
    for label in sorted(by_route, key=_rank):
        shifts.setdefault(label.shift, []).append(label)
    _note_new_numbers(list(shifts.values()), findings)
    has_reloads, routes = len(shifts) < len(by_route), []
    for truck, labels in enumerate(shifts.values(), 1):
        own = sorted(stop for label in labels for stop in by_route[label])
        depot, vehicle = (_agreed(column, own, findings) for column in ("depot", "vehicle"))
        for label in labels:
            clients = tuple(stop.client for stop in by_route[label])
            routes.append(Route(depot, vehicle, clients, truck if has_reloads else None))
    skipped = tuple(stop.client for stop in stops if stop.route.shift == SKIPPED)
    return Plan(tuple(routes), skipped=skipped)


def _rank(label: RouteLabel) -> tuple[float, float]:
    is_number = label.shift.isdecimal() and len(label.shift) < 10
    return int(label.shift) if is_number else math.inf, float(label.trip or 0)


def _with_routes(stops: Sequence[EditedStop], findings: Findings) -> Iterator[EditedStop]:
    """A row with no route belongs to the route around it, if there is no doubt which that is."""
    labels = {stop.route for stop in stops if stop.route.is_whole}
    runs = [list(run) for _, run in groupby(stops, key=lambda stop: stop.route.is_whole)]
    for index, run in enumerate(runs):
        if run[0].route.is_whole:
            yield from run
            continue
        around = {runs[index - 1][-1].route} if index else set()
        around |= {following[0].route for following in runs[index + 1 : index + 2]}
        for given, group in groupby(run, key=lambda stop: stop.route):
            alike = list(group)
            rows = numbered("row", [stop.row for stop in alike])
            column = "trip" if given.shift else given.noun
            if len(fitting := _completions(given, around, labels)) == 1:
                route = fitting.pop()
                findings.notes.append(f"{rows}: no {column} is given; taken as {route}")
                yield from (stop._replace(route=route) for stop in alike)
            else:
                findings.faults.append(
                    f"{rows}, column {column}: is empty; say which {column} the stop is on"
                )


def _completions(
    given: RouteLabel, around: set[RouteLabel], labels: set[RouteLabel]
) -> set[RouteLabel]:
    """The routes that a label with an empty cell may stand for."""
    if not given.shift:
        trucks = (label._replace(trip=given.trip) for label in around if label.shift != SKIPPED)
        return set(trucks) if given.trip else set(around)
    for candidates in (around, labels):
        if trips := {label for label in candidates if label.shift == given.shift}:
            return trips
    return {given._replace(trip="1")}


def _note_new_numbers(shifts: list[list[RouteLabel]], findings: Findings) -> None:
    olds = (labels[0].shift for labels in shifts)
    if changes := [f"{old} is now {new}" for new, old in enumerate(olds, 1) if old != str(new)]:
        findings.notes.append(
            f"{shifts[0][0].noun}s are numbered from 1 again: {', '.join(changes)}"
        )


def _agreed(column: str, stops: Sequence[EditedStop], findings: Findings) -> str:
    """The truck's depot or vehicle: one typed in since the export, or else the one it had."""
    label = stops[0].route
    given = [stop for stop in stops if getattr(stop, column)]
    typed = [
        stop
        for stop in given
        if not stop.origin or getattr(stop.origin, column) != digest(getattr(stop, column), 4)
    ]
    stayed = [stop for stop in given if stop.origin and stop.origin.route.shift == label.shift]
    # Typing the truck's old value into a newcomer's row is no vote against a change elsewhere.
    former = {getattr(stop.origin, column) for stop in stayed}
    changed = [stop for stop in typed if digest(getattr(stop, column), 4) not in former]
    deciding = changed or stayed or typed or given
    rows = {getattr(stop, column): stop.row for stop in reversed(deciding)}
    truck = f"{label.noun} {label.shift}"
    if len(rows) != 1:
        found = ", ".join(f"'{value}' in row {row}" for value, row in reversed(rows.items()))
        findings.faults.append(f"{truck} needs one {column}; found {found or 'none'}")
        return ""
    [(value, row)] = rows.items()
    if others := [stop.row for stop in given if getattr(stop, column) != value]:
        findings.notes.append(
            f"{truck}: the {column} is '{value}', as in row {row}, "
            f"for {numbered('row', others)} too"
        )
    return value
