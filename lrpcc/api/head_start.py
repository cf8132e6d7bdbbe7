"""A short search before a proof: plans to show if it is cut short, and costs for it to beat."""

import math
from collections.abc import Sequence

from lrpcc.heuristics.hybrid.search import hybrid_search
from lrpcc.problem.control import Control
from lrpcc.problem.plan import Plan
from lrpcc.problem.scorer import Scorer

_ITERATIONS_PER_CLIENT = 2_500
_MOST_ITERATIONS = 200_000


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
        plans = hybrid_search(
            scorer, part, objective=objective, iterations=iterations, workers=workers, start=plans
        ).plans
    return plans
