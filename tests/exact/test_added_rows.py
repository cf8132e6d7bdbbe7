"""A user's rows hold in the fast method; any other change sends the sweep to the MILP."""

import copy
import math

import pyomo.environ as pyo
import pytest

import lrpcc
from lrpcc.formulation.added_rows import AddedRows
from lrpcc.formulation.fast import presolve
from lrpcc.formulation.fast.effort import Effort
from lrpcc.formulation.fast.prover import Prover
from lrpcc.formulation.goal import Goal
from tests.exact.cases import TINY, Countdown, assert_honest, assert_true_front, case
from tests.exact.row_cases import EveryPlan, small_model
from tests.support import reference_front, uncovered, worked_example


def with_random_rows(seed):
    subject = small_model(seed)
    return subject, EveryPlan(subject).add_random_rows(seed)


def swept(subject, method="fast", **options):
    front = lrpcc.sweep(subject, workers=1, **options)
    assert front.run["method"] == method, front.notes
    return front


def test_random_rows_give_the_front_of_trying_every_plan():
    sizes = set()
    for subject, truth in map(with_random_rows, range(90)):
        assert_true_front(swept(subject), truth)
        sizes.add(min(len(truth), 4))
    assert sizes == {0, 1, 2, 3, 4}


@pytest.mark.parametrize("seed", range(6))
def test_the_milp_sweep_agrees(seed):
    subject, truth = with_random_rows(seed)
    assert_true_front(swept(subject, "plain", solver="highs"), truth)


def test_the_rows_hold_when_highs_takes_over_from_the_tree():
    for subject, truth in map(with_random_rows, range(12)):
        source = presolve.presolved(AddedRows(subject))
        prover = Prover(source, Goal(), lrpcc.Control(), Effort(work=1, milp_from=0))
        prover.run()
        assert_true_front(prover.proof(), truth)


def test_a_row_that_counts_a_type_gives_the_front_of_a_counted_fleet():
    instance = lrpcc.load("C20-4-4")
    subject = lrpcc.RouteModel(instance)
    large = [subject.model.x[r] for r, route in enumerate(subject.routes) if route.vehicle == "h3"]
    subject.model.mine = pyo.Constraint(expr=sum(large) <= 1)
    fleet = [*instance.vehicles[:2], dict(instance.vehicles[2]) | {"count": 1}]
    truth = lrpcc.exact(instance.replace(vehicles=fleet), workers=1).points()
    assert uncovered(truth, reference_front("C20-4-4")[1])
    assert_true_front(swept(subject), truth)


def three_routes():
    subject = lrpcc.RouteModel(case(*TINY)[0])
    subject.model.mine = pyo.Constraint(expr=sum(subject.model.x.values()) == 3)
    return subject


def test_a_sweep_that_is_cut_short_keeps_the_rows_and_claims_only_what_is_true():
    subject, whole = three_routes(), Countdown()
    truth = swept(subject, control=whole).points()
    fronts = [swept(subject, control=Countdown(looks)) for looks in range(0, whole.looks, 7)]
    fronts += [swept(subject, points=2), hurried := swept(subject, time_limit=math.ulp(1))]
    for front in fronts:
        assert_honest(front, truth)
        assert all(len(plan.routes) == 3 for plan in front)
    assert hurried.plans
    assert "the time ran out" in hurried.notes[0]


def test_each_sweep_reads_the_model_as_it_is_then():
    subject = lrpcc.RouteModel(case(*TINY)[0])
    model = subject.model
    model.least = pyo.Param(initialize=4, mutable=True)
    model.part = pyo.Block()
    model.part.row = pyo.Constraint(expr=sum(model.x.values()) >= model.least)
    assert {len(plan.routes) for plan in swept(copy.deepcopy(subject))} == {4}
    model.least = 5
    assert swept(subject).status == "infeasible"
    model.part.deactivate()
    assert_true_front(swept(subject), case(*TINY)[1])
    model.never = pyo.Constraint(rule=lambda _: pyo.Constraint.Infeasible)
    assert swept(subject).status == "infeasible"


def test_rows_may_tell_identical_clients_apart():
    instance = worked_example()
    twins = [dict(instance.clients[0]) | {"id": name} for name in "PQ"]
    subject = lrpcc.RouteModel(instance.replace(clients=twins, travel={}))
    subject.model.bans = pyo.ConstraintList()
    for r, route in enumerate(subject.routes):
        if route.clients != ("Q", "P"):
            subject.model.bans.add(subject.model.x[r] == 0)
    assert {route.clients for plan in swept(subject) for route in plan.routes} == {("Q", "P")}


def own_variable(model):
    model.extra = pyo.Var(within=pyo.Binary)
    model.link = pyo.Constraint(expr=model.x[0] <= model.extra)


def first(component):
    return next(iter(component.values()))


def restate(row):
    row.set_value(row.body + 0 * first(row.model().y) == 1)


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (own_variable, "a variable of your own, 'extra'"),
        (lambda model: model.in_use.deactivate(), "'in_use["),
        (lambda model: model.del_component("in_use"), "was changed or deactivated"),
        (lambda model: restate(first(model.cover)), "'cover["),
        (lambda model: setattr(first(model.y), "domain", pyo.UnitInterval), "whole number"),
        (lambda model: setattr(model.x[0], "domain", pyo.NonNegativeIntegers), "'x[0]' may take"),
    ],
)
def test_any_other_change_takes_the_milp_and_says_why(change, reason, caplog):
    subject = lrpcc.RouteModel(worked_example())
    change(subject.model)
    front = swept(subject, "plain")
    assert_true_front(front, lrpcc.exact(worked_example()).points())
    assert reason in front.notes[0]
    assert reason in caplog.text


def test_a_component_that_is_not_a_row_is_not_passed_over():
    subject = lrpcc.RouteModel(worked_example())
    subject.model.only_one = pyo.SOSConstraint(var=subject.model.x, sos=1)
    assert "'only_one' is a SOSConstraint" in str(swept(subject, "plain").notes)


def test_rows_that_a_subclass_adds_on_demand_are_asked_for():
    class Lazy(lrpcc.RouteModel):
        def refine(self):
            routes = self.chosen_routes()
            return len(routes) == 1 and self.forbid(routes) is not None

    assert {len(plan.routes) for plan in swept(Lazy(worked_example()), "plain")} == {2}


def test_too_many_rows_take_the_milp(monkeypatch):
    truth = swept(three_routes()).points()
    monkeypatch.setattr(presolve, "_MOST_ROWS", 1)
    assert_true_front(swept(three_routes(), "plain"), truth)


@pytest.mark.parametrize("build", [lrpcc.RouteModel, lrpcc.ArcModel])
def test_a_changed_objective_proves_nothing(build):
    subject = build(worked_example())
    subject.model.damage.expr *= 2
    front = swept(subject, "plain")
    assert front.status == "heuristic"
    assert not any(plan.proven or plan.lower_bound for plan in front)
    assert "'damage'" in front.notes[-1]


@pytest.mark.parametrize("build", [lrpcc.RouteModel, lrpcc.ArcModel])
def test_the_names_of_rules_that_are_not_in_use_are_free(build):
    subject = build(worked_example())
    for name in ("km", "stops", "trips", "late", "skip", "skipped", "stop_count", "work"):
        subject.model.add_component(name, pyo.Constraint(expr=subject.model.cost <= 1e6))
    assert_true_front(lrpcc.sweep(subject), lrpcc.exact(worked_example()).points())
