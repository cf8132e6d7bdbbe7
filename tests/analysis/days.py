"""Tiny days to diagnose, and brute force over the evaluator."""

import itertools

import numpy as np

from lrpcc.analysis.diagnosis import why_infeasible
from lrpcc.problem.evaluator import score_route
from lrpcc.problem.instance import Instance
from lrpcc.problem.network import RELOAD, STOP, NodeRoute
from lrpcc.problem.scorer import Scorer

NO = None


def day(clients, depots=({},), vehicles=({},), **rest):
    """Places at the origin and a 1000 kg van, but for the fields given."""
    spot = {"x": 0, "y": 0}
    fields = {
        "depots": [{"id": f"D{n}", **spot, **given} for n, given in enumerate(depots, 1)],
        "clients": [{"id": "ABCDEF"[n], **spot, **given} for n, given in enumerate(clients)],
        "vehicles": [{"id": f"V{n}", "payload_kg": 1000, **v} for n, v in enumerate(vehicles)],
        "travel": {"speed_kmh": 60},
    }
    return Instance.from_dict({**fields, **rest})


def reasons(*tables, **fields):
    return "\n".join(why_infeasible(day(*tables, **fields)))


def roads(*rows):
    return {"distance_km": rows, "speed_kmh": 60}


def _sequences(nodes, trips):
    for size in range(1, len(nodes) + 1):
        for order in itertools.permutations(nodes, size):
            for gaps in itertools.product([(), (RELOAD,)], repeat=size - 1):
                if gaps.count((RELOAD,)) < trips:
                    parts = zip(((), *gaps), order, strict=True)
                    yield tuple(stop for gap, node in parts for stop in (*gap, node))


def feasible_shifts(scorer):
    """One for each depot, vehicle type and set of clients that has any."""
    instance, shifts = scorer.instance, {}
    depots = range(len(instance.depots))
    for vehicle, truck in enumerate(instance.vehicles):
        for stops in _sequences(range(len(depots), len(instance.places)), truck.max_trips):
            clients, sequence = frozenset(stops) - {RELOAD}, np.array(stops, STOP)
            for depot in depots if truck.count != 0 else ():
                is_new = (depot, vehicle, clients) not in shifts
                if is_new and score_route(scorer.network, depot, vehicle, sequence)[0] < np.inf:
                    shifts[depot, vehicle, clients] = NodeRoute(depot, vehicle, stops)
    return shifts


def has_plan(instance):
    scorer = Scorer(instance)
    shifts, first = feasible_shifts(scorer), len(instance.depots)

    def completes(left, chosen):
        if not left:
            return scorer.plan(chosen) is not None
        node = min(left)
        fitting = ((key[2], shift) for key, shift in shifts.items() if node in key[2] <= left)
        return any(completes(left - stops, [*chosen, shift]) for stops, shift in fitting) or (
            scorer.skips.is_optional[node - first] and completes(left - {node}, chosen)
        )

    return completes(frozenset(range(first, len(instance.places))), [])
