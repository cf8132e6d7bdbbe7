"""The report: one HTML file that needs no network."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from lrpcc.analysis.picking import require_plans
from lrpcc.analysis.rescoring import Rescored, rescore
from lrpcc.api.loading import FrontLike, InstanceLike, label_of, load, load_front, plans_in
from lrpcc.api.road_shapes import road_shapes
from lrpcc.io.files import PathLike, as_path, check_writable, write_text
from lrpcc.io.overwriting import refuse_to_replace
from lrpcc.problem.claims import steps_of
from lrpcc.problem.control import Control, log
from lrpcc.problem.errors import InputError
from lrpcc.problem.plan import Front
from lrpcc.problem.scorer import Scorer
from lrpcc.reports.content import report_data
from lrpcc.reports.page import environment, script_json

Fronts = FrontLike | Iterable[FrontLike] | Mapping[str, FrontLike]

_STANDINGS = {
    "optimal": "the whole front is proven",
    "partial": "part of the front",
    "heuristic": "not proven",
    "infeasible": "proven that no plan exists",
    "unknown": "none found, nothing proven",
}
_NO_END = "each proven; the file does not record that no plan is fresher"


def report(
    instance: InstanceLike,
    fronts: Fronts,
    path: PathLike,
    *,
    map: PathLike | None = None,
    control: Control | None = None,
) -> Path:
    """Write one offline page: the trade-off, and each plan's map, timeline and costs.

    Every figure is worked out afresh from the instance. Plans that break a rule are left out,
    with a warning in the log and on the page.

    Args:
        instance: An instance or its path.
        fronts: A front, its path or some of its plans; a list of those; or a dict that names them.
        path: The .html file to write.
        map: An OpenStreetMap extract along whose streets routes are drawn. By default, the one
            that the instance's roads came from.
        control: To watch or stop the work on a map.

    Returns:
        The page's path.

    Raises:
        NoPlanError: No front has a plan.
        OutputError: The path cannot be written.
    """
    target, sources = as_path(path), _labelled(fronts)
    if target.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"{target}: the report's name must end in .html")
    refuse_to_replace(target, instance, *sources.values())
    check_writable(target)
    control = control or Control()
    control.report("Writing the report")
    scorer = Scorer(load(instance))
    given = {label: load_front(source) for label, source in sources.items()}
    label = max(given, key=lambda label: len(given[label]))
    require_plans(given[label], label)
    checked = {label: rescore(scorer, front, label) for label, front in given.items()}
    warnings = [warning for front in checked.values() for warning in front.warnings]
    for warning in warnings:
        log.warning("%s", warning)
    shapes = road_shapes(scorer.instance, map, control)
    data = report_data(scorer, checked, shapes)
    page = (
        environment()
        .get_template("report.html")
        .render(
            instance=scorer.instance,
            fronts=[_described(label, given[label], checked[label]) for label in given],
            warnings=warnings,
            rules=data["rules"],
            data=script_json(data),
        )
    )
    write_text(target, page)
    return target


def _labelled(fronts: Fronts) -> dict[str, FrontLike]:
    if isinstance(fronts, Mapping):
        sources = {str(label): front for label, front in fronts.items()}
    else:
        sources = {}
        is_one = (
            isinstance(fronts, str | Front) or plans_in(fronts) or not isinstance(fronts, Iterable)
        )
        listed: list[Any] = [fronts] if is_one else list(fronts)  # type: ignore[arg-type]
        for number, front in enumerate(listed, 1):
            label = label_of(front, f"front {number}")
            sources[f"{label} ({number})" if label in sources else label] = front
    if not sources:
        raise InputError("name at least one front to report")
    return sources


def _described(label: str, given: Front, checked: Rescored) -> dict[str, Any]:
    plans = checked.plans.values()
    facts = [f"{len(plans):,} plan{'s' * (len(plans) != 1)}", _STANDINGS[checked.status]]
    if checked.status == "optimal":
        facts[1] += steps_of(given)
    elif checked.lacks_its_end:
        facts[1] = _NO_END
    else:
        if proven := sum(map(checked.proves, plans)):
            facts.append(f"{proven:,} proven")
        if bounded := sum(plan.lower_bound is not None for plan in plans):
            facts.append(f"{bounded:,} bounded")
    # A note may speak of a proof that no longer holds.
    notes = () if checked.warnings else given.notes
    run = ", ".join(f"{name} {value}" for name, value in given.run.items())
    return {"label": label, "facts": ", ".join(facts), "notes": notes, "run": run}
