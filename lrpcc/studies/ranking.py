"""The ranking of the paper's section 5.4: on each instance the best eight score points."""

from collections import defaultdict
from collections.abc import Sequence
from statistics import mean
from typing import Any

import numpy as np

from lrpcc.studies.findings import Finding, seed_spread

POINTS = (10, 8, 6, 5, 4, 3, 2, 1)
SCORING = (
    "On each instance the pairs are ranked by their mean over the seeds, and the best eight score "
    "10, 8, 6, 5, 4, 3, 2 and 1. Pairs that tie share their points."
)
_BETTER = {"hv": -1, "igd": 1, "gd": 1}  # the sign that puts the best first


def scores(values: Sequence[float]) -> list[float]:
    """The points of each value; the least is the best."""
    rounded = np.round(values, 10)
    by_place = np.zeros(len(values) + len(POINTS))
    by_place[: len(POINTS)] = POINTS
    places = [((rounded < value).sum(), (rounded <= value).sum()) for value in rounded]
    return [float(by_place[first:end].mean()) for first, end in places]


def ranking_rows(findings: Sequence[Finding]) -> list[dict[str, Any]]:
    """A row for each algorithm and probability of mutation, best first by the hypervolume."""
    measured: dict[str, dict[Any, list[Any]]] = defaultdict(lambda: defaultdict(list))
    for finding in findings:
        if len(finding.points):
            pair = finding.variant.algorithm, finding.variant.mutation
            measured[finding.instance][pair].append(finding.indicators)

    totals: dict[Any, dict[str, float]] = defaultdict(lambda: dict.fromkeys(_BETTER, 0.0))
    shares = defaultdict(list)
    for pairs in measured.values():
        for name, sign in _BETTER.items():
            means = [sign * mean(getattr(run, name) for run in runs) for runs in pairs.values()]
            for pair, points in zip(pairs, scores(means), strict=True):
                totals[pair][name] += points
        for pair, runs in pairs.items():
            shares[pair].append([run.hv_share for run in runs])

    rows = [
        {
            "algorithm": pair[0],
            "mutation": pair[1],
            **{f"{name}_score": points for name, points in totals[pair].items()},
            "hv_share": mean(map(mean, shares[pair])),
            "hv_share_seed_sd": seed_spread(shares[pair]),
        }
        for pair in totals
    ]
    return sorted(rows, key=lambda row: (-row["hv_score"], -row["hv_share"]))
