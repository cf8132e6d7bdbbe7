"""Proving a front."""

from typing import TYPE_CHECKING, Any

from lrpcc.analysis.overview import estimate_notes
from lrpcc.api.arguments import (
    FORMULATIONS,
    control_for,
    goal_for,
    memory_budget,
    require_choice,
    worker_count,
)
from lrpcc.api.head_start import head_start, last_resort
from lrpcc.api.loading import FrontLike, InstanceLike, load, load_front
from lrpcc.api.remedies import reasons_and_remedies, with_remedies
from lrpcc.formulation.errors import ModelTooLarge, OutOfTime
from lrpcc.formulation.goal import Goal
from lrpcc.formulation.proof import Proof
from lrpcc.problem.constants import DEFAULT_RESOLUTION
from lrpcc.problem.control import LOAD_CLOCK, Control, log
from lrpcc.problem.errors import InputError
from lrpcc.problem.plan import Front
from lrpcc.problem.scorer import Scorer

if TYPE_CHECKING:
    from lrpcc.formulation.fast.earlier import Earlier

_HEAD_START_SHARE = 0.3  # of a time limit, at most

_ADVICE = {
    "fast": "Pass this front to `lrpcc exact --start` to go on from here.",
    "plain": "The default method, without --plain or --solver, is far quicker.",
    "arcs": "The arc model suits about ten clients; the default formulation is far quicker.",
    "too hard": "The remaining points are too hard to prove within the memory for one step.",
    "too large": (
        "So the plans come from a short search, and their bounds from a weaker relaxation. "
        "Run `lrpcc solve` for better plans, or allow more with --memory."
    ),
}


def exact(
    instance: InstanceLike,
    *,
    formulation: str = "routes",
    points: int | None = None,
    resolution: float = DEFAULT_RESOLUTION,
    time_limit: float | None = None,
    workers: int | None = None,
    start: FrontLike | None = None,
    plain: bool = False,
    solver: str | None = None,
    memory_gib: float | None = None,
    control: Control | None = None,
) -> Front:
    """Prove the front: every best trade-off between cost and damage.

    Args:
        instance: An instance or its path.
        formulation: "routes" lists or prices them, whichever is quicker; "priced" prices them in
            any case; "arcs" is the paper's own model, for about ten clients.
        points: Prove only so many points along the front; 1 is the cheapest plan.
        resolution: The least step between two points, in kg of damage.
        time_limit: In seconds. Compiling does not count.
        workers: The cores to use; by default, all.
        start: An earlier front, proven or not, to go on from.
        plain: Solve one MILP for each point: a slow cross-check.
        solver: A MILP solver that Pyomo knows, such as "cbc". It implies `plain`.
        memory_gib: The most that listing or pricing routes may take.
        control: To watch or stop the proof, which then returns what it has.

    Returns:
        An "optimal" front. Cut short, it is "partial", and each plan says if it is `proven`. One
        with no plan is "infeasible" or "unknown", and its `notes` say why.

    Raises:
        InputError: The instance or an argument is wrong.
        SolverError: The MILP solver is missing or has failed.
    """
    control = control_for(time_limit, control)
    require_choice("formulation", formulation, FORMULATIONS)
    goal, cores, budget = (
        goal_for(points, resolution),
        worker_count(workers),
        memory_budget(memory_gib),
    )
    if formulation == "priced" and (plain or solver):
        raise InputError("the plain sweep and other solvers need every route listed, not priced")
    method = "arcs" if formulation == "arcs" else "plain" if plain or solver else "fast"
    if start is not None and method != "fast":
        raise InputError("only the default method can start from an earlier front")
    priced = True if formulation == "priced" else None
    run = _ExactRun(
        Scorer(load(instance)), goal, control, cores, method=method, solver=solver, priced=priced
    )
    earlier = None if start is None else load_front(start)
    for note in estimate_notes(run.scorer.instance):
        log.info("%s", note)
    if reasons := reasons_and_remedies(run.scorer, control):
        return run.front(Proof("infeasible", (), reasons))
    if method == "fast":
        front = run.fast(earlier, budget, may_list=not priced)
    else:
        front = run.plain(budget)
    return with_remedies(front, run.scorer, control)


