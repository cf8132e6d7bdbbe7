"""A stored front as `bound` takes it up: with true scores, and only the claims that still hold."""

from dataclasses import replace

from lrpcc.analysis.rescoring import rescore
from lrpcc.api.exact import exact
from lrpcc.problem.claims import LAST_LIMIT, NOT_WHOLE, resolution_of, with_end
from lrpcc.problem.control import Control, log
from lrpcc.problem.errors import InputError
from lrpcc.problem.plan import Front
from lrpcc.problem.scorer import Scorer

_END_SHARE = 0.5  # of the time, at most, for proving a freshest end that the file does not record


def held_front(
    scorer: Scorer,
    front: Front,
    control: Control,
    *,
    workers: int | None = None,
    memory_gib: float | None = None,
) -> Front:
    """The front as one of the scorer's instance. Raises `InputError` unless all plans fit that."""
    _require_feasible(scorer, front)
    checked = rescore(scorer, front, "the front")
    run = {name: value for name, value in front.run.items() if name != LAST_LIMIT}
    plans = tuple(checked.plans.values())
    held = Front(scorer.instance.name, "partial", plans, scorer.fingerprint, run)
    for warning in (*checked.warnings, *[NOT_WHOLE] * (NOT_WHOLE in front.notes)):
        log.warning("%s", warning)
    if checked.status == "optimal" or (
        checked.lacks_its_end and _ends_freshest(scorer, held, control, workers, memory_gib)
    ):
        return replace(held, status="optimal", run=with_end(run, plans[-1]))
    return replace(held, status=checked.status)


def _require_feasible(scorer: Scorer, front: Front) -> None:
    if not front.plans:
        raise InputError("the front has no plan to bound")
    for number, plan in enumerate(front, 1):
        if scorer.rescored(plan) is None:
            raise InputError(
                f"plan {number} is not feasible on {scorer.instance.name}, so a gap would mean "
                "nothing; `lrpcc validate` says why"
            )


def _ends_freshest(
    scorer: Scorer, front: Front, control: Control, workers: int | None, memory_gib: float | None
) -> bool:
    """Go on from the front's own proofs, which leave only the step past its last plan to prove."""
    if not all(plan.proven for plan in front):
        return False
    whole = exact(
        scorer.instance,
        start=front,
        resolution=resolution_of(front.run),
        workers=workers,
        memory_gib=memory_gib,
        control=control.part(_END_SHARE * control.remaining()),
    )
    return whole.status == "optimal" and whole.points() == front.points()
