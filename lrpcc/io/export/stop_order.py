"""The order of each route in an edited list.

Rows and stop numbers both give one. Where they disagree, the one that was changed since the export
is the one that was meant.
"""

from collections import Counter
from collections.abc import Sequence
from itertools import accumulate, groupby, pairwise

from lrpcc.io.export.edited_stops import EditedStop
from lrpcc.io.export.row_checks import SKIPPED, RouteLabel
from lrpcc.io.tables.findings import Findings
from lrpcc.problem.wording import numbered


def ordered_routes(
    stops: Sequence[EditedStop], findings: Findings
) -> dict[RouteLabel, list[EditedStop]]:
    served = [stop for stop in stops if stop.route.shift != SKIPPED]
    by_route: dict[RouteLabel, list[EditedStop]] = {}
    for stop in served:
        by_route.setdefault(stop.route, []).append(stop)
    scattered, displaced = _scattered_routes(served, findings), _displaced_rows(stops)
    if not scattered:
        _warn_of_skipped_among_routes(stops, findings)
    return {
        label: _in_order(own, label not in scattered and _were_moved(own, displaced), findings)
        for label, own in by_route.items()
    }


def _has_stayed(stop: EditedStop) -> bool:
    """Whether the stop is still on the route that it was exported on."""
    return stop.origin is not None and stop.origin.route == stop.route


def _scattered_routes(stops: Sequence[EditedStop], findings: Findings) -> set[RouteLabel]:
    """Routes whose rows lie apart, as after a sort: where those rows stand then says nothing."""
    blocks = [label for label, _ in groupby(stop.route for stop in filter(_has_stayed, stops))]
    counts = Counter(blocks)
    scattered = [label for label, count in counts.items() if count > 1]
    if scattered:
        cells = "route cell" if scattered[0].trip is None else "truck and trip cells"
        findings.warnings.append(
            f"the rows of {' and '.join(map(str, scattered))} are mixed with others, so the "
            "numbers decide, not where a row stands; to move a stop to another route, change its "
            f"{cells}"
        )
    # One stray row splits a route or two. More than that is a sort, which stirred every route.
    return set(counts) if len(blocks) > len(counts) + 2 else set(scattered)


def _warn_of_skipped_among_routes(stops: Sequence[EditedStop], findings: Findings) -> None:
    """Skipped orders were exported last. A row that only crossed that line changed nothing."""
    stayed = list(filter(_has_stayed, stops))
    last = max((stop for stop in stayed if stop.route.shift != SKIPPED), default=None)
    above = [stop.row for stop in stayed if stop.route.shift == SKIPPED and last and stop < last]
    if last and above:
        findings.warnings.append(
            f"{numbered('row', above)}: still skipped, and row {last.row} is still served: the "
            f"{last.route.noun} cell decides that, not where a row stands"
        )


def _displaced_rows(stops: Sequence[EditedStop]) -> set[int]:
    """Rows that have changed sides with any other since the export."""
    rows = [stop.row for stop in stops if stop.origin]
    places = [stop.origin.place for stop in stops if stop.origin]
    highest_so_far = accumulate(places, max)
    lowest_from_here = reversed(list(accumulate(reversed(places), min)))
    return {
        row
        for row, highest, lowest in zip(rows, highest_so_far, lowest_from_here, strict=True)
        if highest != lowest
    }


def _were_moved(stops: Sequence[EditedStop], displaced: set[int]) -> bool:
    stayed = [stop.origin.stop for stop in stops if stop.origin and _has_stayed(stop)]
    arrived = any(stop.row in displaced for stop in stops if not _has_stayed(stop))
    return arrived or stayed != sorted(stayed)


def _in_order(stops: list[EditedStop], moved: bool, findings: Findings) -> list[EditedStop]:
    numbers = [stop.stop for stop in stops if stop.stop is not None]
    if all(first < second for first, second in pairwise(numbers)):
        return stops
    route, rows = stops[0].route, numbered("row", [stop.row for stop in stops])
    renumbered = any(stop.origin and stop.stop not in (None, stop.origin.stop) for stop in stops)
    ascending = numbers == sorted(numbers)
    if moved and (ascending or not renumbered):
        findings.notes.append(f"{route}: rows were moved, so the stops follow the rows")
        return stops
    if moved:
        findings.faults.append(
            f"{route} ({rows}): rows were moved and stop numbers changed, and the two orders "
            "differ; make them agree, or empty the route's stop cells to go by the rows"
        )
        return stops
    if ascending and not renumbered and _ties_are_additions(stops):
        return stops
    return _by_number(stops, findings)


def _ties_are_additions(stops: Sequence[EditedStop]) -> bool:
    """An added row takes the number of a neighbour: where it was put says which comes first."""
    numbers = [stop.stop for stop in stops if stop.origin and stop.stop is not None]
    clients = {stop.client for stop in stops if stop.origin and stop.stop is not None}
    return len(set(numbers)) == len(clients)


def _by_number(stops: list[EditedStop], findings: Findings) -> list[EditedStop]:
    route = stops[0].route
    rows_at: dict[float | None, list[int]] = {}
    for stop in stops:
        rows_at.setdefault(stop.stop, []).append(stop.row)
    for number, rows in rows_at.items():
        if number is None:
            findings.faults.append(
                f"{numbered('row', rows)}, column stop: is empty, but {route} goes by its numbers"
            )
        elif len(rows) > 1:
            findings.faults.append(
                f"{numbered('row', rows)}, column stop: {route} has more than one stop "
                f"{number:g}; write {number - 0.5:g} to come before it, or {number + 0.5:g} after"
            )
    findings.notes.append(f"{route}: the stops follow their numbers, not the rows")
    return sorted(stops, key=lambda stop: stop.stop or 0)
