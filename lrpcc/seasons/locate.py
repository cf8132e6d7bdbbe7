"""Choosing depots for many days, from end to end."""

from collections.abc import Mapping
from concurrent.futures import Executor
from contextlib import ExitStack
from functools import cache
from typing import Any

from lrpcc.analysis.phrases import counted
from lrpcc.api.arguments import control_for, require_choice, require_positive, require_whole
from lrpcc.io.files import PathLike, as_path, check_writable
from lrpcc.io.overwriting import mapped_files
from lrpcc.problem.control import Control, log
from lrpcc.problem.errors import InputError, StoppedError
from lrpcc.seasons.day_run import Aim, perform
from lrpcc.seasons.folder import RUNS, SeasonFolder
from lrpcc.seasons.outcome import Location
from lrpcc.seasons.pool import PlanPool
from lrpcc.seasons.proving import PROOF_SECONDS, SeasonProof, is_affordable, is_small
from lrpcc.seasons.race import DepotRace
from lrpcc.seasons.reading import Days, read_days, sources_of
from lrpcc.seasons.runner import DayRequest, DayRunner, SeasonSettings
from lrpcc.seasons.season import MOST_LISTED, Season, Weights
from lrpcc.seasons.writing import FILES, write_result
from lrpcc.studies.executors import local_workers, submitting
from lrpcc.studies.store import make_folder, protect_inputs

ALGORITHMS = ("auto", "exact", "hybrid")

_OWN_EFFORT = 1 / 8


def locate(
    days: Days,
    folder: PathLike,
    *,
    weights: Weights | None = None,
    algorithm: str = "auto",
    time_limit: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    workers: int | None = None,
    scheduler: str | Executor | None = None,
    clients: PathLike | None = None,
    depots: PathLike | None = None,
    vehicles: PathLike | None = None,
    places: PathLike | None = None,
    distances: PathLike | None = None,
    times: PathLike | None = None,
    speeds: PathLike | None = None,
    settings: PathLike | None = None,
    columns: Mapping[str, str] | None = None,
    mapping: PathLike | None = None,
    cargo: str | None = None,
    control: Control | None = None,
) -> Location:
    """Find the sets of depots that serve many days best, with a plan for each day.

    Args:
        days: Instances or files, in a list or in a dict by name. A table with a date column
            stands for all of its days.
        folder: Gets CSV tables and a page. Runs that it already holds are not repeated.
        weights: The number of days that each stands for, in a list or by name.
        algorithm: "auto" proves small days and searches the others; "exact" or "hybrid" forces
            one method.
        time_limit: Seconds, from when the days have been read.
        iterations: Those of a full search of one day; by default 400 for each client.
        seed: Of the searches.
        workers: Local processes; by default one for each core.
        scheduler: In their place, a Dask address or any executor.
        clients: This and the arguments up to `cargo` are those of `load`, for every day.
        control: Once stopped, the result is the best so far.

    Raises:
        InputError: A day cannot be read, or the days' depots disagree.
        SolverError: The scheduler was lost. The finished runs are saved.
        LrpccError: It was stopped before any new run had finished.
    """
    require_choice("algorithm", algorithm, ALGORITHMS)
    require_positive("the time limit", time_limit)
    require_whole("iterations", iterations)
    require_whole("seed", seed, least=0)
    cores, path, sources = local_workers(workers, scheduler), as_path(folder), sources_of(days)
    options: dict[str, Any] = {
        **{"clients": clients, "depots": depots, "vehicles": vehicles, "places": places},
        **{"distances": distances, "times": times, "speeds": speeds, "settings": settings},
        "mapping": mapping,
    }
    inputs = [*(source for _, source in sources), *options.values(), *mapped_files(mapping)]
    protect_inputs(inputs, path, FILES)
    options |= {"columns": columns, "cargo": cargo}
    season = Season(read_days(sources, options, control or Control()), weights)
    if algorithm == "exact" and not season.listed_sets():
        raise InputError(
            f"a proof goes through every set, which allows {MOST_LISTED} depots that are not "
            f"always open; found {len(season.optional)}"
        )
    make_folder(path, RUNS)
    for name in FILES:
        check_writable(path / name)
    log.info(f"{counted(len(season.days), 'day')}, {counted(len(season.depots), 'candidate')}.")

    control = control_for(time_limit, control)
    run_settings = SeasonSettings(
        iterations=iterations and int(iterations),
        seed=int(seed or 0),
        proof_seconds=None if algorithm == "exact" else PROOF_SECONDS,
        compiles_here=scheduler is None and time_limit is not None,
    )
    with ExitStack() as stack:
        connect = cache(lambda: stack.enter_context(submitting(perform, cores, scheduler)))
        runner = DayRunner(PlanPool(season), SeasonFolder(path), run_settings, connect, control)
        try:
            is_proven, finished = _decide(runner, algorithm), True
        except StoppedError:
            is_proven = finished = False
    if control.interrupted and not finished:
        # The files of an earlier run may hold more than this one has read back.
        if not runner.made:
            raise StoppedError
        log.info(f"Stopped with {counted(runner.made + runner.reused, 'run')} saved.")
    return write_result(runner, finished=finished, is_proven=is_proven)


def _decide(runner: DayRunner, algorithm: str) -> bool:
    """Make all the runs. Gives whether the result is proven."""
    pool, season = runner.pool, runner.pool.season
    runner.run("Finding each depot's reach", [DayRequest(day, None, "reach") for day in pool.days])
    small = [
        number
        for number, day in enumerate(season.days)
        if algorithm == "exact" or (algorithm == "auto" and is_small(day.instance))
    ]
    is_provable = len(small) == len(pool.days) and (algorithm == "exact" or is_affordable(pool))
    aim: Aim = "proof" if is_provable else "cheapest"
    runner.run("Each day alone", [DayRequest(day, None, aim, _OWN_EFFORT) for day in pool.days])
    if pool.obstacles.rule_out(season.everything):
        return True
    if is_provable:
        (proof := SeasonProof(runner)).run()
        if not proof.has_gaps:
            return True

    def save() -> None:
        if runner.made:  # or else the folder's files are at least as good
            write_result(runner, finished=False)

    save()
    DepotRace(runner, small, save).run()
    return False
