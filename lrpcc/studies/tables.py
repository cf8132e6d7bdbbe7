"""A study's tidy tables: one observation a row, by the name of its CSV file."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

from lrpcc.analysis.indicators import Indicators
from lrpcc.studies.design import Design
from lrpcc.studies.experiments import MIXED_FLEET
from lrpcc.studies.findings import Finding
from lrpcc.studies.gains import gain_rows, summary_rows
from lrpcc.studies.ranking import ranking_rows
from lrpcc.studies.run import COUNTS, MEASURES
from lrpcc.studies.store import Store

Row = dict[str, Any]


def tables_of(
    designs: Mapping[str, Design], findings: Sequence[Finding], store: Store
) -> dict[str, list[Row]]:
    tables = {"runs": [_run_row(finding, store) for finding in findings]}
    if findings[0].variant.algorithm:
        return tables | {"ranking": ranking_rows(findings)}
    tables["plans"] = [row for finding in findings for row in _plan_rows(finding)]
    tables["gains"] = gain_rows(designs, findings)
    tables["summary"] = summary_rows(designs, tables["gains"])
    if mixed := [finding for finding in findings if finding.variant.label == MIXED_FLEET]:
        tables["mixes"] = _mix_rows(mixed)
    return tables


def _run_row(finding: Finding, store: Store) -> Row:
    result, reference = finding.result, finding.reference
    has_plans = bool(result and result.points)
    means = (
        [sum(column) / len(column) for column in zip(*result.measures, strict=True)]
        if result
        else []
    )
    point = reference.reference_point if reference else (None, None)
    return {
        **finding.labels(),
        "algorithm": result.algorithm if result else finding.run.method.algorithm,
        "status": result.status if result else "failed",
        "plans": len(finding.points),
        "least_cost": float(finding.points[0, 0]) if has_plans else None,
        "least_damage_kg": float(finding.points[-1, 1]) if has_plans else None,
        **(
            finding.indicators._asdict()
            if finding.indicators
            else dict.fromkeys(Indicators._fields)
        ),
        **{f"mean_{name}": means[index] if means else None for index, name in enumerate(MEASURES)},
        "reference_cost": point[0],
        "reference_damage_kg": point[1],
        "seconds": result.seconds if result else None,
        "front_file": store.front_file(finding.run) if result else None,
        "instance_file": store.instance_file(finding.run) if result else None,
        "notes": " ".join(result.notes) if result else finding.failure,
        "proven_for": finding.proven_for,
    }


def _plan_rows(finding: Finding) -> list[Row]:
    if not (result := finding.result):
        return []
    counts: list[Row] = [dict(zip(COUNTS, own, strict=True)) for own in result.counts]
    blanks: list[Row] = [dict.fromkeys(COUNTS)] * len(result.points)
    plans = zip(result.points, result.measures, result.vehicle_types, counts or blanks, strict=True)
    return [
        finding.labels()
        | {"plan": number, "cost": cost, "damage_kg": damage}
        | dict(zip(MEASURES, measures, strict=True))
        | {"vehicle_types": " & ".join(types), **counted}
        for number, ((cost, damage), measures, types, counted) in enumerate(plans, 1)
    ]


def _mix_rows(findings: Sequence[Finding]) -> list[Row]:
    """The paper's Table 9: how many plans of the mixed fleet use each set of vehicle types."""
    counts: dict[tuple[str, str], Counter[str]] = defaultdict(Counter)
    for finding in findings:
        types = finding.result.vehicle_types if finding.result else []
        counts[finding.instance, finding.variant.group].update(map(" & ".join, types))
    return [
        {"instance": instance, "group": group, "vehicle_types": mix, "plans": count}
        | {"share_pct": 100 * count / mixes.total()}
        for (instance, group), mixes in counts.items()
        for mix, count in sorted(mixes.items())
    ]
