"""Users' text stays text in all that each command prints."""

import re

import pytest

import lrpcc
from tests.export.cases import write_csv

TEXT = "[/bold][red]\x1b[2J\x9b1m\x07\u202e:smile:"
SHOWN = r"[/bold][red]\x1b[2J\x9b1m\x07\u202e:smile:"


@pytest.fixture
def day(tmp_path, monkeypatch):
    """Tables with the text in each id, in a header and in a day. One order is late, one skipped."""
    monkeypatch.chdir(tmp_path)
    order = {
        "name": TEXT,
        "x": 30,
        "y": 0,
        "kg": 500,
        "cargo": "chilled",
        "vehicles": "",
        TEXT: TEXT,
    }
    order |= {"due_min": "0:01", "late_cost_per_min": 1, "skip_cost": "", "when": TEXT}
    orders = [{"id": f"A{TEXT}", **order}, {"id": f"B{TEXT}", **order, "kg": 9000, "skip_cost": 1}]
    write_csv(tmp_path / "clients.csv", [*orders, orders[0] | {"when": "other"}])
    write_csv(tmp_path / "depots.csv", [{"id": TEXT, "x": 0, "y": 0}])
    write_csv(tmp_path / "vehicles.csv", [{"id": TEXT, "payload_kg": 900, "max_trips": 2}])
    return ["--column", "day=when", "--day", TEXT]


def test_in_the_terminal(cli, day):
    lrpcc.save(
        lrpcc.Front("", "heuristic", (lrpcc.Plan((lrpcc.Route(TEXT, TEXT, (TEXT,)),)),)), "x.json"
    )
    for line, options, status in (
        ("check . --column day=when", [], 2),
        ("check .", day, 0),
        ("import . --yes -o map.toml", day, 0),
        ("convert . -o day.json", day, 0),
        ("exact day.json --workers 1 -o front.json", [], 0),
        ("validate day.json x.json", [], 1),
        ("export day.json x.json -o plan.xlsx", [], 2),
        ("report day.json x.json -o page.html", [], 2),
    ):
        outcome = cli(*line.split(), *options)
        printed = outcome.out + outcome.err
        assert outcome.status == status and SHOWN in printed, (line, printed)
        assert not re.search("[\x1b\x9b\x07\u202e]", printed), line