class _ExactRun:
    """Each method is imported only when it runs: Pyomo and compiled code are slow to load."""

    def __init__(
        self, scorer: Scorer, goal: Goal, control: Control, workers: int, **settings: Any
    ) -> None:
        self.scorer, self.goal, self.control, self.workers = scorer, goal, control, workers
        self.settings = {
            "algorithm": "exact",
            **settings,
            "points": goal.points,
            "resolution": goal.resolution,
            "time_limit": control.time_limit,
        }

    def front(self, proof: Proof) -> Front:
        return self.scorer.front(proof.status, proof.plans, proof.notes, **self.settings)

    def final_front(self, proof: Proof) -> Front:
        """With plans from a search if the proof has none, unless an outside solver has failed."""
        has_expired = self.control.expired()
        may_search = has_expired or self.settings["method"] == "fast"
        if may_search and (plans := last_resort(self.scorer, proof, self.control, self.workers)):
            proof = proof.with_plans(plans, self.goal)
        if proof.is_complete or proof.notes:
            return self.front(proof)
        if not has_expired:
            return self.front(proof._replace(notes=[_ADVICE["too hard"]]))
        cause = "It was stopped" if self.control.interrupted else "The time ran out"
        advice = _ADVICE[self.settings["method"]]
        if not proof.plans and self.settings["method"] == "fast":
            advice = "Allow more time, or run `lrpcc solve`."
        return self.front(proof._replace(notes=[f"{cause} before the proof was done. {advice}"]))

    def plain(self, budget: int | None) -> Front:
        with LOAD_CLOCK:
            from lrpcc.api.models import model_of
            from lrpcc.formulation.milp import solver_named
            from lrpcc.formulation.sweep import Sweep

        formulation = "arcs" if self.settings["method"] == "arcs" else "routes"
        solver = solver_named(self.settings["solver"])
        try:
            subject = model_of(self.scorer, formulation, self.control, budget)
        except (ModelTooLarge, OutOfTime) as error:
            advice = "Run `lrpcc exact` with its defaults, or `lrpcc solve`."
            return self.final_front(Proof("unknown", (), [str(error), advice]))
        sweep = Sweep(subject, solver, self.control)

        def checkpoint() -> None:
            self.control.checkpoint(lambda: self.front(sweep.proof(self.goal)))

        return self.final_front(sweep.run(self.goal, checkpoint))

    def fast(self, start: Front | None, budget: int | None, may_list: bool) -> Front:
        with LOAD_CLOCK:
            from lrpcc.formulation.fast.earlier import Earlier, earlier_work
            from lrpcc.formulation.fast.prover import Prover
            from lrpcc.formulation.fast.sources import MANY_CLIENTS, Approach

        scorer, control, workers = self.scorer, self.control, self.workers
        earlier = Earlier() if start is None else earlier_work(scorer, start)
        approach = Approach.of(scorer, workers, budget, may_list=may_list)
        if not approach.lists or len(scorer.instance.clients) >= MANY_CLIENTS:
            # Even one point needs a plan just fresher, and pricing is slow to find the first.
            is_whole = self.goal.points != 1 or not approach.lists
            earlier = self._with_plans(earlier, is_whole)
        earlier = approach.with_first_bounds(earlier, control)
        try:
            source = approach.source(control)
        except OutOfTime:
            return self.final_front(earlier.proof(self.goal))
        except ModelTooLarge as error:
            notes = str(error), _ADVICE["too large"]
            return self.final_front(earlier.proof(self.goal)._replace(notes=notes))
        prover = Prover(source, self.goal, control)
        prover.take_up(*earlier)
        prover.run(workers, lambda: self.control.checkpoint(lambda: self.front(prover.proof())))
        return self.final_front(prover.proof())

    def _with_plans(self, earlier: "Earlier", is_whole: bool) -> "Earlier":
        if earlier.plans:
            return earlier
        plans = head_start(
            self.scorer,
            self.control,
            workers=self.workers,
            whole_front=is_whole,
            share=_HEAD_START_SHARE,
        )
        return earlier._replace(plans=tuple(plans))
