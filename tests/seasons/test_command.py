"""The commands, their files, and the page."""

import csv
import re
import shlex
import shutil
from pathlib import Path

import pytest

import lrpcc
from lrpcc.seasons import choices
from tests.seasons.cases import Here, located, plain_days

ROOT = Path(__file__).parents[2]
NAMES = ["=1+1", 'North "Hub"', "<img src=x onerror=alert(1)>\x1b[2J"]


@pytest.fixture(autouse=True)
def in_this_process(monkeypatch):
    class Processes(Here):
        def __init__(self, workers):
            super().__init__()

    monkeypatch.setattr("lrpcc.studies.executors.LocalProcesses", Processes)


def saved_days(folder, days):
    for day in days:
        lrpcc.save(day, folder / f"{day.name}.json")
    return [folder / f"{day.name}.json" for day in days]


def rows_of(path):
    with path.open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def test_the_manual(cli, tmp_path, monkeypatch):
    manual = (ROOT / "docs" / "locate.md").read_text("utf-8")
    shutil.copytree(ROOT / "examples" / "season", tmp_path / "examples" / "season")
    monkeypatch.chdir(tmp_path)
    lines = re.search("```sh\n(.*?)```", manual, re.DOTALL)[1].splitlines()
    outcomes = [cli(*shlex.split(line, comments=True)[1:]) for line in lines]
    assert [(one.status, "warning" in one.err) for one in outcomes] == [(0, False)] * 4
    assert re.search("```text\n(.*?)```", manual, re.DOTALL)[1] in outcomes[0].out
    day = lrpcc.load("examples/season", day="2026-03-06")
    assert lrpcc.load_front("friday.json").fingerprint == day.fingerprint()


def test_every_choice_is_the_sum_of_valid_plans(cli, tmp_path):
    days = plain_days(4, days=2, clients=3)
    files, out = saved_days(tmp_path, days), tmp_path / "out"
    outcome = cli("locate", *files, "-o", out, "--weights", "5,2")
    assert outcome.status == 0 and "2 days, standing for 7" in outcome.out
    rows, fees = rows_of(out / "choices.csv"), {one.id: one.fee for one in days[0].depots}
    assert list(rows[0]) == ["depots", "cost", "damage"] and len(rows) > 2
    for number, row in enumerate(rows, 1):
        cost = damage = 0
        for day, weight in zip(days, (5, 2), strict=True):
            (plan,) = lrpcc.day_plan(out, day.name, number)
            used = {route.depot for route in plan.routes}
            assert used <= set(row["depots"].split())
            cost += weight * (plan.cost + sum(fees[n] for n in set(row["depots"].split()) - used))
            damage += weight * plan.damage
        assert (cost, damage) == pytest.approx((float(row["cost"]), float(row["damage"])))
    front = tmp_path / "front.json"
    assert cli("day-plan", out, "day 2", "--pick", "freshest", "-o", front).status == 0
    assert lrpcc.load_front(front)[0] == plan and cli("validate", files[1], front).status == 0
    for arguments, cause in [
        (["day 3", "-o", front], "there is no day 'day 3'"),
        (["day 1", "--pick", 0, "-o", front], f"choices run from 1 to {len(rows)}"),
        (["day 1", "-o", out / "choices.json"], "is also an input"),
    ]:
        outcome = cli("day-plan", out, *arguments)
        assert outcome.status == 2 and cause in outcome.err


def test_a_thinned_front_states_its_resolution(cli, tmp_path, monkeypatch):
    files, out = (
        [*saved_days(tmp_path, plain_days(4, 2, depots=2)), "--cargo", "chilled"],
        tmp_path / "out",
    )
    assert "resolution of" not in cli("locate", *files, "-o", out).out
    whole = rows_of(out / "choices.csv")
    monkeypatch.setattr(choices, "MOST_POINTS", 3)
    stated = re.search(r"resolution of ([\d.]+) kg", cli("locate", *files, "-o", out).out)
    assert stated[0] in (out / "report.html").read_text("utf-8")
    first, last = rows_of(out / "choices.csv")
    assert (first, last) == (whole[0], whole[-1])
    assert float(stated[1]) >= float(first["damage"]) - float(whole[-2]["damage"]) > 0


