"""A study's page."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

from markupsafe import Markup

from lrpcc.reports.page import Series, chart, environment
from lrpcc.studies import columns
from lrpcc.studies.design import Experiment
from lrpcc.studies.findings import REFERENCE_POINT, Finding
from lrpcc.studies.gains import EQUAL_DAMAGE, FAR_REFERENCE
from lrpcc.studies.outcome import Study
from lrpcc.studies.planning import RunSettings
from lrpcc.studies.ranking import SCORING

_MOST_POINTS = 300  # of a front in a chart


class _Section(NamedTuple):
    """One instance, in one group of variants."""

    title: str
    chart: Markup
    runs: columns.PrintedTable


def study_page(
    study: Study, experiment: Experiment, settings: RunSettings, findings: Sequence[Finding]
) -> str:
    ranking = study.tables.get("ranking")
    return (
        environment("lrpcc.studies")
        .get_template("study.html")
        .render(
            study=study,
            experiment=experiment,
            settings=settings,
            instances=list(dict.fromkeys(finding.instance for finding in findings)),
            proven=len({finding.run.key for finding in findings if finding.is_proven}),
            columns=columns,
            ranking_chart=ranking and _ranking_chart(ranking),
            sections=[] if ranking is not None else _sections(findings, study.tables["runs"]),
            methods={
                "reference": REFERENCE_POINT,
                "far": FAR_REFERENCE,
                "saving": EQUAL_DAMAGE,
                "scoring": SCORING,
            },
        )
    )


def _ranking_chart(ranking: Sequence[dict[str, Any]]) -> Markup:
    lines = defaultdict(list)
    for row in sorted(ranking, key=lambda row: (row["algorithm"], row["mutation"])):
        lines[row["algorithm"]].append((row["mutation"], row["hv_share"]))
    series = [Series(name, points) for name, points in lines.items()]
    return chart(series, "probability of mutation", "share of the merged front's hypervolume")


def _sections(findings: Sequence[Finding], runs: Sequence[dict[str, Any]]) -> list[_Section]:
    grouped = defaultdict(list)
    for finding, row in zip(findings, runs, strict=True):
        grouped[finding.instance, finding.variant.group].append((finding, row))
    return [
        _Section(
            ", ".join(filter(None, owner)),
            chart(
                [_series(one) for one, _ in own if one.run.method.seed == 0], "damage (kg)", "cost"
            ),
            columns.shown([row for _, row in own], columns.RUNS),
        )
        for owner, own in grouped.items()
    ]


def _series(finding: Finding) -> Series:
    points = [(damage, cost) for cost, damage in finding.points.tolist()]
    mark = "no plan" if not points else "proven" if finding.is_proven else "searched"
    if points and finding.run.scored_on:
        mark += " for other costs"
    thinned = points[: -1 : 1 + len(points) // _MOST_POINTS] + points[-1:]
    return Series(f"{finding.variant.label} ({mark})", thinned)
