"""The stored proven fronts, and instances too wide for brute force."""

import itertools
import random

import pytest

import lrpcc
from tests.exact.brute import BruteForce, pareto
from tests.exact.cases import assert_true_front
from tests.support import (
    INFEASIBLE_SMALL,
    SMALL,
    assert_exact,
    random_instance,
    reference_front,
    small_path,
)


@pytest.mark.parametrize(
    "method", [(), ("--formulation", "priced"), ("--plain",)], ids=["listed", "priced", "plain"]
)
@pytest.mark.parametrize("name", SMALL)
def test_small_fronts(cli, tmp_path, name, method):
    outcome = cli("exact", small_path(name), "-o", tmp_path / "front.json", *method)
    front, (status, points) = lrpcc.load_front(tmp_path / "front.json"), reference_front(name)
    assert outcome.status == (3 if name in INFEASIBLE_SMALL else 0)
    assert front.status == status
    assert_exact(front.points(), points)


@pytest.mark.parametrize(
    ("name", "formulation"),
    [
        *itertools.product([f"C20-4-{n}" for n in range(1, 5)], ["routes", "priced"]),
        ("C30-5-1", "routes"),
    ],
)
def test_paper_fronts(name, formulation):
    front = lrpcc.exact(name, formulation=formulation, workers=1)
    assert front.status == "optimal"
    assert_exact(front.points(), reference_front(name)[1])


def test_the_number_of_workers_changes_nothing():
    fronts = [lrpcc.exact("C20-4-2", resolution=0.5, workers=count) for count in (1, 2, 3)]
    assert fronts[0].status == "optimal"
    assert fronts[0].plans == fronts[1].plans == fronts[2].plans


def islands(count, rng):
    """Groups of three clients with no road between groups, their members far apart in number."""
    clients = [
        {
            "id": f"C{number}",
            "cargo": "chilled" if number % count in (0, 1, count - 2, count - 1) else "general",
            "delivery_kg": rng.randint(600, 1900),
            "service_min": 15,
        }
        for number in range(3 * count)
    ]
    group = [None, *(number % count for number in range(3 * count))]
    km = [
        [rng.uniform(5, 40) if None in (one, other) or one == other else None for other in group]
        for one in group
    ]

    def instance(nodes):
        return lrpcc.Instance.from_dict(
            {
                "depots": [{"id": "D"}],
                "clients": [clients[node - 1] for node in nodes[1:]],
                "travel": {"distance_km": [[km[i][j] for j in nodes] for i in nodes]},
            }
        )

    parts = [instance([0, *range(first, len(group), count)]) for first in range(1, count + 1)]
    return instance(range(len(group))), parts


@pytest.mark.parametrize(("count", "formulation"), [(22, "routes"), (44, "routes"), (22, "priced")])
def test_client_masks_of_several_words(count, formulation):
    whole, parts = islands(count, random.Random(count))
    truth = [(0, 0)]
    for part in parts:
        points = BruteForce(part).front()
        truth = pareto((a + c, b + d) for a, b in truth for c, d in points)
    assert len(truth) > 3
    start = lrpcc.solve(whole, iterations=1, workers=1)  # in place of the longer head start
    assert_true_front(lrpcc.exact(whole, start=start, formulation=formulation, workers=1), truth)


@pytest.mark.parametrize(("seed", "depots"), [(2, 16), (5, 18)])
def test_many_depots(seed, depots):
    instance = random_instance(seed, 4, depots)
    sites = [site.model_copy(update={"capacity_kg": 2500}) for site in instance.depots]
    instance = instance.replace(depots=sites)
    truth = BruteForce(instance).front()
    assert truth
    assert_true_front(lrpcc.exact(instance, workers=1), truth)
