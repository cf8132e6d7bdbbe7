"""From the rows of an edited list to routes: what did the planner mean?

Rows and stop numbers both give an order, and every row repeats its route's depot and vehicle. Where
they disagree, the one that was changed since the export is the one that was meant.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import accumulate, groupby, pairwise

from lrpcc.io.export.entries import Entry, Remarks, rows_named
from lrpcc.io.export.marks import digest
from lrpcc.problem.plan import Route


def routes_of(entries: Sequence[Entry], remarks: Remarks) -> tuple[Route, ...]:
    entries = list(_with_routes(entries, remarks))
    by_route: dict[str, list[Entry]] = {}
    for entry in entries:
        by_route.setdefault(entry.route, []).append(entry)
    labels = sorted(by_route, key=lambda label: int(label) if _is_number(label) else 10**9)
    _note_new_numbers(labels, remarks)
    scattered, displaced = _scattered_routes(entries, remarks), _displaced_rows(entries)
    routes = []
    for label in labels:
        stops = by_route[label]
        moved = label not in scattered and _were_moved(stops, displaced)
        clients = tuple(entry.client for entry in _in_order(stops, moved, remarks))
        routes.append(
            Route(_agreed("depot", stops, remarks), _agreed("vehicle", stops, remarks), clients)
        )
    return tuple(routes)


def _is_number(label: str) -> bool:
    return label.isdecimal() and len(label) < 10


def _with_routes(entries: Sequence[Entry], remarks: Remarks) -> Iterator[Entry]:
    """A row with no route belongs to the route around it, if there is no doubt which that is."""
    runs = [list(run) for _, run in groupby(entries, key=lambda entry: bool(entry.route))]
    for index, run in enumerate(runs):
        if run[0].route:
            yield from run
            continue
        around = {runs[index - 1][-1].route} if index else set()
        around |= {following[0].route for following in runs[index + 1 : index + 2]}
        rows = rows_named([entry.row for entry in run])
        if len(around) == 1:
            route = around.pop()
            remarks.notes.append(f"{rows}: no route is given; taken as route {route}")
            yield from (entry._replace(route=route) for entry in run)
        else:
            remarks.faults.append(f"{rows}, column route: is empty; say which route the stop is on")


def _note_new_numbers(labels: list[str], remarks: Remarks) -> None:
    changes = [f"{old} is now {new}" for new, old in enumerate(labels, 1) if old != str(new)]
    if changes:
        remarks.notes.append(f"routes are numbered from 1 again: {', '.join(changes)}")


def _is_at_home(entry: Entry) -> bool:
    """Whether the stop is still on the route that it was exported on."""
    return entry.origin is not None and str(entry.origin.route) == entry.route


def _scattered_routes(entries: Sequence[Entry], remarks: Remarks) -> set[str]:
    """Routes whose rows lie apart, as after a sort: where those rows stand then says nothing."""
    at_home = filter(_is_at_home, entries)
    blocks = [label for label, _ in groupby(entry.route for entry in at_home)]
    counts = Counter(blocks)
    scattered = [label for label, count in counts.items() if count > 1]
    if scattered:
        remarks.warnings.append(
            f"the rows of route {', '.join(scattered)} are mixed with others, so the columns route "
            "and stop decide, not where a row stands; to move a stop to another route, change its "
            "route cell"
        )
    # One stray row splits a route or two. More than that is a sort, which stirred every route.
    return set(counts) if len(blocks) > len(counts) + 2 else set(scattered)


def _displaced_rows(entries: Sequence[Entry]) -> set[int]:
    """Rows that have changed sides with any other since the export."""
    rows = [entry.row for entry in entries if entry.origin]
    places = [(entry.origin.route, entry.origin.stop) for entry in entries if entry.origin]
    highest_so_far = accumulate(places, max)
    lowest_from_here = reversed(list(accumulate(reversed(places), min)))
    return {
        row
        for row, highest, lowest in zip(rows, highest_so_far, lowest_from_here, strict=True)
        if highest != lowest
    }


def _were_moved(stops: Sequence[Entry], displaced: set[int]) -> bool:
    at_home = [entry.origin.stop for entry in stops if entry.origin and _is_at_home(entry)]
    arrived = any(entry.row in displaced for entry in stops if not _is_at_home(entry))
    return arrived or at_home != sorted(at_home)


def _in_order(stops: list[Entry], moved: bool, remarks: Remarks) -> list[Entry]:
    numbers = [entry.stop for entry in stops if entry.stop is not None]
    if all(first < second for first, second in pairwise(numbers)):
        return stops
    route, rows = stops[0].route, rows_named([entry.row for entry in stops])
    renumbered = any(
        entry.origin and entry.stop not in (None, entry.origin.stop) for entry in stops
    )
    ascending = numbers == sorted(numbers)
    if moved and (ascending or not renumbered):
        remarks.notes.append(f"route {route}: rows were moved, so the stops follow the rows")
        return stops
    if moved:
        remarks.faults.append(
            f"route {route} ({rows}): rows were moved and stop numbers changed, and the two orders "
            "differ; make them agree, or empty the route's stop cells to go by the rows"
        )
        return stops
    if ascending and not renumbered and _ties_are_additions(stops):
        return stops
    return _by_number(stops, remarks)


def _ties_are_additions(stops: Sequence[Entry]) -> bool:
    """An added row takes the number of a neighbour: where it was put says which comes first."""
    numbers = [entry.stop for entry in stops if entry.origin and entry.stop is not None]
    clients = {entry.client for entry in stops if entry.origin and entry.stop is not None}
    return len(set(numbers)) == len(clients)


def _by_number(stops: list[Entry], remarks: Remarks) -> list[Entry]:
    route = stops[0].route
    rows_at: dict[float | None, list[int]] = {}
    for entry in stops:
        rows_at.setdefault(entry.stop, []).append(entry.row)
    for number, rows in rows_at.items():
        if number is None:
            remarks.faults.append(
                f"{rows_named(rows)}, column stop: is empty, but route {route} goes by its numbers"
            )
        elif len(rows) > 1:
            remarks.faults.append(
                f"{rows_named(rows)}, column stop: route {route} has more than one stop "
                f"{number:g}; write {number - 0.5:g} to come before it, or {number + 0.5:g} after"
            )
    remarks.notes.append(f"route {route}: the stops follow their numbers, not the rows")
    return sorted(stops, key=lambda entry: entry.stop or 0)


def _agreed(column: str, stops: Sequence[Entry], remarks: Remarks) -> str:
    """The route's depot or vehicle: one typed in since the export, or else the one it had."""
    given = [entry for entry in stops if getattr(entry, column)]
    typed = [
        entry
        for entry in given
        if not entry.origin or getattr(entry.origin, column) != digest(getattr(entry, column), 4)
    ]
    at_home = [entry for entry in given if _is_at_home(entry)]
    # Typing the route's old value into a newcomer's row is no vote against a change elsewhere.
    former = {getattr(entry.origin, column) for entry in at_home}
    changed = [entry for entry in typed if digest(getattr(entry, column), 4) not in former]
    deciding = changed or at_home or typed or given
    rows = {getattr(entry, column): entry.row for entry in reversed(deciding)}
    route = stops[0].route
    if len(rows) != 1:
        found = ", ".join(f"'{value}' in row {row}" for value, row in reversed(rows.items()))
        remarks.faults.append(f"route {route} needs one {column}; found {found or 'none'}")
        return ""
    [(value, row)] = rows.items()
    if others := [entry.row for entry in given if getattr(entry, column) != value]:
        remarks.notes.append(
            f"route {route}: the {column} is '{value}', as in row {row}, "
            f"for {rows_named(others)} too"
        )
    return value
