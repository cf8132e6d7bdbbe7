"""What validation gives back."""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

_SHOWN = 20  # failures in the printed form


class Violation(NamedTuple):
    """A `Failure`, before it gets its plan's number."""

    constraint: str
    message: str


@dataclass(frozen=True)
class Failure:
    """One thing wrong with a plan. Plans count from 1.

    `constraint` is an equation of the paper such as "(22)", a rule such as "(rule 5)" or
    "(volume)", or "" for a fault that comes before the model, such as an unknown id.
    """

    plan: int
    constraint: str
    message: str

    def __str__(self) -> str:
        return " ".join(filter(None, (f"plan {self.plan}:", self.constraint, self.message)))


@dataclass(frozen=True)
class CheckedPlan:
    """The verdict on one plan, and its scores by the arc model.

    A `feasible` plan may still fail, by stating a wrong figure. Scores are NaN where they have no
    meaning: for a plan that does not visit or skip each client once, leaves the roads, changes a
    truck's depot or type, or mixes cargo wrongly.
    """

    number: int
    feasible: bool
    cost: float
    damage: float
    failures: tuple[Failure, ...]

    @property
    def ok(self) -> bool:
        return not self.failures

    @property
    def is_scored(self) -> bool:
        return not math.isnan(self.cost)


@dataclass(frozen=True)
class Validation:
    """What `validate` gives: the verdict on a front. It is true only if `ok`.

    Attributes:
        instance: The instance's name.
        plans: The verdict on each plan.
        warnings: What is odd about the front, but fails no plan.
    """

    instance: str
    plans: tuple[CheckedPlan, ...]
    warnings: tuple[str, ...] = ()

    @property
    def ok(self) -> bool:
        """Whether there are plans, and each is feasible and rightly scored."""
        return bool(self.plans) and all(plan.ok for plan in self.plans)

    @property
    def failures(self) -> tuple[Failure, ...]:
        return tuple(failure for plan in self.plans for failure in plan.failures)

    def __bool__(self) -> bool:
        return self.ok

    def table(self) -> list[dict[str, Any]]:
        """One row for each plan, as `pandas.DataFrame` and `csv.DictWriter` take them."""
        return [
            {
                "plan": plan.number,
                "ok": plan.ok,
                "feasible": plan.feasible,
                "cost": plan.cost,
                "damage_kg": plan.damage,
                "failures": " | ".join(
                    f"{failure.constraint} {failure.message}".lstrip() for failure in plan.failures
                ),
            }
            for plan in self.plans
        ]

    def verdict(self) -> str:
        """The outcome in one sentence."""
        count, failed = len(self.plans), sum(not plan.ok for plan in self.plans)
        if count == 0:
            return "The front has no plans, so nothing was checked."
        if count == 1:
            return f"The plan {'fails' if failed else 'passes'} validation on {self.instance}."
        if failed:
            verb = "fails" if failed == 1 else "fail"
            return f"{failed} of {count} plans {verb} validation on {self.instance}."
        return f"All {count} plans pass validation on {self.instance}."

    def __repr__(self) -> str:
        failures = self.failures
        lines = [self.verdict(), *map(str, failures[:_SHOWN])]
        if len(failures) > _SHOWN:
            lines.append(f"... and {len(failures) - _SHOWN} more, in .failures")
        return "\n".join([*lines, *(f"warning: {warning}" for warning in self.warnings)])
