"""Searching for a front: the hybrid search, or one of the paper's seven algorithms."""

from collections.abc import Callable
from numbers import Real

from lrpcc.analysis.overview import estimate_notes
from lrpcc.api.arguments import control_for, require_choice, require_whole, worker_count
from lrpcc.api.loading import FrontLike, InstanceLike, load, load_front
from lrpcc.api.remedies import SparingControl, reasons_and_remedies, with_remedies
from lrpcc.heuristics.paper.selections.catalogue import SELECTIONS
from lrpcc.heuristics.paper.selections.protocol import Selection
from lrpcc.heuristics.paper.settings import MAX_POPULATION, POPULATION, Settings
from lrpcc.problem.control import LOAD_CLOCK, Control, log
from lrpcc.problem.errors import InputError
from lrpcc.problem.plan import Front
from lrpcc.problem.scorer import Scorer
from lrpcc.problem.starts import feasible_starts

ALGORITHMS = ("hybrid", *SELECTIONS)
OBJECTIVES = ("both", "cost")


def solve(
    instance: InstanceLike,
    *,
    algorithm: str | Callable[[], Selection] = "hybrid",
    objective: str = "both",
    time_limit: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    workers: int | None = None,
    start: FrontLike | None = None,
    population: int | None = None,
    mutation: float | None = None,
    adaptive: bool = False,
    control: Control | None = None,
) -> Front:
    """Search for good plans, at any size and with no proof.

    Args:
        instance: An instance or its path.
        algorithm: "hybrid"; one of the paper's "nsga2", "nsga3", "spea2", "ibea", "grea", "bige"
            and "nsls"; or a `Selection` class of your own, to run in the paper's framework.
        objective: "both" for the whole front, or "cost" for the cheapest plan alone.
        time_limit: In seconds. Compiling does not count.
        iterations: With the same `seed`, this repeats a run exactly.
        seed: Of the random choices.
        workers: The cores to use; by default, all.
        start: Plans to begin from.
        population: The paper's framework only: how many plans it keeps.
        mutation: The paper's framework only: the probability of a mutation.
        adaptive: The paper's framework only: choose operators by their recent success.
        control: To watch or stop the search, which then returns what it has.

    Returns:
        A "heuristic" front. One with no plan is "infeasible" or "unknown", and its `notes` say why.

    Raises:
        InputError: The instance or an argument is wrong.
    """
    control = control_for(time_limit, control)
    require_choice("objective", objective, OBJECTIVES)
    require_whole("iterations", iterations)
    require_whole("seed", seed, least=0)
    cores = worker_count(workers)
    selection = _selection(algorithm)
    _check_framework_options(selection, population, mutation, adaptive)
    seed, iterations = int(seed or 0), iterations and int(iterations)

    scorer = Scorer(load(instance))
    plans = () if start is None else load_front(start).plans
    for note in estimate_notes(scorer.instance):
        log.info("%s", note)
    if reasons := reasons_and_remedies(scorer, control):
        name = selection.name if selection else "hybrid"
        return scorer.front("infeasible", (), reasons, algorithm=name, seed=seed)

    # Each search is imported only when asked for: loading compiled code takes time.
    if selection is None:
        with LOAD_CLOCK:
            from lrpcc.heuristics.hybrid.search import hybrid_search

        front = hybrid_search(
            scorer,
            SparingControl(control, scorer),
            objective=objective,
            seed=seed,
            iterations=iterations,
            workers=cores,
            start=plans,
        )
        return with_remedies(front, scorer, control)

    with LOAD_CLOCK:
        from lrpcc.heuristics.paper.framework import paper_search

    if workers is not None and workers > 1:
        log.info(f"{selection.name} runs on one core; more workers help only the hybrid search.")
    settings = Settings(
        population=int(population or POPULATION),
        mutation=float(selection.mutation if mutation is None else mutation),
        iterations=iterations,
        seed=seed,
        adaptive=bool(adaptive),
        objective=objective,
    )
    # Only the hybrid search can repair a plan.
    feasible = [plan for _, plan in feasible_starts(scorer, plans)]
    front = paper_search(scorer, control, selection, settings, feasible)
    return with_remedies(front, scorer, control)


def _selection(algorithm: str | Callable[[], Selection]) -> Selection | None:
    """A new selection for one run of the paper's framework; `None` for the hybrid search."""
    if callable(algorithm):
        return algorithm()
    require_choice("algorithm", algorithm, ALGORITHMS)
    return SELECTIONS[algorithm]() if algorithm in SELECTIONS else None


def _check_framework_options(
    selection: Selection | None, population: int | None, mutation: float | None, adaptive: bool
) -> None:
    options = {"population": population, "mutation": mutation, "adaptive": adaptive or None}
    given = [name for name, value in options.items() if value is not None]
    if given and selection is None:
        raise InputError(
            f"the hybrid search has no setting for {' or '.join(given)}; "
            f"choose one of the paper's algorithms: {', '.join(SELECTIONS)}"
        )
    require_whole("population", population, least=2)
    if population is not None and population > MAX_POPULATION:
        raise InputError(f"population must be at most {MAX_POPULATION}; found {population}")
    if mutation is not None and not (isinstance(mutation, Real) and 0 <= float(mutation) <= 1):
        raise InputError(f"mutation must be a probability from 0 to 1; found {mutation!r}")
