"""Validates a front: every plan against the arc model's rows, then what the front claims."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from lrpcc.formulation.arcs.build import pulsed
from lrpcc.formulation.arcs.places import Places
from lrpcc.problem.control import Control
from lrpcc.problem.errors import LrpccError
from lrpcc.problem.instance import Instance
from lrpcc.problem.plan import Front
from lrpcc.validation.claims import Rivals, front_warnings, wrong_claims, wrong_scores
from lrpcc.validation.layout import Fault, Surveyor
from lrpcc.validation.replay import Replay, batches
from lrpcc.validation.result import CheckedPlan, Failure, Validation


class ValidationStopped(LrpccError):
    """The control expired. Half a check is no verdict, so there is none."""


def validate_front(instance: Instance, front: Front, control: Control) -> Validation:
    checked = list(_checked_plans(instance, front, control))
    rivals = Rivals(checked)
    plans = tuple(
        replace(one, failures=one.failures + _failures(one.number, wrong_claims(plan, one, rivals)))
        for plan, one in zip(front.plans, checked, strict=True)
    )
    return Validation(instance.name, plans, tuple(front_warnings(instance, front, plans)))


def _checked_plans(instance: Instance, front: Front, control: Control) -> Iterator[CheckedPlan]:
    def pulse() -> None:
        if control.expired():
            raise ValidationStopped("validation was stopped before it had checked every plan")

    places = Places(instance)
    surveyor, done = Surveyor(places), 0
    for batch in batches(pulsed(map(surveyor.layout, front.plans), pulse, every=1)):
        control.report("Building the arc model", done / len(front))
        replay = Replay(places, batch, pulse)
        for layout in pulsed(batch, pulse, every=1):
            faults, cost, damage = replay.outcome(layout)
            done += 1
            failures = _failures(done, [*faults, *wrong_scores(layout.plan, cost, damage)])
            yield CheckedPlan(done, not faults, cost, damage, failures)
            control.report("Checking plans", done / len(front))


def _failures(number: int, faults: Iterable[Fault]) -> tuple[Failure, ...]:
    return tuple(Failure(number, *fault) for fault in faults)
