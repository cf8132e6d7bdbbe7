"""The rules that an instance switches on. One with only the paper's needs no numba to tell."""

from collections.abc import Iterator

from lrpcc.problem.fleet import Body
from lrpcc.problem.instance import Instance
from lrpcc.problem.places import Place
from lrpcc.problem.rule import Rule

_PAPER_FIELDS = {
    *Place.model_fields,
    *Body._fields,
    *("shop", "delivery_kg", "pickup_kg", "cargo", "earliest_min", "latest_min", "service_min"),
    *("payload_kg", "count", "max_duration_min", "carries", "cooling_kw"),
    *("fixed_cost", "cost_per_km", "cost_per_min", "mixing", "departure"),
}


def rules_in_use(instance: Instance) -> list[Rule]:
    if not any(_fields_in_use(instance)):
        return []
    from lrpcc.problem.rule_catalogue import RULES

    return [rule for rule in RULES if rule.is_active(instance)]


def _fields_in_use(instance: Instance) -> Iterator[str]:
    for records in (instance.clients, instance.vehicles, [instance.rules]):
        for name, field in type(records[0]).model_fields.items():
            if name not in _PAPER_FIELDS and any(
                getattr(record, name) != field.default for record in records
            ):
                yield name
