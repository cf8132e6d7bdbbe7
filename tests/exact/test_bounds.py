"""`bound`, from the list of routes and from the weaker relaxation."""

import json
from dataclasses import replace

import numpy as np
import pytest

import lrpcc
from lrpcc.formulation.routes.listing import list_routes
from lrpcc.formulation.weak import arc_lp
from lrpcc.formulation.weak.charges import charges_of
from lrpcc.formulation.weak.floor import weak_lines
from lrpcc.formulation.weak.layers import layers_of
from lrpcc.problem.control import Control
from lrpcc.problem.plan import Front, Plan
from lrpcc.problem.scorer import Scorer
from tests.exact.cases import RICH, Countdown, assert_honest, case, least_cost, rescaled
from tests.support import reference_front, small_front, small_path, worked_example

SEEDS = range(48)
NO_MEMORY = 1e-7  # GiB


def weak_bounds(instance, truth, control=None):
    plans = [Plan((), *point) for point in truth]
    lines = weak_lines(Scorer(instance).network, plans, control or Control())
    costs, damages = np.array(truth).T
    return np.max([line.bound - line.weight * damages for line in lines], axis=0), costs


def poor_front(instance):
    """Feasible plans that are not the best: they were made for another price list."""
    other = instance.replace(
        depots=[site.model_copy(update={"fee": 0}) for site in instance.depots]
    )
    return lrpcc.exact(other.replace(parameters={"fuel_price": 100}), workers=1)


@pytest.mark.parametrize("seed", SEEDS)
def test_arc_charges_never_pass_a_routes_own_scores(seed):
    scorer = Scorer(case(seed)[0])
    table, layers = list_routes(scorer, Control(), keep_dominated=True), layers_of(scorer.network)
    charges = charges_of(layers)
    cooled_node = {int(layers.origin[node]): node for node in np.flatnonzero(layers.is_cooled)}
    for route, scores in zip(
        table.take(np.arange(len(table))).node_routes(), table.routes, strict=True
    ):
        stops = route.stops
        if layers.is_cooled[list(stops)].any():
            stops = [cooled_node[stop] for stop in stops]
        arcs = (route.depot, *stops), (*stops, route.depot)
        idling = max(0, charges.idling[arcs].sum())
        assert charges.cost[arcs].sum() + idling <= scores["cost"] + 1e-9
        assert charges.damage[arcs].sum() <= scores["damage"] + 1e-9


@pytest.mark.parametrize("links", [arc_lp._MOST_LINKS, 0])
def test_the_weak_bound_never_passes_the_true_front_and_says_something(monkeypatch, links):
    monkeypatch.setattr(arc_lp, "_MOST_LINKS", links)
    pairs = [weak_bounds(*case(seed)) for seed in SEEDS[: 48 if links else 12] if case(seed)[1]]
    bounds, costs = np.hstack(pairs)
    assert (bounds <= costs + 1e-6).all()
    assert bounds.sum() > 0.4 * costs.sum()


@pytest.mark.parametrize(("money", "weight"), [(1e3, 1), (1e-3, 1), (1, 1e3), (1, 1e-3)])
def test_the_weak_bound_holds_in_other_units(money, weight):
    instance, truth = case(RICH)
    truth = [(money * cost, weight * damage) for cost, damage in truth]
    bounds, costs = weak_bounds(rescaled(instance, money, weight), truth)
    assert (bounds > 0.3 * costs).all()
    assert (bounds <= costs).all()


def test_the_weak_bound_is_tight_for_one_client():
    example = worked_example()
    instance = example.replace(clients=example.clients[:1], vehicles=example.vehicles[:1])
    (plan,) = lrpcc.exact(instance)
    bounds, _ = weak_bounds(instance, [(plan.cost, plan.damage)])
    assert plan.cost - 1e-3 < bounds[0] <= plan.cost


def test_the_weak_bound_holds_on_a_paper_instance():
    bounds, costs = weak_bounds(lrpcc.load("C20-4-1"), reference_front("C20-4-1")[1])
    assert (bounds > 0.8 * costs).all()
    assert (bounds <= costs).all()


@pytest.mark.parametrize("seed", [0, 1, 7, 9])
def test_given_time_a_bound_meets_the_true_front(seed):
    instance, truth = case(seed)
    front = lrpcc.bound(instance, poor_front(instance), time_limit=None, workers=1)
    assert front.status == "heuristic"
    for plan in front:
        assert not plan.proven
        assert 0 <= least_cost(truth, plan.damage) - plan.lower_bound <= 1e-3
    assert bool(front.notes) == any(plan.cost - plan.lower_bound > 2e-3 for plan in front)


@pytest.mark.parametrize("memory", [None, NO_MEMORY], ids=["listed", "weak"])
def test_a_bound_holds_wherever_it_is_stopped(memory):
    instance, truth = case(RICH)
    poor = poor_front(instance)
    for looks in (0, 1, 2, 4, 8, 16, 24, 32, 48, 64, 128, 256):
        control = Countdown(looks)
        front = lrpcc.bound(instance, poor, memory_gib=memory, workers=1, control=control)
        assert [plan.routes for plan in front] == [plan.routes for plan in poor]
        assert_honest(front, truth)


def test_a_bound_that_a_plan_of_the_front_refutes_is_not_kept():
    instance, truth = case(RICH)
    proven = lrpcc.exact(instance, workers=1)
    edited = replace(proven, plans=tuple(replace(plan, lower_bound=1e6) for plan in proven))
    assert_honest(lrpcc.bound(instance, edited, workers=1), truth)


@pytest.mark.parametrize("resolution", [1e-3, 0.5])
def test_a_proven_front_stays_optimal_unless_it_has_holes(resolution):
    instance, _ = case(RICH)
    proven = lrpcc.exact(instance, resolution=resolution, workers=1)
    assert lrpcc.bound(instance, proven).status == "optimal"
    assert lrpcc.bound(instance, replace(proven, plans=proven.plans[::2])).status == "partial"


def test_the_command_prints_gaps_and_says_when_the_bound_is_weaker(cli, tmp_path):
    source, output = small_path("small-02"), tmp_path / "bounded.json"
    front = source.with_suffix(".front.json")
    outcome = cli("bound", source, front, "-o", output)
    assert outcome.status == 0
    assert "mean 0.00%, worst 0.00%" in outcome.out
    assert "weaker" not in outcome.out
    assert all(plan["lower_bound"] > 0 for plan in json.loads(output.read_text())["plans"])

    outcome = cli("bound", source, front, "-o", output, "--memory", NO_MEMORY)
    assert outcome.status == 0
    assert "weaker relaxation" in outcome.out
    assert_honest(lrpcc.load_front(output), reference_front("small-02")[1])


def test_a_hand_written_plan_is_scored_and_bounded():
    best = small_front("small-02")[0]
    (plan,) = lrpcc.bound(small_path("small-02"), Front("", "heuristic", (Plan(best.routes),)))
    assert plan.cost == pytest.approx(best.cost)
    assert plan.gap < 1e-6


@pytest.mark.parametrize(
    ("plans", "cause"), [((), "no plan"), ((Plan(()),), "plan 1 is not feasible")]
)
def test_a_front_with_nothing_to_bound_is_refused(plans, cause):
    with pytest.raises(lrpcc.InputError, match=cause):
        lrpcc.bound(worked_example(), Front("", "heuristic", plans))
