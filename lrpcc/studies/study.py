"""Running a study from end to end."""

from collections.abc import Sequence
from concurrent.futures import Executor
from dataclasses import replace
from os import PathLike
from pathlib import Path

from lrpcc.analysis.phrases import counted
from lrpcc.api.arguments import require_choice, require_whole
from lrpcc.api.loading import InstanceLike, load
from lrpcc.api.solve import ALGORITHMS
from lrpcc.io.files import write_text
from lrpcc.io.records import csv_text
from lrpcc.problem.control import Control, log
from lrpcc.problem.errors import InputError
from lrpcc.problem.instance import Instance
from lrpcc.studies.design import Design, Experiment
from lrpcc.studies.execution import execute
from lrpcc.studies.executors import local_workers, submitting
from lrpcc.studies.experiments import EXPERIMENTS, SMALLEST
from lrpcc.studies.findings import findings_of
from lrpcc.studies.outcome import Study
from lrpcc.studies.page import study_page
from lrpcc.studies.planning import AUTO, RunSettings, distinct_runs, plan_cases
from lrpcc.studies.run import EXACT, Outcomes, Result, StudyRun, perform
from lrpcc.studies.store import PAGE, Store
from lrpcc.studies.tables import tables_of
from lrpcc.studies.vary import Value, vary

STUDIES = (*EXPERIMENTS, "vary")

_SEEDS, _QUICK_SEEDS = 4, 2
_MOST_SEEDS = 1000


def study(
    name: str,
    folder: str | PathLike[str],
    instances: InstanceLike | Sequence[InstanceLike] | None = None,
    *,
    setting: str | None = None,
    values: Sequence[Value] | None = None,
    quick: bool = False,
    algorithm: str = AUTO,
    seeds: int | None = None,
    iterations: int | None = None,
    workers: int | None = None,
    scheduler: str | Executor | None = None,
    control: Control | None = None,
) -> Study:
    """Run one of the paper's experiments, or "vary" a `setting` over some `values`.

    The fronts, CSV tables and a page go to `folder`; runs that it already holds are not repeated.
    With no `instances` it takes the paper's. `algorithm` "auto" proves the fronts that are quick
    to prove and searches for the others; "exact" or the name of a search forces one method.
    Runs go to `workers` local processes, or to a `scheduler`: a Dask address or any executor.
    """
    control = control or Control()
    experiment = _experiment(name, setting, values)
    settings = _run_settings(algorithm, seeds, iterations, quick)
    workers = local_workers(workers, scheduler)
    designs = _designs(experiment, _instances(instances, name, experiment, quick), algorithm)
    store = Store(Path(folder))

    cases = plan_cases(designs, settings, control)
    runs = distinct_runs(cases)
    saved = {key: found for key, run in runs.items() if (found := store.load(run))}
    outcomes = Outcomes(dict(saved), {})

    def save(run: StudyRun, outcome: tuple[Result, str]) -> None:
        store.save(run, *outcome)
        outcomes.results[run.key] = outcome[0]

    if not control.expired():
        log.info(f"{name}: {counted(len(runs), 'run')}, of which {len(saved)} already saved.")
        if missing := [run for key, run in runs.items() if key not in saved]:
            with submitting(perform, workers, scheduler) as submitter:
                outcomes.failures.update(execute(missing, submitter, save, control))

    done, failed = len(outcomes.results), len(outcomes.failures)
    result = Study(name, experiment.question, store.folder, len(runs), len(saved), failed, False)
    if done + failed < len(runs):
        log.info(f"Stopped with {counted(done, 'run')} saved. The same command goes on from there.")
        return result
    control.report("Writing the tables")
    findings = findings_of(cases, outcomes)
    result = replace(result, finished=True, tables=tables_of(designs, findings, store))
    for table, rows in result.tables.items():
        write_text(store.folder / f"{table}.csv", csv_text(rows))
    write_text(store.folder / PAGE, study_page(result, experiment, settings, findings))
    return result


def _experiment(name: str, setting: str | None, values: Sequence[Value] | None) -> Experiment:
    require_choice("the study", name, STUDIES)
    if name == "vary":
        return vary(setting, values)
    if setting is not None or values is not None:
        raise InputError(f"a setting and its values belong to the study vary, not to {name}")
    return EXPERIMENTS[name]


def _run_settings(
    algorithm: str, seeds: int | None, iterations: int | None, quick: bool
) -> RunSettings:
    require_choice("algorithm", algorithm, (AUTO, EXACT, *ALGORITHMS))
    require_whole("seeds", seeds)
    require_whole("iterations", iterations)
    if seeds is not None and seeds > _MOST_SEEDS:
        raise InputError(f"seeds must be at most {_MOST_SEEDS}; found {seeds}")
    seeds = int(seeds or (_QUICK_SEEDS if quick else _SEEDS))
    return RunSettings(algorithm, seeds, iterations and int(iterations), bool(quick))


def _instances(
    given: InstanceLike | Sequence[InstanceLike] | None,
    name: str,
    experiment: Experiment,
    quick: bool,
) -> list[Instance]:
    if isinstance(given, Instance | str | PathLike):
        return [load(given)]
    defaults = SMALLEST[: 1 if name == "mutation" else 2] if quick else experiment.instances
    return [load(source) for source in given or defaults]


def _designs(
    experiment: Experiment, instances: list[Instance], algorithm: str
) -> dict[str, Design]:
    """By the instance's name, made unique. A study of algorithms may be narrowed to one."""
    designs: dict[str, Design] = {}
    for number, instance in enumerate(instances, 1):
        design, label = experiment.design(instance), instance.name
        variants = [
            one
            for one in design.variants
            if algorithm == AUTO or one.algorithm in (None, algorithm)
        ]
        if not variants:
            raise InputError(f"this study compares the paper's algorithms, and {algorithm} is none")
        while label in designs:
            label = f"{label} ({number})"
        designs[label] = design._replace(variants=variants)
    return designs
