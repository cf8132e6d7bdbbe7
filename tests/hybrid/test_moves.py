"""Each move on a tiny case. The engine's inner functions run here as plain Python."""

import numpy as np
import pytest

from lrpcc.heuristics.hybrid.engine import depot_moves, layouts, removal, route_moves
from lrpcc.heuristics.hybrid.engine.checking import check_placement, check_plan
from lrpcc.heuristics.hybrid.engine.insertion import best_placement, insert
from lrpcc.heuristics.hybrid.engine.ledger import is_feasible, release, undo, value
from lrpcc.heuristics.hybrid.engine.rings import remove
from lrpcc.heuristics.hybrid.engine.scoring import settle_all
from lrpcc.heuristics.hybrid.engine.walk import NONE
from lrpcc.heuristics.hybrid.plans import layout_of
from lrpcc.problem.network import NodeRoute
from tests.hybrid.street import VAN, Case, E, W, a, b, c, e, f, layout, street, with_attributes
from tests.support import worked_example


@pytest.mark.parametrize(
    ("before", "move", "arguments", "after", "change"),
    [
        ("Wabf Wdec", route_moves.swap_tails, (b, e), "Wabc Wdef", -40),
        ("Wabc Edef", route_moves.swap_tails, (a, e), "Waf Edebc", 120),
        ("Wabcdef", route_moves.split_route, (b,), "Wab Wcdef", 140),
        ("Waedcbf", route_moves.reverse, (a, b), "Wabcdef", -60),
        ("Waedcbf", route_moves.reverse, (b, a), "Wabcdef", -60),
        ("Wabcdef", depot_moves.start_route, (f, E), "Wabcde Ef", 2100),
        ("Wabcde Ef", depot_moves.rehome, (1, W), "Wabcde Wf", -1900),
        ("Eabcde Wf", depot_moves.trade_depots, (1, E), "Wabcde Ef", -120),
        ("Wabc Wdef", depot_moves.relocate_depot, (W, E), "Eabc Edef", 1000),
        ("Wab Wcd Wef", layouts.graft, (layout("Wac Wbd Eef"), a, 9), "Wac Wbd Wef", 20),
        ("Wab Wcd Wef", layouts.graft, (layout("Wac Ebd Eef"), a, 1), "Wac Wb Wd Wef", 160),
    ],
)
def test_a_move_makes_its_change_and_can_be_undone(before, move, arguments, after, change):
    case = Case(before, seed=3)
    plan, cost = case.plan(), case.cost()
    case.do(move, *arguments)
    check_plan(case.tables, case.walk, case.flags)
    assert (case.plan(), case.cost() - cost) == (after, pytest.approx(change))
    undo(case.tables, case.walk, case.flags)
    check_plan(case.tables, case.walk, case.flags)
    assert (case.plan(), case.cost()) == (plan, pytest.approx(cost))


def test_a_rehomed_route_may_start_where_its_ring_passes_the_depot():
    outcomes = set()
    for seed in range(8):
        case = Case("Wadfec Wb", seed=seed)
        case.do(depot_moves.rehome, 0, E)
        outcomes.add(case.plan().replace("Wb", "").strip())
    assert outcomes == {"Eadfec", "Efecad"}


def test_removing_a_route_saves_its_cost_and_its_depots_fee():
    case = Case("Wabcd Eef")
    case.do(removal.remove_route, case.slot(e))
    assert (case.plan(), case.removed(), case.cost()) == ("Wabcd", "ef", 1180)


def test_closing_a_depot_removes_the_clients_of_all_its_routes():
    case = Case("Wab Wcd Eef")
    case.do(depot_moves.close_depot, W)
    assert (case.plan(), case.removed(), case.cost()) == ("Eef", "abcd", 2140)


@pytest.mark.parametrize(
    ("length", "spared", "strings"), [(3, 0, {"abc", "bcd"}), (2, 2, {"ad", "be"})]
)
def test_a_string_spans_its_client_and_may_spare_its_middle(length, spared, strings):
    found = set()
    for seed in range(8):
        case = Case("Wabcdef", seed=seed)
        release(case.tables, case.walk, 0)
        removal.remove_string(case.walk, b, length, spared)
        found.add(case.removed())
    assert found == strings


def test_strings_are_cut_from_the_routes_nearest_the_seed():
    found = set()
    for seed in range(12):
        case = Case("Wa Wb Wc Wd We Wf", seed=seed)
        case.do(removal.remove_strings, f, 2.0)
        found.add(case.removed())
    assert found == {"f", "ef", "def"}