def test_a_day_that_no_set_serves(cli, tmp_path):
    days = plain_days(0, days=2, depots=2, capacity_kg=3000)
    files = saved_days(tmp_path, days)
    assert cli("locate", files[0], "-o", tmp_path / "out").status == 0
    heavy = [dict(client) | {"delivery_kg": 2000} for client in days[1].clients]
    lrpcc.save(days[1].replace(clients=heavy), files[1])
    outcome = cli("locate", *files, "-o", tmp_path / "out")
    assert outcome.status == 3 and "Infeasible, proven" in outcome.out
    assert re.search("day 2 +8000 kg to handle, with room for 6000 kg", outcome.out)
    assert rows_of(tmp_path / "out" / "choices.csv") == []
    assert cli("day-plan", tmp_path / "out", "day 1", "-o", tmp_path / "a.json").status == 3


def test_users_text_stays_text(cli, tmp_path, browser):
    (day,) = plain_days(4, days=1, clients=3)
    cold = day.clients[0]
    day = day.replace(clients=[dict(one) | {"cargo": "chilled"} for one in day.clients])
    sites = [dict(site) | {"id": name} for site, name in zip(day.depots, NAMES, strict=True)]
    sites[0]["always_open"] = sites[1]["always_open"] = True
    sites[2] |= {"x": cold.x, "y": cold.y, "fee": 900}
    day, out = day.replace(depots=sites), tmp_path / "out"
    result = located({"</script><b>": day}, out)
    cells = [row["depots"] for row in rows_of(out / "choices.csv")]
    assert all(cell.startswith("'=1+1") for cell in cells)
    assert all(shlex.split(cell[1:])[1] == NAMES[1] for cell in cells)
    lrpcc.save(day, tmp_path / "day.json")
    printed = cli("locate", tmp_path / "day.json", "-o", tmp_path / "other").out
    assert "\x1b" not in printed and "<img src=x" in printed

    page, complaints = browser.new_page(offline=True), []
    page.on("console", lambda message: complaints.append(message.text))
    page.on("pageerror", lambda error: complaints.append(str(error)))
    page.on("request", lambda request: complaints.append(request.url))
    page.goto((out / "report.html").as_uri())
    assert page.locator("img, b").count() == 0 and "</script><b>" in page.inner_text("main")
    sets = result.tables["front_sets"]
    assert len(sets) > 1
    for index, row in enumerate(sets):
        page.select_option("#set", index=index)
        assert page.locator(".open:visible").count() == len(row["depots"])
        assert page.locator("polygon:visible").count() == row["trucks"]
    assert complaints == [(out / "report.html").as_uri()]


def test_a_study_takes_its_tables_by_flags(cli, tmp_path):
    (clients := tmp_path / "shops.csv").write_text("id,x,y,Massa,cargo\nA,3,4,500,chilled\n")
    (depots := tmp_path / "depots.csv").write_text("id,x,y\nD,0,0\n")
    tables = ["--clients", clients, "--depots", depots]
    mapping = tmp_path / "mapping.toml"
    assert (
        cli(
            "import", clients, depots, "--column", "delivery_kg=Massa", "-o", mapping, "--yes"
        ).status
        == 0
    )
    vary = ["study", "vary", "--setting", "fuel_price", "--values", "1"]
    assert cli(*vary, *tables, "--mapping", mapping, "-o", tmp_path / "out").status == 0
    instance = lrpcc.load(next((tmp_path / "out" / "instances").iterdir()))
    assert [client.delivery_kg for client in instance.clients] == [500]
    plans = clients.rename(tmp_path / "plans.csv")
    outcome = cli(*vary, "--clients", plans, "--depots", depots, "-o", tmp_path)
    assert outcome.status == 2 and "is also an input" in outcome.err
