"""What `exact` and `solve` advise for a day with no plan is tried, and gives one."""

import itertools
import re

import pytest

import lrpcc
from lrpcc.analysis.diagnosis import SKIP_ADVICE, why_infeasible
from lrpcc.api import remedies
from lrpcc.problem.control import Control
from lrpcc.problem.scorer import Scorer
from tests.analysis.days import day, has_plan
from tests.fleet_cases import fleet_instance

ONE_VAN = [{"count": 1}]
# The van reaches either in time, and the other 20 min late. No quick reason shows it.
TWO_WAYS = day([{"x": 10, "latest_min": 10}, {"x": -10, "latest_min": 10}], vehicles=ONE_VAN)
OVERLOADED = day([{"delivery_kg": kg} for kg in (300, 900, 300, 300)], vehicles=ONE_VAN)


def named(front, field):
    """The ids in the note that advises this field."""
    notes = [note for note in front.notes if "There is a plan" in note and field in note]
    return re.findall(r"'(\w+)'", "".join(notes))


def followed(instance, ids, field):
    def change(client):
        if field == "skip_cost":
            return {"skip_cost": 1}
        return {"due_min": client.due_min or client.latest_min, "latest_min": None}

    clients = [dict(one) | (change(one) if one.id in ids else {}) for one in instance.clients]
    return instance.replace(clients=clients)


@pytest.fixture
def no_search(monkeypatch):
    monkeypatch.setattr(remedies, "_search", lambda *_: pytest.fail("it searched"))


@pytest.mark.parametrize("job", [lrpcc.exact, lrpcc.solve])
def test_a_fleet_too_small_is_mended_by_one_order(job):
    front = job(OVERLOADED)
    assert front.status == "infeasible" and "fleet is too small" in front.notes[0]
    assert (named(front, "skip_cost"), named(front, "due_min")) == (["B"], [])


@pytest.mark.parametrize(
    ("job", "options", "status"),
    [
        (lrpcc.exact, {}, "infeasible"),
        (lrpcc.solve, {"iterations": 500}, "unknown"),
    ],
)
def test_with_no_single_reason_both_remedies_are_found(job, options, status):
    front = job(TWO_WAYS, **options)
    assert (why_infeasible(TWO_WAYS), front.status) == ([], status)
    assert len(named(front, "skip_cost")) == len(named(front, "due_min")) == 1
    assert "late, by at most 20 min" in front.notes[-1]


def test_due_times_are_advised_only_if_they_gave_a_plan():
    front = lrpcc.exact(TWO_WAYS.replace(depots=[{"id": "D", "x": 0, "y": 0, "closes_min": 30}]))
    assert named(front, "skip_cost") and "due_min" not in "".join(front.notes)


def test_every_advice_is_borne_out_by_brute_force():
    tried = []
    for seed in range(40):
        instance = fleet_instance(seed, clients=4)
        trucks = [dict(truck) | {"count": 1} for truck in instance.vehicles[:2]]
        window = {"earliest_min": 150, "latest_min": 160, "due_min": None, "cargo": "chilled"}
        changes = {"vehicles": None} | (window if seed % 2 else {})
        clients = [dict(one) | changes for one in instance.clients]
        instance = instance.replace(vehicles=trucks, clients=clients)
        front = lrpcc.solve(instance, objective="cost", iterations=500)
        for field in ("skip_cost", "due_min"):
            if ids := named(front, field):
                assert has_plan(followed(instance, ids, field)), (seed, front.notes)
                tried.append(field)
    assert set(tried) == {"skip_cost", "due_min"}


def test_no_search_for_a_day_with_a_plan_or_with_orders_named(no_search):
    assert lrpcc.solve(day([{}]), iterations=10).plans and lrpcc.exact(day([{}])).plans
    assert (
        "1 order stands in the way: client 'A'" in lrpcc.solve(day([{"pickup_kg": 2e3}])).notes[1]
    )


def test_no_search_once_stopped(no_search):
    (control := Control()).stop()
    front = lrpcc.solve(OVERLOADED, control=control)
    assert (front.status, front.notes[1:]) == ("infeasible", (SKIP_ADVICE,))


def test_a_plan_that_the_last_search_finds_is_kept():
    scorer = Scorer(day([{"x": 10}]))
    front = remedies.with_remedies(
        scorer.front("unknown", (), algorithm="hybrid"), scorer, Control()
    )
    assert front.status == "heuristic" and scorer.rescored(front[0]) == front[0]


def test_the_papers_algorithms_get_no_credit_for_that_plan():
    scorer = Scorer(day([{"x": 10}]))
    front = remedies.with_remedies(
        scorer.front("unknown", (), algorithm="nsga2"), scorer, Control()
    )
    assert (front.plans, front.notes) == ((), ("A plan exists: the hybrid search finds one.",))


@pytest.mark.parametrize(("instance", "is_time_left"), [(TWO_WAYS, True), (day([{}]), False)])
def test_only_a_search_with_no_plan_leaves_time(instance, is_time_left, monkeypatch):
    """On a clock that moves each time that it is read; slowly at the end, as threads wind down."""
    control, left = Control(100), []
    seconds = itertools.chain(range(0, 94, 2), itertools.count(94, 0.05))
    monkeypatch.setattr(control, "elapsed", lambda: next(seconds))
    monkeypatch.setattr(
        "lrpcc.api.solve.with_remedies", lambda *_: left.append(control.remaining())
    )
    lrpcc.solve(instance, objective="cost", iterations=10**9, control=control)
    assert left[0] <= 5 and (left[0] > 0) == is_time_left
