"""Seeded damage to an exported plan. It is read whole, or refused with an `InputError`."""

import datetime as dt
import random

import pytest

from lrpcc import InputError, export
from lrpcc.io.export import reading
from lrpcc.io.tables.cells import read_sheets
from tests.export.cases import PLAN, busy_day, read_csv, shops, write_csv
from tests.fuzzing import damaged, refusal_of, rounds

JUNK = ["", "nan", "inf", "-1", "1e999", "²", "٣", "9" * 5000, "\0", "r1s1-", "'", "1", "2", "05"]
JUNK += ["skipped", "0"]
TYPED = [True, -1.5, 1e308, dt.date.max, dt.datetime.min, dt.time(7), dt.timedelta.max, "seal"]
DAYS = {"routes": lambda: (shops(), PLAN), "shifts": busy_day}


@pytest.mark.parametrize("day", DAYS)
def test_fuzzed_cells_lose_no_order(tmp_path, day):
    export(*DAYS[day](), path := tmp_path / "plan.csv")
    rng, exported, outcomes = random.Random(0), read_csv(path), set()
    columns = [*exported[0], *4 * [*list(exported[0])[:6], "check"]]
    for _ in rounds(120):
        rows = [dict(row) for row in rng.choices(exported, k=3) + exported][rng.randrange(5) :]
        for _ in range(rng.randrange(4)):
            rng.choice(rows)[rng.choice(columns)] = rng.choice(JUNK)
        write_csv(path, rows)
        try:
            [plan] = reading.read_exported_plan(path)
        except InputError:
            outcomes.add("refused")
        else:
            outcomes.add("read")
            orders = sum(len(route.clients) for route in plan.routes) + len(plan.skipped)
            assert orders == sum(bool(row["client"]) for row in rows)
    assert outcomes == {"read", "refused"}


def test_fuzzed_cells_of_any_type_on_any_sheet(tmp_path, monkeypatch):
    export(*busy_day(), path := tmp_path / "plan.xlsx")
    rng, whole, sheets, outcomes = random.Random(1), read_sheets(path), {}, set()
    monkeypatch.setattr(reading, "read_sheets", lambda _: sheets)
    for _ in rounds(60):
        sheets.update({name: list(map(list, rows)) for name, rows in whole.items()})
        for name in rng.choices(["Stops", "Stops", *sheets], k=2):
            row = rng.choice(sheets[name])
            row[rng.randrange(len(row[: rng.choice([6, None])]))] = rng.choice(JUNK + 2 * TYPED)
        outcomes.add(bool(refusal_of(reading.read_exported_plan, path)))
    assert outcomes == {True, False}


@pytest.mark.parametrize(("name", "count"), [("plan.csv", 80), ("plan.xlsx", 10)])
def test_damaged_files(tmp_path, name, count):
    export(*busy_day(), path := tmp_path / name)
    rng, whole, messages = random.Random(2), path.read_bytes(), set()
    for _ in rounds(count):
        path.write_bytes(damaged(whole, rng))
        messages.add(refusal_of(reading.read_exported_plan, path))
    assert any(messages) and all(name in message for message in messages if message)
