"""Labels, their dominance and their bounds, each against every route of small wide instances."""

import itertools
from collections import defaultdict
from functools import cache
from types import SimpleNamespace

import numba
import numpy as np
import pytest

from lrpcc.formulation.fast.context import Depots
from lrpcc.formulation.fast.cuts import ANY, Count, Cuts, Link, Triple
from lrpcc.formulation.fast.duals import Duals
from lrpcc.formulation.fast.effort import Allowance
from lrpcc.formulation.fast.priced import PricedRoutes
from lrpcc.formulation.pricing import backward, prefixes, pricer
from lrpcc.formulation.pricing.budget import Budget
from lrpcc.formulation.pricing.completion import completions_of, may_complete
from lrpcc.formulation.pricing.neighbours import neighbours_of
from lrpcc.formulation.pricing.pricers import PricingRequest
from lrpcc.formulation.routes.listing import list_routes
from lrpcc.formulation.routes.twins import twins_of
from lrpcc.problem.control import Control
from lrpcc.problem.scorer import Scorer
from tests.exact.cases import wide_instance

SEEDS = range(24)
NOISE = 1e-6
STATE = np.zeros(1, [("work", "i8")])


@cache
def setting(seed, clients=7):
    """An instance, all of its routes, and duals of every kind, drawn near what routes are worth."""
    instance, rng = wide_instance(seed, clients), np.random.default_rng(seed)
    sites = [dict(site) | {"capacity_kg": None} for site in instance.depots]  # the LP's business
    scorer = Scorer(instance.replace(depots=sites))
    source = PricedRoutes(scorer, Control())
    table = list_routes(scorer, Control(), keep_dominated=True)
    routes, context = table.take(np.arange(len(table))), source.context
    depots, types = len(context.fees), len(context.counts)
    weight = float(rng.choice([0, 5, 100, 1e4]))
    values = routes.scores["cost"] + weight * routes.scores["damage"]
    worth = float(np.median(values / routes.scores["size"])) if len(routes) else 1.0
    triples = [Triple(*sorted(rng.choice(clients, 3, replace=False).tolist())) for _ in range(4)]
    cuts = Cuts(
        [*triples, Link(0, 1), Count(ANY, 1, (-1,) * types, -1), Count(1, ANY, (2,) * types, 3)]
    )
    duals = Duals(
        weight,
        worth * rng.uniform(0.2, 1.6, clients),
        *(worth * rng.uniform(0, 2e-4, (2, depots))),
        worth * rng.uniform(0, 0.2, types),
        worth * rng.uniform(0, 0.3, len(cuts)),
        cuts,
    )
    everywhere = Depots(*np.ones((2, depots), bool))
    reduced = duals.reduced_costs(context, routes)
    return SimpleNamespace(**locals())


def subproblems(seed, clients=7):
    """Each with its duals, and the reduced cost and scores of its routes, by local stops."""
    given = setting(seed, clients)
    for one in given.source.pricers.all:
        local = {place: node for node, place in enumerate(one.problem.places[:-1].tolist())}
        routes = {
            tuple(local[stop] for stop in route.stops): (reduced, scores["cost"], scores["damage"])
            for route, reduced, scores in zip(
                given.routes.node_routes(), given.reduced, given.routes.scores, strict=True
            )
            if (route.depot, route.vehicle) == (one.depot, one.problem.vehicle)
            and route.stops[0] in local
        }
        yield one.problem, one.localised(given.duals.by_stop(given.context)), routes


@numba.njit
def walk(problem, duals, stops, labels):
    """Fill `labels` with the prefixes along `stops`; whether all are feasible."""
    prefixes.start(problem, duals, labels[0])
    for place, stop in enumerate(stops):
        if not prefixes.extend(problem, duals, labels[place], stop, labels[place + 1]):
            return False
    return True


