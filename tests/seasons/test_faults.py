"""Stopping and going on, lost workers, and a lost scheduler on loopback."""

import os
import signal
from concurrent.futures import Future

import psutil
import pytest

import lrpcc
from lrpcc.problem.control import Control
from lrpcc.studies.processes import WorkerLostError
from tests.seasons.cases import Here, located, plain_days
from tests.studies.launching import PATIENCE_S, WORKER, launch_scheduler, saved, wait_for

DAYS = plain_days(6, days=3, clients=3, depots=3)
SEARCH = {"algorithm": "hybrid", "iterations": 80}


class TimeUp(Control):
    """Its time runs out when told to, which is no interruption."""

    is_up = False

    def remaining(self):
        return 0.0 if self.is_up else super().remaining()


@pytest.fixture(scope="module")
def serial(tmp_path_factory):
    return located(DAYS, tmp_path_factory.mktemp("serial"), **SEARCH)


def files(folder):
    return {path.name: path.read_text("utf-8") for path in folder.glob("*.*")}


def test_a_run_that_is_cut_short_gives_an_answer_and_goes_on(tmp_path, serial):
    control = TimeUp()
    executor = Here(lambda _: setattr(control, "is_up", len(executor.runs) > 12))
    early = located(DAYS, tmp_path, scheduler=executor, control=control, **SEARCH)
    assert (early.finished, early.status) == (False, "heuristic") and early.runs < serial.runs
    assert "not finished" in files(tmp_path)["report.html"]

    stop = Control()
    executor = Here(lambda _: len(executor.runs) > 5 and stop.stop())
    stopped = located(DAYS, tmp_path, scheduler=executor, control=stop, **SEARCH)
    assert not stopped.finished and stopped.reused == early.runs

    executor = Here()
    resumed = located(DAYS, tmp_path, scheduler=executor, **SEARCH)
    assert (resumed.reused, len(executor.runs)) == (stopped.runs, serial.runs - stopped.runs)
    assert files(tmp_path) == files(serial.folder)

    # Neither a short limit nor a stop makes the finished result worse.
    assert located(DAYS, tmp_path, time_limit=1e-9, **SEARCH).finished
    with pytest.raises(lrpcc.LrpccError, match="stopped"):
        located(DAYS, tmp_path, control=stop, **SEARCH)
    assert files(tmp_path) == files(serial.folder)


def test_a_time_limit_ends_runs_that_would_never_end(tmp_path):
    options = {"algorithm": "hybrid", "iterations": 10**12, "workers": 1}
    result = lrpcc.locate(DAYS[:1], tmp_path, time_limit=0.3, **options)
    assert (result.finished, result.status, result.failed) == (False, "unknown", 0)


def test_a_changed_day_alone_is_solved_again(tmp_path):
    located(DAYS[:2], tmp_path)
    changed, executor = DAYS[1].replace(clients=DAYS[1].clients[:1]), Here()
    result = located([DAYS[0], changed], tmp_path, scheduler=executor)
    assert result.choices == located([DAYS[0], changed], tmp_path / "fresh").choices
    assert [run.subject for run in executor.runs if run.depots is None] == ["day 2"] * 2


def test_a_killed_worker_loses_nothing(tmp_path, serial):
    killed = []

    def kill(progress):
        if "runs done" in progress.stage and not killed:
            children = psutil.Process().children()
            killed.extend(one for one in children if "lrpcc.studies.worker" in one.cmdline())
            for worker in killed[:1]:
                os.kill(worker.pid, signal.SIGKILL)

    result = lrpcc.locate(DAYS, tmp_path, workers=2, control=Control(on_progress=kill), **SEARCH)
    assert killed and result.failed == 0 and files(tmp_path) == files(serial.folder)


def test_a_run_that_kills_every_worker_fails_and_proves_nothing(tmp_path):
    tries = []

    def crash(run):
        if run.aim == "proof" and run.subject == "day 1":
            tries.append(run.key)
            raise WorkerLostError("its process ended")

    result = located(DAYS[:2], tmp_path, scheduler=Here(crash), iterations=80)
    assert result.status == "heuristic" and len(tries) == 3 * result.failed > 0
    assert located(DAYS[:2], tmp_path).status == "optimal"


def test_cancelled_runs_end_a_study_with_a_clear_message(tmp_path):
    class Cancelling(Here):
        def submit(self, function, run):
            future = Future()
            future.cancel()
            future.set_running_or_notify_cancel()
            return future

    with pytest.raises(lrpcc.SolverError, match="was lost, or has cancelled the runs"):
        lrpcc.study("mixing", tmp_path, DAYS[0], algorithm="hybrid", scheduler=Cancelling())


def test_a_lost_scheduler_is_named_and_nothing_is_lost(launch, tmp_path, serial):
    scheduler, address = launch_scheduler(launch, tmp_path)
    launch("dask", "worker", address, *WORKER, "--local-directory", tmp_path)
    files_of_days = [tmp_path / f"{day.name}.json" for day in DAYS]
    for day, path in zip(DAYS, files_of_days, strict=True):
        lrpcc.save(day, path)
    folder, flags = tmp_path / "out", [f"--{name}={value}" for name, value in SEARCH.items()]
    command = launch(
        "lrpcc", "locate", *files_of_days, "-o", folder, "--scheduler", address, *flags
    )
    wait_for(lambda: len(saved(folder)) > 2 * len(DAYS))
    scheduler.kill()
    assert command.wait(PATIENCE_S) == 2
    printed = (tmp_path / "2.log").read_text()
    assert f"error: the scheduler at {address} was lost" in printed and "Traceback" not in printed
    assert located(DAYS, folder, **SEARCH).reused > 2 * len(DAYS)
    assert files(folder) == files(serial.folder)
