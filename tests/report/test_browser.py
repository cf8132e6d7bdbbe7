"""The report in headless Chromium. Every test fails on a console error or a network request."""

import re
from dataclasses import replace

from lrpcc.api.pick import pick
from lrpcc.problem.instance import Instance
from lrpcc.problem.plan import Front, Plan, Route
from tests.export.cases import HOSTILE, hostile
from tests.support import load_reference, small_front, worked_example

INSTANCE = load_reference("small-01")
FRONT = replace(small_front("small-01"), fingerprint=INSTANCE.fingerprint())


def assert_shows(page, plan):
    assert page.inner_text("#plan-title").startswith(f"Plan {FRONT.plans.index(plan) + 1} of")
    assert page.locator("#plan-figures dd").first.inner_text() == f"{plan.cost:,.2f}"
    assert page.locator("#map .route").count() == len(plan.routes)
    assert page.locator("#routes details").count() == len(plan.routes)


def click_point(page, point):
    box = point.bounding_box()
    page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)


def test_clicks_keys_and_prices_change_the_plan(opened):
    page = opened(INSTANCE, FRONT)
    assert_shows(page, pick(FRONT, "knee"))
    before = page.inner_html("#map")
    click_point(page, page.locator("#front .front circle").last)
    assert_shows(page, FRONT[-1])
    assert page.inner_html("#map") != before
    for key, plan in (("Home", FRONT[0]), ("ArrowRight", FRONT[1]), ("End", FRONT[-1])):
        page.press("#front", key)
        assert_shows(page, plan)
    for price in (0, 30, 300, 1e6):
        page.fill("#price", str(price))
        assert_shows(page, pick(FRONT, damage_price=price))
    page.fill("#price", "")
    page.fill("#limit", str(FRONT[2].damage))
    assert_shows(page, FRONT[2])
    page.fill("#limit", "0")
    assert "No plan here" in page.inner_text("#advice")


def test_fronts_overlay_with_what_is_known_of_each(opened):
    bounded = replace(FRONT[0], lower_bound=0.9001 * FRONT[0].cost)
    searched = Front("", "heuristic", (bounded,), FRONT.fingerprint)
    page = opened(INSTANCE, {"search": searched, "proof": FRONT, "none": Front("", "unknown")})
    assert page.locator("#front .front circle").count() == len(FRONT) + 1
    assert re.match(r"Bounded.*gap (9\.99|10\.00)%", page.inner_text("#plan-standing"))
    page.locator("#fronts input").first.uncheck()
    assert page.locator("#front .front circle").count() == len(FRONT)
    assert page.inner_text("#plan-standing").startswith("Proven")


def test_the_worked_example_on_a_phone_and_on_paper(opened):
    page = opened(worked_example(), Plan((Route("D", "h1", ("A", "B")),)))
    page.set_viewport_size({"width": 360, "height": 700})
    page.press("#routes summary", "Enter")
    cells = page.locator(".stop:not(.head) .numbers")
    cells.first.wait_for()
    assert cells.first.inner_text().split()[:4] == ["00:30–01:20", "1,500", "1,000", "200"]
    assert "435.34" in page.inner_text("#parts") and "44.0 litres" in page.inner_text("#parts")
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    assert page.pdf().startswith(b"%PDF")


def test_awkward_ids_stay_text(opened):
    instance, plan = hostile()
    page = opened(instance, {HOSTILE[1]: plan})
    page.click("#unfold")
    page.locator(".stop").first.wait_for()
    assert page.inner_text("h1") == HOSTILE[1]
    for number, name in enumerate(HOSTILE, 1):
        assert f"{number}. {name} " in page.text_content("#routes")
    assert (page.locator("img").count(), page.locator("script").count()) == (0, 2)


def test_without_coordinates_the_map_is_a_sketch(opened):
    km = [[0, 5, None, None], [None, 0, None, None], [None, None, 0, 0], [None, None, 0, 0]]
    instance = Instance.from_dict(
        {
            "depots": [{"id": "far"}, {"id": "off"}, {"id": "D"}],
            "clients": [{"id": "A"}],
            "travel": {"distance_km": km},
        }
    )
    page = opened(instance, Plan((Route("D", "h1", ("A",)),)))
    page.click("#zoom-in")
    assert page.locator("#map .route").count() == 1
    assert "sketch" in page.inner_text("#map-legend")
