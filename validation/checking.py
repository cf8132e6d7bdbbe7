"""Validates a front: every plan against the arc model's rows, then what the front claims."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from lrpcc.formulation.arcs.build import polled
from lrpcc.formulation.arcs.places import Places
from lrpcc.problem.control import Control
from lrpcc.problem.errors import LrpccError
from lrpcc.problem.instance import Instance
from lrpcc.problem.plan import Front
from lrpcc.validation.claims import FeasiblePlans, front_warnings, wrong_claims, wrong_scores
from lrpcc.validation.layout import LayoutBuilder
from lrpcc.validation.replay import Replay, batches
from lrpcc.validation.result import CheckedPlan, Failure, Validation, Violation


class ValidationStopped(LrpccError):
    """The control expired. Half a check is no verdict, so there is none."""


def validate_front(instance: Instance, front: Front, control: Control) -> Validation:
    checked = list(_checked_plans(instance, front, control))
    others = FeasiblePlans(checked)
    plans = tuple(
        replace(one, failures=one.failures + _failures(one.number, wrong_claims(plan, one, others)))
        for plan, one in zip(front.plans, checked, strict=True)
    )
    return Validation(instance.name, plans, tuple(front_warnings(instance, front, plans)))


def _checked_plans(instance: Instance, front: Front, control: Control) -> Iterator[CheckedPlan]:
    def poll() -> None:
        if control.expired():
            raise ValidationStopped("validation was stopped before it had checked every plan")

    places = Places(instance)
    builder, done = LayoutBuilder(places), 0
    for batch in batches(polled(map(builder.layout, front.plans), poll, every=1)):
        control.report("Building the arc model", done / len(front))
        replay = Replay(places, batch, poll)
        for layout in polled(batch, poll, every=1):
            violations, cost, damage = replay.replayed(layout)
            done += 1
            failures = _failures(done, [*violations, *wrong_scores(layout.plan, cost, damage)])
            yield CheckedPlan(done, not violations, cost, damage, failures)
            control.report("Checking plans", done / len(front))


def _failures(number: int, violations: Iterable[Violation]) -> tuple[Failure, ...]:
    return tuple(Failure(number, *violation) for violation in violations)
