"""A local worker: calls come pickled on standard input, and outcomes go to standard output."""

import os
import pickle
import sys
import threading
from queue import SimpleQueue
from typing import BinaryIO


def main() -> None:
    # What a solver prints must not end up among the outcomes.
    outcomes = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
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


def _listen(pipe: BinaryIO, calls: "SimpleQueue[bytes]") -> None:
    """The pipe closes when the parent ends, however it ends. Then so must this process."""
    try:
        while True:
            calls.put(pickle.load(pipe))
    finally:
        os._exit(0)


if __name__ == "__main__":
    main()
