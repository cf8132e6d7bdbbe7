"""Choosing one plan of a front."""

from collections.abc import Sequence

from lrpcc.problem.plan import Plan


def knee(plans: Sequence[Plan]) -> Plan:
    """The plan farthest below the line between the front's ends, both axes scaled to 0..1."""
    cost_span = max(plan.cost for plan in plans) - min(plan.cost for plan in plans)
    damage_span = max(plan.damage for plan in plans) - min(plan.damage for plan in plans)

    def height(plan: Plan) -> tuple[float, float]:
        scaled = plan.cost / (cost_span or 1) + plan.damage / (damage_span or 1)
        return round(scaled, 9), plan.cost

    return min(plans, key=height)
