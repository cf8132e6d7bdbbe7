"""`lrpcc` as a real process, with a terminal on standard error to show what it is doing."""

import os
import pty
import re
import select
import shutil
import subprocess
import sys
import time
from contextlib import suppress

import pytest

LRPCC = [sys.executable, "-m", "lrpcc"]
PATIENCE_S = 400  # a first run compiles


def run_lrpcc(*arguments, **options):
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
    command = [*LRPCC, *map(str, arguments)]
    return subprocess.run(command, text=True, timeout=PATIENCE_S, **streams)


def need_program(name):
    if not shutil.which(name):
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(f"no {name} on PATH")


class Running:
    """A command in progress. `shown` is all that its terminal has shown so far."""

    def __init__(self, *arguments, **environment):
        self._terminal, far_end = pty.openpty()
        self.shown = ""
        self.process = subprocess.Popen(
            [*LRPCC, *map(str, arguments)],
            stdin=subprocess.DEVNULL,
            stdout=far_end,
            stderr=far_end,
            env={**os.environ, "TERM": "xterm", "COLUMNS": "120", **environment},
        )
        os.close(far_end)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()
        os.close(self._terminal)

    def wait_until(self, condition):
        deadline = time.monotonic() + PATIENCE_S
        while True:
            has_ended = self.process.poll() is not None
            self._read()
            if found := condition():
                return found
            assert not has_ended and time.monotonic() < deadline, self.shown[-2000:]

    def wait_for(self, pattern):
        self.wait_until(lambda: re.search(pattern, self.shown))

    def end(self, signal):
        """Send the signal, and give the exit status."""
        self.process.send_signal(signal)
        self.wait_until(lambda: self.process.poll() is not None)
        self._read()
        assert "Traceback" not in self.shown
        return self.process.returncode

    def _read(self):
        pause = 0.02
        with suppress(OSError):  # Linux's way to say that the far end has closed
            while select.select([self._terminal], [], [], pause)[0]:
                if not (block := os.read(self._terminal, 2**16)):
                    break
                self.shown += block.decode(errors="replace")
                pause = 0
