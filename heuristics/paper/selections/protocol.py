"""What the framework asks of an environmental selection."""

from typing import Protocol

import numpy as np


class Selection(Protocol):
    """How the paper's framework chooses the plans that survive: pass `solve` a class of your own.

    One is made for each run, so it may remember earlier generations.

    Attributes:
        name: What the front's `run` calls it.
        mutation: The default probability of mutation.
    """

    name: str
    mutation: float

    def select(self, points: np.ndarray, count: int, rng: np.random.Generator) -> np.ndarray:
        """The indices of the `count` rows that survive.

        `points` has more than `count` rows of (cost, damage), and no two are equal.
        """
        ...
