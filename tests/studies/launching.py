"""Real processes, and a real Dask scheduler on loopback."""

import json
import subprocess
import sys
import time

import pytest

LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
WORKER = ["--nthreads", 1, "--no-nanny", *LOOPBACK]
PATIENCE_S = 300  # a first run compiles


def wait_for(condition, seconds=PATIENCE_S):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return found


def saved(folder):
    return list(folder.glob("runs/[!.]*.json"))


@pytest.fixture
def launch(tmp_path):
    """Start `python -m ...`; whatever is left of it is killed after the test."""
    started = []

    def start(*arguments):
        with (tmp_path / f"{len(started)}.log").open("w") as log:
            command = [sys.executable, "-m", *map(str, arguments)]
            started.append(subprocess.Popen(command, stdout=log, stderr=log))
        return started[-1]

    yield start
    for process in reversed(started):
        process.kill()
        process.wait()


def launch_scheduler(launch, folder):
    """The process, and its address."""
    card = folder / "scheduler.json"
    process = launch("dask", "scheduler", "--port", 0, "--scheduler-file", card, *LOOPBACK)
    wait_for(lambda: card.exists() and card.read_text().endswith("}"))
    return process, json.loads(card.read_text())["address"]
