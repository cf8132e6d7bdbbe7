"""Whole proofs with priced routes, against listing, brute force and searched plans."""

import numpy as np
import pytest

import lrpcc
from lrpcc.formulation.fast import branch, fallback, generation, master
from lrpcc.formulation.fast.effort import Effort
from lrpcc.formulation.fast.priced import PricedRoutes
from lrpcc.formulation.fast.prover import Prover
from lrpcc.formulation.fast.sources import Approach
from lrpcc.formulation.goal import Goal
from lrpcc.formulation.pricing import backward, forward, pricers
from lrpcc.formulation.routes.listing import expected_size, list_routes
from lrpcc.formulation.routes.twins import twins_of
from lrpcc.problem.control import Control
from lrpcc.problem.scorer import Scorer
from tests.exact.brute import BruteForce
from tests.exact.cases import (
    RICH,
    assert_honest,
    assert_true_front,
    case,
    least_cost,
    prove_all,
    prover_for,
    rescaled,
    results_of,
    wide_instance,
)
from tests.exact.test_fallbacks import MILP_AT_ONCE, SpoiltLP
from tests.support import DATA, uncovered

SOME = (3, 5, 9, RICH)
CUTS_AT_ONCE = Effort(work=1, cuts_from=0, cut_ratio=0)


def stored_points(town):
    """Those of long searches; they are not proven."""
    return lrpcc.load_front(DATA / "town" / f"{town}.front.json").points()


def proof_of(instance, effort=None, priced=True):
    """With no diagnosis and no search first, so that all is the prover's own to find."""
    prover = prover_for(instance, effort, priced=priced)
    prover.run()
    return prover.proof()


def listable(clients, count):
    """Seeded wide instances whose routes are many, but can be listed in a moment."""
    for seed in range(100 * clients, 100 * clients + 100):
        instance = wide_instance(seed, clients)
        if count and 300 < expected_size(Scorer(instance).network)[0] < 1e6:
            count -= 1
            yield instance


def listed_front(instance):
    proof = proof_of(instance, priced=False)
    assert proof.is_complete
    return [(plan.cost, plan.damage) for plan in proof.plans]


def assert_same_front(proof, points):
    found = [(plan.cost, plan.damage) for plan in proof.plans]
    assert proof.status == ("optimal" if points else "infeasible")
    assert uncovered(found, points) == uncovered(points, found) == []


@pytest.mark.parametrize("clients", range(8, 15))
def test_pricing_and_listing_agree_on_wide_windows(clients):
    fronts = [(one, listed_front(one)) for one in listable(clients, 3)]
    for instance, points in fronts:
        assert_same_front(proof_of(instance), points)
    assert any(points for _, points in fronts)


@pytest.mark.parametrize("cut_rounds", [0, 3])
def test_triples_and_branches_on_counts_lose_no_plan(monkeypatch, cut_rounds):
    monkeypatch.setattr(generation, "_TRIPLE_ROUNDS", cut_rounds)
    triples = results_of(monkeypatch, generation, "broken_triples")
    counts = results_of(monkeypatch, branch, "fractional_count")
    for instance in listable(8, 6):
        assert_same_front(proof_of(instance, CUTS_AT_ONCE), listed_front(instance))
    assert counts
    assert any(triples) == bool(cut_rounds)


def test_exact_pricing_is_enough_with_no_guesses(monkeypatch):
    monkeypatch.setattr(generation.ColumnGeneration, "_guess", lambda *_, **__: False)
    prove_all(Effort(), priced=True)


def test_the_proof_holds_when_exact_pricing_gives_up(monkeypatch):
    monkeypatch.setattr(pricers, "_MOST_PRICING_WORK", 600)
    answers = results_of(monkeypatch, pricers.Pricers, "lowest")
    prove_all(Effort(), SOME, priced=True)
    assert {bool(np.isinf(answer.least.min())) for answer in answers} == {True, False}


def test_highs_takes_priced_routes_too(monkeypatch):
    results = results_of(monkeypatch, fallback, "settle_by_milp")
    prove_all(MILP_AT_ONCE, SOME, priced=True)
    assert any(plans for _, plans in results)


@pytest.mark.parametrize("fault", ["no run", "wrong duals", "NaN duals"])
def test_the_proof_does_not_rest_on_the_lp_solver(monkeypatch, fault):
    original = master.new_highs
    monkeypatch.setattr(master, "new_highs", lambda *a, **k: SpoiltLP(original(*a, **k), fault))
    prove_all(Effort(), SOME[2:], priced=True)


@pytest.mark.parametrize(("money", "weight"), [(1e3, 1), (1e-3, 1), (1, 1e3), (1, 1e-3)])
def test_other_units_give_the_same_front(money, weight):
    for instance, truth in map(case, (9, RICH)):
        truth = [(money * cost, weight * damage) for cost, damage in truth]
        assert_true_front(proof_of(rescaled(instance, money, weight)), truth)


def test_the_finest_resolution():
    for instance, truth in map(case, SOME):
        front = lrpcc.exact(instance, formulation="priced", resolution=1e-6, workers=1)
        assert_true_front(front, truth, 1e-6)


