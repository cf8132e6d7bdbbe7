"""Runs a whole `lrpcc` command, and measures it."""

import os
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple


class Measured(NamedTuple):
    wall_s: float
    cpu_s: float
    peak_mib: float
    status: int


def measure(*arguments: object, checkout: Path | None = None) -> Measured:
    """With a `checkout`, it is the code in that folder that runs."""
    started = time.monotonic()
    command = [sys.executable, "-m", "lrpcc", *map(str, arguments)]
    process = subprocess.Popen(
        command, cwd=checkout, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    return Measured(
        wall_s=time.monotonic() - started,
        cpu_s=usage.ru_utime + usage.ru_stime,
        peak_mib=usage.ru_maxrss / 1024,
        status=process.returncode,
    )


def print_row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def print_header(*names: str) -> None:
    print_row(*names)
    print("|" + "---|" * len(names))