@numba.njit
def dominance(problem, duals, labels, in_both):
    return [
        (one, other)
        for one in range(len(labels))
        for other in range(len(labels))
        if one != other
        and labels[one].node == labels[other].node
        and prefixes.dominates(problem, duals, labels[one], labels[other], in_both)
    ]


@numba.njit
def completes(problem, duals, completions, labels, memory, gap, state):
    return may_complete(problem, duals, completions, labels[0], np.uint32(memory), gap, state[0])


def label_of(problem, duals, stops):
    labels = np.zeros(len(stops) + 1, prefixes.PREFIX)
    return labels[-1:] if walk(problem, duals, np.array(stops), labels) else None


def endings_by_prefix(routes):
    endings = defaultdict(dict)
    for stops, scores in routes.items():
        for split in range(1, len(stops) + 1):
            endings[stops[:split]][stops[split:]] = scores
    return endings


def test_the_seeds_have_every_rule():
    instances = [setting(seed).scorer.instance for seed in SEEDS]
    for has in (
        lambda one: one.rules.departure == "opening",
        lambda one: one.rules.departure == "just_in_time",
        lambda one: one.rules.mixing == "none",
        lambda one: one.travel.time_min is not None and np.isnan(one.travel.distance_km).any(),
        lambda one: any(truck.max_duration_min and truck.cost_per_min for truck in one.vehicles),
        lambda one: any(len(truck.carries) < 3 for truck in one.vehicles),
        lambda one: any(stop.pickup_kg and not stop.delivery_kg for stop in one.clients),
    ):
        assert sum(map(has, instances)) >= 3
    assert max(setting(seed).routes.stops.shape[1] for seed in SEEDS) == 7


@pytest.mark.parametrize("seed", SEEDS)
def test_a_label_scores_a_route_as_the_evaluator_does(seed):
    for problem, duals, routes in subproblems(seed, 5):
        clients, depot = range(len(problem.leaving)), len(problem.leaving)
        is_single = (problem.nodes["first_twin"] == np.arange(depot + 1)).all()
        for size in range(1, 6):
            for stops in itertools.permutations(clients, size):
                label = label_of(problem, duals, (*stops, depot))
                if label is not None and stops in routes:
                    found = label[0][["reduced", "cost", "damage"]].tolist()
                    assert found == pytest.approx(routes[stops], rel=1e-10, abs=1e-9)
                elif is_single:
                    assert (label is None) == (stops not in routes)


@pytest.mark.parametrize("in_both", [False, True])
def test_whatever_follows_a_dominated_prefix_is_no_worse_after_the_other(in_both):
    checked = 0
    for problem, duals, routes in (one for seed in SEEDS for one in subproblems(seed, 6)):
        endings = endings_by_prefix(routes)
        labels = {stops: label_of(problem, duals, stops) for stops in endings}
        kept = [stops for stops, label in labels.items() if label is not None]
        if not kept:
            continue
        together = np.concatenate([labels[stops] for stops in kept], dtype=prefixes.PREFIX)
        for one, other in dominance(problem, duals, together, in_both):
            one, other = kept[one], kept[other]
            if in_both and set(one) != set(other):
                continue
            for ending, scores in endings[other].items():
                if set(one).isdisjoint(ending):
                    excess = np.subtract(endings[one][ending], scores)
                    assert (excess[1:] if in_both else excess[:1]).max() <= NOISE
                    checked += bool(ending)
    assert checked > 1000


@pytest.mark.parametrize("neighbours", [1, 4])
@pytest.mark.parametrize("is_coarse", [False, True])
def test_no_completion_bound_passes_a_real_route_and_most_are_near(is_coarse, neighbours):
    is_near = []
    for problem, duals, routes in (one for seed in SEEDS for one in subproblems(seed)):
        near = neighbours_of(problem, neighbours)
        suffixes = backward.all_suffixes(
            problem, duals, near, is_coarse, Budget(Control(), lambda _: True)
        )
        completions = completions_of(problem, suffixes, near)
        for stops, endings in itertools.islice(endings_by_prefix(routes).items(), 0, None, 3):
            if (label := label_of(problem, duals, stops)) is not None:
                best = min(reduced for reduced, *_ in endings.values())
                memory = int(near.bits[stops[-1], list(stops)].sum())
                arguments = problem, duals, completions, label, memory
                assert completes(*arguments, best + NOISE, STATE)
                is_near.append(not completes(*arguments, best - duals.client.max(), STATE))
    assert len(is_near) > 3000
    assert np.mean(is_near) > 0.6


