"""The whole search, with the checking mode on."""

import itertools
import threading

import pytest

import lrpcc
from lrpcc.heuristics.hybrid.search import hybrid_search
from lrpcc.problem.control import Control
from lrpcc.problem.instance import Instance
from lrpcc.problem.plan import Plan, Route
from lrpcc.problem.scorer import Scorer
from tests.support import (
    FEASIBLE_SMALL,
    assert_exact,
    hypervolume_share,
    load_reference,
    random_instance,
    reference_front,
    small_front,
    uncovered,
)

NO_FUEL = {"fuel_price": 0, "carbon_price": 0}


def search(instance, iterations, control=None, **options):
    return hybrid_search(Scorer(instance), control or Control(), iterations=iterations, **options)


def edited(records, **changes):
    return [record.model_copy(update=changes) for record in records]


@pytest.mark.parametrize("name", FEASIBLE_SMALL)
def test_a_small_front_is_exact_and_valid(name):
    instance = load_reference(name)
    front = search(instance, 60_000)
    assert front.status == "heuristic"
    assert_exact(front.points(), reference_front(name)[1])
    assert lrpcc.validate(instance, front).ok


@pytest.mark.parametrize("name", ["C50-7-1", "C60-8-1"])
def test_a_large_front_is_valid(name):
    instance = load_reference(name)
    front = search(instance, 10_000)
    assert len(front) > 20
    assert lrpcc.validate(instance, front).ok


def test_a_c20_front_has_nearly_all_the_proven_hypervolume():
    front = search(load_reference("C20-4-2"), 100_000)
    assert 0.998 < hypervolume_share(front.points(), "C20-4-2") < 1 + 1e-6


@pytest.mark.parametrize("seed", range(25))
def test_awkward_instances_get_the_proven_front(seed):
    instance = random_instance(seed)
    proven = lrpcc.exact(instance, workers=1)
    assert_exact(search(instance, 10_000).points(), proven.points())


def test_the_cost_objective_gives_the_cheapest_plan_alone():
    front = search(load_reference("C20-4-1"), 80_000, objective="cost")
    assert front.points() == [pytest.approx(reference_front("C20-4-1")[1][0])]


@pytest.mark.parametrize("factor", [1e-3, 1e3])
def test_the_unit_of_money_does_not_matter(factor):
    instance = load_reference("small-01")
    prices = instance.parameters
    scaled = instance.replace(
        depots=[depot.model_copy(update={"fee": factor * depot.fee}) for depot in instance.depots],
        vehicles=[
            truck.model_copy(update={key: factor * getattr(truck, key) for key in keys})
            for truck in instance.vehicles
            for keys in [("fixed_cost", "cost_per_km", "cost_per_min")]
        ],
        parameters=prices.model_copy(
            update={key: factor * getattr(prices, key) for key in NO_FUEL}
        ),
    )
    points = [(cost / factor, damage) for cost, damage in search(scaled, 60_000).points()]
    assert_exact(points, reference_front("small-01")[1])


@pytest.mark.parametrize("objective", ["both", "cost"])
def test_a_seed_and_a_count_repeat_a_run_on_any_number_of_workers(objective):
    instance = load_reference("C60-8-1")
    one, three, other = (
        search(instance, 3000, objective=objective, seed=seed, workers=workers).plans
        for seed, workers in ((4, 1), (4, 3), (5, 1))
    )
    assert one == three != other


def test_with_no_limit_it_stops_by_itself_and_records_what_repeats_it():
    instance = random_instance(1, clients=3)
    front = search(instance, None)
    assert front.plans == search(instance, front.run["iterations"]).plans != ()


@pytest.mark.parametrize("iterations", [1, 2, 300])
def test_the_least_budget_and_the_least_instance_give_a_plan(iterations):
    lonely = {"depots": [{"id": "D", "x": 0, "y": 0}], "clients": [{"id": "C", "x": 0, "y": 0}]}
    free = {**lonely, "vehicles": [{"id": "van", "payload_kg": 1}], "parameters": NO_FUEL}
    assert search(Instance.from_dict(free), iterations).points() == [(0, 0)]
    assert search(load_reference("C20-4-1"), iterations).plans


def test_a_time_limit_that_has_passed_still_gives_a_plan():
    assert search(load_reference("C20-4-1"), None, Control(1e-9)).plans


def test_a_time_limit_ends_the_search_and_checkpoints_are_fronts():
    instance, saved = load_reference("C20-4-1"), []
    front = search(instance, None, Control(1.5, on_checkpoint=saved.append), workers=2)
    assert saved
    assert uncovered(front.points(), saved[0].points()) == []


