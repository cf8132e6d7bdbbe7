"""Standard output and error that fail plainly, on a full disk or a closed pipe."""

import io
import os
import sys
from collections.abc import Callable
from typing import Any, TextIO

from lrpcc.problem.errors import OutputError


class _Guarded:
    """After its first failure a stream leads nowhere, so that no later flush can fail again."""

    def __init__(self, stream: TextIO, holds_results: bool) -> None:
        self._stream, self._holds_results = stream, holds_results

    def write(self, text: str) -> int:
        self._attempt(lambda: self._stream.write(text))
        return len(text)

    def flush(self) -> None:
        self._attempt(self._stream.flush)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def _attempt(self, action: Callable[[], object]) -> None:
        try:
            action()
        except OSError as error:
            os.dup2(os.open(os.devnull, os.O_WRONLY), self._stream.fileno())
            if self._holds_results:
                raise OutputError(f"standard output cannot be written: {error.strerror}") from None


def guard_streams() -> None:
    """Results that cannot be printed are an error. Progress that cannot be shown stops nothing."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
        sys.stdout = _Guarded(sys.stdout, holds_results=True)
    if sys.stderr:
        sys.stderr = _Guarded(sys.stderr, holds_results=False)
