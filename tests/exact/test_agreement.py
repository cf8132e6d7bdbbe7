"""Seeded properties: the methods agree with brute force, and no bound passes the true front."""

from collections import Counter

import numpy as np
import pytest

import lrpcc
from lrpcc.problem.roads import roads_of
from tests.exact.brute import BruteForce
from tests.exact.cases import RICH, assert_true_front, case, least_cost, prover_for, rescaled
from tests.support import SMALL, assert_exact, load_reference, reference_front

SEEDS = range(48)


def awkward_features(instance, truth):
    clients, minutes = instance.clients, roads_of(instance).minutes
    detours = (minutes[:, :, None] + minutes[None, :, :]).min(axis=1)
    between = minutes[len(instance.depots) :, len(instance.depots) :]

    def binds(kind, limit):
        records = getattr(instance, kind)
        if all(getattr(record, limit) is None for record in records):
            return False
        freed = [record.model_copy(update={limit: None}) for record in records]
        return BruteForce(instance.replace(**{kind: freed})).front() != truth

    tables = BruteForce(instance).routes
    scores = Counter(
        (clients, round(cost, 9), round(damage, 9))
        for (_, clients), table in tables.items()
        for points in table.values()
        for cost, damage in points
    )
    return {
        "ties": any(count > 1 for count in scores.values()),
        "zero loads": any(client.delivery_kg == client.pickup_kg == 0 for client in clients),
        "clients at one spot": (between == 0).sum() > len(clients),
        "no cold cargo": all(client.cargo == "general" for client in clients),
        "tight fleet": binds("vehicles", "count"),
        "tight depots": binds("depots", "capacity_kg"),
        "missing roads": np.isinf(minutes).any(),
        "no triangle inequality": (np.isfinite(minutes) & (detours < minutes - 1e-6)).any(),
    }


def test_the_seeds_include_every_awkward_case():
    seen = Counter()
    for instance, truth in map(case, SEEDS):
        if truth and (not seen or min(seen.values()) < 2):
            seen.update({name: int(has) for name, has in awkward_features(instance, truth).items()})
    assert min(seen.values()) >= 2, seen
    subtle = [instance for instance, truth in map(case, SEEDS) if not truth]
    assert len(subtle) >= 2


@pytest.mark.parametrize("name", SMALL)
def test_brute_force_gives_the_reference_front(name):
    assert_exact(reference_front(name)[1], BruteForce(load_reference(name)).front())


@pytest.mark.parametrize("seed", SEEDS)
def test_fast_plain_and_brute_force_agree(seed):
    instance, truth = case(seed)
    assert_true_front(lrpcc.exact(instance, workers=1), truth)
    assert_true_front(lrpcc.exact(instance, plain=True), truth)


@pytest.mark.parametrize("priced", [False, True], ids=["listed", "priced"])
@pytest.mark.parametrize("seed", SEEDS)
def test_the_floor_never_passes_the_true_front_while_the_proof_goes_on(seed, priced):
    instance, truth = case(seed)
    prover = prover_for(instance, priced=priced)  # no diagnosis: infeasibility is its own to prove
    limits = np.array([0, *(damage + step for _, damage in truth for step in (0, 0.01)), 1e9])
    least = np.array([least_cost(truth, limit) for limit in limits])

    def check():
        found = prover.archive.costs_to_prove(limits)
        assert (np.minimum(prover.floor(limits), found) <= least + 1e-6).all()

    prover.run(on_progress=check)
    check()
    assert_true_front(prover.proof(), truth)


@pytest.mark.parametrize("plain", [False, True])
@pytest.mark.parametrize(
    ("money", "weight"), [(1e3, 1), (1e-3, 1), (1, 1e3), (1, 1e-3), (1e3, 1e3)]
)
def test_other_units_give_the_same_front(money, weight, plain):
    for seed in (3, 9, RICH):
        instance, truth = case(seed)
        front = lrpcc.exact(rescaled(instance, money, weight), plain=plain, workers=1)
        assert_true_front(front, [(money * cost, weight * damage) for cost, damage in truth])
