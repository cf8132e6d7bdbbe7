"""Small seasons, and their true choices by brute force."""

import random
from concurrent.futures import Executor, Future
from itertools import combinations

import lrpcc
from tests.exact.brute import BruteForce, pareto
from tests.support import random_instance


class Here(Executor):
    """Does each run at once, in this process. `before` sees it first, and may raise."""

    def __init__(self, before=lambda run: None):
        self.runs, self.before = [], before

    def submit(self, function, run):
        self.before(run)
        self.runs.append(run)
        future = Future()
        future.set_result(function(run))
        return future


def located(days, folder, **options):
    return lrpcc.locate(days, folder, **{"scheduler": Here(), **options})


def random_days(seed, days=2, clients=4, depots=3):
    """Each has its own clients, fleet, roads and rules."""
    sites = random_instance(seed, clients, depots).depots
    drawn = (random_instance(seed + 100 * day, clients, depots) for day in range(days))
    return [day.replace(name=f"day {n}", depots=sites) for n, day in enumerate(drawn, 1)]


def plain_days(seed, days=3, clients=4, depots=3, **depot):
    rng = random.Random(seed)

    def spot():
        return {"x": rng.uniform(0, 60), "y": rng.uniform(0, 60)}

    def order(number):
        load = {"delivery_kg": rng.randint(300, 900), "cargo": rng.choice(["chilled", "general"])}
        return {"id": f"C{number}", **spot(), **load}

    sites = [{"id": f"D{n}", **spot(), "fee": rng.randint(20, 90), **depot} for n in range(depots)]
    return [
        lrpcc.Instance.from_dict(
            {"name": f"day {n}", "depots": sites, "clients": list(map(order, range(clients)))}
        )
        for n in range(1, days + 1)
    ]


def front_without_fees(day, chosen):
    brute = BruteForce(day.replace(depots=[dict(site) | {"fee": 0} for site in day.depots]))
    brute.routes = {key: own for key, own in brute.routes.items() if day.depots[key[0]] in chosen}
    return brute.front()


def true_fronts(days, weights=None):
    """By each set's ids, the non-dominated sums over every plan of every day."""
    sites, fronts = days[0].depots, {}
    for chosen in (one for size in range(len(sites)) for one in combinations(sites, size + 1)):
        if any(site.always_open and site not in chosen for site in sites):
            continue
        sums, fees = [(0.0, 0.0)], sum(site.fee for site in chosen)
        for day, weight in zip(days, weights or [1] * len(days), strict=True):
            own = front_without_fees(day, chosen)
            sums = pareto(
                (cost + weight * (fees + more), damage + weight * worse)
                for cost, damage in sums
                for more, worse in own
            )
        fronts[tuple(site.id for site in chosen)] = sums
    return fronts


def points(result):
    return [(choice.cost, choice.damage) for choice in result.choices]


def by(rows, column):
    return {row[column]: row for row in rows}
