"""Checks on what a front says of itself: its figures, its bounds, its order and its instance."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise

from lrpcc.formulation.arcs.wording import apart, joined
from lrpcc.problem.claims import NOT_WHOLE
from lrpcc.problem.constants import COST_TOLERANCE, DAMAGE_TOLERANCE
from lrpcc.problem.instance import Instance
from lrpcc.problem.plan import Front, Plan
from lrpcc.validation.result import CheckedPlan, Violation

_ROUNDING = 1e-12  # relative noise between two sums of the same terms
_MOST_NAMED = 5


def wrong_scores(plan: Plan, cost: float, damage: float) -> Iterator[Violation]:
    """Stated figures that differ from the model's. NaN on either side is no claim."""
    if abs(plan.cost - cost) > COST_TOLERANCE + _ROUNDING * cost:
        stated, true = apart(plan.cost, cost, 3)
        yield Violation("(14)", f"the cost is stated as {stated}, but is {true}")
    if abs(plan.damage - damage) > DAMAGE_TOLERANCE + _ROUNDING * damage:
        stated, true = apart(plan.damage, damage, 4)
        yield Violation("(15)", f"the damage is stated as {stated} kg, but is {true}")


class FeasiblePlans:
    """The feasible plans of a front, for finding the cheapest under a damage limit."""

    def __init__(self, checked: Sequence[CheckedPlan]) -> None:
        feasible = sorted((one for one in checked if one.feasible), key=lambda one: one.damage)
        self._damages = [one.damage for one in feasible]
        self._cheapest = list(accumulate(feasible, _cheaper))

    def cheapest(self, damage: float) -> CheckedPlan | None:
        count = bisect_right(self._damages, damage)
        return self._cheapest[count - 1] if count else None

    def dominate(self, plan: CheckedPlan) -> bool:
        """Whether some plan is no worse in one objective, and clearly better in the other."""
        as_fresh, fresher = (self.cheapest(plan.damage - by) for by in (0, DAMAGE_TOLERANCE))
        return (as_fresh is not None and as_fresh.cost < plan.cost - COST_TOLERANCE) or (
            fresher is not None and fresher.cost <= plan.cost
        )


def _cheaper(first: CheckedPlan, second: CheckedPlan) -> CheckedPlan:
    return second if second.cost < first.cost else first


def wrong_claims(plan: Plan, checked: CheckedPlan, others: FeasiblePlans) -> list[Violation]:
    """A proof's bound falls with it, so one violation says enough."""
    return [*_wrong_bound(plan, checked, others), *_wrong_proof(plan, checked, others)][:1]


def _wrong_bound(plan: Plan, checked: CheckedPlan, others: FeasiblePlans) -> Iterator[Violation]:
    """A lower bound that this plan, or another with no more damage, shows to be false."""
    if plan.lower_bound is None or not checked.feasible:
        return
    for witness in filter(None, (checked, others.cheapest(checked.damage))):
        if plan.lower_bound > witness.cost * (1 + _ROUNDING) + COST_TOLERANCE:
            bound, cost = apart(plan.lower_bound, witness.cost, 3)
            own = witness.number == checked.number
            who = "the plan itself" if own else f"plan {witness.number}, with no more damage,"
            yield Violation("", f"the lower bound is stated as {bound}, but {who} costs {cost}")
            return


def _wrong_proof(plan: Plan, checked: CheckedPlan, others: FeasiblePlans) -> Iterator[Violation]:
    """A mark of `proven` that a cheaper plan within its reach shows to be false."""
    if not plan.proven or not checked.feasible:
        return
    reach = max(checked.damage, (plan.cheapest_up_to or 0.0) - DAMAGE_TOLERANCE)
    witness = others.cheapest(reach)
    if witness and checked.cost > witness.cost * (1 + _ROUNDING) + COST_TOLERANCE:
        yield Violation(
            "",
            f"it is stated as proven, but plan {witness.number} is cheaper within the damage "
            "that the proof covers",
        )


def front_warnings(
    instance: Instance, front: Front, checked: Sequence[CheckedPlan]
) -> Iterator[str]:
    """What is odd about the front, though it makes no plan wrong."""
    if front.fingerprint and front.fingerprint != instance.fingerprint():
        renamed = front.instance and front.instance != instance.name
        origin = f"for another instance, {front.instance}" if renamed else "from other data"
        yield f"the front was made {origin}: its fingerprint is not that of {instance.name}"
    if NOT_WHOLE in front.notes:
        yield "the front was marked optimal, but is no longer the whole that was proven"
    feasible = [plan for plan in checked if plan.feasible]
    if feasible and front.status == "infeasible":
        yield f"the front's status is infeasible, yet plan {feasible[0].number} is feasible"
    others = FeasiblePlans(checked)
    if dominated := [plan.number for plan in feasible if others.dominate(plan)]:
        yield f"{_plans(dominated)} dominated by another plan of the front"
    for first, second in pairwise(feasible):
        if second.cost < first.cost - COST_TOLERANCE:
            yield (
                "the plans do not run from cheapest to freshest: "
                f"plan {second.number} is cheaper than plan {first.number}"
            )
            break


def _plans(numbers: list[int]) -> str:
    if len(numbers) == 1:
        return f"plan {numbers[0]} is"
    more = [f"{len(numbers) - _MOST_NAMED} more"] if len(numbers) > _MOST_NAMED else []
    return f"plans {joined([*numbers[:_MOST_NAMED], *more])} are"
