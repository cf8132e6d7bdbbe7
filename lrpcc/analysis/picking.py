"""Choosing one plan of a front."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from numbers import Real

from lrpcc.problem.constants import TOLERANCE
from lrpcc.problem.errors import InputError, NoPlanError, suggestion
from lrpcc.problem.plan import Front, Plan


def require_plans(front: Front, label: str) -> None:
    if not front.plans:
        reasons = [f"{label} has no plan; its status is '{front.status}'", *front.notes]
        raise NoPlanError("\n".join(reasons))


def cheapest(plans: Sequence[Plan]) -> Plan:
    return min(plans, key=lambda plan: (plan.cost, plan.damage))


def freshest(plans: Sequence[Plan]) -> Plan:
    return min(plans, key=lambda plan: (plan.damage, plan.cost))


def knee(plans: Sequence[Plan]) -> Plan:
    """The plan farthest below the line between the front's ends, both axes scaled to 0..1."""
    cost_span = max(plan.cost for plan in plans) - min(plan.cost for plan in plans)
    damage_span = max(plan.damage for plan in plans) - min(plan.damage for plan in plans)

    def height(plan: Plan) -> tuple[float, float]:
        scaled = plan.cost / (cost_span or 1) + plan.damage / (damage_span or 1)
        return round(scaled, 9), plan.cost

    return min(plans, key=height)


RULES: dict[str, Callable[[Sequence[Plan]], Plan]] = {
    "cheapest": cheapest,
    "freshest": freshest,
    "knee": knee,
}


@dataclass(frozen=True)
class PlanPreference:
    """Which plan is wanted: by a rule, by its number from 1, or by a price for a kg of damage.

    `max_damage` narrows the plans first; alone, it asks for the cheapest of those left.
    With nothing given, the knee is taken.
    """

    which: str | int | None = None
    max_damage: float | None = None
    damage_price: float | None = None

    def __post_init__(self) -> None:
        for name, value in (("limit", self.max_damage), ("price", self.damage_price)):
            if value is not None and not (isinstance(value, Real) and 0 <= value < math.inf):
                raise InputError(f"the damage {name} must be a number from 0; found {value!r}")
        if self.which is not None and self.damage_price is not None:
            raise InputError(f"a damage price picks the plan itself; leave out '{self.which}'")
        if self.number is None and self._rule not in RULES:
            raise InputError(
                f"pick {', '.join(RULES)} or a plan's number from 1; "
                f"found {self.which!r:.40}{suggestion(self._rule, RULES)}"
            )

    @property
    def number(self) -> int | None:
        """The plan's number, if it is asked for by that."""
        word = str(self.which).strip()
        return int(word) if word.isdecimal() and len(word) < 10 else None

    @property
    def _rule(self) -> str:
        if self.which is None:
            return "knee" if self.max_damage is None else "cheapest"
        return str(self.which).strip().lower()

    def choose(self, plans: Mapping[int, Plan]) -> int:
        """The number of the plan wanted, among scored plans by their numbers."""
        if self.number is not None:
            return self._checked_number(self.number, plans)
        allowed = [plan for plan in plans.values() if self._allows(plan)]
        if not allowed:
            least = math.ceil(freshest(list(plans.values())).damage * 1000) / 1000
            raise InputError(
                f"no plan of the front has at most {self.max_damage:g} kg of damage; "
                f"its freshest has {least:.3f} kg"
            )
        if (price := self.damage_price) is None:
            best = RULES[self._rule](allowed)
        else:
            best = min(allowed, key=lambda plan: (plan.cost + price * plan.damage, plan.damage))
        return next(number for number, plan in plans.items() if plan is best)

    def _allows(self, plan: Plan) -> bool:
        return self.max_damage is None or plan.damage <= self.max_damage + TOLERANCE

    def _checked_number(self, number: int, plans: Mapping[int, Plan]) -> int:
        if number not in plans:
            raise InputError(f"there is no plan {number}: plans run from 1 to {max(plans)}")
        if not self._allows(plans[number]):
            raise InputError(
                f"plan {number} has {plans[number].damage:.3f} kg of damage, "
                f"more than the limit of {self.max_damage:g} kg"
            )
        return number

    def __str__(self) -> str:
        if self.number is not None:
            return "picked by its number"
        limit = "" if self.max_damage is None else f" with at most {self.max_damage:g} kg of damage"
        if self.damage_price is not None:
            return f"the best at {self.damage_price:g} for a kg of damage{limit}"
        return f"the {self._rule}{limit}"
