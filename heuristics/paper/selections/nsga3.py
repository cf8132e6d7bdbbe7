"""NSGA-III (Deb and Jain 2014): whole fronts, then a share for each reference line."""

import numpy as np

from lrpcc.heuristics.paper.selections.geometry import split_at_last_front, unit_scaled

_OFF_AXIS_WEIGHT = 1e-6


class Nsga3:
    """There are as many evenly spaced reference points as survivors."""

    name = "nsga3"
    mutation = 0.9

    def __init__(self) -> None:
        self._ideal = np.full(2, np.inf)
        self._extremes = np.empty((0, 2))

    def select(self, points: np.ndarray, count: int, rng: np.random.Generator) -> np.ndarray:
        kept, last = split_at_last_front(points, count)
        lines, offsets = nearest_lines(self._normalised(points[np.append(kept, last)]), count)
        crowds = np.bincount(lines[: len(kept)], minlength=count)
        order = _niching_order(lines[len(kept) :], offsets[len(kept) :], crowds, rng)
        return np.concatenate([kept, last[order[: count - len(kept)]]])

    def _normalised(self, points: np.ndarray) -> np.ndarray:
        """Algorithm 2: from the ideal point, in units of where the line through the extreme
        points cuts the axes. Both are the best seen in the whole run."""
        self._ideal = np.minimum(self._ideal, points.min(axis=0))
        candidates = np.concatenate([self._extremes, points])
        weights = np.where(np.eye(2), 1, _OFF_AXIS_WEIGHT)
        scaled = unit_scaled(np.vstack([candidates, self._ideal]))[:-1]
        achievement = (scaled / weights[:, None]).max(axis=2)
        self._extremes = candidates[achievement.argmin(axis=1)]
        moved = points - self._ideal
        return moved / _intercepts(self._extremes - self._ideal, worst=moved.max(axis=0))


def _intercepts(extremes: np.ndarray, worst: np.ndarray) -> np.ndarray:
    """Where the line through two points cuts the axes; `worst` if it does not cut both."""
    (x1, y1), (x2, y2) = extremes
    if x1 > x2 and y2 > y1:
        return (x1 * y2 - x2 * y1) / np.array([y2 - y1, x1 - x2])
    return np.where(worst > 0, worst, 1)


def nearest_lines(points: np.ndarray, line_count: int) -> tuple[np.ndarray, np.ndarray]:
    """Algorithm 3: each point's nearest reference line, and its distance from that line."""
    shares = np.linspace(0, 1, line_count)
    offsets = np.abs(np.outer(points[:, 0], 1 - shares) - np.outer(points[:, 1], shares))
    offsets /= np.hypot(shares, 1 - shares)
    return offsets.argmin(axis=1), offsets.min(axis=1)


def _niching_order(
    lines: np.ndarray, offsets: np.ndarray, crowds: np.ndarray, rng: np.random.Generator
) -> np.ndarray:
    """Algorithm 4, as one sort. It serves a random line of the smallest crowd again and again, so
    the k-th point that a line takes comes in round `crowd + k`, at a random place in that round.
    A line with no crowd takes its nearest point first; every other choice is random."""
    by_offset = np.lexsort((offsets, lines))
    nearest = by_offset[np.unique(lines[by_offset], return_index=True)[1]]
    priority = rng.random(len(lines))
    priority[nearest[crowds[lines[nearest]] == 0]] = -1
    queue = np.lexsort((priority, lines))
    place_in_line = np.arange(len(queue)) - np.searchsorted(lines[queue], lines[queue])
    rounds = crowds[lines[queue]] + place_in_line
    return queue[np.argsort(rounds + rng.random(len(queue)))]
