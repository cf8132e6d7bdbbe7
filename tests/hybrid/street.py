"""A tiny instance, and a walk on it whose inner functions run as plain Python."""

import numpy as np

from lrpcc.heuristics.hybrid.engine import layouts
from lrpcc.heuristics.hybrid.engine.ledger import anchor_of, keep
from lrpcc.heuristics.hybrid.engine.scoring import settle_all
from lrpcc.heuristics.hybrid.engine.tables import tables_of
from lrpcc.heuristics.hybrid.engine.walk import NONE, empty_walk
from lrpcc.heuristics.hybrid.plans import layout_of
from lrpcc.problem.instance import Instance
from lrpcc.problem.network import RELOAD, NodeRoute
from lrpcc.problem.scorer import Scorer

NAMES = "WEabcdef"
W, E, a, b, c, d, e, f = range(8)
VAN = {"id": "van", "payload_kg": 6, "fixed_cost": 100, "cost_per_km": 1}


def street(vehicles=(VAN,), depot=None, **clients):
    """Depots W and E at km 0 and 70, and between them a client of 1 kg every 10 km."""
    return Instance.from_dict(
        {
            "depots": [
                {"id": "W", "x": 0, "y": 0, "fee": 1000, **(depot or {})},
                {"id": "E", "x": 70, "y": 0, "fee": 2000},
            ],
            "clients": [
                {"id": name, "x": 10 * place, "y": 0, "delivery_kg": 1, **clients.get(name, {})}
                for place, name in enumerate("abcdef", 1)
            ],
            "vehicles": vehicles,
            "travel": {"speed_kmh": 60},
            "parameters": {"fuel_price": 0, "carbon_price": 0},
        }
    )


def with_attributes(value):
    if isinstance(value, np.void):
        return np.array([value]).view(np.recarray)[0]
    if isinstance(value, np.ndarray):
        return value.view(np.recarray) if value.dtype.names else value
    if hasattr(value, "_fields"):
        return type(value)(*map(with_attributes, value))
    return value


def layout(plan, nodes=8):
    """`plan` is like "Wab Ecd": each route's depot, then its clients, with "|" for a reload.

    Clients after a "-" are skipped.
    """
    served, _, skipped = plan.partition("-")
    numbers = [
        [NAMES.index(name) if name != "|" else RELOAD for name in route] for route in served.split()
    ]
    routes = [NodeRoute(depot, NONE, tuple(stops)) for depot, *stops in numbers]
    return with_attributes(layout_of(routes, nodes, map(NAMES.index, skipped)))


class Case:
    def __init__(self, plan, instance=None, seed=1):
        self.tables = with_attributes(tables_of(Scorer(instance or street()).network))
        self.walk = with_attributes(empty_walk(self.tables))
        self.walk.generator[0] = np.random.default_rng(seed).integers(1, 2**63)
        self.flags, prices = self.tables.flags, self.walk.prices
        prices.delay = prices.overload = prices.excess = 1e4
        if self.flags is not None:
            prices.limits[:] = 1e4
        self.do(layouts.load, layout(plan) if isinstance(plan, str) else plan, self.flags)
        self.walk.state.keeps_vehicles = 0
        keep(self.walk)

    def do(self, move, *arguments):
        result = move(self.tables, self.walk, *arguments)
        settle_all(self.tables, self.walk, False)
        return result

    def slot(self, client):
        return self.walk.visits[client].route

    def cost(self):
        return self.walk.totals.cost + self.walk.totals.fees

    def removed(self):
        return "".join(sorted(NAMES[node] for node in self.walk.removed[: self.walk.state.removed]))

    def plan(self):
        routes = []
        for slot in range(self.walk.state.slots):
            anchor = anchor_of(self.walk, slot)
            text, here = NAMES[self.walk.routes[slot].depot], self.walk.visits[anchor].next
            while here != anchor:
                text += NAMES[here] if here < len(NAMES) else "|"
                here = self.walk.visits[here].next
            routes += [text] * (len(text) > 1)
        skipped = "".join(NAMES[node] for node in np.flatnonzero(self.walk.skipped))
        return " ".join(
            sorted(routes, key=lambda route: route[1]) + [f"-{skipped}"] * bool(skipped)
        )
