"""Gathers what the rules read of an instance, from their declarations."""

from collections.abc import Iterable, Sequence
from typing import get_args

import numpy as np

from lrpcc.problem.fleet import Vehicle
from lrpcc.problem.instance import Instance
from lrpcc.problem.network import RuleData, or_unlimited
from lrpcc.problem.places import Client, Depot
from lrpcc.problem.record import Record
from lrpcc.problem.rule_catalogue import LIMITS, LOADS, RULES


def rule_data_of(instance: Instance) -> RuleData | None:
    """`None` if the instance has only the paper's rules."""
    active = [rule for rule in RULES if rule.is_active(instance)]
    if not active:
        return None
    nodes = (Client(id="depot"),) * len(instance.depots) + instance.clients
    trucks, settings = instance.vehicles, instance.rules
    limits = {limit.name for rule in active for limit in rule.limits}
    limits |= {load.name for rule in active for load in rule.loads}
    return RuleData(
        clients=_columns(nodes, (name for rule in RULES for name in rule.client_fields)),
        vehicles=_columns(trucks, (name for rule in RULES for name in rule.vehicle_fields)),
        loads=np.array([[load.amounts(node) for load in LOADS] for node in nodes], float),
        capacities=np.array(
            [[or_unlimited(load.capacity(truck)) for load in LOADS] for truck in trucks], float
        ),
        client_depots=_allowed([node.depots for node in nodes], instance.depots),
        client_vehicles=_allowed([node.vehicles for node in nodes], trucks),
        vehicle_depots=_allowed([truck.depots for truck in trucks], instance.depots),
        break_after_min=or_unlimited(settings.break_after_min),
        break_min=settings.break_min or 0.0,
        active_rules=_mask(rule in active for rule in RULES),
        active_limits=_mask(limit.name in limits for limit in LIMITS),
    )


def _columns(records: Sequence[Record], names: Iterable[str]) -> np.ndarray:
    """The numeric fields among those named."""
    fields = type(records[0]).model_fields
    numeric = [name for name in dict.fromkeys(names) if _is_number(fields[name].annotation)]
    rows = [tuple(or_unlimited(getattr(record, name)) for name in numeric) for record in records]
    return np.array(rows, [(name, "f8") for name in numeric])


def _is_number(annotation: object) -> bool:
    return annotation in (bool, int, float) or any(map(_is_number, get_args(annotation)))


def _allowed(
    lists: Sequence[tuple[str, ...] | None], named: Sequence[Depot | Vehicle]
) -> np.ndarray:
    """A row for each list of ids, and a column for each record. No list allows all."""
    numbers = {record.id: number for number, record in enumerate(named)}
    allowed = np.ones((len(lists), len(named)), bool)
    for row, ids in zip(allowed, lists, strict=True):
        if ids is not None:
            row[:] = False
            row[[numbers[name] for name in ids]] = True
    return allowed


def _mask(flags: Iterable[bool]) -> int:
    return sum(flag << bit for bit, flag in enumerate(flags))
