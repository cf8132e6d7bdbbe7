"""A claim is shown or reused only for what it was proven for, and only while nothing is edited."""

import json
import zipfile
from dataclasses import replace

import pyomo.environ as pyo
import pytest

import lrpcc
from lrpcc.cli.summary import verdict
from lrpcc.problem.claims import LAST_LIMIT
from lrpcc.problem.scorer import Scorer
from tests.exact.cases import RICH, assert_honest, assert_true_front, case
from tests.support import DATA, worked_example

WHOLE = "the whole front is proven"


@pytest.fixture(scope="module")
def rich():
    instance, truth = case(RICH)
    return instance, truth, lrpcc.exact(instance, workers=1)


@pytest.fixture(scope="module")
def swept():
    """A front under a constraint that rules out every plan of the true front."""
    instance = worked_example()
    routes = lrpcc.RouteModel(instance)
    others = [routes.model.x[r] for r, route in enumerate(routes.routes) if route.vehicle != "h3"]
    routes.model.only_h3 = pyo.Constraint(expr=sum(others) == 0)
    front = lrpcc.sweep(routes)
    assert front[0].proven and front[0].cost > lrpcc.exact(instance, workers=1)[0].cost
    return instance, front


@pytest.fixture
def saved(tmp_path):
    def save(what, edit=lambda document: None):
        path = tmp_path / "front.json"
        lrpcc.save(what, path)
        document = json.loads(path.read_text())
        edit(document)
        path.write_text(json.dumps(document))
        return path

    return save


@pytest.fixture
def exported(tmp_path):
    def summary(instance, front, pick="cheapest"):
        lrpcc.export(instance, front, tmp_path / "plan.xlsx", pick=pick)
        with zipfile.ZipFile(tmp_path / "plan.xlsx") as book:
            return "".join(book.read(name).decode() for name in book.namelist())

    return summary


@pytest.fixture
def reported(tmp_path):
    return lambda *given: lrpcc.report(*given, tmp_path / "page.html").read_text("utf-8")


def marks_a_proof(page):
    return '"proven":true' in page.replace(" ", "")


def with_a_better_depot(instance):
    """Every plan keeps its figures, and none is the best any longer."""
    near = {"id": "near", "x": instance.clients[0].x, "y": instance.clients[0].y}
    return instance.replace(depots=[*instance.depots, near])


@pytest.mark.parametrize("is_saved", [False, True])
@pytest.mark.parametrize("is_picked", [False, True])
def test_a_sweep_proves_nothing_of_the_bare_instance(
    swept, saved, exported, reported, is_picked, is_saved
):
    instance, front = swept
    given = lrpcc.pick(front, "cheapest") if is_picked else front
    given = saved(given) if is_saved else given
    assert lrpcc.pick(given, 1).proven_for == "own model"
    summary, page = exported(instance, given), reported(instance, given)
    assert "Proven" not in summary and "Bounded" not in summary and "`sweep`" in summary
    assert WHOLE not in page and not marks_a_proof(page)
    truth = lrpcc.exact(instance, workers=1).points()
    assert_honest(lrpcc.bound(instance, given, workers=1), truth)
    assert_true_front(lrpcc.exact(instance, start=given, workers=1), truth)


def test_a_sweep_says_what_it_is_of_wherever_it_is_listed(swept):
    front = swept[1]
    assert front.status == "optimal"
    assert "optimal for its own model" in repr(front)
    assert lrpcc.compare(front).table()[0]["status"] == "optimal for its own model"
    assert {row["proven_for"] for row in front.table()} == {"own model"}


def test_a_sweep_with_no_plan_does_not_call_the_instance_infeasible(reported):
    instance = worked_example()
    routes = lrpcc.RouteModel(instance)
    routes.model.none = pyo.Constraint(expr=sum(routes.model.x.values()) == 0)
    nothing = lrpcc.sweep(routes)
    assert nothing.status == "infeasible"
    page = reported(instance, [lrpcc.exact(instance, workers=1), nothing])
    assert "proven that no plan exists" not in page


@pytest.mark.parametrize("is_saved", [False, True])
@pytest.mark.parametrize("take", [lambda front: lrpcc.pick(front, 1), lambda front: front[0]])
def test_a_picked_plan_is_proven_for_its_instance_alone(saved, exported, reported, take, is_saved):
    instance = worked_example()
    plan = take(lrpcc.exact(instance, workers=1))
    assert plan.proven_for == instance.fingerprint()
    given, changed = saved(plan) if is_saved else plan, with_a_better_depot(instance)
    assert "Proven" in exported(instance, given) and marks_a_proof(reported(instance, given))
    assert "Proven" not in exported(changed, given) and not marks_a_proof(reported(changed, given))
    assert "fingerprint" in lrpcc.validate(changed, given).warnings[0]
    truth = lrpcc.exact(changed, workers=1).points()
    assert truth[0][0] < plan.cost
    assert_honest(lrpcc.bound(changed, given, workers=1), truth)
    assert_true_front(lrpcc.exact(changed, start=given, workers=1), truth)


def test_a_bound_is_for_its_instance_alone(exported):
    instance = worked_example()
    routes = lrpcc.exact(instance, workers=1)[0].routes
    (plan,) = lrpcc.bound(instance, lrpcc.Plan(routes), workers=1)
    assert "Bounded" in exported(instance, plan)
    assert "Bounded" not in exported(with_a_better_depot(instance), plan)


