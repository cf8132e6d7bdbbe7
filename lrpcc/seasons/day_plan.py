"""One day's plan of a choice that `locate` has saved."""

import datetime as dt

from lrpcc.analysis.picking import PlanPreference
from lrpcc.io.files import PathLike, as_path
from lrpcc.problem.errors import InputError, NoPlanError
from lrpcc.problem.plan import Front, Plan, run_record
from lrpcc.seasons.folder import SeasonFolder
from lrpcc.seasons.season import require_day
from lrpcc.seasons.tables import depots_cell


def day_plan(
    folder: PathLike,
    day: str | dt.date,
    pick: str | int | None = None,
    *,
    max_damage: float | None = None,
    damage_price: float | None = None,
) -> Front:
    """Give one day's plan of a choice, as a front for `validate`, `export` and `report`.

    Args:
        folder: That of `locate`.
        day: Its date or name.
        pick: "cheapest" (the default), "freshest", "knee", or a row of choices.csv from 1.
        max_damage: Only choices with at most so many kg of damage over all days.
        damage_price: Take the best choice if a kg of damage costs this much.

    Raises:
        InputError: There is no such day or choice, or the folder is damaged.
    """
    if pick is None and damage_price is None:
        pick = "cheapest"
    preference = PlanPreference(pick, max_damage, damage_price)
    store = SeasonFolder(as_path(folder))
    saved = store.load_choices()
    if not saved.points:
        raise NoPlanError(f"{folder}: holds no choice, so no day has a plan")
    days = {one.name: one for one in saved.days}
    require_day(str(day), list(days))
    if preference.number is not None and not 1 <= preference.number <= len(saved.points):
        raise InputError(f"there is no choice {pick}: choices run from 1 to {len(saved.points)}")
    number = preference.choose({n: Plan((), *point) for n, point in enumerate(saved.points, 1)})
    own, depots = days[str(day)], saved.depots[number - 1]
    note = (
        f"The plan of choice {number}, with the depots {depots_cell(depots)}. Its cost has the "
        "fees of the depots that it uses; the choice pays those of the whole set."
    )
    run = run_record(algorithm="locate", day=own.name, choice=number, depots=list(depots))
    plan = store.plan(own.addresses[own.plans[number - 1]])
    return Front(own.instance, "heuristic", (plan,), own.fingerprint, run, (note,))
