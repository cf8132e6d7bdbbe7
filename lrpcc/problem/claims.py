"""What a front's own record shows of its claims.

A front can be cut, joined or edited after its proof, so `Front` holds its claims to these rules
whenever one is made.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from lrpcc.problem.constants import COST_TOLERANCE, DEFAULT_RESOLUTION

if TYPE_CHECKING:
    from lrpcc.problem.plan import Front, Plan

OWN_MODEL = "own model"  # what `sweep` proves for: the instance, with whatever the user added
SWEEP = "sweep"  # its name in a front's `run`
LAST_LIMIT = "last_limit_kg"  # in the `run` of an optimal front: a damage that no plan is within

NOT_WHOLE = (
    "This front was marked optimal, but is no longer the whole that was proven: plans were taken "
    "out, added, moved or changed, or its `run` was edited."
)

_ROUNDING_KG = 2e-7  # a file may be rounded to seven decimals; no resolution is this fine
_SAME = 1e-6  # a plan that scores further than this from its stated figures has been edited
_NOISE = 1e-12  # relative, between two sums of the same terms


def resolution_of(run: Mapping[str, Any]) -> float:
    """The kg of damage within which an optimal front matches every feasible plan."""
    step = run.get("resolution")
    return step if isinstance(step, int | float) else DEFAULT_RESOLUTION


def steps_of(front: Front) -> str:
    """What "the whole front" needs added, if it was proven in coarser steps than usual."""
    step = resolution_of(front.run)
    return f" in steps of {step:g} kg" if step > DEFAULT_RESOLUTION else ""


def with_end(run: Mapping[str, Any], freshest: Plan) -> dict[str, Any]:
    """The `run` of a whole front. Only this record shows if the freshest plans are taken out."""
    return {**run, LAST_LIMIT: freshest.damage - resolution_of(run)}


def is_cut(front: Front) -> bool:
    """Whether the front's record refutes that it is whole. One from elsewhere may have none.

    In a whole front the first plan is the cheapest of all, each other is the cheapest up to one
    step under the plan before it, and the last is the one at which the proof ended.
    """
    if not front.plans or front.run.get("points") is not None:
        return True
    if "version" not in front.run and all(plan.proven is None for plan in front):
        return False
    step = resolution_of(front.run)
    *limits, last = math.inf, *(plan.damage - step for plan in front)
    is_linked = all(
        plan.proven and _is_at(plan.cheapest_up_to, limit)
        for plan, limit in zip(front, limits, strict=True)
    )
    return not (is_linked and _is_at(front.run.get(LAST_LIMIT, last), last))


def fits_its_claims(stated: Plan, true: Plan) -> bool:
    """Whether a plan is as its proof left it: with true figures, and a bound just under its cost.

    `true` is the same plan, scored again.
    """
    scores = zip((stated.cost, stated.damage), (true.cost, true.damage), strict=True)
    if not all(math.isclose(*pair, rel_tol=_NOISE, abs_tol=_SAME) for pair in scores):
        return False
    if stated.cheapest_up_to is not None and stated.cheapest_up_to < true.damage - _SAME:
        return False
    least = true.cost * (1 - _NOISE) - COST_TOLERANCE if stated.proven else -math.inf
    return stated.lower_bound is None or least <= stated.lower_bound <= true.cost + _SAME


def _is_at(stated: object, damage: float) -> bool:
    return isinstance(stated, int | float) and (
        stated == damage or damage - _ROUNDING_KG <= stated <= damage + _ROUNDING_KG
    )
