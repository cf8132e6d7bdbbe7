"""BiGE (Li, Yang and Liu 2015): whole fronts, then the fronts of proximity and crowding."""

import numpy as np

from lrpcc.heuristics.paper.selections.geometry import distances, split_at_last_front, unit_scaled

_BETTER_SHARE, _WORSE_SHARE = 0.5, 1.5


class Bige:
    name = "bige"
    mutation = 0.6

    def select(self, points: np.ndarray, count: int, rng: np.random.Generator) -> np.ndarray:
        kept, last = split_at_last_front(points, count)
        places = count - len(kept)
        sure, tied = split_at_last_front(two_goals(points[last], count**-0.5, rng), places)
        drawn = rng.permutation(tied)[: places - len(sure)]
        return np.concatenate([kept, last[sure], last[drawn]])


def two_goals(front: np.ndarray, radius: float, rng: np.random.Generator) -> np.ndarray:
    """Each point's proximity, the sum of its scaled objectives, and its crowding degree.

    Two points within the niche radius crowd each other, and the one of worse proximity suffers
    more, which sets them apart. Chance decides between equals.
    """
    scaled = unit_scaled(front)
    proximity = scaled.sum(axis=1)
    standing = np.lexsort((rng.random(len(front)), proximity)).argsort()
    shares = np.where(standing[:, None] < standing, _BETTER_SHARE, _WORSE_SHARE)
    sharing = shares * np.maximum(0, 1 - distances(scaled) / radius)
    return np.column_stack([proximity, np.sqrt((sharing * sharing).sum(axis=1))])