@pytest.fixture(params=["coarse", "fine", "no bounds"])
def bounds(request, monkeypatch):
    if request.param != "coarse":
        monkeypatch.setattr(pricer, "_COARSE_SHARE", 0)
        monkeypatch.setattr(pricer, "_LEAST_COARSE_WORK", 0)
    if request.param == "no bounds":
        monkeypatch.setattr(pricer, "all_suffixes", lambda *_: None)


def test_the_least_reduced_cost_is_found(bounds):
    for given in map(setting, SEEDS):
        request = PricingRequest(
            given.duals.by_stop(given.context), given.everywhere.allowed, 1e30, Control()
        )
        least = given.source.pricers.lowest(request, 1).least.min()
        assert least == pytest.approx(given.reduced.min(initial=1e30), rel=1e-9, abs=NOISE)


def test_the_clients_shares_make_up_for_every_negative_reduced_cost(bounds):
    negative = 0
    for given in map(setting, SEEDS):
        if (twins_of(given.scorer.network).before < 0).all():
            stops = given.duals.by_stop(given.context)
            request = PricingRequest(stops, given.everywhere.allowed, 0.0, Control())
            shares = np.append(given.source.pricers.lowest(request, 1).shares, 0)
            assert (shares[given.routes.stops].sum(axis=1) <= given.reduced + NOISE).all()
            negative += (given.reduced < 0).sum()
    assert negative > 100


def by_set(routes):
    points = defaultdict(list)
    for route, scores in zip(routes.node_routes(), routes.scores, strict=True):
        key = route.depot, route.vehicle, frozenset(route.stops)
        points[key].append((scores["cost"], scores["damage"]))
    return points


@pytest.mark.parametrize("share", [0.01, 0.3, 1])
def test_every_route_within_the_gap_is_listed_or_matched_and_no_other(bounds, share):
    for given in map(setting, SEEDS):
        if (twins_of(given.scorer.network).before >= 0).any() or not len(given.routes):
            continue
        gap, allowance = np.quantile(given.reduced, share), Allowance(10**12, Control())
        listing = given.source.routes_within(given.duals, given.everywhere, gap, 10**7, allowance)
        reduced = given.duals.reduced_costs(given.context, listing.routes)
        assert reduced.max() <= gap + NOISE * max(1, given.worth)
        listed = by_set(listing.routes)
        for key, points in by_set(given.routes.only(given.reduced <= gap)).items():
            excess = np.array(listed[key])[:, None] - np.array(points)
            assert excess.max(axis=2).min(axis=0).max() <= 1e-9


def test_no_plan_passes_the_ceilings():
    for given in map(setting, SEEDS):
        ceilings = given.context.cost_ceiling, given.context.damage_ceiling
        for field, ceiling in zip(("cost", "damage"), ceilings, strict=True):
            worst = dearest_cover(given.routes, field)
            assert worst + (field == "cost") * given.context.fees.sum() <= ceiling


def dearest_cover(routes, field):
    """The largest total of routes that serve each client at most once."""
    by_mask = defaultdict(float)
    for route, value in zip(routes.node_routes(), routes.scores[field], strict=True):
        mask = sum(1 << stop for stop in route.stops)
        by_mask[mask] = max(by_mask[mask], value)
    totals = {0: 0.0}
    for mask, value in by_mask.items():
        for others, total in list(totals.items()):
            if not mask & others:
                totals[mask | others] = max(totals.get(mask | others, 0), total + value)
    return max(totals.values())
