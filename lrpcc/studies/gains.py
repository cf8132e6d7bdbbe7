"""What one variant gains over another: hypervolume, and money and fuel at equal damage."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from statistics import mean
from typing import Any

import moocore
import numpy as np

from lrpcc.analysis.indicators import cheapest_within
from lrpcc.studies.design import Contrast, Design
from lrpcc.studies.findings import Finding, seed_spread
from lrpcc.studies.run import MEASURES

Row = dict[str, Any]

EQUAL_DAMAGE = (
    "Savings at equal damage are means over 101 evenly spaced limits on damage, from the lowest "
    "that both variants reach to that of the baseline's cheapest plan. Under each limit, each "
    "variant takes its cheapest plan."
)
FAR_REFERENCE = "The far reference point is twice their greatest cost and damage."
_FAR = 2
_LIMITS = 101
_FIGURES = (
    "hv_gain_pct",
    "hv_gain_far_pct",
    "saving",
    "saving_pct",
    "cheapest_saving",
    *(f"{measure}_change_pct" for measure in MEASURES),
)


def gain_rows(designs: Mapping[str, Design], findings: Sequence[Finding]) -> list[Row]:
    """A row for each contrast, instance and seed at which both variants have a plan."""
    runs = defaultdict(list)
    for finding in findings:
        runs[finding.instance, finding.variant.group, finding.variant.label].append(finding)
    rows = []
    for name, design in designs.items():
        for contrast in design.contrasts:
            sides = (runs[name, contrast.group, label] for label in contrast[:2])
            for seed, subject, baseline in _paired(*sides):
                proven = subject.is_proven and baseline.is_proven
                labels = {"instance": name, **_labels(contrast), "seed": None if proven else seed}
                rows.append(labels | {"proven": proven} | _gains(subject, baseline))
    return rows


def summary_rows(designs: Mapping[str, Design], gains: Sequence[Row]) -> list[Row]:
    """A row for each contrast: the mean over instances of each instance's mean over seeds."""
    rows = []
    for contrast in dict.fromkeys(one for design in designs.values() for one in design.contrasts):
        by_instance = defaultdict(list)
        for gain in gains:
            if _labels(contrast).items() <= gain.items():
                by_instance[gain["instance"]].append(gain)
        groups = list(by_instance.values())
        means = [{name: _mean(own, name) for name in _FIGURES} for own in groups]
        hv_gains = [own["hv_gain_pct"] or 0.0 for own in means]
        rows.append(
            {
                **_labels(contrast),
                "instances": len(groups),
                "proven_instances": sum(own[0]["proven"] for own in groups),
                **{name: _mean(means, name) for name in _FIGURES},
                "hv_gain_least_pct": min(hv_gains, default=None),
                "hv_gain_most_pct": max(hv_gains, default=None),
                "hv_gain_seed_sd": seed_spread(
                    [row["hv_gain_pct"] for row in own] for own in groups
                ),
                "saving_seed_sd": seed_spread([row["saving"] for row in own] for own in groups),
                "paper_hv_gain_pct": contrast.paper_gain,
            }
        )
    return rows


def _labels(contrast: Contrast) -> Row:
    group = {"group": contrast.group} if contrast.group else {}
    return {**group, "variant": contrast.subject, "baseline": contrast.baseline}


def _paired(
    subjects: Sequence[Finding], baselines: Sequence[Finding]
) -> Iterator[tuple[int, Finding, Finding]]:
    """Seed by seed. A proof has no seeds, and stands against each."""
    for seed in range(max(len(subjects), len(baselines))):
        subject, baseline = subjects[seed % len(subjects)], baselines[seed % len(baselines)]
        if len(subject.points) and len(baseline.points):
            yield seed, subject, baseline


def _gains(subject: Finding, baseline: Finding) -> Row:
    assert subject.indicators and baseline.indicators and subject.reference
    lowest = max(subject.points[-1, 1], baseline.points[-1, 1])
    limits = np.linspace(lowest, max(lowest, baseline.points[0, 1]), _LIMITS)
    (cost, *measures), (old_cost, *old_measures) = (
        _mean_under(limits, side) for side in (subject, baseline)
    )
    # With no cold cargo every damage is 0, and any positive reference gives the same ratio.
    far = _FAR * np.where(subject.reference.worst > 0, subject.reference.worst, 1)
    area, old_area = (moocore.hypervolume(side.points, ref=far) for side in (subject, baseline))
    figures = (
        _change(subject.indicators.hv, baseline.indicators.hv),
        _change(area, old_area),
        old_cost - cost,
        100 * (old_cost - cost) / old_cost if old_cost else None,
        float(baseline.points[0, 0] - subject.points[0, 0]),
        *map(_change, measures, old_measures),
    )
    return dict(zip(_FIGURES, figures, strict=True))


def _mean_under(limits: np.ndarray, finding: Finding) -> list[float]:
    """The mean cost and measures of the cheapest plan under each limit."""
    assert finding.result
    figures = np.column_stack([finding.points[:, 0], finding.result.measures])
    return figures[cheapest_within(finding.points, limits)].mean(axis=0).tolist()


def _change(new: float, old: float) -> float | None:
    """As a percentage; `None` for a rise from nothing."""
    return 0.0 if new == old else 100 * (new / old - 1) if old else None


def _mean(rows: Sequence[Row], name: str) -> float | None:
    values = [row[name] for row in rows if row[name] is not None]
    return mean(values) if values else None
