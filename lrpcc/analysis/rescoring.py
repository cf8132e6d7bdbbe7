"""A front from a file, held against an instance, so that no stale figure or proof is passed on."""

import math
from dataclasses import dataclass, replace

from lrpcc.problem.claims import LAST_LIMIT, OWN_MODEL, fits_its_claims
from lrpcc.problem.constants import COST_TOLERANCE, DAMAGE_TOLERANCE
from lrpcc.problem.errors import InputError
from lrpcc.problem.plan import Front, Plan, Status
from lrpcc.problem.scorer import Scorer
from lrpcc.problem.wording import numbered


@dataclass(frozen=True)
class Rescored:
    """The feasible plans by their numbers in the front, with today's figures.

    `lacks_its_end`: the front is stated as optimal, but does not record where its proof ended.
    """

    plans: dict[int, Plan]
    status: Status
    warnings: tuple[str, ...]
    lacks_its_end: bool = False

    def proves(self, plan: Plan) -> bool:
        """Whether it is proven that no plan with at most this one's damage is cheaper."""
        return self.lacks_its_end or bool(plan.proven)


def rescore(scorer: Scorer, front: Front, label: str) -> Rescored:
    """Score a front again. Its proofs and bounds stay only if they are of this very instance,
    and no plan has changed."""
    fresh = {number: scorer.rescored(plan) for number, plan in enumerate(front, 1)}
    feasible = {number: plan for number, plan in fresh.items() if plan is not None}
    if fresh and not feasible:
        raise InputError(_why_none_fits(scorer, front, label))
    broken = [number for number in fresh if number not in feasible]
    stale = [number for number, plan in feasible.items() if _differs(front[number - 1], plan)]
    warnings = []
    if _is_of_another_instance(scorer, front):
        warnings.append(
            f"{label} was made for another instance, or this one has changed since: its figures "
            "are worked out again, its proofs and bounds are dropped, and better plans may exist"
        )
    elif stale:
        warnings.append(
            f"{label}: the cost or damage stated for {numbered('plan', stale)} is not true of this "
            "instance: the figures are worked out again, and proofs and bounds are dropped"
        )
    elif doubt := _doubt_of_claims(front, feasible):
        warnings.append(f"{label}: proofs and bounds are dropped, as {doubt}")
    if broken:
        warnings.append(
            f"{label}: left out as not feasible on this instance: {numbered('plan', broken)}; "
            "`lrpcc validate` says why"
        )
    plans = {
        number: replace(
            front[number - 1].without_claims() if warnings else front[number - 1],
            cost=plan.cost,
            damage=plan.damage,
        )
        for number, plan in feasible.items()
    }
    if warnings:
        return Rescored(plans, "heuristic" if plans else "unknown", tuple(warnings))
    if front.status == "optimal":
        is_whole = LAST_LIMIT in front.run
        return Rescored(plans, "optimal" if is_whole else "partial", (), not is_whole)
    if any(plan.proven for plan in front):
        return Rescored(plans, "partial", ())
    is_refuted = bool(plans) and front.status in ("infeasible", "unknown")
    return Rescored(plans, "heuristic" if is_refuted else front.status, ())


def _doubt_of_claims(front: Front, true: dict[int, Plan]) -> str | None:
    """Why claims do not count, though the front shows no other instance and no wrong figure."""
    is_optimal = front.status == "optimal"
    if front.status in ("heuristic", "unknown") and not any(plan.has_claims for plan in front):
        return None
    if front.proven_for == OWN_MODEL:
        return "they come from `sweep`, and hold only under the constraints of that model"
    if front.proven_for is None:
        return "it has no fingerprint to show which instance they are of"
    stated = {number: front[number - 1] for number in true}
    edited = [
        number
        for number, plan in stated.items()
        if (is_optimal or plan.has_claims) and not fits_its_claims(plan, true[number])
    ]
    return f"{numbered('plan', edited)} must have been edited since" if edited else None


def _is_of_another_instance(scorer: Scorer, front: Front) -> bool:
    return front.fingerprint not in (None, scorer.instance.fingerprint())


def _differs(stated: Plan, true: Plan) -> bool:
    return any(
        not math.isnan(claim) and not math.isclose(claim, value, abs_tol=tolerance)
        for claim, value, tolerance in (
            (stated.cost, true.cost, COST_TOLERANCE),
            (stated.damage, true.damage, DAMAGE_TOLERANCE),
        )
    )


def _why_none_fits(scorer: Scorer, front: Front, label: str) -> str:
    try:
        for route in front[0].routes:
            scorer.numbered(route)
    except InputError as error:
        return f"{label} does not fit the instance '{scorer.instance.name}': {error}"
    subject = "the plan is not" if len(front) == 1 else "none of its plans is"
    cause = "`lrpcc validate` says which rules are broken"
    if _is_of_another_instance(scorer, front):
        cause = "it was made for another instance, or this one has changed since; solve it again"
    return f"{label}: {subject} feasible on '{scorer.instance.name}': {cause}"
