import gc
import math
import os
from typing import NamedTuple

import pytest

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# Numba and Pyomo leave millions of objects, which each full collection would go through.
gc.set_threshold(100_000, 20, 100)


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def cli(capsys, monkeypatch):
    """Run a command line in this process: `cli("exact", path, "-o", front)`."""
    from lrpcc.cli.main import run

    # Or else a slow machine would add progress lines to what the tests compare.
    monkeypatch.setattr("lrpcc.cli.progress._PIPED_EVERY_S", math.inf)

    def invoke(*arguments):
        status = run([str(argument) for argument in arguments])
        return Outcome(status, *capsys.readouterr())

    return invoke
