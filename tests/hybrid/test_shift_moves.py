"""Trips, skips and vehicles: each move and each kind of place on a tiny case."""

import pytest

from lrpcc.heuristics.hybrid.engine import layouts, trip_moves
from lrpcc.heuristics.hybrid.engine.checking import check_placement, check_plan
from lrpcc.heuristics.hybrid.engine.insertion import best_placement, insert
from lrpcc.heuristics.hybrid.engine.ledger import is_feasible, undo, value
from lrpcc.heuristics.hybrid.engine.skips import reconsider_skipped
from lrpcc.heuristics.hybrid.engine.vehicle_moves import change_vehicle
from tests.hybrid.street import VAN, Case, a, b, c, d, e, f, layout, street

SHUTTLE = {**VAN, "max_trips": 3, "reload_min": 10}
OPTIONAL = {"e": {"skip_cost": 7}, "f": {"skip_cost": 9}}


def on_trips(move, client, other, either_way):
    def apply(tables, walk):
        starts = (trip_moves.trip_start(walk, one) for one in (client, other))
        move(tables, walk, *starts, either_way)

    return (apply,)


@pytest.mark.parametrize(
    ("before", "move", "after", "change"),
    [
        ("Wabcdef", (trip_moves.add_reload, b), "Wab|cdef", 40),
        ("Wab|cdef", (trip_moves.add_reload, b), "Wab|cdef", 0),
        ("Wab|cd|ef", (trip_moves.drop_reload, a), "Wabcd|ef", -40),
        ("Wab|cd|ef", (trip_moves.drop_reload, f), "Wab|cdef", -80),
        ("Wab Wcd|ef", on_trips(trip_moves.move_trip, a, e, False), "Wcd|ab|ef", -100),
        ("Wab|cd|ef", on_trips(trip_moves.move_trip, a, e, True), "Wcd|ef|ab", 0),
        ("Wab|cd|ef", on_trips(trip_moves.swap_trips, a, c, False), "Wcd|ab|ef", 0),
        ("Wa|b|c Ed|ef", on_trips(trip_moves.swap_trips, b, e, False), "Wa|ef|c Ed|b", 140),
        ("Wa|b|c Wd|ef", on_trips(trip_moves.swap_trips, b, e, True), "Wa|ef Wd|b|c", 0),
        ("Wa|bcd -ef", (layouts.graft, layout("Wab|e Wc|d -f"), a, 9), "Wab|e Wc|d -f", 273),
        ("Wabcdef", (layouts.graft, layout("Wabcde -f"), f, 1), "Wabcde -f", -11),
    ],
)
def test_a_move_makes_its_change_and_can_be_undone(before, move, after, change):
    case = Case(before, street([SHUTTLE], **OPTIONAL))
    cost = case.cost()
    case.do(*move)
    check_plan(case.tables, case.walk, case.flags)
    assert (case.plan(), case.cost() - cost) == (after, pytest.approx(change))
    undo(case.tables, case.walk, case.flags)
    check_plan(case.tables, case.walk, case.flags)
    assert (case.plan(), case.cost()) == (before, pytest.approx(cost))
    reloads = case.walk.visits["route"][8 : -len(case.walk.routes)]
    assert (reloads >= 0).sum() == before.count("|")


def test_a_route_that_wants_a_type_with_none_left_trades_with_one_that_has_it():
    cheap = {**VAN, "id": "cheap", "count": 1, "cost_per_km": 0.5}
    case = Case("Wab Wcdef", street([VAN, cheap]))
    cost = case.cost()
    case.do(change_vehicle, case.slot(d), 1)
    assert case.cost() - cost == 0.5 * (40 - 120)
    assert is_feasible(case.walk.totals, None)


def test_a_skipped_client_near_the_seed_gets_another_chance():
    case = Case("Wabcd -ef", street(**OPTIONAL))
    cost = case.cost()
    case.do(reconsider_skipped, f, 1, case.flags)
    assert (case.plan(), case.removed(), case.cost()) == ("Wabcd -e", "f", cost - 9)


@pytest.mark.parametrize("by_evaluator", [False, True])
@pytest.mark.parametrize(
    ("vehicles", "clients", "after", "added"),
    [
        ([SHUTTLE], {"f": {"delivery_kg": 2}, "e": {"latest_min": 50}}, "Wabcde|f", 120),
        ([SHUTTLE], {"f": {"delivery_kg": 2, "latest_min": 60}}, "Wf|abcde", 120),
        ([SHUTTLE], {"f": {"ready_min": 5}, "e": {"latest_min": 54}}, "Wabcde|f", 120),
        ([SHUTTLE], {"f": {"ready_min": 5}, "e": {"latest_min": 55}}, "Wabcdef", 20),
        ([VAN], {"f": {"skip_cost": 19}}, "Wabcde -f", 19),
        ([VAN], {"f": {"skip_cost": 21}, "e": {"latest_min": 50}}, "Wabcdef", 20),
        ([VAN], {"f": {"depots": ["E"]}}, "Wabcde Ef", 2120),
        (
            [VAN, {**VAN, "id": "lift", "fixed_cost": 103}],
            {"f": {"vehicles": ["lift"]}, "e": {"latest_min": 50}},
            "Wabcdef",
            23,
        ),
        (
            [{**VAN, "depots": ["W"], "max_duration_min": 125}],
            {"a": {"latest_min": 10}, "f": {"earliest_min": 90}},
            "Wabcde Wf",
            220,
        ),
    ],
    ids=["last", "first", "not ready", "ready", "skip", "serve", "depot", "type", "waits"],
)
def test_an_insertion_takes_the_cheapest_place(vehicles, clients, after, added, by_evaluator):
    if by_evaluator:
        vehicles = [{**truck, "max_km": 999} for truck in vehicles]
    case = Case("Wabcde", street(vehicles, **clients))
    assert case.tables.per_arc != by_evaluator
    cost, totals, flags = case.cost(), case.walk.totals, case.flags
    before = value(totals, case.walk.prices, case.tables.forbidden, flags), totals.cost, 0.0
    place = case.do(best_placement, f, flags)
    case.do(insert, f, place, flags)
    check_placement(case.tables, case.walk, place, before)
    assert (case.plan(), case.cost() - cost) == (after, pytest.approx(added))
    assert is_feasible(totals, flags)
