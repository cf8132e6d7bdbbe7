"""The true front by brute force, with its own arithmetic: it shares no code with any solver."""

import math
from collections import defaultdict
from functools import cache

from lrpcc.problem.roads import roads_of

SLACK = 1e-6


def pareto(points):
    kept = []
    for cost, damage in sorted(points):
        if not kept or damage < kept[-1][1] - 1e-10:
            if kept and cost < kept[-1][0] + 1e-9:
                kept.pop()
            kept.append((cost, damage))
    return kept


class BruteForce:
    """A table maps a tally, the routes driven by each limited type, to its best points."""

    def __init__(self, instance):
        self.instance = instance
        roads = roads_of(instance)
        self.km, self.minutes = roads.km.tolist(), roads.minutes.tolist()
        self.places = instance.places
        self.clients = range(len(instance.depots), len(self.places))
        self.limited = [truck for truck in instance.vehicles if truck.count is not None]
        self.nothing = {(0,) * len(self.limited): [(0.0, 0.0)]}
        self.routes = defaultdict(lambda: defaultdict(list))  # by depot and client set
        for depot in range(len(instance.depots)):
            self._list_routes(depot, ())
        self._tours, self._plans = cache(self._tours), cache(self._plans)

    def front(self):
        table = self._plans(len(self.instance.depots) - 1, frozenset(self.clients))
        return pareto(point for points in table.values() for point in points)

    def _plans(self, depot, clients):
        """Serve these clients from the depots up to this one."""
        if depot < 0:
            return {} if clients else self.nothing
        site, table = self.places[depot], defaultdict(list)
        for mine in _subsets(clients) if depot else [clients]:
            if site.capacity_kg is None or max(self._totals(mine)) <= site.capacity_kg + SLACK:
                fee = site.fee if mine or site.always_open else 0
                if tours := self._tours(depot, mine):
                    self._combine(table, tours, self._plans(depot - 1, clients - mine), fee)
        return {tally: pareto(points) for tally, points in table.items()}

    def _tours(self, depot, clients):
        """Serve these clients from this depot."""
        if not clients:
            return self.nothing
        table, first = defaultdict(list), {min(clients)}
        for others in _subsets(clients - first):
            if routes := self.routes.get((depot, others | first)):
                self._combine(table, routes, self._tours(depot, clients - first - others))
        return {tally: pareto(points) for tally, points in table.items()}

    def _combine(self, table, one, other, fee=0):
        for tally, points in one.items():
            for other_tally, other_points in other.items():
                both = tuple(map(sum, zip(tally, other_tally, strict=True)))
                if all(used <= truck.count for used, truck in zip(both, self.limited, strict=True)):
                    table[both] += [
                        (fee + a + c, b + d) for a, b in points for c, d in other_points
                    ]

    def _totals(self, clients):
        stops = [self.places[client] for client in clients]
        return sum(stop.delivery_kg for stop in stops), sum(stop.pickup_kg for stop in stops)

    def _list_routes(self, depot, begun):
        allowed = [{"general", "chilled"}] * (self.instance.rules.mixing != "none")
        for client in self.clients:
            stops = (*begun, client)
            kinds = {self.places[stop].cargo for stop in stops}
            if client in begun or (len(kinds) > 1 and kinds not in allowed):
                continue
            if self._schedule(depot, stops, self.places[depot].opens_min) is None:
                continue
            for truck, point in self._scores(depot, stops, kinds):
                tally = tuple(int(truck is other) for other in self.limited)
                table = self.routes[depot, frozenset(stops)]
                table[tally] = pareto([*table[tally], point])
            self._list_routes(depot, stops)

    def _schedule(self, depot, stops, clock):
        """The waits, the latest start that keeps the windows, and the time of leaving the last."""
        waits, slack = [], math.inf
        for here, there in zip((depot, *stops), stops, strict=False):
            client = self.places[there]
            clock += self.minutes[here][there]
            latest = math.inf if client.latest_min is None else client.latest_min
            if not math.isfinite(clock) or clock > latest + SLACK:
                return None
            slack = min(slack, latest - clock + sum(waits))
            waits.append(max(0, client.earliest_min - clock))
            clock += waits[-1] + client.service_min
        return waits, slack, clock

    def _scores(self, depot, stops, kinds):
        site = self.places[depot]
        leaves = site.opens_min
        waits, slack, clock = self._schedule(depot, stops, leaves)
        if self.instance.rules.departure == "just_in_time":
            leaves += max(0, min(sum(waits), slack))
            waits, _, clock = self._schedule(depot, stops, leaves)
        back = clock + self.minutes[stops[-1]][depot]
        if not math.isfinite(back) or (
            site.closes_min is not None and back > site.closes_min + SLACK
        ):
            return
        kind = "frozen" if "frozen" in kinds else "chilled"
        legs, damage = self._legs(depot, stops, waits, kind)
        for truck in self.instance.vehicles:
            longest = math.inf if truck.max_duration_min is None else truck.max_duration_min
            is_light = max(leg[3] for leg in legs) <= truck.payload_kg + SLACK
            if is_light and back - leaves <= longest + SLACK and kinds <= set(truck.carries):
                cost = truck.fixed_cost + truck.cost_per_min * (back - leaves)
                yield truck, (cost + sum(self._leg_cost(truck, kind, leg) for leg in legs), damage)

    def _legs(self, depot, stops, waits, kind):
        rates, visits = self.instance.parameters, [self.places[stop] for stop in stops]
        closed = getattr(rates.spoilage_closed_per_h, kind) / 60
        opened = getattr(rates.spoilage_open_per_h, kind) / 60
        legs, damage = [], 0.0
        for k, (here, there) in enumerate(zip((depot, *stops), (*stops, depot), strict=True)):
            aboard = [
                (v.pickup_kg if n < k else v.delivery_kg, v.cargo) for n, v in enumerate(visits)
            ]
            cold = sum(kg for kg, cargo in aboard if cargo != "general")
            drive, stand = self.minutes[here][there], 0
            if cold and there != depot:
                visit = visits[k]
                stand = waits[k] + visit.service_min
                staying = cold - (visit.cargo != "general") * visit.delivery_kg
                damage += staying * (1 - math.exp(-opened * visit.service_min))
            damage += cold * (1 - math.exp(-closed * (drive + stand)))
            legs.append((self.km[here][there], drive, stand, sum(kg for kg, _ in aboard), cold))
        return legs, damage

    def _leg_cost(self, truck, kind, leg):
        """Equation (8), with the constants of Table 1."""
        (km, drive, stand, load, cold), body, prices = leg, truck.body, self.instance.parameters
        metres, gamma = 1000 * km, 1 / (1000 * 0.45 * 0.45)
        power = body.engine_friction * body.engine_speed * body.engine_displacement
        power += getattr(body, f"{kind}_kw") / 0.45 if cold else 0
        speed = metres / (60 * drive) if drive else 0
        force = prices.gravity_m_per_s2 * prices.rolling_resistance * (load + body.curb_kg)
        force += body.drag_coefficient * 1.2041 * body.frontal_area_m2 / 2 * speed**2
        litres = (power * 60 * (drive + stand) + gamma * force * metres) / (44 * 737)
        return litres * (prices.fuel_price + 2.32 * prices.carbon_price) + truck.cost_per_km * km


def _subsets(items):
    subsets = [frozenset()]
    for item in items:
        subsets += [subset | {item} for subset in subsets]
    return subsets
