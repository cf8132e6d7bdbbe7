"""The choices, and all that is said of them, against brute force."""

import math

import numpy as np
import pytest

import lrpcc
from lrpcc.seasons import proving
from lrpcc.seasons.sums import sum_of
from tests.exact.brute import pareto
from tests.fleet_cases import with_rules
from tests.seasons.cases import Here, by, located, plain_days, points, random_days, true_fronts
from tests.support import assert_exact, uncovered


def assert_true(result, truth):
    """Each verdict that is called proven is true, and every choice is one of its set."""
    best = pareto(point for front in truth.values() for point in front)
    for choice in result.choices:
        assert uncovered(truth[choice.depots], [choice[1:]]) == []
    for row in result.tables["sets"]:
        front = truth.get(row["depots"], [])
        if row["verdict"] in ("ruled out by capacity", "ruled out by reach", "ruled out by rules"):
            assert front == []
        elif row["proven"]:
            assert uncovered(points(result), front) == []
    return best


@pytest.mark.parametrize("seed", range(9))
def test_small_days_give_the_true_choices(tmp_path, seed):
    days, weights = random_days(seed), [1, 1 + seed % 3]
    result, truth = located(days, tmp_path, weights=weights), true_fronts(days, weights)
    best = assert_true(result, truth)
    assert (result.status, result.resolution_kg) == ("optimal" if best else "infeasible", 0)
    if best:
        assert_exact(points(result), best)
    least = {depots: front[0][0] for depots, front in truth.items() if front}
    for row in result.tables["worth"]:
        for column, has in (("cost_with", True), ("cost_without", False)):
            costs = [cost for depots, cost in least.items() if (row["depot"] in depots) == has]
            assert row[column] == (pytest.approx(min(costs)) if costs else None)
    for row, day in zip(result.tables["single_days"], days, strict=True):
        if best:
            alone = min(front[0][0] for front in true_fronts([day]).values() if front)
            assert row["own_cost"] == pytest.approx(alone)
            assert row["season_cost"] == pytest.approx(least.get(row["own_depots"]))


def test_bounds_spare_most_proofs_and_lose_no_choice(tmp_path):
    days, executor = plain_days(1, days=2, clients=3, depots=5), Here()
    result = located(days, tmp_path, scheduler=executor)
    assert_exact(points(result), assert_true(result, true_fronts(days)))
    assert "ruled out by a bound" in by(result.tables["sets"], "verdict")
    assert sum(run.aim == "proof" for run in executor.runs) < 31 * len(days) / 2


def test_a_search_finds_the_cheapest_and_claims_nothing(tmp_path):
    days, executor = plain_days(2, clients=3, depots=4, capacity_kg=1500), Here()
    result = located(days, tmp_path, algorithm="hybrid", iterations=200, scheduler=executor)
    best = assert_true(result, true_fronts(days))
    assert result.status == "heuristic" and result.choices[0].cost == pytest.approx(best[0][0])
    proven = {row["verdict"] for row in result.tables["sets"] if row["proven"]}
    assert proven == {"ruled out by capacity"}
    assert all(run.depots is None or len(run.depots) > 1 for run in executor.runs)


def test_many_candidates_are_raced_without_listing_their_sets(tmp_path):
    """Two far towns: the answer is the one cheap depot in each."""
    sites = [{"id": f"D{n}", "x": 900 * (n % 2), "y": n, "fee": 90} for n in range(16)]
    sites[6]["fee"] = sites[11]["fee"] = 10
    shops = [{"id": n, "x": 900 * n, "y": 8, "delivery_kg": 100} for n in range(2)]
    day = lrpcc.Instance.from_dict({"depots": sites, "clients": shops})
    result = located([day], tmp_path, algorithm="hybrid", iterations=80)
    assert [choice.depots for choice in result.choices] == [("D6", "D11")]
    assert "65,536 sets were not tried" in result.notes[0]


def test_small_days_are_proven_among_large_ones(tmp_path, monkeypatch):
    monkeypatch.setattr("lrpcc.seasons.locate.is_small", lambda day: day.name == "day 1")
    result = located(plain_days(3, days=2, depots=2), tmp_path, iterations=200)
    assert result.status == "heuristic"
    assert {row["proven_days"] for row in result.tables["front_sets"]} == {1}


def test_a_proof_that_stalls_gives_way_to_the_search(tmp_path, monkeypatch):
    assert proving.PROOF_SECONDS > 1
    monkeypatch.setattr("lrpcc.seasons.locate.PROOF_SECONDS", 1e-9)
    days = plain_days(3, days=2, depots=2)
    result = located(days, tmp_path, iterations=200)
    best = assert_true(result, true_fronts(days))
    assert result.status == "heuristic" and result.choices[0].cost == pytest.approx(best[0][0])


