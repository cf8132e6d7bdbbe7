"""The entry point: sets up the process, and only then imports anything slow."""

import gc
import os
import sys
import threading

from lrpcc.cli.signals import exit_on_signals
from lrpcc.cli.streams import guard_streams
from lrpcc.problem.control import SOLVER_THREAD

_OBJECTS_BETWEEN_COLLECTIONS = 100_000  # with Python's 700, collecting is a fifth of start-up


def main() -> None:
    exit_on_signals()
    guard_streams()
    # Our matrices are small: idle BLAS threads would only spin on the cores that the solvers need.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    status = run(sys.argv[1:])
    # An abandoned solver may still be running, and would crash an orderly shutdown.
    if any(thread.name == SOLVER_THREAD for thread in threading.enumerate()):
        sys.stdout.flush()
        os._exit(status)
    if status:
        gc.collect()  # an error's traceback may hold OSRM's objects, which it would call leaks
    gc.freeze()  # nothing else need be collected on the way out
    sys.exit(status)


def run(arguments: list[str]) -> int:
    """Run one command line, and give its exit status."""
    from lrpcc.cli.app import run_command

    return run_command(arguments)
