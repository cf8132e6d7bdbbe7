"""Short searches beside a proof: for costs to beat, and for plans to show if it is cut short."""

import math
from collections.abc import Sequence
from typing import Any

from lrpcc.formulation.proof import Proof
from lrpcc.problem.control import LOAD_CLOCK, Control
from lrpcc.problem.plan import Plan
from lrpcc.problem.scorer import Scorer

_ITERATIONS_PER_CLIENT = 2_500
_MOST_ITERATIONS = 200_000
_LAST_ITERATIONS_PER_CLIENT = 400
_OVERTIME_S = 1.0


def head_start(
    scorer: Scorer, control: Control, *, workers: int, whole_front: bool, share: float
) -> Sequence[Plan]:
    """Counted in iterations, so that proofs repeat; it takes at most `share` of the time left.

    The cheapest plan gets a search of its own: it packs the fewest depots, and is the hardest.
    """
    iterations = min(_ITERATIONS_PER_CLIENT * len(scorer.instance.clients), _MOST_ITERATIONS)
    objectives = ("cost", "both") if whole_front else ("cost",)
    seconds = share * control.remaining() / len(objectives)
    plans: Sequence[Plan] = ()
    for objective in objectives:
        part = control.part(seconds if math.isfinite(seconds) else None, checkpoints=True)
        plans = _search(
            scorer, part, objective=objective, iterations=iterations, workers=workers, start=plans
        )
    return plans


def last_resort(scorer: Scorer, proof: Proof, control: Control, workers: int) -> Sequence[Plan]:
    """Plans for a proof that has ended with no route to show, from a second past any limit."""
    if proof.is_complete or control.interrupted or any(plan.routes for plan in proof.plans):
        return ()
    overtime, iterations = (
        _Overtime(control),
        _LAST_ITERATIONS_PER_CLIENT * len(scorer.instance.clients),
    )
    plans = _search(scorer, overtime, iterations=iterations, workers=workers)
    if plans or overtime.expired():
        return plans
    return _search(scorer, overtime, objective="cost", seed=1, workers=workers)


class _Overtime(Control):
    """It outlasts the time limit of the whole job, but not a stop."""

    def __init__(self, whole: Control) -> None:
        super().__init__(_OVERTIME_S, on_progress=lambda progress: whole.report(*progress))
        self._whole = whole

    def remaining(self) -> float:
        return 0.0 if self.interrupted else super().remaining()

    @property
    def interrupted(self) -> bool:
        return super().interrupted or self._whole.interrupted


def _search(scorer: Scorer, control: Control, **options: Any) -> Sequence[Plan]:
    with LOAD_CLOCK:
        from lrpcc.heuristics.hybrid.search import hybrid_search

    return hybrid_search(scorer, control, **options).plans
