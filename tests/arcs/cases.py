"""An instance on a line, where a km takes a minute, with every optional rule in play."""

from lrpcc.problem.instance import Instance
from lrpcc.problem.plan import Plan, Route


def line_instance(**changes):
    """Changes are by id: `line_instance(A={"latest_min": 5})`; or to the `rules`."""
    a = {"cargo": "chilled", "earliest_min": 70, "latest_min": 90}
    b = {"earliest_min": 150, "latest_min": 200}
    f = {"cargo": "frozen", "earliest_min": 30}
    van = {"count": 1, "max_duration_min": 170, "carries": ["general", "chilled"]}
    tables = {
        "depots": [
            {"id": "D", "x": 0, "y": 0, "capacity_kg": 3000, "closes_min": 400, "fee": 50},
            {"id": "E", "x": 100, "y": 0, "capacity_kg": 1000, "closes_min": 200, "fee": 20},
            {"id": "K", "x": 0, "y": 0, "capacity_kg": 1200, "always_open": True, "fee": 7},
        ],
        "clients": [
            {"id": "A", "x": 10, "delivery_kg": 1000, "pickup_kg": 200, **a},
            {"id": "B", "x": 20, "delivery_kg": 500, "pickup_kg": 800, **b},
            {"id": "C", "x": 30, "delivery_kg": 600, "pickup_kg": 900},
            {"id": "F", "x": 5, "delivery_kg": 300, **f},
        ],
        "vehicles": [{"id": "van", "payload_kg": 1500, **van}, {"id": "truck", "payload_kg": 4000}],
    }
    for client in tables["clients"]:
        client.update(y=0, service_min=10)
    for record in (record for table in tables.values() for record in table):
        record.update(changes.get(record["id"], {}))
    rules = {"departure": "opening"} | changes.get("rules", {})
    return Instance.from_dict(
        {"name": "line", "rules": rules, "travel": {"speed_kmh": 60}, **tables}
    )


def _route(text):
    truck, _, words = text.rpartition(":")
    depot, h, *stops = words.split()
    return Route(depot, h, tuple(stops), int(truck) if truck else None)


def plan_of(*routes, **claims):
    """`plan_of("D van A B", "K truck C")`; a route of truck 7 starts with `7:`."""
    return Plan(tuple(map(_route, routes)), **claims)


GOOD_ROUTES = ("D truck C A B", "D truck F")
TWO_TRIPS = ("7: D truck C A B", "7: D truck F")
