"""The days in the user's files: one for an instance, and one for each date of a table."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from lrpcc.analysis.oddities import no_trade_off
from lrpcc.api.loading import InstanceLike, doubts_about, load_with_findings, statement_of
from lrpcc.io.files import as_path
from lrpcc.io.sources import is_tables, table_files_of
from lrpcc.io.tables.days import ANY_DAY, Calendar
from lrpcc.io.tables.findings import Findings
from lrpcc.io.tables.gathering import FLAGS, TableFiles, table_files
from lrpcc.io.tables.opening import Statement, follow_mapping, guess_mapping
from lrpcc.problem.control import Control
from lrpcc.problem.errors import InputError, StoppedError
from lrpcc.problem.instance import Instance
from lrpcc.seasons.season import SeasonDay

MAX_DAYS = 1000
MAX_ORDERS = 200_000  # over all days, as all are held in memory
MAX_MATRIX_CELLS = 50_000_000  # likewise

Days = InstanceLike | Sequence[InstanceLike] | Mapping[str, InstanceLike] | None

_MOST_REMARKS = 12  # notes, and warnings: most would be the same for each day
_SOME_DAY = "some day"  # has a table's columns guessed as under --day


def sources_of(days: Days) -> list[tuple[str | None, InstanceLike]]:
    """Each source, with the name that the user gave it. A folder of JSON files stands for them."""
    if isinstance(days, Mapping):
        return [(str(name), source) for name, source in days.items()]
    if days is None or isinstance(days, Instance | str | PathLike):
        days = [] if days is None else [days]
    if not isinstance(days, Iterable):
        raise InputError(f"the days must be an instance, a path or a list; found {days!r:.60}")
    return [(None, one) for source in days for one in _unfolded(source)]


def read_days(
    sources: Sequence[tuple[str | None, InstanceLike]], options: Mapping[str, Any], control: Control
) -> list[SeasonDay]:
    """`options` are those of `load` for tables. Raises `InputError`, and `StoppedError`."""
    _require_few(len(sources), MAX_DAYS, "days")
    if not sources and options["clients"] is None and options["mapping"] is None:
        raise InputError("name the days, or their tables with --clients FILE and --depots FILE")
    if len(sources) > 1 and options["clients"] is not None:
        raise InputError("--clients stands for the days, so it cannot go with several of them")
    days: dict[str, SeasonDay] = {}
    findings, orders, cells = Findings(), 0, 0
    only_tables: list[tuple[str | None, InstanceLike | None]] = [(None, None)]
    for given, source in sources or only_tables:
        for date, instance in _instances(source, options, len(sources) < 2, findings):
            name = _unused(date or given or _name_of(source, instance), days)
            days[name] = SeasonDay(name, instance)
            orders += len(instance.clients)
            cells += sum(matrix.size for matrix in instance.travel.matrices().values())
            _require_few(len(days), MAX_DAYS, "days")
            _require_few(orders, MAX_ORDERS, "orders")
            _require_few(cells, MAX_MATRIX_CELLS, "cells of matrices")
            if control.interrupted:
                raise StoppedError
            control.report(f"Reading {name}")
    # That nothing spoils is worth saying only if it holds for every day.
    idle = [no_trade_off(day.instance) for day in days.values()]
    untold = set() if all(idle) else {note for notes in idle for note in notes}
    notes = [note for note in findings.notes if note not in untold]
    replace(findings, notes=_few(notes), warnings=_few(findings.warnings)).log()
    return list(days.values())


def _unfolded(source: InstanceLike) -> Sequence[InstanceLike]:
    if isinstance(source, Instance) or not (path := as_path(source)).is_dir() or table_files(path):
        return [source]
    return sorted(path.glob("[!.]*.json")) or [source]


def _instances(
    source: InstanceLike | None, options: Mapping[str, Any], is_alone: bool, findings: Findings
) -> Iterator[tuple[str | None, Instance]]:
    """Each with its date, if the source holds several."""
    named = {part: file for part, flag in FLAGS.items() if (file := options[flag[2:]]) is not None}
    if isinstance(source, Instance) or not is_tables(files := table_files_of(source, named)):
        instance, own = load_with_findings(source, day=None, **options)
        findings.notes += own.notes
        findings.warnings += own.warnings
        yield None, instance
        return
    # Among several files, a column such as "Order date" need not mean that one holds many days.
    day = _SOME_DAY if is_alone else None
    stated = statement_of(options["columns"], options["mapping"], day, options["cargo"])
    yield from _table_days(files, stated, findings)


def _table_days(
    files: TableFiles, stated: Statement, findings: Findings
) -> Iterator[tuple[str | None, Instance]]:
    """Each day is read as `--day` reads it, so that its plans fit what other commands load."""
    own = Findings()
    guess = guess_mapping(files, stated, own)
    calendar = Calendar(ANY_DAY, guess.mapping.dates, own)
    first = follow_mapping(guess, files, calendar)
    if calendar.picked is None:
        doubts_about(first, own)
        yield None, first
    else:
        _require_few(len(calendar.days), MAX_DAYS, f"days in {guess.sheets['clients'].label}")
        for day in calendar.days:
            instance = follow_mapping(guess, files, Calendar(day, guess.mapping.dates, own))
            doubts_about(instance, own)
            yield str(day), instance
    findings.notes += [note for note in own.notes if ", of the days " not in note]
    findings.warnings += own.warnings
    findings.columns += [use for use in dict.fromkeys(own.columns) if use not in findings.columns]


def _name_of(source: InstanceLike | None, instance: Instance) -> str:
    if source is None or isinstance(source, Instance):
        return instance.name
    path = Path(source)
    return path.resolve().name if path.is_dir() else path.stem


def _unused(name: str, taken: Mapping[str, object]) -> str:
    numbered = (f"{name} ({number})" for number in range(2, len(taken) + 2))
    return name if name not in taken else next(one for one in numbered if one not in taken)


def _require_few(count: int, limit: int, what: str) -> None:
    if count > limit:
        raise InputError(
            f"{count:,} {what} or more; the limit for all days together is {limit:,}. "
            "Give a sample of the days, each with a weight"
        )


def _few(remarks: Sequence[str]) -> list[str]:
    distinct = list(dict.fromkeys(remarks))
    more = f"and {len(distinct) - _MOST_REMARKS} more; `lrpcc check` gives those of one day"
    return distinct[:_MOST_REMARKS] + [more] * (len(distinct) > _MOST_REMARKS)
