"""From a design to its runs: which fronts are proven, and how long the others are searched for."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from lrpcc.problem.control import Control, log
from lrpcc.problem.instance import Instance
from lrpcc.studies.design import Design, Variant
from lrpcc.studies.run import EXACT, Method, StudyRun

AUTO, HYBRID = "auto", "hybrid"

# A proof is quick if the list of all routes is small. Unlike a clock, that gives the same answer
# on every machine.
_MOST_CLIENTS_TO_PROVE = 40
_ROUTE_BYTES, _QUICK_ROUTE_BYTES = 5 * 2**20, 2**20
_PROOF_S, _QUICK_PROOF_S = 120, 30  # in case it stalls all the same

_QUICK_HYBRID_ITERATIONS = 100_000
_QUICK_ITERATIONS_TIMES_PLACES = 2400  # an iteration of the paper's framework grows with the size


@dataclass(frozen=True)
class RunSettings:
    """The settings that all runs of a study share."""

    algorithm: str
    seeds: int
    iterations: int | None
    quick: bool


class Case(NamedTuple):
    """A variant of an instance, and its runs: one for a proof, and else one for each seed."""

    instance: str
    variant: Variant
    runs: list[StudyRun]


def plan_cases(designs: dict[str, Design], settings: RunSettings, control: Control) -> list[Case]:
    cases = []
    for number, (name, design) in enumerate(designs.items()):
        for variant in design.variants:
            control.report("Planning the runs", number / len(designs))
            methods = _methods(variant, settings, control)
            runs = [StudyRun(variant.instance, method, variant.scored_on) for method in methods]
            cases.append(Case(name, variant, runs))
        if len({case.runs[0].key for case in cases if case.instance == name}) == 1:
            log.warning(f"{name} has nothing for this study to vary: all its variants are alike")
    return cases


def distinct_runs(cases: Sequence[Case]) -> dict[str, StudyRun]:
    """By key. Variants that come to the same instance share their runs."""
    return {run.key: run for case in cases for run in case.runs}


def _methods(variant: Variant, settings: RunSettings, control: Control) -> list[Method]:
    algorithm = variant.algorithm or settings.algorithm
    if algorithm == EXACT:
        return [Method(EXACT)]
    search = HYBRID if algorithm == AUTO else algorithm
    iterations = settings.iterations or (
        _quick_iterations(search, variant) if settings.quick else None
    )
    if algorithm == AUTO and is_quick_to_prove(variant.instance, settings.quick, control):
        limit = _QUICK_PROOF_S if settings.quick else _PROOF_S
        return [Method(EXACT, iterations=iterations, time_limit=limit, fallback=search)]
    return [Method(search, seed, iterations, variant.mutation) for seed in range(settings.seeds)]


def _quick_iterations(algorithm: str, variant: Variant) -> int:
    if algorithm == HYBRID:
        return _QUICK_HYBRID_ITERATIONS
    return max(1, min(100, _QUICK_ITERATIONS_TIMES_PLACES // len(variant.instance.places)))


def is_quick_to_prove(instance: Instance, quick: bool, control: Control) -> bool:
    if len(instance.clients) > _MOST_CLIENTS_TO_PROVE or control.expired():
        return False

    from lrpcc.formulation.errors import ModelTooLarge, OutOfTime
    from lrpcc.formulation.routes.listing import list_routes
    from lrpcc.problem.scorer import Scorer

    budget = _QUICK_ROUTE_BYTES if quick else _ROUTE_BYTES
    try:
        list_routes(Scorer(instance), control, budget=budget)
    except (ModelTooLarge, OutOfTime):
        return False
    return True
