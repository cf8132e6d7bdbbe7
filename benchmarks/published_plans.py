"""Scores each published plan, and holds it to the best-known value of its instance.

python benchmarks/published_plans.py FOLDER...

Each folder has a best_known.csv, and for each instance a .vrp or Solomon's .txt, and a .sol.
"""

import argparse
import csv
import sys
from itertools import groupby
from pathlib import Path

import vrplib

import lrpcc
from lrpcc.problem.plan import Plan, Route
from lrpcc.problem.scorer import Scorer

MATCH = 0.01  # values are published to two decimals


def published_plan(instance: lrpcc.Instance, path: Path) -> Plan:
    """The plan of a .sol file, not yet scored.

    Places are numbered from 0, depots first, and a depot within a route is a reload. With several
    vehicle types, route k is driven by the file's vehicle k.
    """
    routes = vrplib.read_solution(path)["routes"]
    types, depots = instance.vehicles, len(instance.depots)
    fleet = [] if len(types) > 1 else [types[0]] * len(routes)
    for vehicle in types if len(types) > 1 else ():
        if vehicle.id != f"V{len(fleet) + 1}":
            raise SystemExit(f"{path}: the instance's equal vehicles do not stand together")
        fleet += [vehicle] * vehicle.count
    if len(routes) > len(fleet):
        raise SystemExit(f"{path}: {len(routes)} routes, but only {len(fleet)} vehicles")
    trips = []
    for truck, (stops, vehicle) in enumerate(zip(routes, fleet, strict=False), 1):
        depot = vehicle.depots[0] if vehicle.depots else instance.depots[0].id
        for is_trip, nodes in groupby(stops, lambda node: node >= depots):
            if is_trip:
                clients = tuple(instance.places[node].id for node in nodes)
                trips.append(Route(depot, vehicle.id, clients, truck))
    served = {client for trip in trips for client in trip.clients}
    skipped = tuple(client.id for client in instance.clients if client.id not in served)
    return Plan(tuple(trips), skipped=skipped)


def published_cost(solution: Path) -> float | None:
    """`None` if the plan is not feasible."""
    source = solution.with_suffix(".vrp")
    instance = lrpcc.load(source if source.exists() else solution.with_suffix(".txt"))
    plan = Scorer(instance).rescored(published_plan(instance, solution))
    return None if plan is None else plan.cost


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", type=Path, nargs="+")
    differences = []
    for folder in parser.parse_args().folders:
        with (folder / "best_known.csv").open() as file:
            values = {row["instance"]: float(row["best_known"]) for row in csv.DictReader(file)}
        for name, value in values.items():
            cost = published_cost(folder / f"{name}.sol")
            differences.append(float("inf") if cost is None else abs(cost - value))
            scored = "not feasible" if cost is None else f"{cost:.3f}"
            print(f"{folder.name}/{name}: published {value}, scored {scored}")
    matches = sum(difference <= MATCH for difference in differences)
    print(
        f"{matches} of {len(differences)} match within {MATCH}; "
        f"the worst difference is {max(differences):.4f}"
    )
    return int(matches < len(differences))


if __name__ == "__main__":
    sys.exit(main())
