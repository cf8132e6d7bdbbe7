"""Time that a job spends getting ready, which its time limit must treat apart."""

import threading
import time


class Stopwatch:
    """Adds up the time during which any thread is inside it. It may be entered again."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._depth = 0
        self._seconds = 0.0
        self._since = 0.0

    def enter(self) -> None:
        with self._lock:
            if self._depth == 0:
                self._since = time.monotonic()
            self._depth += 1

    def leave(self) -> None:
        with self._lock:
            if self._depth == 1:
                self._seconds += time.monotonic() - self._since
            self._depth = max(0, self._depth - 1)

    def __enter__(self) -> None:
        self.enter()

    def __exit__(self, *_: object) -> None:
        self.leave()

    @property
    def is_running(self) -> bool:
        return self._depth > 0

    def seconds(self, now: float) -> float:
        """The total up to `now`, a reading of `time.monotonic` just taken."""
        with self._lock:
            return self._seconds + (now - self._since if self._depth else 0.0)
