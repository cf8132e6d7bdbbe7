"""What an earlier front gives a new run: plans to beat, and proofs that need no repeating."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from lrpcc.formulation.fast.branch import LowerBound, floor_under
from lrpcc.formulation.goal import Goal
from lrpcc.formulation.proof import Proof, conclude
from lrpcc.formulation.tolerances import PROOF_SLACK
from lrpcc.problem.control import LOAD_CLOCK, Control, log
from lrpcc.problem.network import Network
from lrpcc.problem.plan import Front, Plan
from lrpcc.problem.scorer import Scorer
from lrpcc.problem.starts import feasible_starts


class Earlier(NamedTuple):
    plans: tuple[Plan, ...] = ()
    bounds: tuple[LowerBound, ...] = ()

    def floor(self, limits: np.ndarray) -> np.ndarray:
        return floor_under(np.array([LowerBound(0.0, 0.0), *self.bounds]), limits)

    def proof(self, goal: Goal) -> Proof:
        """What stands before any new work is done."""
        return conclude(self.plans, self.floor, goal)

    def with_weak_bounds(self, network: Network, control: Control) -> "Earlier":
        """The arc relaxation is loose, but it gives bounds soon, and at any size."""
        with LOAD_CLOCK:
            from lrpcc.formulation.weak.floor import weak_lines

        bounds = (
            LowerBound(line.weight, line.bound) for line in weak_lines(network, self.plans, control)
        )
        return self._replace(bounds=(*self.bounds, *bounds))


def earlier_work(scorer: Scorer, front: Front) -> Earlier:
    """Plans count if they are feasible here; proofs only if they are of this very instance."""
    pairs = feasible_starts(scorer, front.plans)
    is_same = front.fingerprint == scorer.fingerprint
    if not is_same and any(plan.proven for plan in front):
        log.info("The earlier proofs are not known to be of this instance, so they are done again.")
    bounds = [bound for pair in pairs for bound in _lower_bounds(*pair)] if is_same else []
    return Earlier(tuple(plan for _, plan in pairs), tuple(bounds))


def _lower_bounds(stored: Plan, plan: Plan) -> Iterator[LowerBound]:
    """A plan that no longer scores as stored has been edited, and its claims are void."""
    scores = zip((stored.cost, stored.damage), (plan.cost, plan.damage), strict=True)
    if not all(math.isclose(then, now, rel_tol=1e-12, abs_tol=1e-9) for then, now in scores):
        return
    if stored.proven and stored.cheapest_up_to is not None:
        yield LowerBound(0.0, plan.cost - PROOF_SLACK, stored.cheapest_up_to)
    elif stored.lower_bound is not None:
        yield LowerBound(0.0, min(stored.lower_bound, plan.cost - PROOF_SLACK), plan.damage)
