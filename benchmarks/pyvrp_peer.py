"""PyVRP, at its defaults, on a classical instance of one depot and one vehicle type."""

import time

import numpy as np
import pyvrp

import lrpcc
from lrpcc.problem.roads import roads_of


def pyvrp_front(instance: lrpcc.Instance, seconds: float, seed: int) -> lrpcc.Front:
    """PyVRP's best plan after that much CPU time, as routes for `validate` to score."""
    data = _problem_data(instance)
    deadline = time.process_time() + seconds
    best = pyvrp.solve(data, lambda _: time.process_time() > deadline, seed, False).best
    routes = tuple(
        lrpcc.Route(
            instance.depots[0].id,
            instance.vehicles[0].id,
            tuple(instance.clients[stop.idx].id for stop in route if stop.is_client()),
        )
        for route in best.routes()
    )
    plans = (lrpcc.Plan(routes),) if best.is_feasible() else ()
    return lrpcc.Front(instance.name, "heuristic" if plans else "unknown", plans)


def _problem_data(instance: lrpcc.Instance) -> pyvrp.ProblemData:
    """PyVRP takes whole numbers: tenths where that is exact, and else thousandths."""
    roads = roads_of(instance)
    scale = 10 if np.allclose(10 * roads.km, np.round(10 * roads.km), rtol=0) else 1000
    (depot,), (vehicle,) = instance.depots, instance.vehicles

    def whole(amount: float) -> int:
        return round(scale * amount)

    def window(opens: float, closes: float | None) -> dict[str, int]:
        return {"tw_early": whole(opens)} | ({} if closes is None else {"tw_late": whole(closes)})

    hours = window(depot.opens_min, depot.closes_min)
    clients = [
        pyvrp.Client(
            location,
            delivery=[whole(client.delivery_kg)],
            pickup=[whole(client.pickup_kg)],
            service_duration=whole(client.service_min),
            **window(client.earliest_min, client.latest_min),
        )
        for location, client in enumerate(instance.clients, 1)
    ]
    count = vehicle.count or len(clients)
    return pyvrp.ProblemData(
        [pyvrp.Location(place.x, place.y) for place in instance.places],
        clients,
        [pyvrp.Depot(0, **hours)],
        [pyvrp.VehicleType(count, [whole(vehicle.payload_kg)], **hours)],
        [np.round(scale * roads.km).astype(int)],
        # Rounded up, so that a route that is on time for PyVRP is on time in truth.
        [np.ceil(scale * roads.minutes - 1e-6).astype(int)],
    )
