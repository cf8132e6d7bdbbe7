"""One plan of a front."""

from lrpcc.analysis.picking import PlanPreference, require_plans
from lrpcc.api.loading import FrontLike, load_front
from lrpcc.problem.errors import InputError
from lrpcc.problem.plan import Plan


def pick(
    front: FrontLike,
    which: str | int | None = None,
    *,
    max_damage: float | None = None,
    damage_price: float | None = None,
) -> Plan:
    """Choose one plan of a front.

    Args:
        front: A front, its path, or some of its plans.
        which: "cheapest", "freshest", "knee" (the default), or a plan's number from 1.
        max_damage: Admits only plans with at most so many kg. Alone, it gives the cheapest of them.
        damage_price: Gives the plan of least cost + price × damage.

    Raises:
        NoPlanError: The front has no plan.
        InputError: No plan fits the choice.
    """
    preference = PlanPreference(which, max_damage, damage_price)
    front = load_front(front)
    require_plans(front, "the front")
    compares = max_damage is not None or (preference.number is None and len(front) > 1)
    if compares and not all(plan.is_scored for plan in front):
        raise InputError("the front has plans that state no cost or damage; pick one by its number")
    return front[preference.choose(dict(enumerate(front, 1))) - 1]
