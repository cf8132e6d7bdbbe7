"""The finished runs of a study, measured: the ground for all its tables."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from statistics import mean, stdev

import numpy as np

from lrpcc.analysis.indicators import Indicators, ReferenceFront
from lrpcc.studies.design import Variant
from lrpcc.studies.planning import Case
from lrpcc.studies.run import EXACT, Outcomes, Result, StudyRun

REFERENCE_POINT = (
    "Indicators are taken for each instance against the merged front of all its runs. Both "
    "objectives are scaled so that those runs together span 0 to 1, and the hypervolume's "
    "reference point is (1.1, 1.1)."
)


@dataclass(frozen=True)
class Finding:
    """One run of one variant. It has no `result` if it failed, and no `reference` if no run of
    its instance and group found a plan."""

    instance: str
    variant: Variant
    run: StudyRun
    result: Result | None
    failure: str | None
    reference: ReferenceFront | None

    @cached_property
    def points(self) -> np.ndarray:
        return np.array(self.result.points if self.result else []).reshape(-1, 2)

    @cached_property
    def indicators(self) -> Indicators | None:
        return self.reference.measure(self.points) if self.reference and self.result else None

    @property
    def is_proven(self) -> bool:
        return self.result is not None and self.result.status == "optimal"

    @property
    def proven_for(self) -> str | None:
        """A front that is scored again was proven for the costs that it was planned by."""
        if not self.is_proven:
            return None
        return "other costs" if self.run.scored_on else "this instance"

    def labels(self) -> dict[str, object]:
        """The columns that tell a run from the others."""
        group = {"group": self.variant.group} if self.variant.group else {}
        seed = None if self.result and self.result.algorithm == EXACT else self.run.method.seed
        return {"instance": self.instance, **group, "variant": self.variant.label, "seed": seed}


def findings_of(cases: Sequence[Case], outcomes: Outcomes) -> list[Finding]:
    results, failures = outcomes
    fronts = defaultdict(list)
    for case in cases:
        for run in case.runs:
            if run.key in results and results[run.key].points:
                fronts[case.instance, case.variant.group].append(results[run.key].points)
    references = {owner: ReferenceFront(own, span_all=True) for owner, own in fronts.items()}
    return [
        Finding(
            case.instance,
            case.variant,
            run,
            results.get(run.key),
            failures.get(run.key),
            references.get((case.instance, case.variant.group)),
        )
        for case in cases
        for run in case.runs
    ]


def seed_spread(by_instance: Iterable[Sequence[float]]) -> float | None:
    """The standard deviation over seeds, as a mean over the instances that have several."""
    spreads = [stdev(seeds) for seeds in by_instance if len(seeds) > 1]
    return mean(spreads) if spreads else None
