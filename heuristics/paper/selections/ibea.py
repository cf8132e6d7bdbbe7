"""Adaptive IBEA (Zitzler and Künzli 2004), with the additive ε-indicator."""

import numpy as np

from lrpcc.heuristics.paper.selections.geometry import unit_scaled


class Ibea:
    name = "ibea"
    mutation = 0.5  # the paper finds 0.4 as good

    def __init__(self, scaling: float = 0.05) -> None:
        self.scaling = scaling  # κ

    def select(self, points: np.ndarray, count: int, rng: np.random.Generator) -> np.ndarray:
        losses = self.losses(points)
        fitness = -losses.sum(axis=0)
        for _ in range(len(points) - count):
            worst = fitness.argmin()
            fitness += losses[worst]
            fitness[worst] = np.inf
        return np.flatnonzero(np.isfinite(fitness))

    def losses(self, points: np.ndarray) -> np.ndarray:
        """What the row's point takes from the fitness of the column's: exp(−I/(c·κ)).

        I is the least shift that makes the first as good as the second, and c the largest |I|.
        """
        cost, damage = unit_scaled(points).T
        indicator = np.maximum(cost[:, None] - cost, damage[:, None] - damage)
        losses = np.exp(indicator / (-self.scaling * np.abs(indicator).max()))
        np.fill_diagonal(losses, 0)
        return losses
