"""Add a constraint of your own to either Pyomo model, and prove the front that is left.

Here only two drivers are on duty, so a plan may have two routes at most, of whatever types.
"""

import pyomo.environ as pyo

import lrpcc

DRIVERS = 2

INSTANCE = lrpcc.Instance.from_dict(
    {
        "name": "two-drivers",
        "depots": [{"id": "hub", "x": 0, "y": 0}],
        "clients": [
            {"id": "north", "x": 2, "y": 25, "cargo": "chilled", "delivery_kg": 900},
            {"id": "east", "x": 30, "y": 4, "cargo": "chilled", "delivery_kg": 1200},
            {"id": "south", "x": 5, "y": -18, "cargo": "chilled", "delivery_kg": 700},
            {"id": "west", "x": -22, "y": 3, "cargo": "general", "delivery_kg": 1000},
        ],
        "vehicles": [{"id": "van", "payload_kg": 4000, "fixed_cost": 60}],
    }
)


def with_routes(instance: lrpcc.Instance) -> lrpcc.Front:
    """`x[r]` is 1 if the plan has the route `routes.routes[r]`."""
    routes = lrpcc.RouteModel(instance)
    model = routes.model
    model.drivers = pyo.Constraint(expr=sum(model.x.values()) <= DRIVERS)
    return lrpcc.sweep(routes)


def with_arcs(instance: lrpcc.Instance) -> lrpcc.Front:
    """`x[i, j, h]` is 1 if a vehicle of type h drives from i to j."""
    arcs = lrpcc.ArcModel(instance)
    model = arcs.model
    departures = [model.x[i, j, h] for i, j, h in model.arcs if i in model.depots]
    model.drivers = pyo.Constraint(expr=sum(departures) <= DRIVERS)
    return lrpcc.sweep(arcs)


def main() -> None:
    print("any number of drivers:", lrpcc.exact(INSTANCE))
    print("route model:          ", with_routes(INSTANCE))
    print("arc model:            ", with_arcs(INSTANCE))


if __name__ == "__main__":
    main()
