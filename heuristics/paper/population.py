"""A set of plans as two arrays, and the external archive (steps 15 to 17 of Algorithm 1)."""

from typing import NamedTuple

import numpy as np

from lrpcc.heuristics.paper.chromosome import GENE
from lrpcc.heuristics.paper.selections.nsga2 import least_crowded

_KEPT_BITS = 36


class Population(NamedTuple):
    """Row by row, a chromosome and its (cost, damage)."""

    genes: np.ndarray
    points: np.ndarray

    @classmethod
    def blank(cls, size: int, clients: int) -> "Population":
        return cls(np.empty((size, clients), GENE), np.full((size, 2), np.inf))

    @property
    def size(self) -> int:
        return len(self.points)

    def take(self, rows: np.ndarray) -> "Population":
        return Population(self.genes.take(rows, axis=0), self.points[rows])

    def plus(self, other: "Population") -> "Population":
        """These plans and then the others."""
        genes = np.concatenate([self.genes.view(np.int64), other.genes.view(np.int64)])
        return Population(genes.view(GENE), _rounded(np.concatenate([self.points, other.points])))

    def distinct_rows(self) -> np.ndarray:
        """The first row of each finite point, cheapest first."""
        order = np.lexsort((self.points[:, 1], self.points[:, 0]))
        points = self.points[order]
        is_new = np.isfinite(points[:, 0])
        is_new[1:] &= (points[1:] != points[:-1]).any(axis=1)
        return order[is_new]


def archived(archive: Population, newcomers: Population, capacity: int) -> Population:
    """The non-dominated plans of both, cheapest first; past the capacity, the least crowded."""
    both = archive.plus(newcomers)
    rows = both.distinct_rows()
    damage = both.points[rows, 1]
    rows = rows[damage < np.minimum.accumulate(np.append(np.inf, damage))[:-1]]
    if len(rows) > capacity:
        rows = rows[np.sort(least_crowded(both.points[rows], capacity))]
    return both.take(rows)


def _rounded(points: np.ndarray) -> np.ndarray:
    """Without the last digits, which depend on the order in which routes were added up."""
    mantissas, exponents = np.frexp(points)
    return np.ldexp(np.rint(mantissas * 2.0**_KEPT_BITS), exponents - _KEPT_BITS)
