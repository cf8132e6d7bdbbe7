"""The 14 operators: seeded properties on awkward instances, and their reach against brute force."""

from functools import cache
from itertools import permutations, product

import numpy as np
import pytest

from lrpcc.heuristics.paper.chromosome import decode
from lrpcc.heuristics.paper.draft import empty_draft
from lrpcc.heuristics.paper.encoding import store
from lrpcc.heuristics.paper.operators import NO_OPERATOR, OPERATORS, breed, empty_offspring
from lrpcc.heuristics.paper.pair_cache import empty_pair_cache
from lrpcc.heuristics.paper.population import Population
from lrpcc.heuristics.paper.random_start import RandomStart
from lrpcc.problem.control import Control
from lrpcc.problem.scorer import Scorer
from tests.support import load_reference, random_instance

TAILS = None
LENGTHS = {
    "2-opt": (TAILS, TAILS),
    "swap": ([1], [1]),
    "insert": ([1], [0]),
    "segment swap": ([2, 3], [2, 3]),
    "segment insert": ([2, 3], [0]),
}


@cache
def cases():
    """Feasible instances that mix every rule, each with some random plans."""
    instances = [random_instance(seed, clients=9, depots=3) for seed in range(40)]
    found = []
    for seed, instance in enumerate([*instances, load_reference("C20-4-1")]):
        scorer, rng = Scorer(instance), np.random.default_rng(seed)
        start = RandomStart(scorer.network, Control(), rng, rounds=100)
        drafts = list(start.drafts(6, have_plan=False))
        parents = Population.blank(len(drafts), len(instance.clients))
        for row, draft in enumerate(drafts):
            store(scorer.network, draft, parents.genes[row], parents.points[row])
        found += [(scorer, parents)] * bool(drafts)
    assert len(found) > 25
    return found


def children_of(scorer, parents, name, pair_cache, seed=0):
    operators = np.tile([NO_OPERATOR, OPERATORS.index(name)], (parents.size, 1))
    offspring = empty_offspring(parents, operators, pair_cache)
    draft = empty_draft(scorer.network, np.random.default_rng(seed))
    assert breed(scorer.network, draft, parents, offspring, 0) == parents.size
    return offspring.children.take(np.arange(1, operators.size, 2))


def stretches(route, lengths):
    size = len(route.stops)
    if lengths is TAILS:
        return [(begin, size) for begin in range(size + 1)]
    return [(begin, begin + length) for length in lengths for begin in range(size - length + 1)]


def neighbours(scorer, routes, move):
    """Every feasible plan that the move can make, with every choice of vehicles."""
    gives, takes = LENGTHS[move]
    for one, other in permutations(routes, 2):
        rest = [route for route in routes if route not in (one, other)]
        for (a, b), (c, d) in product(stretches(one, gives), stretches(other, takes)):
            stops = one.stops[:a] + other.stops[c:d] + one.stops[b:]
            other_stops = other.stops[:c] + one.stops[a:b] + other.stops[d:]
            for types in product(range(len(scorer.instance.vehicles)), repeat=2):
                new = map(one._make, zip((one.depot, other.depot), types, (stops, other_stops)))  # noqa: B905
                if plan := scorer.plan(rest + [route for route in new if route.stops]):
                    yield np.array([plan.cost, plan.damage])


def is_accepted(rule, child, parent):
    better, worse = (child < parent - 1e-7).any(), (child > parent + 1e-7).any()
    return {"DO": better and not worse, "NDO": better}[rule]


def test_there_are_fourteen():
    assert len(set(OPERATORS)) == 14


def test_random_plans_are_feasible_and_rightly_scored():
    for scorer, parents in cases():
        for genes, point in zip(*parents, strict=True):
            plan = scorer.plan(decode(genes))
            assert (plan.cost, plan.damage) == pytest.approx(point, rel=1e-10)


@pytest.mark.parametrize("name", OPERATORS)
def test_children_are_feasible_rightly_scored_and_what_the_operator_promises(name):
    born = 0
    for scorer, parents in cases():
        children = children_of(scorer, parents, name, empty_pair_cache())
        for row in np.flatnonzero(np.isfinite(children.points[:, 0])):
            born += 1
            old, new = set(decode(parents.genes[row])), set(decode(children.genes[row]))
            plan = scorer.plan(new)
            assert (plan.cost, plan.damage) == pytest.approx(children.points[row], rel=1e-10)
            assert new != old
            if name == "add":
                assert {route.stops for route in new} == {route.stops for route in old}
            elif name == "decompose":
                (whole,), (head, tail) = old - new, new - old
                assert whole.stops in (head.stops + tail.stops, tail.stops + head.stops)
            else:
                assert len(old - new) <= 2
            if "DO" in name:
                assert is_accepted(name.split()[0], children.points[row], parents.points[row])
    assert born >= 20


@pytest.mark.parametrize("name", [name for name in OPERATORS if "DO" in name])
def test_a_local_search_fails_only_where_brute_force_finds_no_move(name):
    """Descend to a local optimum, with the pairs of all earlier plans in the cache."""
    rule, move = name.split(maxsplit=1)
    checked = 0
    for scorer, parents in cases()[:8]:
        pair_cache, stuck = empty_pair_cache(), None
        for seed in range(12):
            children = children_of(scorer, parents, name, pair_cache, seed)
            born = np.isfinite(children.points[:, 0])
            stuck = stuck if born.all() else parents.take(np.flatnonzero(~born))
            parents = children.take(np.flatnonzero(born))
        if stuck:
            checked += 1
            others = neighbours(scorer, decode(stuck.genes[-1]), move)
            assert not any(is_accepted(rule, other, stuck.points[-1]) for other in others)
    assert checked
