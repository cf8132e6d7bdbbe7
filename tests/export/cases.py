"""Instances and plans for the tests of exports and reports."""

import csv

from lrpcc.problem.instance import Instance
from lrpcc.problem.plan import Plan, Route

HOSTILE = [
    "=1+1",
    "</script><img src=x>",
    "[/bold]",
    "007",
    "7",
    "'=A1",
    "@home",
    "-5",
    " padded ",
    'two\nlines; "quoted", too',
    "<r>raw</r>",
    "_x0041_",
    "{=SUM(A1)}",
    "https://example.invalid",
    "1E5",
    "Żółć 雪",
    "<!--<script>",
]


def shops(ids=("01", "02", "03", "04", "05", "06", "07", "08"), **changes):
    """Clients near Utrecht that any route can serve. The first depot has a leading zero too."""
    fields = {
        "name": "shops",
        "depots": [{"id": "09", "lat": 52.0, "lon": 5.0}, {"id": "East", "lat": 52.1, "lon": 5.3}],
        "vehicles": [{"id": "van", "payload_kg": 30000}, {"id": "truck", "payload_kg": 40000}],
        "clients": [
            {
                "id": name,
                "name": f"Café {index}",
                "lat": 52 + index / 100,
                "lon": 5.1 + index % 3 / 20,
                "cargo": "chilled",
                "delivery_kg": 1200.5 + index,
                "earliest_min": 13 * 60,
                "service_min": 10,
            }
            for index, name in enumerate(ids)
        ],
    }
    return Instance.from_dict(fields | changes)


PLAN = Plan(
    (
        Route("09", "van", ("01", "02", "03")),
        Route("East", "truck", ("04", "05", "06")),
        Route("09", "van", ("07", "08")),
    )
)


def busy_day():
    """Every rule at once. Truck 1 goes out twice, 05 is reached late, and 08 is skipped."""
    own = {
        "01": {"cargo": "frozen", "pickup_kg": 100, "pickup_pallets": 1},
        "02": {"max_aboard_min": 90, "depots": ["09"], "vehicles": ["van"]},
        "04": {"ready_min": 16 * 60, "cargo": "frozen"},
        "05": {"due_min": 16 * 60, "late_cost_per_min": 0.5, "skip_cost": 300},
        "06": {"due_min": 18 * 60, "late_cost_per_min": 1},
        "08": {"skip_cost": 40},
    }
    order = {"delivery_pallets": 2, "delivery_m3": 3.5, "service_min": 20}
    van = {"id": "van", "payload_kg": 4000, "compartment_kg": {"chilled": 2500, "frozen": 1500}}
    van |= {"capacity_pallets": 8, "capacity_m3": 14, "max_trips": 2, "reload_min": 25}
    van |= {"max_km": 150, "max_stops": 6, "starts_min": 360, "ends_min": 1200, "depots": ["09"]}
    instance = shops(
        clients=[dict(client) | order | own.get(client.id, {}) for client in shops().clients],
        vehicles=[van | {"fixed_cost": 50}, {"id": "truck", "payload_kg": 4000}],
        rules={"break_after_min": 80, "break_min": 30},
    )
    routes = (
        Route("09", "van", ("01", "02", "03"), 1),
        Route("09", "van", ("04", "05"), 1),
        Route("East", "truck", ("06", "07"), 2),
    )
    return instance, Plan(routes, skipped=("08",))


def idle_day():
    """Every order is skipped."""
    clients = [dict(client) | {"skip_cost": 10} for client in shops().clients]
    return shops(clients=clients), Plan((), skipped=tuple(client["id"] for client in clients))


def hostile():
    """An instance with awkward text wherever text can be, and a plan for it."""
    plain = shops(HOSTILE)
    instance = plain.replace(
        name=HOSTILE[1],
        clients=[dict(client) | {"name": client.id} for client in plain.clients],
        depots=[{"id": HOSTILE[0], "name": HOSTILE[1], "lat": 52, "lon": 5}],
        vehicles=[{"id": HOSTILE[1], "payload_kg": 30000}],
    )
    return instance, Plan((Route(HOSTILE[0], HOSTILE[1], tuple(HOSTILE)),))


def read_csv(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def write_csv(path, rows, encoding="utf-8", **dialect):
    with path.open("w", encoding=encoding, newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]), **dialect)
        writer.writeheader()
        writer.writerows(rows)
