"""The result as it stands, and its files."""

from collections.abc import Sequence

from lrpcc.io.files import write_text
from lrpcc.io.records import csv_text
from lrpcc.problem.plan import Status
from lrpcc.seasons.choices import PlannedChoice, choices_of
from lrpcc.seasons.folder import INDEX, SavedChoices, SavedDay
from lrpcc.seasons.outcome import Choice, Location
from lrpcc.seasons.page import season_page
from lrpcc.seasons.runner import DayRunner
from lrpcc.seasons.season import Season
from lrpcc.seasons.tables import COLUMNS, SeasonTables, TableRow, depots_cell
from lrpcc.studies.store import PAGE

FILES = (INDEX, PAGE, *(f"{name}.csv" for name in COLUMNS))

_UNFINISHED = "This run is not finished. The same command goes on from here."


def write_result(runner: DayRunner, *, finished: bool, is_proven: bool = False) -> Location:
    pool, season, folder = runner.pool, runner.pool.season, runner.folder
    runner.control.report("Adding up the days")
    choices, resolution = choices_of(pool)
    status: Status = "optimal" if is_proven else "heuristic"
    if not choices:
        status = "infeasible" if pool.obstacles.rule_out(season.everything) else "unknown"
    notes = [] if finished else [_UNFINISHED]
    if not season.listed_sets():
        notes.insert(0, f"The rest of the {2 ** len(season.optional):,} sets were not tried.")
    if runner.failures:
        notes.append(
            f"Runs that failed: {len(runner.failures)}. The same command tries them again."
        )
    result = Location(
        folder.path,
        status,
        finished,
        tuple(Choice(season.ids(one.depots), one.cost, one.damage) for one in choices),
        resolution,
        runs=runner.made + runner.reused + len(runner.failures),
        reused=runner.reused,
        failed=len(runner.failures),
        notes=tuple(notes),
        tables=SeasonTables(pool, choices).all(),
    )
    page = season_page(result, season, choices, folder)
    folder.save_choices(_saved(result, season, choices))
    for name, rows in result.tables.items():
        text = csv_text(list(map(_as_cells, rows)), COLUMNS[name].split())
        write_text(folder.path / f"{name}.csv", text)
    write_text(folder.path / PAGE, page)
    return result


def _as_cells(row: TableRow) -> TableRow:
    return {key: depots_cell(one) if isinstance(one, tuple) else one for key, one in row.items()}


def _saved(result: Location, season: Season, choices: Sequence[PlannedChoice]) -> SavedChoices:
    days = []
    for number, day in enumerate(season.days):
        used = [choice.plans[number].address for choice in choices]
        indices = {address: index for index, address in enumerate(dict.fromkeys(used))}
        plans = [indices[address] for address in used]
        days.append(SavedDay(day.name, day.instance.name, day.fingerprint, list(indices), plans))
    points = [(choice.cost, choice.damage) for choice in choices]
    sets = [choice.depots for choice in result.choices]
    return SavedChoices(result.status, result.resolution_kg, sets, points, days)
