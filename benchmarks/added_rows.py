"""Sweeps with a row of one's own, for docs/exact.md: python -m benchmarks.added_rows NAME...

CPU seconds on one worker, within one process. Limits are set by the instance's own front.
"""

import argparse
import time
from collections import Counter
from collections.abc import Callable, Iterator
from functools import partial
from itertools import pairwise
from statistics import median_low
from typing import Any

import pyomo.environ as pyo

import lrpcc
from benchmarks.timing import print_header, print_row


def rows_for(routes: lrpcc.RouteModel, free: lrpcc.Front) -> Iterator[tuple[str, list[Any]]]:
    model, instance = routes.model, routes.scorer.instance
    nodes, km = routes.scorer.numbered, routes.scorer.network.arcs["km"]

    def total(weight: Callable[[lrpcc.Route], float]) -> Any:
        weights = enumerate(map(weight, routes.routes))
        return pyo.quicksum(float(value) * model.x[r] for r, value in weights if value)

    def length(route: lrpcc.Route) -> float:
        depot, _, stops = nodes(route)
        return sum(km[arc] for arc in pairwise((depot, *stops, depot)))

    def usual(weight: Callable[[lrpcc.Route], float]) -> float:
        return median_low(sum(map(weight, plan.routes)) for plan in free)

    def leaves(depot: str) -> Any:
        return total(lambda route: route.depot == depot)

    driven = [route for plan in free for route in plan.routes]
    (vehicle, _), *_ = Counter(route.vehicle for route in driven).most_common()
    (busiest, _), (second, _), *_ = Counter(route.depot for route in driven).most_common()
    pair = Counter(pair for route in driven for pair in pairwise(route.clients)).most_common()[0][0]
    count, drivers = total(lambda _: 1), usual(lambda _: 1)
    yield "no row", []
    yield "at most so many routes", [count <= drivers]
    yield "at least so many routes", [count >= drivers]
    yield "exactly so many routes", [count == drivers]
    yield "at most 3 of the usual type", [total(lambda route: route.vehicle == vehicle) <= 3]
    yield "total km", [total(length) <= usual(length)]
    yield "a cost budget", [model.cost <= median_low(plan.cost for plan in free)]
    yield "two clients apart", [total(lambda route: set(pair) <= set(route.clients)) == 0]
    yield "at most 2 depots", [sum(model.y.values()) <= 2]
    yield "exactly 3 depots", [sum(model.y.values()) == 3]
    yield "equal routes from two depots", [leaves(busiest) == leaves(second)]
    yield "at most 4 routes a depot", [leaves(k.id) <= 4 * model.y[k.id] for k in instance.depots]
    yield "2 routes fewer than the cheapest plan", [count <= len(free[0].routes) - 2]


def timed(job: Callable[[], lrpcc.Front]) -> tuple[lrpcc.Front, float]:
    start = time.process_time()
    return job(), time.process_time() - start


def column(name: str, solver: str | None) -> dict[str, str]:
    free, seconds = timed(partial(lrpcc.exact, name, workers=1))
    start = time.process_time()
    routes = lrpcc.RouteModel(lrpcc.load(name))
    cells = {"`exact`": f"{seconds:.1f}", "`RouteModel`": f"{time.process_time() - start:.1f}"}
    for kind, rows in rows_for(routes, free):
        routes.model.mine = pyo.Constraint(range(len(rows)), rule=dict(enumerate(rows)))
        front, seconds = timed(partial(lrpcc.sweep, routes, workers=1, solver=solver))
        routes.model.del_component("mine")
        is_proven = front.status in ("optimal", "infeasible")
        cells[kind] = f"{seconds:.1f} ({len(front) if is_proven else 'NOT PROVEN'})"
    return cells


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("instances", nargs="+")
    parser.add_argument("--solver", help="one MILP for each point, with this solver")
    arguments = parser.parse_args()
    lrpcc.exact("C20-4-4", points=1)  # compiles, or loads
    columns = [column(name, arguments.solver) for name in arguments.instances]
    print_header("seconds (plans)", *arguments.instances)
    for kind in columns[0]:
        print_row(kind, *(cells[kind] for cells in columns))


if __name__ == "__main__":
    main()
