"""The search under the rules of real fleets, with the checking mode on."""

import pytest

import lrpcc
from lrpcc.heuristics.hybrid.engine import shortcuts
from lrpcc.heuristics.hybrid.engine.tables import tables_of
from lrpcc.heuristics.hybrid.search import hybrid_search
from lrpcc.problem.constants import CARGO_KINDS
from lrpcc.problem.control import Control
from lrpcc.problem.rule import Rule
from lrpcc.problem.rule_catalogue import RULES, Shortcut
from lrpcc.problem.scorer import Scorer
from tests.fleet_cases import fleet_instance, with_rules
from tests.hybrid.street import VAN, street
from tests.support import (
    FLEET,
    assert_exact,
    hypervolume_share,
    load_reference,
    random_instance,
    small_front,
)


def search(instance, iterations, **options):
    return hybrid_search(Scorer(instance), Control(), iterations=iterations, **options)


def by_length(seed, max_duration_min=None):
    """An instance whose cost is per arc."""
    instance = random_instance(seed, clients=9)
    truck = {"cost_per_min": 0, "carries": list(CARGO_KINDS), "max_duration_min": max_duration_min}
    return instance.replace(
        clients=[dict(client) | {"cargo": "general"} for client in instance.clients],
        vehicles=[
            dict(vehicle) | truck | {"cost_per_km": 1 + number / 2}
            for number, vehicle in enumerate(instance.vehicles)
        ],
        parameters={"fuel_price": 0, "carbon_price": 0},
        travel={},
    )


@pytest.mark.parametrize("name", FLEET)
def test_a_small_front_has_the_proven_hypervolume(name):
    points = search(load_reference(name), 10_000).points()
    assert 0.999 < hypervolume_share(points, name) < 1 + 1e-6


@pytest.mark.parametrize("rule", RULES, ids=lambda rule: rule.name)
def test_every_move_and_shortcut_agrees_with_the_evaluator_under_each_rule(rule):
    cases = [
        with_rules(instance, [rule.name], seed)
        for seed in range(3)
        for instance in (random_instance(seed, clients=7), by_length(seed))
    ]
    for case in cases:
        tables = tables_of(Scorer(case).network)
        if tables.flags is not None:
            assert tables.per_arc <= shortcuts.PER_ARC.holds_under(rule)
            assert tables.flags["cuts_off"] == shortcuts.ESTIMATE_CUTOFF.holds_under(rule)
            assert tables.flags["screens_mixing"] == shortcuts.MIXING_SCREEN.holds_under(rule)
    assert sum(len(search(case, 1000)) for case in cases)


def test_no_shortcut_is_taken_under_a_rule_that_it_was_not_written_for():
    declared = [one for one in vars(shortcuts).values() if isinstance(one, Shortcut)]
    assert {one.holds_under(Rule("trailers")) for one in declared} == {False}


def test_the_checks_hold_when_rules_are_mixed():
    assert sum(bool(search(fleet_instance(seed, 7), 1000)) for seed in range(20)) > 10


@pytest.mark.parametrize(
    ("rules", "minutes"),
    [(["bases", "sites", "optional"], 260), (["ready", "trips", "optional", "sites"], None)],
)
def test_sums_along_arcs_find_what_the_evaluator_does(rules, minutes):
    for seed in range(4):
        case = with_rules(by_length(seed, minutes), rules, seed)
        case = case.replace(vehicles=[dict(truck) | {"reload_min": 9} for truck in case.vehicles])
        twin = case.replace(vehicles=[dict(truck) | {"max_km": 9e9} for truck in case.vehicles])
        assert [tables_of(Scorer(one).network).per_arc for one in (case, twin)] == [True, False]
        assert_exact(search(case, 8000).points(), search(twin, 8000).points())


@pytest.mark.parametrize("name", ["shift-trips", "shift-optional", "shift-mix1", "shift-mix3"])
def test_no_plan_of_a_start_is_lost(name):
    proven = small_front(name)
    assert_exact(search(load_reference(name), 1, start=proven.plans).points(), proven.points())


@pytest.mark.parametrize("name", ["shift-trips", "shift-optional"])
def test_a_start_is_repaired_when_its_rule_is_gone(name):
    instance = load_reference(name)
    plain = instance.replace(
        clients=[dict(client) | {"skip_cost": None} for client in instance.clients],
        vehicles=[
            dict(truck) | {"max_trips": 1, "reload_min": 0, "count": None}
            for truck in instance.vehicles
        ],
    )
    assert lrpcc.validate(plain, search(plain, 200, start=small_front(name).plans)).ok


def test_a_front_may_begin_with_the_plan_that_has_no_routes():
    instance = street(**{name: {"skip_cost": 1, "cargo": "chilled"} for name in "abcdef"})
    front = search(instance, 3000)
    assert (front[0].routes, front.points()[0]) == ((), (6, 6))
    assert front[-1].skipped == ()


@pytest.mark.parametrize(
    ("truck", "words"),
    [({"max_stops": 4}, "the limit 'stops': 2 past it"), ({"ends_min": 110}, "ends_min: 10 min")],
)
def test_with_no_plan_it_names_the_rule(truck, words):
    _, breach = search(street([{**VAN, "count": 1, **truck}]), 2000).notes
    assert words in breach
