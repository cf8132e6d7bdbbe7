"""What Ctrl-C and SIGTERM do to the process."""

import os
import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NoReturn

from lrpcc.io.files import discard_drafts

_SIGNALS = (signal.SIGINT, signal.SIGTERM)


def status_after(number: int) -> int:
    """The shell's convention: 130 for Ctrl-C, 143 for SIGTERM."""
    return 128 + number


def exit_on_signals() -> None:
    """Outside a job there is no result to keep, so a signal ends the process on the spot.

    `KeyboardInterrupt` would not do: imports and the compiler's callbacks can swallow it.
    """

    def leave(number: int, _: object) -> None:
        with suppress(OSError):
            os.write(2, b"Interrupted.\n")
        exit_at_once(number)

    for number in _SIGNALS:
        signal.signal(number, leave)


def exit_at_once(number: int) -> NoReturn:
    """Exit as signalled, waiting for no thread, and leaving no process or half a file."""
    end_child_processes()
    discard_drafts()
    os._exit(status_after(number))


@contextmanager
def signals_calling(handler: Callable[[int], None]) -> Iterator[None]:
    is_main = threading.current_thread() is threading.main_thread()
    before = {
        number: signal.signal(number, lambda received, _: handler(received))
        for number in (_SIGNALS if is_main else ())
    }
    try:
        yield
    finally:
        for number, earlier in before.items():
            signal.signal(number, earlier)


def end_child_processes() -> None:
    """Pyomo keeps an outside solver's process to itself, so look them up. This needs Linux."""
    for process in Path("/proc").glob("[0-9]*"):
        with suppress(OSError):
            _, parent, *_ = (process / "stat").read_bytes().rpartition(b")")[2].split()
            if int(parent) == os.getpid():
                os.kill(int(process.name), signal.SIGKILL)