def test_partners_are_near_clients_of_the_right_route():
    tails = {
        Case("Wabf Wdec", seed=seed).do(route_moves.tail_partner, b, None) for seed in range(3)
    }
    assert e in tails
    turns = {Case("Wabc Wdef", seed=seed).do(route_moves.reversal_partner, a) for seed in range(6)}
    assert turns == {c, NONE}


def test_a_barred_depot_is_never_drawn():
    case = Case("Wabcdef")
    case.walk.depots[E].charge = np.inf
    assert {case.do(depot_moves.near_depot, f, NONE) for _ in range(9)} == {W}


TRUCK = {**VAN, "id": "truck", "payload_kg": 9, "fixed_cost": 107}


@pytest.mark.parametrize(
    ("instance", "after", "added"),
    [
        (
            street(
                f={"earliest_min": 100, "latest_min": 100},
                d={"latest_min": 40},
                e={"latest_min": 50},
            ),
            "Wabcdef",
            20,
        ),
        (street(f={"latest_min": 60}, a={"service_min": 1}), "Wfabcde", 100),
        (street(f={"delivery_kg": 2}), "Wabcde Wf", 220),
        (street(f={"pickup_kg": 6, "delivery_kg": 0}), "Wabcdef", 20),
        (
            street([VAN, TRUCK], f={"delivery_kg": 2, "earliest_min": 99}, e={"latest_min": 50}),
            "Wabcdef",
            27,
        ),
        (street([VAN, {**TRUCK, "count": 0}], f={"delivery_kg": 2}), "Wabcde Wf", 220),
        (street(f={"cargo": "frozen"}), "Wabcde Wf", 220),
        (street([{**VAN, "max_duration_min": 110}]), "Wabcde Ef", 2120),
        (street(depot={"capacity_kg": 5}), "Wabcde Ef", 2120),
    ],
    ids=["wait", "window", "payload", "pickup", "upgrade", "count", "mixing", "duration", "depot"],
)
def test_an_insertion_takes_the_cheapest_place_that_keeps_the_rules(instance, after, added):
    case = Case("Wabcde", instance)
    cost, totals = case.cost(), case.walk.totals
    before = (
        value(totals, case.walk.prices, case.tables.forbidden, None),
        totals.cost,
        totals.damage,
    )
    place = case.do(best_placement, f, None)
    case.do(insert, f, place, None)
    check_placement(case.tables, case.walk, place, before)
    assert (case.plan(), case.cost() - cost) == (after, pytest.approx(added))
    assert is_feasible(totals, None)


def test_an_insertion_predicts_the_worked_examples_cost_and_damage():
    first = with_attributes(layout_of([NodeRoute(0, 0, (1,))], 3))
    case = Case(first, worked_example())
    place = case.do(best_placement, 2, None)
    assert case.walk.totals.cost + place.cost == pytest.approx(435.342444)
    assert case.walk.totals.damage + place.damage == pytest.approx(2.031998)


def test_lateness_counts_once_however_many_clients_follow():
    case = Case("Wabcdef", street(c={"latest_min": 25}, d={"latest_min": 35}))
    assert case.walk.totals.delay == 5
    assert not is_feasible(case.walk.totals, None)


@pytest.mark.parametrize("field", ["cost", "damage"])
def test_the_checking_mode_catches_a_wrong_prediction(field):
    case = Case("Wabcde")
    totals = case.walk.totals
    before = (
        value(totals, case.walk.prices, case.tables.forbidden, None),
        totals.cost,
        totals.damage,
    )
    place = case.do(best_placement, f, None)
    case.do(insert, f, place, None)
    with pytest.raises(AssertionError, match=f"change the {field}"):
        wrong = place._replace(**{field: getattr(place, field) + 1e-3})
        check_placement(case.tables, case.walk, wrong, before)
    totals[field] += 1e-3
    with pytest.raises(AssertionError, match="cost and damage as predicted"):
        check_plan(case.tables, case.walk, case.flags)


def test_the_checking_mode_catches_a_lost_client():
    case = Case("Wabcdef")
    release(case.tables, case.walk, 0)
    remove(case.walk, c)
    with pytest.raises(AssertionError, match="lost a client"):
        settle_all(case.tables, case.walk, False)
        check_plan(case.tables, case.walk, case.flags)
