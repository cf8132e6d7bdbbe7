"""Fields that have no effect, because the field that goes with them is missing."""

from collections.abc import Iterator

from lrpcc.analysis.phrases import called
from lrpcc.problem.instance import Instance
from lrpcc.problem.wording import figure, listed

_SHORTEST_USUAL_WORK_MIN = 15


def unmatched_loads(instance: Instance) -> Iterator[str]:
    """A measure that only the orders have, or only the fleet: a plan may not fit the trucks."""
    for unit, noun in (("m3", "volume"), ("pallets", "pallets")):
        loads, capacity = (f"delivery_{unit}", f"pickup_{unit}"), f"capacity_{unit}"
        is_ordered = any(getattr(client, load) for client in instance.clients for load in loads)
        is_limited = any(getattr(vehicle, capacity) is not None for vehicle in instance.vehicles)
        if is_ordered and not is_limited:
            yield (
                f"the orders give their {noun}, but no vehicle has a {capacity}, so a plan may "
                "not fit the trucks"
            )
        elif is_limited and not is_ordered:
            yield (
                f"the vehicles have a {capacity}, but no order gives its {noun} as {loads[0]}, so "
                "a plan may not fit the trucks"
            )


def idle_fields(instance: Instance) -> Iterator[str]:
    """What a table's columns suggest was meant to count."""
    due = [client for client in instance.clients if client.due_min is not None]
    priced = [client for client in instance.clients if client.late_cost_per_min]
    if due and not priced:
        yield (
            f"{called(due[0])} has a due_min, but no client has a late_cost_per_min, so being late "
            "is free; for a hard limit, make that column latest_min"
        )
    if priced and not due:
        yield (
            f"{called(priced[0])} has a late_cost_per_min, but no client has a due_min, so no "
            "truck may be late; for a soft limit, make that column due_min"
        )
    fleet = instance.vehicles
    for capacity in ("capacity_m3", "capacity_pallets"):
        unlimited = [f"'{truck.id}'" for truck in fleet if getattr(truck, capacity) is None]
        if 0 < len(unlimited) < len(fleet):
            yield f"only some vehicles have a {capacity}; there is no limit for {listed(unlimited)}"
    if any(truck.reload_min for truck in fleet) and all(truck.max_trips == 1 for truck in fleet):
        yield "vehicles have a reload_min, but no max_trips above 1, so each makes one trip"
    if (work := instance.rules.break_after_min) and work < _SHORTEST_USUAL_WORK_MIN:
        yield f"a break follows {figure(work)} min of work; if that is hours, add an h"
