"""The paper's algorithms under the rules of real fleets."""

from functools import cache
from itertools import combinations_with_replacement, permutations, product
from pathlib import Path

import numpy as np
import pytest

import lrpcc
from lrpcc.heuristics.paper.chromosome import decode, encode
from lrpcc.heuristics.paper.draft import empty_draft
from lrpcc.heuristics.paper.encoding import store
from lrpcc.heuristics.paper.operators import (
    LOCAL_SEARCHES,
    NO_OPERATOR,
    OPERATORS,
    breed,
    empty_offspring,
)
from lrpcc.heuristics.paper.pair_cache import empty_pair_cache
from lrpcc.heuristics.paper.population import Population
from lrpcc.heuristics.paper.random_start import RandomStart
from lrpcc.heuristics.paper.selections.catalogue import SELECTIONS
from lrpcc.heuristics.paper.shortcuts import MIXING_SCREEN, WINDOW_SCREEN
from lrpcc.heuristics.paper.splicing import Stretch, gap_around, may_bridge, splice
from lrpcc.problem.control import Control
from lrpcc.problem.evaluator import score_route
from lrpcc.problem.rule_catalogue import RULES
from lrpcc.problem.rules.mixing import may_mix
from lrpcc.problem.scorer import Scorer
from tests.fleet_cases import WORKED, fleet_instance, with_rules
from tests.support import random_instance, uncovered

REFERENCES = sorted((Path(__file__).parents[1] / "data" / "fleet").glob("*.front.json"))
BY_NAME = {rule.name: rule for rule in RULES}


def with_drafts(instance, count):
    scorer = Scorer(instance)
    start = RandomStart(scorer.network, Control(), np.random.default_rng(0), rounds=60)
    return scorer, list(start.drafts(count, have_plan=False))


@cache
def cases(rule):
    """Instances with this one rule, each with some random drafts."""
    instances = (with_rules(random_instance(seed, 7), [rule], seed) for seed in range(8))
    found = [case for instance in instances if (case := with_drafts(instance, 3))[1]]
    assert len(found) >= 2
    return found


def population_of(scorer, drafts):
    plans = Population.blank(len(drafts), len(scorer.instance.clients))
    for row, draft in enumerate(drafts):
        store(scorer.network, draft, plans.genes[row], plans.points[row])
    return plans


def children_of(scorer, draft, parents, operator, pair_cache):
    operators = np.tile([NO_OPERATOR, operator], (parents.size, 1))
    offspring = empty_offspring(parents, operators, pair_cache)
    breed(scorer.network, draft, parents, offspring, 0)
    return offspring.children.take(np.arange(1, operators.size, 2))


def is_born(children):
    return np.isfinite(children.points[:, 0])


def as_records(arrays):
    """So that compiled code runs as Python."""
    return arrays._make(
        one.view(np.recarray) if isinstance(one, np.ndarray) and one.dtype.names else one
        for one in arrays
    )


def wrongly_screened(scorer, drafts):
    """The screens that refuse to put a stretch of one route in another, where that is feasible."""
    network, wrong = as_records(scorer.network), set()
    draft = as_records(drafts[0])
    routes, room = draft.routes[: draft.tally[0].routes], draft.scratch[0]
    stretches = [
        Stretch(index, *ends)
        for index, route in enumerate(routes)
        for ends in combinations_with_replacement(range(route.begin, route.end + 1), 2)
    ]
    for out, into in permutations(stretches, 2):
        filler, depot = draft.tour[into.begin : into.end], int(routes[out.route].depot)
        stops = np.asarray(room[: splice(network.rules, draft, out, filler, room)])
        types = range(len(network.vehicles)) if out.route != into.route else ()
        if any(score_route(scorer.network, depot, one, stops)[0] < np.inf for one in types):
            if not may_bridge(network, gap_around(network, draft, out), filler):
                wrong.add(WINDOW_SCREEN)
            if not may_mix(network, np.bitwise_or.reduce(1 << network.nodes.cargo[stops])):
                wrong.add(MIXING_SCREEN)
    return wrong


@pytest.mark.parametrize("rule", BY_NAME)
def test_no_screen_that_is_taken_refuses_what_the_evaluator_allows(rule):
    wrong = set().union(*(wrongly_screened(*case) for case in cases(rule)))
    assert not any(screen.holds_under(BY_NAME[rule]) for screen in wrong)
    assert (MIXING_SCREEN in wrong) == (rule in ("compartments", "trips"))


