"""PyVRP, at its defaults, on a classical instance: general cargo, and cost by length alone."""

import time
from itertools import groupby

import numpy as np
import pyvrp

import lrpcc
from lrpcc.problem.roads import roads_of

# PyVRP bars a client by a very long arc. With its own reader's 2**44, its search can hang.
_BARRED = 2**34


def pyvrp_front(instance: lrpcc.Instance, seconds: float, seed: int) -> lrpcc.Front:
    """PyVRP's best plan after that much CPU time, as routes for `validate` to score."""
    data = _problem_data(instance)
    deadline = time.process_time() + seconds
    best = pyvrp.solve(data, lambda _: time.process_time() > deadline, seed, False).best
    routes = tuple(
        lrpcc.Route(
            instance.depots[route.start_depot()].id,
            instance.vehicles[route.vehicle_type()].id,
            tuple(instance.clients[stop.idx].id for stop in stops),
            truck,
        )
        for truck, route in enumerate(best.routes(), 1)
        for is_trip, stops in groupby(route, lambda stop: stop.is_client())
        if is_trip
    )
    served = {client for route in routes for client in route.clients}
    skipped = tuple(client.id for client in instance.clients if client.id not in served)
    plans = (lrpcc.Plan(routes, skipped=skipped),) if best.is_feasible() else ()
    return lrpcc.Front(instance.name, "heuristic" if plans else "unknown", plans)


def _problem_data(instance: lrpcc.Instance) -> pyvrp.ProblemData:
    """PyVRP takes whole numbers: tenths where that is exact, and else thousandths."""
    roads = roads_of(instance)
    scale = 10 if np.allclose(10 * roads.km, np.round(10 * roads.km), rtol=0) else 1000
    depot_numbers = {depot.id: number for number, depot in enumerate(instance.depots)}

    def whole(amount: float) -> int:
        return round(scale * amount)

    def given(**amounts: float | None) -> dict[str, int]:
        return {name: whole(amount) for name, amount in amounts.items() if amount is not None}

    clients = [
        pyvrp.Client(
            location,
            delivery=[whole(client.delivery_kg)],
            pickup=[whole(client.pickup_kg)],
            required=client.skip_cost is None,
            **given(tw_early=client.earliest_min, tw_late=client.latest_min),
            **given(service_duration=client.service_min, release_time=client.ready_min),
            **given(prize=client.skip_cost),
        )
        for location, client in enumerate(instance.clients, len(instance.depots))
    ]
    hours = [given(tw_early=depot.opens_min, tw_late=depot.closes_min) for depot in instance.depots]
    profiles: dict[tuple[bool, ...], int] = {}  # by the places that a type may not visit
    types = []
    for truck in instance.vehicles:
        (home,) = (depot_numbers[name] for name in truck.depots or depot_numbers)
        barred = (False,) * len(instance.depots) + tuple(
            truck.id not in (client.vehicles or [truck.id]) for client in instance.clients
        )
        types.append(
            pyvrp.VehicleType(
                truck.count or len(clients),
                [whole(truck.payload_kg)],
                start_depot=home,
                end_depot=home,
                unit_distance_cost=round(truck.cost_per_km),
                profile=profiles.setdefault(barred, len(profiles)),
                reload_depots=[home] * (truck.max_trips > 1),
                **given(fixed_cost=truck.fixed_cost, shift_duration=truck.max_duration_min),
                **hours[home],
            )
        )

    def by_profile(matrix: np.ndarray) -> list[np.ndarray]:
        is_arc = ~np.eye(len(matrix), dtype=bool)
        masks = (np.logical_or.outer(barred, barred) & is_arc for barred in profiles)
        return [np.where(mask, _BARRED, matrix.astype(int)) for mask in masks]

    return pyvrp.ProblemData(
        [pyvrp.Location(place.x, place.y) for place in instance.places],
        clients,
        [pyvrp.Depot(location, **window) for location, window in enumerate(hours)],
        types,
        by_profile(np.round(scale * roads.km)),
        # Rounded up, so that a route that is on time for PyVRP is on time in truth.
        by_profile(np.ceil(scale * roads.minutes - 1e-6)),
    )