@pytest.mark.parametrize("excess", [0, 0.9e-6, 1.5e-6])
def test_a_route_just_over_a_limit_hides_no_feasible_one(excess):
    km = [[0, 10, 11], [11, 0, 10], [10, 11, 0]]
    instance = lrpcc.Instance.from_dict(
        {
            "depots": [{"id": "D"}],
            "clients": [{"id": "A"}, {"id": "B", "latest_min": 20 - excess}],
            "travel": {"distance_km": km, "speed_kmh": 60},
        }
    )
    (plan,) = proof_of(instance).plans
    assert plan.routes[0].clients == (("A", "B") if excess < 1e-6 else ("B", "A"))


@pytest.mark.parametrize("name", ["T20-3-1", "T20-3-2"])
def test_no_searched_plan_beats_the_proof_of_a_town(name):
    front = lrpcc.exact(DATA / "town" / f"{name}.json", workers=2)
    searched = stored_points(name)
    assert front.status == "optimal"
    assert uncovered(front.points(), searched) == []
    assert_bounds_hold(front, searched)


def assert_bounds_hold(front, points):
    for plan in front:
        assert plan.lower_bound <= least_cost(points, plan.damage - 2e-7) + 1e-6


def test_bound_prices_too_and_meets_the_front_given_time():
    instance = lrpcc.load(DATA / "town" / "T20-3-2.json")
    searched = lrpcc.solve(instance, iterations=300, workers=1)
    few = lrpcc.Front("", "heuristic", searched.plans[:: len(searched) // 3])
    points = stored_points("T20-3-2")
    front = lrpcc.bound(instance, few, time_limit=None, workers=1)
    assert_bounds_hold(front, points)
    assert all(plan.lower_bound > 0.999 * least_cost(points, plan.damage + 1e-3) for plan in front)


def test_the_number_of_workers_changes_nothing():
    (instance,) = listable(12, 1)
    fronts = [lrpcc.exact(instance, formulation="priced", workers=count) for count in (1, 3)]
    assert fronts[0].status == "optimal"
    assert fronts[0].plans == fronts[1].plans


def test_too_little_memory_for_the_labels_gives_only_true_claims(monkeypatch):
    monkeypatch.setattr(backward, "_FIRST_ROOM", 4)
    monkeypatch.setattr(forward, "_FIRST_ROOM", 4)
    instance, truth = case(RICH)
    source = PricedRoutes(Scorer(instance), Control(), budget=1)
    prover = Prover(source, Goal(), Control())
    prover.take_up(lrpcc.solve(instance, iterations=20, workers=1).plans)
    prover.run()
    assert prover.proof().status == "partial"
    assert_honest(prover.proof(), truth)


def test_the_default_lists_narrow_windows_and_prices_wide_ones():
    def lists(instance):
        return Approach.of(Scorer(lrpcc.load(instance)), 1, 2**31).lists

    assert all(map(lists, ["C20-4-3", "C40-6-4", *(f"C60-8-{n}" for n in range(1, 9))]))
    assert not any(map(lists, [DATA / "town" / "T20-3-1.json", lrpcc.generate(200, 20)]))


def test_priced_routes_are_refused_where_all_are_needed():
    with pytest.raises(lrpcc.InputError, match="every route listed"):
        lrpcc.exact("C20-4-1", formulation="priced", plain=True)


@pytest.mark.parametrize("priced", [False, True])
@pytest.mark.parametrize("seed", range(8))
def test_twins_lose_no_plan(seed, priced):
    instance = wide_instance(seed, 3).replace(travel={})
    first, second, third = instance.clients
    clients = [first, second, first, third, second, first]
    twins = instance.replace(
        clients=[stop.model_copy(update={"id": f"C{n}"}) for n, stop in enumerate(clients)],
        depots=[site.model_copy(update={"capacity_kg": None}) for site in instance.depots],
    )
    assert twins_of(Scorer(twins).network).before.tolist()[4:] == [2, -1, 3, 4]
    proof, truth = proof_of(twins, priced=priced), BruteForce(twins).front()
    assert_true_front(proof, truth)
    assert_honest(proof, truth)


def test_clients_that_differ_in_one_road_are_no_twins():
    km = np.full((4, 4), 5.0)
    fields = {"depots": [{"id": "D"}], "clients": [{"id": name} for name in "ABC"]}
    km[3, 1] = 6
    instance = lrpcc.Instance.from_dict(fields | {"travel": {"distance_km": km}})
    assert twins_of(Scorer(instance).network).before.tolist() == [-1] * 4


def test_identical_clients_have_few_routes_unless_the_user_may_add_rows():
    scorer = Scorer(lrpcc.load(DATA / "identical-clients.json"))
    assert len(list_routes(scorer, Control())) == 12 + 11 + 10 + 9 + 8
    assert len(list_routes(scorer, Control(), keep_dominated=True)) > 100_000
    front = lrpcc.exact(scorer.instance, workers=1)
    assert front.status == "optimal"
    assert front[0].cost == pytest.approx(328.762, abs=1e-3)
