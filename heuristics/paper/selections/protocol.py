"""What the framework asks of an environmental selection."""

from typing import Protocol

import numpy as np


class Selection(Protocol):
    """One is made for each run, so it may remember earlier generations."""

    name: str
    mutation: float  # the default probability of mutation

    def select(self, points: np.ndarray, count: int, rng: np.random.Generator) -> np.ndarray:
        """The indices of the `count` rows that survive.

        `points` has more than `count` rows of (cost, damage), and no two are equal.
        """
        ...
