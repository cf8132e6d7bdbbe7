"""Instances, reference fronts and comparisons that many tests share."""

import json
import random
from pathlib import Path

import numpy as np

from lrpcc.io.sources import read_front, read_instance
from lrpcc.problem.instance import Instance

DATA = Path(__file__).parent / "data"
SMALL = [f"small-{number:02}" for number in range(1, 13)]
INFEASIBLE_SMALL = ["small-07", "small-11"]
FEASIBLE_SMALL = [name for name in SMALL if name not in INFEASIBLE_SMALL]
FLEET = sorted(path.name.partition(".")[0] for path in (DATA / "fleet").glob("*.front.json"))
LIMIT_CASES = [name for name in FLEET if name.startswith("limit")]
SHIFT_CASES = [name for name in FLEET if name.startswith("shift")]


def small_path(name):
    return DATA / ("fleet" if name in FLEET else "small") / f"{name}.json"


def load_reference(name):
    """A small test instance or a bundled one."""
    return read_instance(small_path(name) if name in SMALL + FLEET else name)


def small_front(name):
    return read_front(small_path(name).with_suffix(".front.json"))


def reference_front(name):
    """The status and the (cost, damage) points of a stored proven front."""
    if name in SMALL + FLEET:
        front = small_front(name)
        return front.status, front.points()
    stored = json.loads((DATA / "fronts" / f"{name}.json").read_text())
    return stored["status"], [tuple(point) for point in stored["points"]]


def uncovered(points, others, resolution=1e-3):
    """The `others` that no point matches within 0.001 in cost and `resolution` in damage."""
    mine = np.array(points).reshape(-1, 2)
    slack = np.array([1e-3, resolution]) + 1e-7  # stored fronts are rounded to seven decimals
    return [other for other in others if not (mine <= other + slack).all(axis=1).any()]


def assert_exact(points, reference, resolution=1e-3):
    """The definition of an exact front, against a true one."""
    assert uncovered(points, reference, resolution) == []
    assert uncovered(reference, points, 1e-4) == []
    assert (np.diff(np.array(points).reshape(-1, 2), axis=0) * (1, -1) > 0).all()


def hypervolume_share(points, name):
    """The share of the proven front's hypervolume: scaled to 0..1, from (1.1, 1.1)."""
    import moocore

    status, proven = reference_front(name)
    proven, points = np.array(proven), np.array(points)
    low, span = proven.min(axis=0), np.ptp(proven, axis=0)
    span[span == 0] = 1
    if status == "partial":
        points[:, 1] = np.maximum(points[:, 1], low[1])
    found, best = (
        moocore.hypervolume((front - low) / span, ref=[1.1, 1.1]) for front in (points, proven)
    )
    return found / best


def worked_example(departure="opening"):
    """The example of docs/model.md; its route is D, A, B with h1."""
    a = {"id": "A", "x": 30, "y": 0, "cargo": "chilled", "delivery_kg": 1000, "pickup_kg": 200}
    b = {"id": "B", "x": 30, "y": 40, "delivery_kg": 500, "pickup_kg": 800}
    return Instance.from_dict(
        {
            "name": "example",
            "rules": {"departure": departure},
            "depots": [{"id": "D", "x": 0, "y": 0}],
            "clients": [
                {**a, "earliest_min": 60, "latest_min": 90, "service_min": 20},
                {**b, "earliest_min": 150, "latest_min": 180, "service_min": 30},
            ],
            "travel": {"speed_kmh": 60},
        }
    )


def random_instance(seed, clients=5, depots=2):
    """A small instance that mixes every optional rule with the awkward cases.

    Some have ties, zero loads, clients at one spot, no cold cargo, tight fleets and depots,
    missing roads, or times that break the triangle inequality. Some are infeasible.
    """
    rng = random.Random(seed)

    def sometimes(chance, value, otherwise=None):
        return value if rng.random() < chance else otherwise

    grid = sometimes(0.3, 20, 1)
    kinds = rng.choice(
        [["general"], ["chilled", "general"], *3 * [["general", "chilled", "frozen"]]]
    )

    def spot():
        return {axis: grid * rng.randrange(41 // grid) for axis in "xy"}

    def weight():
        return sometimes(0.2, 0, 500 * rng.randint(1, 3) if grid > 1 else rng.uniform(50, 1600))

    def client(number):
        earliest = sometimes(0.7, rng.randrange(0, 300, 10), 0)
        return {
            "id": f"C{number}",
            **spot(),
            "delivery_kg": weight(),
            "pickup_kg": weight(),
            "cargo": rng.choice(kinds),
            "earliest_min": earliest,
            "latest_min": sometimes(0.7, earliest + rng.randrange(60, 300, 10)),
            "service_min": sometimes(0.8, rng.randrange(5, 40, 5), 0),
        }

    stops = [client(number) for number in range(1, clients + 1)]
    load = max(sum(stop[field] for stop in stops) for field in ("delivery_kg", "pickup_kg"))
    fields = {
        "name": f"random-{seed}",
        "rules": {
            "mixing": rng.choice(["general+chilled", "none"]),
            "departure": rng.choice(["opening", "just_in_time"]),
        },
        "clients": stops,
        "depots": [
            {
                "id": f"D{number}",
                **spot(),
                "capacity_kg": sometimes(0.7, round(load * rng.uniform(1.05, 2) / depots)),
                "fee": rng.randrange(0, 400, 50),
                "opens_min": sometimes(0.3, 20, 0),
                "closes_min": sometimes(0.6, rng.randrange(450, 720, 10)),
                "always_open": rng.random() < 0.2,
            }
            for number in range(1, depots + 1)
        ],
        "vehicles": [
            {
                "id": f"V{number}",
                "payload_kg": payload,
                "fixed_cost": rng.randrange(0, 150, 10),
                "count": sometimes(0.4, rng.randint(1, max(3, clients // 2))),
                "max_duration_min": sometimes(0.3, rng.randrange(150, 450, 10)),
                "carries": sometimes(0.2, ["general", "chilled"], ["general", "chilled", "frozen"]),
                "cost_per_km": sometimes(0.3, 0.8, 0),
                "cost_per_min": sometimes(0.3, 0.3, 0),
            }
            for number, payload in enumerate(rng.sample([2000, 4000, 7500], rng.randint(2, 3)), 1)
        ],
        "parameters": sometimes(0.15, {"fuel_price": 0, "carbon_price": 0}, {}),
    }
    if rng.random() < 0.4:
        places = range(clients + depots)
        km = [[sometimes(0.12, None, rng.randint(2, 45)) for _ in places] for _ in places]
        minutes = [[cell and cell * rng.uniform(0.7, 3) for cell in row] for row in km]
        fields["travel"] = {"distance_km": km, "time_min": minutes}
    return Instance.from_dict(fields)