@pytest.mark.parametrize("algorithm", ["auto", "hybrid"])
def test_a_set_with_no_plan_found_is_out_but_proven_only_by_a_proof(tmp_path, algorithm):
    """Three loads of 600 kg fit two depots of 900 kg in total, but not one by one."""
    sites = [{"id": name, "x": 0, "y": 0, "capacity_kg": 900, "fee": 50} for name in "ABC"]
    shops = [{"id": n, "x": n, "y": 5, "delivery_kg": 600} for n in range(3)]
    day = lrpcc.Instance.from_dict({"depots": sites, "clients": shops})
    result = located([day], tmp_path, algorithm=algorithm, iterations=80)
    assert [choice.depots for choice in result.choices] == [("A", "B", "C")]
    row = by(result.tables["sets"], "depots")["A", "B"]
    expected = ("ruled out by rules", True) if algorithm == "auto" else ("no plan found", False)
    assert (row["verdict"], row["proven"]) == expected
    assert by(result.tables["unserved"], "depots")["A", "B"]["proven"] == expected[1]


def test_a_depot_is_paid_on_the_days_that_it_stands_idle(tmp_path):
    sites = [{"id": "near", "x": 0, "y": 0, "fee": 10}, {"id": "far", "x": 500, "y": 0, "fee": 700}]
    days = {
        name: lrpcc.Instance.from_dict(
            {"depots": order, "clients": [{"id": "A", "x": x, "y": 3, "latest_min": 60}]}
        )
        for name, x, order in (("usual", 0, sites), ("fair", 500, sites[::-1]))
    }
    result = located(days, tmp_path, weights={"usual": 9})
    plans = {name: lrpcc.day_plan(tmp_path, name)[0] for name in days}
    total = 9 * (plans["usual"].cost + 700) + plans["fair"].cost + 10
    assert result.choices == ((("near", "far"), pytest.approx(total), 0),)
    assert {row["remark"] for row in result.tables["worth"]} == {"needed, proven"}
    assert by(result.tables["sets"], "depots")["near",]["verdict"] == "ruled out by reach"
    assert by(result.tables["unserved"], "depots")["near",]["day"] == "fair"


@pytest.mark.parametrize("seed", range(3))
def test_bases_allowed_depots_and_optional_orders(tmp_path, seed):
    """Against proofs on the whole day, in which the other depots have no room."""
    rules = ["bases", "sites", "optional"]
    days = [with_rules(day, rules, seed) for day in plain_days(seed, days=1, depots=2)]
    result, sums = located(days, tmp_path), []
    for chosen in ([], ["D0"], ["D1"], ["D0", "D1"]):
        sites = [
            dict(site) | ({"always_open": True} if site.id in chosen else {"capacity_kg": 0})
            for site in days[0].depots
        ]
        sums += lrpcc.exact(days[0].replace(depots=sites), resolution=1e-4, workers=1).points()
    assert sums
    assert_exact(points(result), pareto(sums))


def test_with_every_order_optional_no_depot_may_be_best(tmp_path):
    (day,) = plain_days(0, days=1, depots=2)
    day = day.replace(clients=[dict(one) | {"skip_cost": 1} for one in day.clients])
    assert located([day], tmp_path).choices[0][:2] == ((), 4)
    assert len(lrpcc.day_plan(tmp_path, "day 1")[0].skipped) == 4


@pytest.mark.parametrize("most", [8, 40, 10_000])
def test_thinning_keeps_to_its_resolution_and_leaves_short_fronts_whole(most):
    rng = np.random.default_rng(most)
    fronts = [np.sort(rng.random((n, 2)), axis=0) * (1, -1) + (0, 1) for n in (9, 1, 14, 12, 11)]
    truth = [(0.0, 0.0)]
    for front in fronts:
        truth = pareto((a + c, b + d) for a, b in truth for c, d in front.tolist())
    total = sum_of(fronts, most)
    assert len(total.points) <= most and (total.resolution == 0) == (len(truth) <= most)
    assert total.points[[0, -1]] == pytest.approx(np.array(truth)[[0, -1]])
    chosen = sum(front[picks] for front, picks in zip(fronts, total.picks.T, strict=True))
    assert chosen == pytest.approx(total.points)
    for cost, damage in truth:
        assert (total.points <= (cost + 1e-9, damage + total.resolution + 1e-9)).all(axis=1).any()
    assert total.resolution < 8 * (truth[0][1] - truth[-1][1]) / math.floor((most - 1) / 2)
