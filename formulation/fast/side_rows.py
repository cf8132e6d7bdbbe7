"""A user's rows in the form that the fast method takes them."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Self

import numpy as np

from lrpcc.formulation.routes.batch import Routes
from lrpcc.problem.plan import Plan


@dataclass(frozen=True)
class SideRows:
    """Σ routes[r]·x_r + Σ skips[i]·skip_i + Σ depots[k]·y_k ≤ limits, with a column for each row.

    Routes go by their numbers in a table, so only listed routes can have such rows. No coefficient
    of a route or a skip passes 1 in size.
    """

    routes: np.ndarray
    skips: np.ndarray
    depots: np.ndarray
    limits: np.ndarray
    least: np.ndarray  # no plan's routes and skips sum to less
    admits: Callable[[Plan], bool]  # by the rows as the user gave them

    @classmethod
    def none(cls, clients: int, depots: int) -> Self:
        routes, skips, sites = (np.empty((size, 0)) for size in (0, clients, depots))
        return cls(routes, skips, sites, np.empty(0), np.empty(0), lambda _: True)

    def __len__(self) -> int:
        return len(self.limits)

    def coefficients(self, routes: Routes) -> np.ndarray:
        return self.routes[routes.scores["number"]] if len(self) else np.empty((len(routes), 0))

    def room(self, paid: np.ndarray, undecided: np.ndarray) -> np.ndarray:
        """The most that such depots leave of each limit."""
        return self.limits - paid @ self.depots - undecided @ np.minimum(self.depots, 0)
