"""`points` and `resolution`."""

from itertools import pairwise

import pytest

import lrpcc
from lrpcc.formulation.goal import Goal
from tests.exact.brute import BruteForce
from tests.exact.cases import RICH, assert_honest, assert_true_front, case
from tests.support import reference_front, uncovered

METHODS = pytest.mark.parametrize("plain", [False, True], ids=["fast", "plain"])


def assert_spread(front, truth, points):
    assert_honest(front, truth)
    assert front.status == "partial"
    assert all(plan.proven for plan in front)
    assert len(front) == min(points, len(Goal().select([damage for _, damage in truth]).plans))
    assert uncovered(truth, front.points(), 1e-4) == []
    assert uncovered(front.points(), [truth[0], truth[-1]][:points]) == []


@METHODS
@pytest.mark.parametrize("points", [1, 2, 3, 7])
def test_points_are_distinct_proven_and_reach_both_ends(points, plain):
    for instance, truth in map(case, (1, 3, 9, RICH)):
        assert_spread(lrpcc.exact(instance, points=points, plain=plain, workers=1), truth, points)


def test_points_on_a_long_front_are_evenly_spread():
    truth = reference_front("C20-4-1")[1]
    front = lrpcc.exact("C20-4-1", points=5, workers=1)
    assert_spread(front, truth, 5)
    steps = [one.damage - other.damage for one, other in pairwise(front)]
    assert max(steps) < (truth[0][1] - truth[-1][1]) / 2


@METHODS
@pytest.mark.parametrize("points", [1, 2, 3, None])
def test_of_plans_that_tie_in_cost_only_the_freshest_is_given(points, plain):
    """Only vehicles cost anything, so the many plans with as many routes all tie."""
    spots = [(10, 0), (0, 25), (-30, 5), (8, -14), (20, 20)]
    instance = lrpcc.Instance.from_dict(
        {
            "depots": [{"id": "D", "x": 0, "y": 0}],
            "clients": [
                {"id": f"C{x}", "x": x, "y": y, "cargo": "chilled", "delivery_kg": 700 + 9 * x}
                for x, y in spots
            ],
            "vehicles": [{"id": "van", "payload_kg": 4000, "fixed_cost": 100}],
            "parameters": {"fuel_price": 0, "carbon_price": 0},
        }
    )
    truth = BruteForce(instance).front()
    assert [cost for cost, _ in truth] == [100, 200, 300, 400, 500]
    front = lrpcc.exact(instance, points=points, plain=plain, workers=1)
    assert_spread(front, truth, points) if points else assert_true_front(front, truth)


@METHODS
@pytest.mark.parametrize("resolution", [1e-6, 0.3, 1000])
def test_a_front_is_exact_to_its_resolution(resolution, plain):
    for instance, truth in map(case, (3, 9, RICH)):
        front = lrpcc.exact(instance, resolution=resolution, plain=plain, workers=1)
        assert_true_front(front, truth, resolution)
        for one, other in pairwise(front):
            assert one.damage - other.damage >= resolution - 1e-8


@pytest.mark.parametrize(
    ("option", "value", "cause"),
    [
        ("--points", 0, "whole number from 1"),
        ("--resolution", 0, "above 0"),
        ("--resolution", "nan", "above 0"),
        ("--resolution", 1e-9, "at least"),
        ("--formulation", "arc", "did you mean 'arcs'"),
        ("--workers", 0, "workers"),
    ],
)
def test_a_bad_option_is_refused(cli, option, value, cause):
    outcome = cli("exact", "C20-4-1", option, value)
    assert outcome.status == 2
    assert cause in outcome.err
