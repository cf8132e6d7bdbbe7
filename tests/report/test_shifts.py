"""What the report shows of the rules of real fleets."""

import re

import numpy as np
import pytest

from lrpcc.problem.plan import Front, Plan, Route
from lrpcc.reports.writing import report
from tests.export.cases import HOSTILE, busy_day, hostile, idle_day
from tests.fleet_cases import WORKED
from tests.report.test_report import data_of
from tests.support import SHIFT_CASES, load_reference, small_front


def card(page, title):
    """Its sum, and its parts by name."""
    lines = page.locator("#parts .card", has=page.locator("h2", has_text=title)).inner_text()
    _, whole, *parts = filter(None, lines.split("\n"))
    return whole, dict(zip(parts[::2], parts[1::2], strict=True))


def number(text):
    return float(text.split()[0].replace(",", ""))


@pytest.mark.parametrize("name", SHIFT_CASES)
def test_the_stored_parts_add_up(tmp_path, name):
    front = small_front(name)
    data = data_of(report(load_reference(name), front, tmp_path / "page.html"))
    for plan, stored in zip(front, data["fronts"][0]["plans"], strict=True):
        sums = sum((np.array(data["routes"][at][4]) for at in stored["routes"]), np.zeros(1))
        for suffix, start, whole in (
            ("_cost", stored["fees"] + stored.get("skipCost", 0), plan.cost),
            ("_damage_kg", stored.get("skipDamage", 0), plan.damage),
        ):
            parts = [field.endswith(suffix) for field in data["totalFields"]]
            assert start + (sums * parts).sum() == pytest.approx(whole, abs=2e-3)


def test_a_route_has_other_times_in_another_shift(tmp_path):
    instance, together = WORKED["trips"][:2]
    apart = Plan(tuple(Route(one.depot, one.vehicle, one.clients) for one in together.routes))
    front = Front("", "heuristic", (together, apart))
    data = data_of(report(instance, [front, front], tmp_path / "page.html"))
    plans = sorted(data["fronts"][1]["plans"], key=lambda plan: plan["number"])
    departures = [[data["routes"][at][3] for at in plan["routes"]] for plan in plans]
    assert (departures, len(data["routes"])) == ([[30, 125], [30, 100]], 4)


def test_a_day_with_every_rule(opened):
    page = opened(*busy_day())
    assert "Trucks / trips\n2 / 3" in page.inner_text("#plan-figures")
    assert page.inner_text("#plan-missed") == "1 order skipped, 1 order late"
    assert re.search(r"(?s)Skipped: Café 7.*Late: Café 4.*37 min", page.inner_text("#missed"))
    assert [page.locator(f"#map .{kind}").count() for kind in ("skipped", "late")] == [1, 1]
    for title, named in (("Cost", {"Lateness", "Skipped orders"}), ("Damage", {"Skipped orders"})):
        whole, parts = card(page, title)
        assert named <= set(parts)
        assert sum(map(number, parts.values())) == pytest.approx(number(whole), abs=0.03)
    assert card(page, "Time")[0] == "6 h 20 min"  # 12:51 to 17:15, and 12:46 to 14:43
    assert "1 × van, 65.4 km" in card(page, "Fuel")[1]
    page.click("#unfold")
    page.locator(".pause").last.wait_for()
    assert [" ".join(text.split()) for text in page.locator(".pause").all_inner_texts()] == [
        "Break 30 min 13:48–14:18",
        "Break at the depot 30 min 15:05–15:35",
        "Reloading 25 min 15:35–16:00",
        "Break 30 min 13:51–14:21",
    ]
    for text in (
        *("Truck 1, trip 2 late", "6 / 8 pallets", "10.5 / 14 m³", "2,404 / 2,500 kg chilled"),
        *("65.4 of 150 km", "based at 09", "only by van", "ready at 16:00", "due at 18:00"),
        *("served after 36 min aboard", "arrives with 6 of 8 pallets, unload 2, load 1"),
    ):
        assert text in page.inner_text("#routes")
    page.set_viewport_size({"width": 360, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") == 360


def test_from_a_plan_with_no_routes_to_one_that_skips_nothing(opened):
    instance, idle = idle_day()
    served = Plan((Route("09", "van", idle.skipped),))
    page = opened(instance, Front("", "heuristic", (idle, served)))
    page.click("#cheapest")
    assert page.inner_text("#routes") == "No truck goes out."
    assert card(page, "Cost") == ("80.00", {"Skipped orders": "80.00"})
    page.click("#freshest")
    assert page.is_hidden("#missed") and page.locator("#map .skipped").count() == 0


def test_awkward_ids_stay_text_when_late_or_skipped(opened):
    instance, _ = hostile()
    terms = {"skip_cost": 1, "due_min": 13 * 60, "vehicles": [HOSTILE[1]]}
    instance = instance.replace(clients=[dict(client) | terms for client in instance.clients])
    routes = (Route(*HOSTILE[:2], tuple(HOSTILE[::2])),)
    page = opened(instance, Plan(routes, skipped=tuple(HOSTILE[1::2])))
    page.click("#unfold")
    page.locator(".stop").first.wait_for()
    assert all(name in page.text_content("#missed") for name in HOSTILE[1:])
    assert f"only by {HOSTILE[1]}" in page.text_content("#routes")
    assert (page.locator("img").count(), page.locator("script").count()) == (0, 2)
