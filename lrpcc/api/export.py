"""One plan, stop by stop, for drivers and other programs."""

import math
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from lrpcc.analysis.picking import PlanPreference, require_plans
from lrpcc.analysis.rescoring import Rescored, rescore
from lrpcc.api.loading import FrontLike, InstanceLike, label_of, load, load_front
from lrpcc.api.road_shapes import road_shapes
from lrpcc.io.export.geojson import write_geojson
from lrpcc.io.export.stop_list import write_csv
from lrpcc.io.export.trips import Dispatch, dispatch_of
from lrpcc.io.files import PathLike, as_path, check_writable
from lrpcc.io.overwriting import refuse_to_replace
from lrpcc.problem.control import Control, log
from lrpcc.problem.errors import InputError
from lrpcc.problem.plan import Front, Plan
from lrpcc.problem.schedule import plan_schedule
from lrpcc.problem.scorer import Scorer


def export(
    instance: InstanceLike,
    front: FrontLike,
    path: PathLike,
    *,
    pick: str | int | None = None,
    max_damage: float | None = None,
    damage_price: float | None = None,
    map: PathLike | None = None,
    control: Control | None = None,
) -> Plan:
    """Write one plan stop by stop. Every figure is worked out afresh from the instance.

    Args:
        instance: An instance or its path.
        front: A front, its path, or some of its plans.
        path: An .xlsx file with a sheet for each driver, a .csv file or a .geojson file.
        pick: Which plan: the `which` of the function `pick`, which also explains `max_damage` and
            `damage_price`.
        map: An OpenStreetMap extract whose roads GeoJSON follows. By default, the one that the
            instance's roads came from.
        control: To watch or stop the work on a map.

    Returns:
        The plan that was written.

    Raises:
        NoPlanError: The front has no plan.
        InputError: The plan breaks a rule, or an argument is wrong.
        OutputError: The path cannot be written.
    """
    target, preference = as_path(path), PlanPreference(pick, max_damage, damage_price)
    write = _writer(target)
    if map is not None and write is not write_geojson:
        raise InputError(f"{target}: only a .geojson file has lines to draw along a map")
    refuse_to_replace(target, instance, front)
    check_writable(target)
    control = control or Control()
    control.report("Writing the plan")
    scorer, label = Scorer(load(instance)), label_of(front, "the front")
    given = load_front(front)
    require_plans(given, label)
    checked = rescore(scorer, given, label)
    for warning in checked.warnings:
        log.warning("%s", warning)
    number = _chosen(preference, given, checked)
    plan = checked.plans[number]
    title = (
        f"Plan {number} of {len(given)}: {preference}." if len(given) > 1 else "The plan as given."
    )
    remarks = (title, _standing(plan, checked), *(f"Warning: {text}" for text in checked.warnings))
    dispatch = dispatch_of(scorer.instance, plan, plan_schedule(scorer, plan), remarks)
    if write is write_geojson and (shapes := road_shapes(scorer.instance, map, control)):
        dispatch = replace(dispatch, roads=shapes.legs(scorer, plan.routes))
    write(dispatch, target)
    log.info("%s %s", *remarks[:2])
    return plan


def _writer(target: Path) -> Callable[[Dispatch, Path], None]:
    suffix = target.suffix.lower()
    if suffix == ".xlsx":
        from lrpcc.io.export.workbook import write_workbook  # XlsxWriter is slow to import

        return write_workbook
    if suffix not in (".csv", ".geojson"):
        raise InputError(f"{target}: the name must end in .xlsx, .csv or .geojson")
    return write_csv if suffix == ".csv" else write_geojson


def _chosen(preference: PlanPreference, given: Front, checked: Rescored) -> int:
    if preference.number is not None and preference.number not in checked.plans:
        preference.choose(dict(enumerate(given, 1)))  # refuses a number that the front never had
        raise InputError(f"plan {preference.number} is not feasible; `lrpcc validate` says why")
    return preference.choose(checked.plans)


def _standing(plan: Plan, checked: Rescored) -> str:
    if checked.proves(plan):
        return "Proven: no plan with at most this damage is cheaper."
    if plan.gap is not None:
        saving = math.ceil(plan.gap * 10_000 - 1e-9) / 10_000
        return f"Bounded: no plan with at most this damage is more than {saving:.2%} cheaper."
    return "Feasible; not proven to be the cheapest for its damage."
