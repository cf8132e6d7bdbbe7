"""Seeded plans, mostly plausible, so that many are feasible or break just one rule."""

import random
from dataclasses import replace

from lrpcc.problem.plan import Front, Plan, Route


def _runs(instance, clients, rng):
    has_compartments = any(vehicle.compartment_kg for vehicle in instance.vehicles)
    if rng.random() < 0.8:
        mixes = has_compartments and rng.random() < 0.6
        clients.sort(key=lambda one: (mixes or one.cargo, one.earliest_min + rng.uniform(0, 60)))
    runs = []
    for client in clients:
        is_alike = runs and (has_compartments or client.cargo == runs[-1][-1].cargo)
        if not runs or rng.random() < (0.3 if is_alike else 0.8):
            runs.append([])
        runs[-1].append(client)
    if runs and rng.random() < 0.03:
        runs[-1] = runs[-1][1:] if rng.random() < 0.5 else [*runs[-1], clients[0]]
    return runs


def _with_trucks(instance, routes, rng):
    """Give some routes to the truck of an earlier one, which need not be the one before."""
    most_trips = {vehicle.id: vehicle.max_trips for vehicle in instance.vehicles}
    if max(most_trips.values()) == 1 and rng.random() < 0.95:
        return routes
    earliest = {client.id: client.earliest_min for client in instance.clients}
    routes.sort(key=lambda route: sum(earliest[j] for j in route.clients[:1]))
    numbered = []
    for truck, route in enumerate(routes):
        first = rng.choice(numbered) if numbered else None
        if first and rng.random() < (0.8 if most_trips[first.vehicle] > 1 else 0.1):
            like = first if rng.random() < 0.97 else route
            numbered.append(replace(like, clients=route.clients, truck=first.truck))
        else:
            numbered.append(replace(route, truck=truck))
    return numbered


def random_plan(instance, rng):
    clients = rng.sample(instance.clients, len(instance.clients))
    skipped = [one for one in clients if rng.random() < (0.003 if one.skip_cost is None else 0.4)]
    depots, vehicles = instance.depots, instance.vehicles
    routes = [
        Route(rng.choice(depots).id, rng.choice(vehicles).id, tuple(stop.id for stop in run))
        for run in _runs(instance, [one for one in clients if one not in skipped], rng)
    ]
    if rng.random() < 0.02:
        skipped = skipped[1:] if rng.random() < 0.5 else [*skipped, clients[0]]
    return Plan(
        tuple(_with_trucks(instance, routes, rng)), skipped=tuple(one.id for one in skipped)
    )


def random_front(instance, seed, size=40):
    rng = random.Random(seed)
    return Front(instance.name, "heuristic", tuple(random_plan(instance, rng) for _ in range(size)))
