"""A local worker: calls come pickled on standard input, and outcomes go to standard output."""

import logging
import os
import pickle
import sys
import threading
from functools import partial
from queue import SimpleQueue
from typing import BinaryIO

from lrpcc.problem.control import announce_compiling, log


def main() -> None:
    # What a solver prints must not end up among the outcomes.
    outcomes = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    log.setLevel(logging.INFO)
    log.addFilter(partial(_pass_on_compiling, outcomes))
    calls: SimpleQueue[bytes] = SimpleQueue()
    threading.Thread(target=_listen, args=(sys.stdin.buffer, calls), daemon=True).start()
    while True:
        try:
            function, arguments, keywords = pickle.loads(calls.get())
            outcome = pickle.dumps((function(*arguments, **keywords), None))
        except Exception as error:
            outcome = pickle.dumps((None, f"{type(error).__name__}: {error}"))
        outcomes.write(outcome)
        outcomes.flush()


def _pass_on_compiling(pipe: BinaryIO, record: logging.LogRecord) -> bool:
    """`None` in place of an outcome tells the parent what the wait is."""
    if record.funcName == announce_compiling.__name__:
        pipe.write(pickle.dumps(None))
        pipe.flush()
    return True


def _listen(pipe: BinaryIO, calls: "SimpleQueue[bytes]") -> None:
    """The pipe closes when the parent ends, however it ends. Then so must this process."""
    try:
        while True:
            calls.put(pickle.load(pipe))
    finally:
        os._exit(0)


if __name__ == "__main__":
    main()
