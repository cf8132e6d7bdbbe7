"""The default executor: local processes.

`ProcessPoolExecutor` would lose every run in hand when one process dies, could not end a run in
progress, would outlive a killed parent, and would run the user's script again in each process.
"""

import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from typing import Any

from lrpcc.problem.control import announce_compiling
from lrpcc.problem.errors import SolverError


class WorkerLostError(SolverError):
    """A process died with a call in hand. The call itself may be sound."""


class LocalProcesses(ThreadPoolExecutor):
    """Each thread hands its calls to a process of its own, and replaces it if it dies."""

    def __init__(self, workers: int) -> None:
        super().__init__(workers, "lrpcc-study")
        self._processes: dict[int, subprocess.Popen[bytes]] = {}
        self._lock = threading.Lock()
        self._ending = False

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        return super().submit(self._call, fn, args, kwargs)

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = True) -> None:
        """End the processes at once, whatever they are doing."""
        with self._lock:
            self._ending = True
            for process in self._processes.values():
                process.kill()
        super().shutdown(cancel_futures=True)
        for process in self._processes.values():
            _reap(process)

    def _call(self, *call: Any) -> Any:
        process = self._own_process()
        assert process.stdin and process.stdout
        try:
            # Pickled twice, so that the worker can take it in before it has imported anything.
            pickle.dump(pickle.dumps(call), process.stdin)
            process.stdin.flush()
            while (outcome := pickle.load(process.stdout)) is None:
                announce_compiling()
            result, failure = outcome
        except (OSError, EOFError, pickle.UnpicklingError):
            raise WorkerLostError(f"its process ended with status {_reap(process)}") from None
        if failure:
            raise SolverError(failure)
        return result

    def _own_process(self) -> "subprocess.Popen[bytes]":
        thread = threading.get_ident()
        with self._lock:
            if self._ending:
                raise SolverError("the run was stopped")
            if thread not in self._processes or self._processes[thread].returncode is not None:
                self._processes[thread] = _start_worker()
            return self._processes[thread]


def _start_worker() -> "subprocess.Popen[bytes]":
    """It imports what we do, and in a session of its own, Ctrl-C reaches only us."""
    path = os.pathsep.join(folder or os.curdir for folder in sys.path)
    return subprocess.Popen(
        [sys.executable, "-P", "-m", "lrpcc.studies.worker"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env={"OPENBLAS_NUM_THREADS": "1", **os.environ, "PYTHONPATH": path},
        start_new_session=True,
    )


def _reap(process: "subprocess.Popen[bytes]") -> int:
    for pipe in filter(None, (process.stdin, process.stdout)):
        with suppress(OSError):
            pipe.close()
    return process.wait()