@pytest.mark.parametrize("rule", BY_NAME)
def test_a_descent_ends_only_where_one_without_shortcuts_does(rule):
    for (scorer, drafts), operator in product(cases(rule), LOCAL_SEARCHES[:5]):
        draft, plain = (empty_draft(scorer.network, np.random.default_rng(0)) for _ in range(2))
        plain.shortcuts[0] = False, False, False
        parents = population_of(scorer, drafts)
        pair_cache, unused = empty_pair_cache(), empty_pair_cache()
        while parents.size:
            children = children_of(scorer, draft, parents, operator, pair_cache)
            others = children_of(scorer, plain, parents, operator, unused)
            assert is_born(children).tolist() == is_born(others).tolist()
            parents = children.take(np.flatnonzero(is_born(children)))
        assert not unused.any()


def test_every_child_is_feasible_and_rightly_scored_under_mixed_rules():
    born, reloading, skipping = set(), 0, 0
    for seed in range(40):
        scorer, drafts = with_drafts(fleet_instance(seed, clients=8), 4)
        plans, pair_cache = population_of(scorer, drafts), empty_pair_cache()
        for operator in (NO_OPERATOR, *reversed(range(len(OPERATORS)))) if drafts else ():
            children = children_of(scorer, drafts[0], plans, operator, pair_cache)
            for row in np.flatnonzero(is_born(children)):
                born.add(operator)
                plans.genes[row], plans.points[row] = children.genes[row], children.points[row]
            for genes, point in zip(*plans, strict=True):
                routes = decode(genes)
                plan = scorer.plan(routes)
                assert (plan.cost, plan.damage) == pytest.approx(point, rel=1e-10)
                assert decode(encode(routes, len(genes))) == routes
                reloading += len(plan.routes) > len(routes)
                skipping += bool(plan.skipped)
    assert len(born) == len(OPERATORS)
    assert reloading > 20 < skipping


@pytest.mark.parametrize("reference", REFERENCES, ids=lambda path: path.name.split(".")[0])
def test_each_algorithm_gives_plans_that_never_beat_the_true_front(reference):
    instance = lrpcc.load(str(reference).replace(".front", ""))
    true = lrpcc.load_front(reference)
    for algorithm in list(SELECTIONS)[REFERENCES.index(reference) % 4 :: 4]:
        front = lrpcc.solve(instance, algorithm=algorithm, iterations=3, population=6)
        assert front.plans
        assert uncovered(true.points(), front.points()) == []
    assert lrpcc.validate(instance, front).ok
    started = lrpcc.solve(instance, algorithm="nsga2", iterations=2, start=true)
    assert uncovered(started.points(), true.points()) == []


def nsga2(instance, **options):
    return lrpcc.solve(instance, algorithm="nsga2", iterations=10, population=8, **options)


@pytest.mark.parametrize("rule", ["compartments", "trips"])
def test_one_truck_suffices_only_thanks_to_the_rule(rule):
    instance, _, _, _, (cost, _) = WORKED[rule]
    front = nsga2(instance.replace(vehicles=[dict(instance.vehicles[0]) | {"count": 1}]))
    assert [len(plan.shifts) for plan in front] == [1] * len(front)
    assert front[0].cost <= cost + 1e-6


def test_a_fleet_with_no_trip_to_spare_is_packed():
    clients = [
        {"id": f"C{number}", "x": number, "y": 1, "delivery_kg": load}
        for number, load in enumerate([10, 21, 69, 20, 21, 59, 30, 21, 49, 40, 21, 39])
    ]
    van = {"id": "van", "payload_kg": 100, "count": 2, "max_trips": 2}
    fields = {"depots": [{"id": "D", "x": 0, "y": 0}], "clients": clients, "vehicles": [van]}
    front = lrpcc.solve(lrpcc.Instance.from_dict(fields), algorithm="nsga2", population=2)
    assert [len(trips) for trips in front[0].shifts] == [2, 2]


def test_orders_are_skipped_where_they_must_be_or_where_it_pays():
    instance = WORKED["trips"][0]
    first, second = map(dict, instance.clients)
    too_heavy = instance.replace(clients=[first, second | {"delivery_kg": 9000, "skip_cost": 5}])
    assert {plan.skipped for plan in nsga2(too_heavy)} == {("B",)}
    free = instance.replace(clients=[first | {"skip_cost": 1}, second | {"skip_cost": 2}])
    front = nsga2(free)
    assert (front[0].routes, front[0].cost, front[-1].skipped) == ((), 3, ())
    assert nsga2(free, objective="cost").plans == front.plans[:1]