def test_a_stop_ends_a_run_of_any_length_and_leaves_no_thread():
    def stop_soon(progress):
        if progress.share is not None:
            threading.Timer(0.1, control.stop).start()

    control = Control(on_progress=stop_soon)
    assert search(load_reference("C20-4-1"), 10**12, control, workers=2).plans
    assert not [
        thread for thread in threading.enumerate() if thread.name.startswith("lrpcc-search")
    ]


def test_no_plan_of_a_start_is_lost():
    proven = small_front("small-01")
    front = search(load_reference("small-01"), 1, start=proven.plans)
    assert_exact(front.points(), proven.points())


def test_a_start_is_improved():
    instance = load_reference("C60-8-1")
    first = search(instance, 1000, objective="cost")
    assert search(instance, 10_000, objective="cost", start=first.plans)[0].cost < first[0].cost


def test_a_start_is_repaired_for_a_changed_instance():
    instance = lrpcc.generate(30, 5, seed=1).replace(travel={})
    (old,) = search(instance, 5000, objective="cost").plans
    *untouched, last = old.routes
    gone = last.clients[0]
    newcomer = {"id": "new", "x": 20, "y": 20, "cargo": "frozen", "delivery_kg": 4000}
    changed = instance.replace(
        clients=[*(client for client in instance.clients if client.id != gone), newcomer],
        depots=edited(instance.depots, capacity_kg=None),
    )
    for front in (
        search(changed, None, Control(1e-9), objective="cost", start=[old]),
        lrpcc.solve(changed, time_limit=1e-9, objective="cost", start=old),
    ):
        assert lrpcc.validate(changed, front).ok
        assert len(set(untouched) & set(front[0].routes)) >= len(untouched) - 2


def test_a_start_with_unknown_names_repeats_and_broken_routes_is_no_obstacle():
    instance = load_reference("C20-4-1")
    everyone = tuple(client.id for client in instance.clients)
    routes = (
        Route("nowhere", "h1", everyone[:2]),
        Route("D1", "cart", ("C3", "C3", "nobody")),
        Route("D2", "h1", ()),
        Route("D2", "h1", everyone),
    )
    assert lrpcc.validate(instance, search(instance, 100, start=[Plan(routes)])).ok


def ring(clients, depots=({},), **vehicle):
    """Clients with these fields, scattered around depots at the origin."""
    return Instance.from_dict(
        {
            "depots": [{"id": f"D{n}", "x": n, "y": 0, **more} for n, more in enumerate(depots)],
            "clients": [
                {"id": f"C{n}", "x": 7 * n % 23 - 11, "y": 11 * n % 19 - 9, **more}
                for n, more in enumerate(clients)
            ],
            "vehicles": [{"id": "van", "payload_kg": 100, "cost_per_km": 1, **vehicle}],
            "parameters": NO_FUEL,
        }
    )


def test_it_packs_a_fleet_and_depots_that_have_no_room_to_spare():
    loads = [21, 33, 46, 27, 35, 38, 18, 39, 43, 24, 29, 47, 26, 34, 40, 31, 32, 37]
    instance = ring([{"delivery_kg": kg} for kg in loads], 3 * [{"capacity_kg": 200}], count=6)
    assert lrpcc.validate(instance, search(instance, 150_000)).ok


def test_it_finds_the_one_order_that_the_roads_allow():
    order = [0, 4, 2, 6, 1, 5, 3, 7, 0]
    km = [[None] * 8 for _ in range(8)]
    for tail, head in itertools.pairwise(order):
        km[tail][head] = 1
    instance = ring(7 * [{}]).replace(travel={"distance_km": km})
    assert search(instance, 5000)[0].routes[0].clients == tuple(f"C{n - 1}" for n in order[1:-1])


@pytest.mark.parametrize(
    ("instance", "words"),
    [
        (ring([{}, {"latest_min": 1}]), ["time windows", "min late", "C1"]),
        (ring([{"delivery_kg": 130}]), ["payload_kg: 30 kg too heavy", "route of C0"]),
        (ring([{}], max_duration_min=1), ["max_duration_min"]),
        (ring([{"cargo": "frozen"}], carries=["general"]), ["cargo", "C0"]),
        (ring([{"pickup_kg": 9}], [{"capacity_kg": 5}]), ["capacity_kg of depot D0: 9 kg of 5"]),
        (ring([{}], count=0), ["count of vehicle van: it needs 1, and has 0"]),
        (ring([{}]).replace(travel={"distance_km": [[0, 1], [None, 0]]}), ["roads", "C0"]),
    ],
)
def test_with_no_plan_it_says_unknown_and_names_the_rule(instance, words):
    front = search(instance, 2000)
    _, breach = front.notes
    assert (front.status, front.plans) == ("unknown", ())
    assert [word for word in words if word not in breach] == []
