"""Bounds at many damage limits from a few weights."""

from collections.abc import Sequence

from lrpcc.formulation.weak.arc_lp import ArcLP, WeightedBound
from lrpcc.formulation.weak.relaxed import ARC_BOUNDS
from lrpcc.problem.control import Control
from lrpcc.problem.network import Network
from lrpcc.problem.plan import Plan

# Multiples of the plans' own cost for each kg of damage, coarse first, in case the time runs out.
_WEIGHT_POWERS = (0, 2, -2, 4, 1, -1, 3, -3, 6, 0.5, -0.5, 1.5, -1.5, 2.5, 5)


def weak_lines(network: Network, plans: Sequence[Plan], control: Control) -> list[WeightedBound]:
    """For some weights, a bound on cost + weight·damage. The plans only set the weights."""
    if not ARC_BOUNDS.holds_for(network):
        return []
    control.report("Bounding by the arc relaxation", 0)
    relaxation = ArcLP(network)
    lines = [relaxation.line(0.0, control)]
    freshest = min(plans, key=lambda plan: plan.damage, default=None)
    if freshest and freshest.damage > 0:
        for done, power in enumerate(_WEIGHT_POWERS):
            # If the cheapest solution is fresh enough for every plan, no weight can add to it.
            if control.expired() or lines[0].damage <= freshest.damage:
                break
            control.report("Bounding by the arc relaxation", done / len(_WEIGHT_POWERS))
            lines.append(relaxation.line(2**power * freshest.cost / freshest.damage, control))
    return lines
