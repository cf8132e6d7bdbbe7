"""The made-up instance that fills a template: seven shops and two depots around Lyon."""

from lrpcc.problem.instance import Instance

_CLIENT_FIELDS = "id name lat lon delivery_kg pickup_kg cargo earliest_min latest_min service_min"
_CLIENTS = (
    ("C01", "Corner grocer", 45.7675, 4.8336, 420, 30, "chilled", 420, 600, 15),
    ("C02", "School kitchen", 45.7719, 4.8902, 650, 0, "chilled", 390, 540, 20),
    ("C03", "Riverside hotel", 45.7336, 4.8183, 300, 60, "general", 480, 720, 15),
    ("C04", "Ice cream parlour", 45.7578, 4.8320, 180, 0, "frozen", 540, 780, 10),
    ("C05", "Hillside market", 45.8153, 4.7981, 900, 120, "chilled", 420, 720, 25),
    ("C06", "Airport canteen", 45.7215, 5.0754, 540, 0, "frozen", 420, 660, 20),
    ("C07", "Village bakery", 45.6738, 4.7542, 260, 40, "general", 360, 600, 10),
)
_DEPOT_FIELDS = "id name lat lon capacity_kg fee opens_min closes_min"
_DEPOTS = (
    ("North", "Northern cold store", 45.8412, 4.8765, 4000, 150, 330, 1020),
    ("South", "Southern cold store", 45.6679, 4.9021, 3500, 120, 330, 960),
)
_VEHICLE_FIELDS = "id payload_kg count max_duration_min fixed_cost cost_per_min"
_VEHICLES = (("small truck", 1500, 4, 480, 40, 0.4), ("large truck", 4000, 2, 480, 70, 0.4))


def example_instance() -> Instance:
    tables = {
        "clients": (_CLIENT_FIELDS, _CLIENTS),
        "depots": (_DEPOT_FIELDS, _DEPOTS),
        "vehicles": (_VEHICLE_FIELDS, _VEHICLES),
    }
    records = {
        table: [dict(zip(fields.split(), row, strict=True)) for row in rows]
        for table, (fields, rows) in tables.items()
    }
    settings = {"travel": {"speed_kmh": 40}, "parameters": {"fuel_price": 1.7}}
    return Instance.from_dict({"name": "my deliveries", **records, **settings})
