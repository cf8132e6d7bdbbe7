"""Seeded instances with the rules of real fleets, and the worked examples of docs/fleet.md."""

import random

from lrpcc.problem.plan import Plan, Route
from tests.support import random_instance, worked_example


def _some(rng, records, chance, change):
    """Change the first record, and each other by chance."""
    for number, record in enumerate(rng.sample(records, len(records))):
        if number == 0 or rng.random() < chance:
            record.update(change(record))


def _ids(rng, records):
    return [record["id"] for record in rng.sample(records, rng.randint(1, len(records)))]


def _load(unit):
    def add(rng, fields):
        for client in fields["clients"]:
            client[f"delivery_{unit}"] = rng.choice([0, 0.5, 1, 2, 3])
            client[f"pickup_{unit}"] = rng.choice([0, 0, 1, 2.5])
        _some(rng, fields["vehicles"], 0.7, lambda _: {f"capacity_{unit}": rng.randint(3, 6)})

    return add


def _setting(table, chance, **draws):
    def add(rng, fields):
        def change(_):
            return {name: draw(rng, fields) for name, draw in draws.items()}

        _some(rng, fields[table], chance, change)

    return add


def _between(low, high, step=1):
    return lambda rng, _: rng.randrange(low, high + 1, step)


def _compartments(rng, _):
    kinds = rng.choice([["chilled", "frozen"], *2 * [["general", "chilled", "frozen"]]])
    return {kind: rng.choice([1200, 2000, 7500]) for kind in kinds}


def _trips(rng, fields):
    for truck in fields["vehicles"]:
        truck.update(fixed_cost=truck["fixed_cost"] + 60, count=truck["count"] or 2)
    _setting("vehicles", 0.7, max_trips=_between(2, 3), reload_min=_between(0, 30, 15))(rng, fields)


def _breaks(rng, fields):
    fields["rules"] |= {"break_after_min": rng.randint(75, 170), "break_min": rng.choice([15, 45])}


def _due(rng, fields):
    def change(client):
        due = client["earliest_min"] + rng.choice([0, 15, 60])
        return {"due_min": due, "late_cost_per_min": rng.choice([0, 0.2, 2])}

    _some(rng, fields["clients"], 0.6, change)


def _depot_ids(rng, fields):
    return _ids(rng, fields["depots"])


# By the name of each rule, what switches it on in an instance's fields.
SWITCHES = {
    "aboard": _setting("clients", 0.5, max_aboard_min=_between(50, 160)),
    "bases": _setting("vehicles", 0.6, depots=_depot_ids),
    "breaks": _breaks,
    "compartments": _setting("vehicles", 0.5, compartment_kg=_compartments),
    "due": _due,
    "hours": _setting("vehicles", 0.5, starts_min=_between(10, 100), ends_min=_between(330, 600)),
    "optional": _setting("clients", 0.5, skip_cost=_between(0, 400)),
    "pallets": _load("pallets"),
    "range": _setting("vehicles", 0.7, max_km=_between(50, 130)),
    "ready": _setting("clients", 0.4, ready_min=_between(20, 140, 40)),
    "sites": _setting(
        "clients", 0.4, depots=_depot_ids, vehicles=lambda rng, all: _ids(rng, all["vehicles"])
    ),
    "stops": _setting("vehicles", 0.7, max_stops=_between(1, 3)),
    "trips": _trips,
    "volume": _load("m3"),
}
SHIFT_RULES = ["breaks", "compartments", "due", "optional", "trips"]
LIMIT_RULES = [name for name in SWITCHES if name not in SHIFT_RULES]


def with_rules(instance, names, seed=0):
    rng = random.Random(seed)
    fields = {
        table: [dict(record) for record in getattr(instance, table)]
        for table in ("depots", "clients", "vehicles")
    }
    fields["rules"] = dict(instance.rules)
    for name in names:
        SWITCHES[name](rng, fields)
    return instance.replace(**fields)


def fleet_instance(seed, clients=5, depots=2, among=tuple(SWITCHES)):
    """A random instance with two to six of these rules. Some are infeasible."""
    rng = random.Random(seed)
    names = rng.sample(among, min(len(among), rng.randint(2, 6)))
    return with_rules(random_instance(seed, clients, depots), names, seed)


def _example(truck, b=None, **rules):
    instance = worked_example("just_in_time")
    h1 = {"id": "h1", "payload_kg": 4000, "fixed_cost": 100, "cost_per_min": 0.5}
    first, second = instance.clients
    clients = [first, dict(second) | {"cargo": "frozen"} | (b or {})]
    return instance.replace(vehicles=[h1 | truck], clients=clients, rules=rules)


_ROOMS = {"compartment_kg": {"chilled": 1000, "frozen": 800}}
_TWICE = {"max_trips": 2, "reload_min": 15}
_ONE_TRIP = Plan((Route("D", "h1", ("A", "B")),))
_TWO_TRIPS = Plan((Route("D", "h1", ("A",), 1), Route("D", "h1", ("B",), 1)))

# The instance and the plan; its departures, its arrivals, and its cost and damage.
WORKED = {
    "compartments": (_example(_ROOMS), _ONE_TRIP, [60], [90, 150, 230], (517.067652, 5.2626)),
    "breaks": (
        _example(_ROOMS, break_after_min=100, break_min=30),
        *(_ONE_TRIP, [30], [60, 150, 260], (607.961127, 6.759204)),
    ),
    "trips": (_example(_TWICE), _TWO_TRIPS, [30, 125], [60, 110, 175, 255], (590.778418, 3.596741)),
    "due": (
        _example(_TWICE, {"due_min": 160, "late_cost_per_min": 2}),
        *(_TWO_TRIPS, [30, 125], [60, 110, 175, 255], (620.778418, 3.596741)),
    ),
    "ready": (
        _example(_TWICE, {"ready_min": 130}),
        *(_TWO_TRIPS, [35, 130], [65, 115, 180, 260], (590.778418, 3.596741)),
    ),
}
