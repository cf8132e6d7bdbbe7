"""A front as the JSON value of its file."""

import json
import math
from pathlib import Path
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, Field, StrictBool, StrictFloat

from lrpcc.problem.documents import contents_of
from lrpcc.problem.faults import validated
from lrpcc.problem.fields import Count, Id, Text
from lrpcc.problem.plan import Front, Plan, Route, Status
from lrpcc.problem.record import Record

FORMAT, VERSION = "lrpcc-front", 1

_UNLIMITED = "unlimited"  # JSON has no infinity
_DamageLimit = Annotated[
    float,
    Field(allow_inf_nan=True, ge=0, strict=True),
    BeforeValidator(lambda value: math.inf if value == _UNLIMITED else value),
]


def _finite_throughout(run: dict[str, Any]) -> dict[str, Any]:
    try:
        json.dumps(run, allow_nan=False)
    except (ValueError, TypeError):
        raise ValueError("must hold finite numbers only") from None
    return run


class _StoredRoute(Record):
    depot: Id
    vehicle: Id
    clients: tuple[Id, ...] = Field(fail_fast=True)
    truck: Count | None = None


class _StoredPlan(Record):
    routes: tuple[_StoredRoute, ...] = Field(fail_fast=True)
    skipped: tuple[Id, ...] | None = Field(default=None, fail_fast=True)
    cost: StrictFloat | None = None
    damage: StrictFloat | None = None
    proven: StrictBool | None = None
    cheapest_up_to: _DamageLimit | None = None
    lower_bound: StrictFloat | None = None


class _StoredFront(Record):
    plans: tuple[_StoredPlan, ...]
    instance: Text = ""
    status: Status = "heuristic"
    fingerprint: Text | None = None
    run: Annotated[dict[str, Any], AfterValidator(_finite_throughout)] = Field(default_factory=dict)
    notes: tuple[str, ...] = ()


def front_from_document(document: Any, path: Path | None) -> Front:
    """The front in the JSON value read from `path`. A lone `{"routes": [...]}` is one plan."""
    fields = contents_of(document, path, FORMAT, VERSION)
    if "routes" in fields and "plans" not in fields:
        plan = {key: fields.pop(key) for key in _StoredPlan.model_fields if key in fields}
        fields["plans"] = [plan]
    stored = validated(_StoredFront, fields, path)
    return Front(**{**dict(stored), "plans": tuple(map(_plan, stored.plans))})


def front_to_document(front: Front) -> dict[str, Any]:
    """The JSON value of a front."""
    optional = {"fingerprint": front.fingerprint, "run": front.run, "notes": list(front.notes)}
    return {
        "format": FORMAT,
        "version": VERSION,
        "instance": front.instance,
        "status": front.status,
        **{key: value for key, value in optional.items() if value},
        "plans": [_plan_fields(plan) for plan in front.plans],
    }


def _plan(stored: _StoredPlan) -> Plan:
    given = {key: value for key, value in stored if value is not None}
    given["routes"] = tuple(Route(**dict(route)) for route in stored.routes)
    return Plan(**given)


def _plan_fields(plan: Plan) -> dict[str, Any]:
    fields = {
        "cost": None if math.isnan(plan.cost) else plan.cost,
        "damage": None if math.isnan(plan.damage) else plan.damage,
        "proven": plan.proven,
        "cheapest_up_to": _UNLIMITED if plan.cheapest_up_to == math.inf else plan.cheapest_up_to,
        "lower_bound": plan.lower_bound,
        "routes": [_route_fields(route) for route in plan.routes],
        "skipped": list(plan.skipped) or None,
    }
    return {key: value for key, value in fields.items() if value is not None}


def _route_fields(route: Route) -> dict[str, Any]:
    truck = {} if route.truck is None else {"truck": route.truck}
    return {"depot": route.depot, "vehicle": route.vehicle, **truck, "clients": list(route.clients)}