def test_a_plan_takes_no_claim_into_the_front_of_another_instance(swept):
    instance, own = swept
    other = lrpcc.exact(with_a_better_depot(instance), workers=1)
    for plans in (own.plans, lrpcc.exact(instance, workers=1).plans):
        mixed = replace(other, plans=plans)
        assert mixed.status == "partial"
        assert not any(row["proven"] or row["lower_bound"] for row in mixed.table())


def test_a_claim_that_names_no_instance_is_read_but_not_passed_on(rich, saved, exported, reported):
    instance, _, front = rich
    path = saved(front, lambda document: document.pop("fingerprint"))
    assert lrpcc.load_front(path).plans == front.plans
    assert "no fingerprint" in exported(instance, path)
    assert "Proven" not in exported(instance, path) and WHOLE not in reported(instance, path)


def keep(choose, resolution=None):
    def edit(document):
        document["plans"] = choose(document["plans"])
        if resolution:
            document["run"]["resolution"] = resolution

    return edit


def unmarked_and_cut(document):
    fields = ("cost", "damage", "routes")
    document["plans"] = [{name: plan[name] for name in fields} for plan in document["plans"][:-1]]


EDITS = {
    "freshest deleted": keep(lambda plans: plans[:-1]),
    "all but the cheapest deleted": keep(lambda plans: plans[:1]),
    "cheapest deleted": keep(lambda plans: plans[1:]),
    "one in the middle deleted": keep(lambda plans: plans[:3] + plans[4:]),
    "reversed": keep(lambda plans: plans[::-1]),
    "two swapped": keep(lambda plans: [plans[0], plans[2], plans[1], *plans[3:]]),
    "one repeated": keep(lambda plans: [*plans, plans[-1]]),
    "finer resolution": keep(list, 1e-5),
    "holes under a coarser resolution": keep(lambda plans: plans[::2], 1000),
    "marks and the freshest deleted": unmarked_and_cut,
}


def as_released(edit):
    """Version 1.0.0 did not record the last limit."""

    def both(document):
        del document["run"][LAST_LIMIT]
        edit(document)

    return both


@pytest.mark.parametrize("is_recorded", [True, False])
@pytest.mark.parametrize("name", EDITS)
def test_an_edited_front_is_no_longer_whole(rich, saved, reported, name, is_recorded):
    instance, truth, front = rich
    path = saved(front, EDITS[name] if is_recorded else as_released(EDITS[name]))
    bounded = lrpcc.bound(instance, path, workers=1)
    assert bounded.status == "partial"
    assert_honest(bounded, truth)
    assert WHOLE not in reported(instance, path)
    assert_true_front(lrpcc.exact(instance, start=path, workers=1), truth)
    assert [row["status"] for row in lrpcc.compare(path, front).table()] == ["partial", "optimal"]
    if is_recorded:
        assert lrpcc.compare(path).table()[0]["status"] == "partial"
        assert "no longer the whole" in lrpcc.validate(instance, path).warnings[0]


def test_the_plans_left_in_a_cut_front_stay_proven(rich, exported):
    instance, _, front = rich
    cut = replace(front, plans=front.plans[:-1])
    assert cut.status == "partial" and "Proven" in exported(instance, cut)
    assert replace(front, plans=()).status == "unknown"


def test_a_front_of_one_plan_keeps_its_resolution(rich, saved, reported):
    instance = rich[0]
    front = lrpcc.exact(instance, resolution=1000, workers=1)
    assert len(front) == 1 and "in steps of 1000 kg" in verdict(front)
    assert f"{WHOLE} in steps of 1000 kg" in reported(instance, front)
    assert lrpcc.load_front(saved(front, keep(list, 0.001))).status == "partial"


def test_a_status_written_by_hand_proves_nothing(rich, saved):
    for front in (
        lrpcc.exact(rich[0], points=1, workers=1),
        Scorer(rich[0]).front("heuristic", [plan.without_claims() for plan in rich[2]]),
    ):
        path = saved(front, lambda document: document.update(status="optimal"))
        assert lrpcc.load_front(path).status == "partial"


@pytest.mark.parametrize("figures", ["stale", "deleted", "true"])
def test_a_plan_with_edited_routes_is_not_proven(rich, saved, exported, figures):
    instance, truth, front = rich

    def edit(document):
        first, dearer = document["plans"][0], document["plans"][-1]
        first["routes"] = dearer["routes"]
        if figures == "deleted":
            del first["cost"], first["damage"]
        if figures == "true":
            first.update(cost=dearer["cost"], damage=dearer["damage"])
        document["plans"] = [first]

    path = saved(front, edit)
    assert "Proven" not in exported(instance, path, pick=1)
    assert_honest(lrpcc.bound(instance, path, workers=1), truth)
    assert_true_front(lrpcc.exact(instance, start=path, workers=1), truth)


def test_validation_fails_a_proof_that_another_plan_refutes(rich):
    instance, _, front = rich
    false = replace(front[1], cheapest_up_to=front[0].cheapest_up_to)
    (failure,) = lrpcc.validate(instance, replace(front, plans=(front[0], false))).failures
    assert "plan 1 is cheaper" in str(failure)


def test_an_untouched_front_stays_whole(rich, saved, reported):
    instance, _, front = rich
    path = saved(front)
    assert lrpcc.load_front(path) == front
    assert WHOLE in reported(instance, lrpcc.bound(instance, path, workers=1))


def test_bound_proves_the_end_that_a_stored_front_does_not_record(exported, reported):
    instance, path = DATA / "version-1/instance.json", DATA / "version-1/front.json"
    assert lrpcc.load_front(path).status == "optimal"
    assert "Proven" in exported(instance, path)
    assert "does not record that no plan is fresher" in reported(instance, path)
    assert WHOLE in reported(instance, lrpcc.bound(instance, path, workers=1))
