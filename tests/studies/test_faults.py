"""Real processes that are interrupted or killed, and a real Dask cluster on loopback."""

import signal
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import psutil
import pytest
from distributed import Client

from lrpcc.problem.control import Control
from lrpcc.studies.study import study
from tests.studies.launching import PATIENCE_S, WORKER, launch_scheduler, saved, wait_for

OPTIONS = {"algorithm": "nsga2", "iterations": 30, "seeds": 6}


def results(folder):
    """All but the times."""
    files = [*folder.glob("fronts/[!.]*"), folder / "plans.csv", folder / "summary.csv"]
    return {path.name: path.read_text() for path in files}


def is_gone(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() == psutil.STATUS_ZOMBIE
    return True


@pytest.fixture(scope="module")
def serial(tmp_path_factory):
    folder = tmp_path_factory.mktemp("serial")
    with ThreadPoolExecutor(1) as thread:
        study("mixing", folder, "C20-4-1", scheduler=thread, **OPTIONS)
    return results(folder)


def launch_study(launch, folder, **changes):
    flags = [part for name, value in (OPTIONS | changes).items() for part in (f"--{name}", value)]
    return launch("lrpcc", "study", "mixing", "C20-4-1", "-o", folder, "--workers", 2, *flags)


def test_an_interrupted_study_goes_on_where_it_stopped(launch, tmp_path, serial):
    command = launch_study(launch, tmp_path, seeds=500)
    wait_for(lambda: len(saved(tmp_path)) >= 2)
    workers = psutil.Process(command.pid).children(recursive=True)
    command.send_signal(signal.SIGINT)
    assert command.wait(PATIENCE_S) == 130
    assert len(workers) == 2
    assert all(map(is_gone, workers))
    assert "Traceback" not in (tmp_path / "0.log").read_text()

    before = {path: path.stat().st_mtime_ns for path in saved(tmp_path)}
    with ThreadPoolExecutor(1) as thread:
        resumed = study("mixing", tmp_path, "C20-4-1", scheduler=thread, **OPTIONS)
    assert 0 < resumed.reused < resumed.runs
    assert all(path.stat().st_mtime_ns == time for path, time in before.items())
    assert serial.items() <= results(tmp_path).items()


@pytest.mark.parametrize(("how", "status"), [(signal.SIGTERM, 143), (signal.SIGKILL, -9)])
def test_no_worker_outlives_the_study(launch, tmp_path, how, status):
    command = launch_study(launch, tmp_path, iterations=10**9)
    parent = psutil.Process(command.pid)
    wait_for(lambda: [child.cpu_times().user > 1 for child in parent.children()] == [True, True])
    workers = parent.children()
    command.send_signal(how)
    try:
        assert command.wait(PATIENCE_S) == status
        wait_for(lambda: all(map(is_gone, workers)), seconds=30)
    finally:
        for worker in workers:
            with suppress(psutil.NoSuchProcess):
                worker.kill()


def test_a_dask_cluster_that_loses_a_worker_gives_the_serial_results(launch, tmp_path, serial):
    (_, address), folder = launch_scheduler(launch, tmp_path), tmp_path / "study"
    flags = [*WORKER, "--local-directory", tmp_path]
    doomed, _ = (launch("dask", "worker", address, "--name", name, *flags) for name in "ab")

    def kill_midway(progress):
        if "runs done" in progress.stage and progress.share > 0 and doomed.poll() is None:
            assert len(saved(folder)) < 12
            doomed.kill()

    with Client(address, set_as_default=False) as client:
        client.wait_for_workers(2, PATIENCE_S)
        control = Control(on_progress=kill_midway)
        result = study("mixing", folder, "C20-4-1", scheduler=address, control=control, **OPTIONS)
        assert (result.failed, doomed.poll(), len(client.nthreads())) == (0, -9, 1)
        assert results(folder) == serial

        # A study that is stopped frees the cluster, even of a run that would never end.
        def running():
            return any(client.run(lambda dask_worker: len(dask_worker.active_threads)).values())

        control = Control(on_progress=lambda _: running() and control.stop())
        endless = OPTIONS | {"iterations": 10**9, "scheduler": address, "control": control}
        assert not study("mixing", folder, "C20-4-1", **endless).finished
        wait_for(lambda: not running(), seconds=30)
