"""Labels, their dominance and their bounds, each against every route of small wide instances."""

import itertools
from collections import Counter, defaultdict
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
from lrpcc.formulation.pricing import backward, labels, pricer
from lrpcc.formulation.pricing.budget import Budget
from lrpcc.formulation.pricing.completion import completions_of, may_complete
from lrpcc.formulation.pricing.neighbours import neighbours_of
from lrpcc.formulation.pricing.pricers import PricingRequest
from lrpcc.formulation.routes.listing import list_routes
from lrpcc.formulation.routes.twins import twins_of
from lrpcc.problem.control import Control
from lrpcc.problem.network import RELOAD
from lrpcc.problem.scorer import Scorer
from tests.exact.cases import wide_instance
from tests.fleet_cases import SWITCHES, with_rules

PAPER_SEEDS = range(24)
# Then each rule alone, and mixes of those that move the schedule.
MIXES = [
    *([name] for name in SWITCHES),
    *(["trips", other] for other in ("aboard", "breaks", "compartments", "due", "ready", "volume")),
    *(["breaks", other] for other in ("aboard", "compartments", "due", "ready")),
    *2 * [["trips", "breaks", "compartments", "due", "ready"]],
]
SEEDS = range(len(PAPER_SEEDS) + len(MIXES))
NOISE = 1e-6
STATE = np.zeros(1, [("work", "i8")])


@cache
def setting(seed, clients=7):
    """An instance, all of its routes, and duals of every kind, drawn near what routes are worth."""
    instance, rng = wide_instance(seed, clients), np.random.default_rng(seed)
    if seed not in PAPER_SEEDS:
        clients, rules = min(clients, 5), MIXES[seed % len(MIXES)]
        instance = with_rules(wide_instance(seed, clients), rules, seed)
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
        local[RELOAD] = len(local) + 1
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
def walk(problem, duals, stops, found):
    """Fill `found` with the prefixes along `stops`, which end at the depot; whether feasible."""
    labels.start(problem.shift, problem, duals, found[0])
    for place in range(len(stops)):
        step = labels.step_at(problem.shift, problem, stops, place)
        if not labels.extend(problem.shift, problem, duals, found[place], step, found[place + 1]):
            return False
    return True


@numba.njit
def walk_all(problem, duals, routes, found, is_feasible):
    for row, stops in enumerate(routes):
        is_feasible[row] = walk(problem, duals, stops[: (stops >= 0).sum()], found[row])


@numba.njit
def dominance(problem, duals, found, in_both):
    return [
        (one, other)
        for one in range(len(found))
        for other in range(len(found))
        if one != other
        and found[one].node == found[other].node
        and labels.dominates(problem.shift, problem, duals, (found[one], found[other]), in_both)
    ]


@numba.njit
def completes(problem, duals, completions, found, memories, gaps, state):
    return [
        may_complete(problem, duals, completions, found[n], memories[n], gaps[n], state[0])
        for n in range(len(found))
    ]


def labels_along(problem, duals, routes):
    """By route and number of stops, the last being the depot; and which routes are feasible."""
    stops = np.full((len(routes), max(map(len, routes), default=0) + 1), -1)
    for row, route in zip(stops, routes, strict=True):
        row[: len(route) + 1] = (*route, len(problem.leaving))
    found = np.zeros((len(stops), stops.shape[1] + 1), labels.label_type(problem))
    is_feasible = np.zeros(len(stops), bool)
    walk_all(problem, duals, stops, found, is_feasible)
    return found, is_feasible


def prefixes_of(problem, duals, routes):
    """Their labels; and for each its stops, and the scores of the routes by how they go on."""
    found, is_feasible = labels_along(problem, duals, routes)
    places, endings = {}, defaultdict(dict)
    for row, (stops, scores) in enumerate(routes.items()):
        for split in range(1, len(stops) + 1) if is_feasible[row] else ():
            label = found[row, split]
            key = stops[:split], problem.shift and (label["release"], label["awaits_release"])
            places[key] = row * found.shape[1] + split
            endings[key][stops[split:]] = scores
    kept = found.ravel().take(np.array(list(places.values()), int))
    return kept, [(key[0], endings[key]) for key in places]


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
        depot = len(problem.leaving)
        is_single = (problem.nodes["first_twin"] == np.arange(depot + 1)).all()
        nodes = [*range(depot), *[depot + 1] * problem.limits.reloads]
        every = (itertools.permutations(nodes, size) for size in range(1, 6))
        tried = list({*routes, *itertools.chain(*every)})
        for stops, found, is_feasible in zip(
            tried, *labels_along(problem, duals, tried), strict=True
        ):
            if is_feasible and stops in routes:
                scores = found[len(stops) + 1][["reduced", "cost", "damage"]].tolist()
                assert np.allclose(scores, routes[stops], rtol=1e-10, atol=1e-9)
            elif is_single:
                assert is_feasible == (stops in routes)


@pytest.mark.parametrize("in_both", [False, True])
def test_whatever_follows_a_dominated_prefix_is_no_worse_after_the_other(in_both):
    checked = Counter()
    for problem, duals, routes in (one for seed in SEEDS for one in subproblems(seed, 6)):
        found, prefixes = prefixes_of(problem, duals, routes)
        reload = {len(problem.nodes)}
        for pair in dominance(problem, duals, found, in_both):
            (one, _), (other, endings) = (prefixes[number] for number in pair)
            clients = set(one) - reload
            if in_both and clients != set(other) - reload:
                continue
            for ending, scores in endings.items():
                if clients.isdisjoint(ending):
                    excess = np.subtract(routes[one + ending], scores)
                    assert (excess[1:] if in_both else excess[:1]).max() <= NOISE
                    checked[problem.shift is None] += bool(ending)
    assert min(checked[True], checked[False]) > 500


@pytest.mark.parametrize("neighbours", [1, 4])
@pytest.mark.parametrize("is_coarse", [False, True])
def test_no_completion_bound_passes_a_real_route_and_most_are_near(is_coarse, neighbours):
    is_near = []
    for problem, duals, routes in (one for seed in SEEDS for one in subproblems(seed)):
        near = neighbours_of(problem, neighbours)
        suffixes = backward.all_suffixes(
            problem, duals, near, is_coarse, Budget(Control(), lambda _: True)
        )
        found, prefixes = prefixes_of(problem, duals, routes)
        at_clients = np.flatnonzero(found["node"] < len(problem.leaving))
        memories, best = np.zeros(len(at_clients), np.uint32), np.zeros(len(at_clients))
        for place, (stops, endings) in enumerate(prefixes[number] for number in at_clients):
            memories[place] = near.bits[stops[-1], np.minimum(stops, len(problem.leaving))].sum()
            best[place] = min(reduced for reduced, *_ in endings.values())
        given = problem, duals, completions_of(problem, suffixes, near), found[at_clients], memories
        assert all(completes(*given, best + NOISE, STATE))
        is_near += [not does for does in completes(*given, best - duals.client.max(), STATE)]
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
        key = route.depot, route.vehicle, frozenset(route.clients)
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
        mask = sum(1 << stop for stop in route.clients)
        by_mask[mask] = max(by_mask[mask], value)
    totals = {0: 0.0}
    for mask, value in by_mask.items():
        for others, total in list(totals.items()):
            if not mask & others:
                totals[mask | others] = max(totals.get(mask | others, 0), total + value)
    return max(totals.values())
