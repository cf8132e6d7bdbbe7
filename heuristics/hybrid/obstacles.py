"""When no feasible plan was found: the rules that the nearest miss breaks, in words."""

from collections.abc import Iterator

import numpy as np

from lrpcc.heuristics.hybrid.engine.tables import LookupTables
from lrpcc.heuristics.hybrid.engine.walk import NONE, Walk
from lrpcc.problem.instance import Instance
from lrpcc.problem.rule_catalogue import LIMITS, Shortcut, active_limits, active_rules

_MOST_NAMED = 5
_ROUTE_RULES = (
    ("late", "time windows or closing times", "{:.4g} min late"),
    ("overtime", "max_duration_min", "{:.4g} min too long"),
    ("overload", "payload_kg", "{:.6g} kg too heavy"),
)
_ALSO_LATE = {"hours": "ends_min", "breaks": "break_after_min"}  # by rule
_ONLY_CARGO_IS_LEFT = Shortcut(
    "a breach with no measure is of the cargo rules",
    ("breaks", "compartments", "due", "hours", "optional", "ready", "trips"),
    any_limit=True,
)


def obstacles(instance: Instance, tables: LookupTables, walk: Walk) -> list[str]:
    """One sentence for each rule that the walk's plan breaks."""
    return [
        f"The nearest miss breaks {breach}."
        for breach in (*_on_routes(instance, tables, walk), *_between_routes(instance, walk))
    ]


def _on_routes(instance: Instance, tables: LookupTables, walk: Walk) -> Iterator[str]:
    routes = walk.routes
    used = routes["length"] > 0

    def where(mask: np.ndarray) -> str:
        slots = walk.visits["route"][len(instance.depots) : len(instance.places)]
        names = [
            client.id
            for client, slot in zip(instance.clients, slots, strict=True)
            if slot != NONE and mask[slot]
        ]
        more = f" and {len(names) - _MOST_NAMED} more" if len(names) > _MOST_NAMED else ""
        noun = "routes" if mask.sum() > 1 else "route"
        return f"on the {noun} of {', '.join(names[:_MOST_NAMED])}{more}"

    for field, rule, amount in _ROUTE_RULES:
        if field == "late":
            active = {one.name for one in active_rules(tables.network)}
            rule += "".join(f", or {name}" for key, name in _ALSO_LATE.items() if key in active)
        if (mask := used & (routes[field] > 0)).any():
            yield f"{rule}: {amount.format(routes[field][mask].sum())} in all, {where(mask)}"
    for number in active_limits(tables.network):
        if (mask := used & ((excesses := routes["excesses"][:, number]) > 0)).any():
            name, excess = LIMITS[number].name, excesses[mask].sum()
            yield f"the limit '{name}': {excess:.4g} past it in all, {where(mask)}"
    missing_roads = np.round(routes["hop_cost"] / tables.forbidden)
    if (mask := used & (missing_roads > 0)).any():
        yield f"the roads: it uses an arc that has none, {where(mask)}"
    if (mask := used & (routes["broken"] > missing_roads)).any():
        other = "" if _ONLY_CARGO_IS_LEFT.holds_for(tables.network) else ", or a further rule"
        yield f"the rules on which cargo a vehicle carries or mixes{other}, {where(mask)}"


def _between_routes(instance: Instance, walk: Walk) -> Iterator[str]:
    for depot, state in zip(instance.depots, walk.depots, strict=True):
        if state["excess"] > 0:
            load = max(state["deliveries"], state["pickups"])
            yield f"capacity_kg of depot {depot.id}: {load:g} kg of {depot.capacity_kg:g}"
    for vehicle, routes in zip(instance.vehicles, walk.in_use, strict=True):
        if vehicle.count is not None and routes > vehicle.count:
            yield f"the count of vehicle {vehicle.id}: it needs {routes}, and has {vehicle.count}"
