"""The archive, the crossover, the rating of depot sets and the per-arc bound."""

import itertools

import numpy as np
import pytest

from lrpcc.heuristics.hybrid.crossover import exchange_routes
from lrpcc.heuristics.hybrid.depot_sets import DepotSets, least_capacity
from lrpcc.heuristics.hybrid.engine.archive import empty_archive, merge
from lrpcc.heuristics.hybrid.engine.tables import tables_of
from lrpcc.heuristics.hybrid.plans import layout_of, routes_of
from lrpcc.problem.control import Control
from lrpcc.problem.evaluator import score_route
from lrpcc.problem.instance import Instance
from lrpcc.problem.network import STOP, NodeRoute
from lrpcc.problem.scorer import Scorer
from tests.support import random_instance


def archive_of(points, capacity):
    """Each layout's one record names the index of its point."""
    archive = empty_archive(capacity, 1)
    for index, point in enumerate(points):
        one = empty_archive(2, 1)
        one.points[0], one.layouts[0, 0], one.size[0] = (*point, 0), (index, 0, 0, 0, 0), 1
        merge(archive, one)
    return [points[archive.layout(rank)[0]["first"]] for rank in range(len(archive.front()))]


def test_the_archive_keeps_exactly_the_points_that_none_dominates():
    costs, noise = np.random.default_rng(0).integers(0, (40, 8), (300, 2)).T
    points = list(zip(costs.tolist(), (40 - costs + noise).tolist(), strict=True))
    best = {p for p in points if not any(q != p and q[0] <= p[0] and q[1] <= p[1] for q in points)}
    assert archive_of(points, 50) == sorted(best)


def test_a_full_archive_drops_the_point_that_adds_least_but_never_an_end():
    points = [(0, 10), (10, 0), (5, 5), (9, 4), (2, 6)]
    assert archive_of(points, 4) == [(0, 10), (2, 6), (5, 5), (10, 0)]
    assert archive_of(points, 2) == [(0, 10), (10, 0)]


def test_a_child_has_the_fathers_routes_for_the_mothers_most_alike():
    def layout(*routes):
        return layout_of([NodeRoute(0, 0, stops) for stops in routes], 8)

    mother, father = layout((1, 2, 3), (4, 5, 6), (7,)), layout((2, 1, 4), (3, 5, 6, 7))
    child = exchange_routes(mother, father, np.array([1]))
    assert [route.stops for route in routes_of(child)] == [(2, 1, 4), (5, 6), (7,)]


def two_towns(**vehicle):
    depots = [(0, 6, 10), (100, 6, 10), (50, 8, 500), (50, 1, 10)]
    return Instance.from_dict(
        {
            "depots": [
                {"id": f"D{number}", "x": x, "y": 0, "capacity_kg": capacity, "fee": fee}
                for number, (x, capacity, fee) in enumerate(depots)
            ],
            "clients": [{"id": f"C{x}", "x": x, "y": 0, "delivery_kg": 2} for x in (1, 2, 98, 99)],
            "vehicles": [{"id": "van", "payload_kg": 4, "cost_per_km": 1, **vehicle}],
            "parameters": {"fuel_price": 0, "carbon_price": 0},
        }
    )


def test_depot_sets_are_ranked_by_fees_and_travel_and_need_the_capacity():
    sets = DepotSets(tables_of(Scorer(two_towns()).network), routes=2)
    ranked = sets.promising(np.array([0, 0, 1, 0], bool), 200, np.random.default_rng(0), Control())
    assert ranked[0].tolist() == [True, True, False, False]
    assert sets.rating(ranked[0]) == pytest.approx(20 + (2 + 4 + 4 + 2) / 2)
    assert all(depots @ [6, 6, 8, 1] >= 8 for depots in ranked)


def test_cost_is_per_arc_only_when_the_data_make_it_so():
    def per_arc(instance):
        return tables_of(Scorer(instance).network).per_arc

    plain = two_towns()
    chilled = [client.model_copy(update={"cargo": "chilled"}) for client in plain.clients]
    assert per_arc(plain)
    assert not per_arc(plain.replace(parameters={}))
    assert not per_arc(plain.replace(clients=chilled))
    assert not per_arc(two_towns(cost_per_min=1))
    assert not per_arc(two_towns(max_duration_min=500))
    assert per_arc(two_towns(max_duration_min=500, depots=["D0"]))
    assert per_arc(two_towns(max_trips=2))
    assert not per_arc(two_towns(max_duration_min=500, max_trips=2))
    assert not per_arc(two_towns(max_km=500))


def test_depots_need_no_room_for_optional_orders():
    plain = two_towns()
    first, *others = plain.clients
    optional = plain.replace(clients=[dict(first) | {"skip_cost": 1}, *others])
    assert [least_capacity(Scorer(case).network) for case in (plain, optional)] == [8, 6]


@pytest.mark.parametrize("seed", range(8))
def test_the_hops_of_a_route_never_cost_more_than_the_route(seed):
    network = Scorer(random_instance(seed)).network
    hops = tables_of(network).hops_from["cost"]
    for stops in itertools.permutations(range(2, 7), 2):
        for vehicle, fixed_cost in enumerate(network.vehicles["fixed_cost"]):
            cost, _ = score_route(network, 0, vehicle, np.array(stops, STOP))
            assert fixed_cost + hops[(0, *stops), (*stops, 0)].sum() <= cost + 1e-9


def test_a_weight_on_damage_favours_depots_near_the_cold_orders():
    plain = two_towns()
    towns = plain.replace(
        depots=[dict(depot) | {"capacity_kg": 8, "fee": 300} for depot in plain.depots[:2]],
        clients=[dict(client) | {"cargo": "chilled"} for client in plain.clients],
    )
    tables = tables_of(Scorer(towns).network)
    one, both = np.array([True, False]), np.array([True, True])
    cheap, fresh = (DepotSets(tables, 2, weight) for weight in (0.0, 1e5))
    assert cheap.rating(one) < cheap.rating(both)
    assert fresh.rating(both) < fresh.rating(one)


def test_a_set_is_not_ruled_out_because_its_rating_fills_the_one_depot_that_reaches_a_client():
    plain = two_towns()
    near = [{"id": f"C{x}", "x": x, "y": 0, "delivery_kg": 2} for x in (1, 2, 3)]
    urgent = {"id": "urgent", "x": 4, "y": 0, "delivery_kg": 2, "latest_min": 10}
    tables = tables_of(Scorer(plain.replace(clients=[*near, urgent])).network)
    sets = DepotSets(tables, routes=2)
    assert sets.rating(np.array([1, 1, 0, 0], bool)) < 1000
    assert sets.rating(np.array([0, 1, 1, 0], bool)) > 1e6
