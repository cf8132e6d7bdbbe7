"""How much searching is left, whether the limit is a time or a count."""

import math

import numpy as np

from lrpcc.problem.control import Control

_ITERATIONS_BY_CLIENTS = {1: 2_000, 10: 100_000, 20: 400_000, 50: 2_000_000, 200: 3_000_000}
_LONG_ROUTE = 20  # clients; past this, an iteration takes longer in step with the route
_SECONDS_A_STOP, _SPARED_SHARES = 5e-6, (0.02, 0.15)


def default_iterations(clients: int, routes: int) -> int:
    """About a second's worth for a handful of clients, and a minute or two for hundreds."""
    count = np.interp(clients, list(_ITERATIONS_BY_CLIENTS), list(_ITERATIONS_BY_CLIENTS.values()))
    return int(count / max(1, clients / max(routes, 1) / _LONG_ROUTE))


class SearchBudget:
    """A number of iterations, a time limit, or both. A count alone decides the run's course."""

    def __init__(self, control: Control, iterations: int | None) -> None:
        self.control = control
        self.iterations = iterations
        self.spent = 0
        self._seconds = control.remaining()
        self._recent_iterations = self._recent_progress = 0.0

    def charge(self, iterations: int, since: float) -> None:
        """Count iterations that were begun when the progress was `since`."""
        self.spent += iterations
        self._recent_iterations = self._recent_iterations / 2 + iterations
        self._recent_progress = self._recent_progress / 2 + self.progress() - since

    def progress(self) -> float:
        if self.control.expired():
            return 1.0
        if self.iterations is not None:
            return min(1.0, self.spent / self.iterations)
        return 1 - self.control.remaining() / self._seconds

    def worth(self, share: float) -> int:
        """The iterations in this share of the budget, at the recent pace."""
        if self.iterations is not None:
            return math.ceil(share * self.iterations)
        return math.ceil(share * max(self._recent_iterations, 1) / max(self._recent_progress, 1e-9))

    def end_for(self, stops: int) -> float:
        """The progress that leaves time to score and save plans with so many stops in all."""
        if self.iterations is not None or not self._seconds:
            return 1.0
        return 1 - float(np.clip(stops * _SECONDS_A_STOP / self._seconds, *_SPARED_SHARES))

    def until(self, progress: float) -> int:
        """The iterations left before that progress is reached."""
        return max(0, self.worth(progress - self.progress()))
