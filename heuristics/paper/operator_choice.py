"""Which operators each parent gets: uniform, as in the paper, or adaptive, its future work."""

import numpy as np

from lrpcc.heuristics.paper.operators import LOCAL_SEARCHES, MUTATIONS, NO_OPERATOR, OPERATORS

_MEMORY = 0.9  # the weight that a generation keeps from one iteration to the next
_UNIFORM_SHARE = 0.3  # so that no operator dies out before its time comes


class UniformChoice:
    """Every operator of a pool is as likely as any other."""

    def __init__(self, mutation: float) -> None:
        self.mutation = mutation

    def draw(self, parents: int, rng: np.random.Generator) -> np.ndarray:
        """For each parent, a mutation or `NO_OPERATOR`, and a local search."""
        mutations, searches = (
            pool.start + rng.choice(len(pool), parents, p=self.probabilities(pool))
            for pool in (MUTATIONS, LOCAL_SEARCHES)
        )
        mutations[rng.random(parents) >= self.mutation] = NO_OPERATOR
        return np.column_stack([mutations, searches])

    def probabilities(self, pool: range) -> np.ndarray:
        return np.full(len(pool), 1 / len(pool))

    def learn(self, steps: np.ndarray, survived: np.ndarray) -> None:
        """Take note of a generation's steps, and of which of their children were selected."""


class AdaptiveChoice(UniformChoice):
    """Probability matching: an operator is drawn in proportion to its recent survivors for each
    unit of work. A mutation shares the work and the success of the local search that follows it."""

    def __init__(self, mutation: float) -> None:
        super().__init__(mutation)
        self._survivors = np.zeros(len(OPERATORS))
        self._work = np.zeros(len(OPERATORS))

    def probabilities(self, pool: range) -> np.ndarray:
        uniform = super().probabilities(pool)
        rates = (self._survivors / np.maximum(self._work, 1))[pool.start : pool.stop]
        if not rates.any():
            return uniform
        return _UNIFORM_SHARE * uniform + (1 - _UNIFORM_SHARE) * rates / rates.sum()

    def learn(self, steps: np.ndarray, survived: np.ndarray) -> None:
        used = steps["operator"] != NO_OPERATOR
        for total, amounts in ((self._survivors, survived), (self._work, steps["work"])):
            credit = np.column_stack([amounts.sum(axis=1), amounts[:, 1]])
            total *= _MEMORY
            total += np.bincount(steps["operator"][used], credit[used], len(OPERATORS))
