"""A proof that is cut short, lacks memory, or starts from an earlier front stays honest."""

import math
from dataclasses import replace

import numpy as np
import pytest

import lrpcc
from lrpcc.formulation.errors import ModelTooLarge
from lrpcc.formulation.routes.listing import list_routes
from lrpcc.problem.scorer import Scorer
from tests.exact.cases import RICH, Countdown, assert_honest, assert_true_front, case, rescaled
from tests.support import reference_front, small_path


def stopped_runs(job, count):
    """The job's results when it is stopped at `count` moments, from its first to its last."""
    whole = Countdown()
    job(whole)
    moments = np.unique(np.geomspace(1, whole.looks + 1, count // 2).astype(int) - 1)
    moments = np.union1d(moments, np.linspace(0, whole.looks, count // 2).astype(int))
    return [job(Countdown(moment)) for moment in (*moments[:-1], math.inf)]


@pytest.mark.parametrize("points", [None, 3])
@pytest.mark.parametrize("method", ["listed", "priced", "plain"])
def test_a_stop_at_any_stage_leaves_only_true_claims(method, points):
    plain, formulation = method == "plain", "priced" if method == "priced" else "routes"
    instance, truth = case(RICH)
    options = {"plain": plain, "formulation": formulation, "points": points, "workers": 1}
    fronts = stopped_runs(
        lambda control: lrpcc.exact(instance, **options, control=control), 12 if plain else 40
    )
    for front in fronts:
        assert_honest(front, truth)
    assert not any(plan.proven for plan in fronts[0])
    assert any(
        front.status == "partial" and "It was stopped" in str(front.notes) for front in fronts
    )
    assert all(plan.proven for plan in fronts[-1])


@pytest.fixture(scope="module")
def half_done():
    """A proof of C20-4-1 stopped half way, and how often a whole one looks at the clock."""
    whole = Countdown()
    lrpcc.exact("C20-4-1", workers=1, control=whole)
    return lrpcc.exact("C20-4-1", workers=1, control=Countdown(whole.looks // 2)), whole.looks


def test_a_partial_front_spans_the_trade_off(half_done):
    (front, _), truth = half_done, reference_front("C20-4-1")[1]
    assert front.status == "partial"
    assert_honest(front, truth)
    assert front[0].damage - front[-1].damage > 0.8 * (truth[0][1] - truth[-1][1])
    assert all(plan.proven is not None and plan.lower_bound > 0 for plan in front)


def test_a_saved_partial_front_is_taken_up(half_done, tmp_path):
    (front, looks), control = half_done, Countdown()
    lrpcc.save(front, tmp_path / "half.json")
    rest = lrpcc.exact("C20-4-1", start=tmp_path / "half.json", workers=1, control=control)
    assert_true_front(rest, reference_front("C20-4-1")[1])
    assert control.looks < looks


def test_going_on_from_any_stop_gives_the_true_front():
    instance, truth = case(RICH)
    for start in stopped_runs(
        lambda control: lrpcc.exact(instance, workers=1, control=control), 16
    ):
        assert_true_front(lrpcc.exact(instance, start=start, workers=1), truth)


def starts(instance):
    proven = lrpcc.exact(instance, workers=1)
    swapped = replace(proven[0], routes=proven[-1].routes)
    cheaper = [replace(plan, cost=plan.cost - 50) for plan in proven]
    other = instance.replace(parameters={"fuel_price": 0.5, "spoilage_closed_per_h": {"frozen": 1}})
    return {
        "whole": proven,
        "points": lrpcc.exact(instance, points=3, workers=1),
        "coarse": lrpcc.exact(instance, resolution=1, workers=1),
        "heuristic": lrpcc.solve(instance, iterations=20, workers=1),
        "plans removed": replace(proven, plans=proven.plans[1::3]),
        "routes edited": replace(proven, plans=(swapped,)),
        "costs edited": replace(proven, plans=tuple(cheaper)),
        "route dropped": replace(proven, plans=(replace(proven[0], routes=proven[0].routes[1:]),)),
        "called infeasible": replace(proven, status="infeasible", plans=()),
        "other prices": lrpcc.exact(other, workers=1),
        "other units": lrpcc.exact(rescaled(instance, money=10), workers=1),
        "other instance": lrpcc.exact(small_path("small-01"), workers=1),
    }


def test_no_start_can_mislead_a_proof_or_a_bound():
    instance, truth = case(RICH)
    for name, start in starts(instance).items():
        assert_true_front(lrpcc.exact(instance, start=start, workers=1), truth)
        assert_honest(lrpcc.exact(instance, start=start, control=Countdown(0)), truth)
        if name not in ("route dropped", "called infeasible", "other instance", "coarse"):
            assert_honest(lrpcc.bound(instance, start, workers=1), truth)


def without_windows(name):
    instance = lrpcc.load(name)
    clients = [client.model_copy(update={"latest_min": None}) for client in instance.clients]
    return instance.replace(clients=clients)


@pytest.mark.parametrize(
    "build",
    [lambda: without_windows("C60-8-1"), lambda: lrpcc.generate(200, 20)],
    ids=["60", "200"],
)
def test_too_many_routes_are_found_out_before_any_is_scored(build):
    stages = []
    control = lrpcc.Control(on_progress=lambda progress: stages.append(progress.stage))
    with pytest.raises(ModelTooLarge, match="too many routes"):
        list_routes(Scorer(build()), control)
    assert all(stage.startswith("Listing") for stage in stages)


def test_past_the_memory_budget_there_are_plans_with_weak_bounds_and_advice():
    instance, truth = case(RICH)
    front = lrpcc.exact(instance, memory_gib=1e-6, workers=1)
    assert front.status == "partial"
    assert_honest(front, truth)
    assert all(plan.lower_bound > 0 and not plan.proven for plan in front)
    assert "too many routes" in front.notes[0]
    assert "lrpcc solve" in front.notes[1]
    plain = lrpcc.exact(instance, memory_gib=1e-6, plain=True)
    assert plain.status == "unknown"
    assert "too many routes" in plain.notes[0]


@pytest.mark.parametrize(
    "options",
    [{}, {"points": 1}, {"formulation": "priced"}, {"formulation": "arcs"}, {"plain": True}],
    ids=str,
)
def test_a_run_with_no_time_still_has_a_plan_and_names_the_cause(options):
    instance, truth = case(RICH)
    front = lrpcc.exact(instance, time_limit=math.ulp(1), workers=1, **options)
    assert front.status == "partial"
    assert "The time ran out" in front.notes[0]
    assert_honest(front, truth)
    assert_honest(bounded := lrpcc.bound(instance, front, time_limit=math.ulp(1)), truth)
    assert bounded.points() == front.points()


def test_skipping_every_order_is_not_all_that_a_short_run_offers():
    instance = case(RICH)[0]
    clients = [dict(client) | {"skip_cost": 1e4} for client in instance.clients]
    front = lrpcc.exact(instance.replace(clients=clients), time_limit=math.ulp(1), workers=1)
    assert not front[0].skipped


@pytest.mark.parametrize(("skipped", "status"), [(1, "optimal"), (5, "partial")])
def test_costs_with_few_digits_left_do_not_stall_a_proof(skipped, status):
    def front(price):
        too_heavy = {"delivery_kg": 99_999, "cargo": "general", "skip_cost": price}
        clients = [dict(client) | too_heavy for client in instance.clients[:skipped]]
        return lrpcc.exact(instance.replace(clients=[*clients, *instance.clients[skipped:]]))

    instance = lrpcc.load("C20-4-4")
    dear = front(1e12)
    assert dear.status == status
    assert ("too few digits" in str(dear.notes)) == (status == "partial")
    assert [plan.damage for plan in dear] == pytest.approx([plan.damage for plan in front(0)])
