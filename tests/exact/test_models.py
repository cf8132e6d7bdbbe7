"""The route model as users meet it: written to a file, or extended and swept."""

import highspy
import pyomo.environ as pyo
import pytest

import lrpcc
from lrpcc.formulation.milp import Highs
from tests.exact.brute import BruteForce
from tests.exact.cases import TINY, assert_true_front, case
from tests.support import worked_example

ODD_IDS = ["a b", "a_b", "a,b", "[/bold]", "冷蔵", "1e5", "x" * 99 + "1", "x" * 99 + "2", "'\\:<="]


def solved(path):
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("mip_rel_gap", 0.0)
    assert highs.readModel(str(path)) == highspy.HighsStatus.kOk
    highs.run()
    assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return highs.getInfo().objective_function_value


def with_odd_ids(instance):
    ids = iter(ODD_IDS)
    return instance.replace(
        **{
            kind: [
                record.model_copy(update={"id": next(ids)}) for record in getattr(instance, kind)
            ]
            for kind in ("clients", "depots", "vehicles")
        }
    )


@pytest.mark.parametrize("formulation", ["routes", "arcs"])
@pytest.mark.parametrize("suffix", [".lp", ".mps", ".LP"])
def test_a_written_model_gives_the_cheapest_plan(cli, tmp_path, suffix, formulation):
    instance, truth = case(*TINY)
    source, target = tmp_path / "odd.json", tmp_path / f"model{suffix}"
    lrpcc.save(with_odd_ids(instance), source)
    outcome = cli("exact", source, "--write-model", target, "--formulation", formulation)
    assert (outcome.status, outcome.out) == (0, f"Wrote the model to {target}\n")
    target = target.rename(target.with_suffix(suffix.lower()))
    assert solved(target) == pytest.approx(truth[0][0], abs=1e-3)


@pytest.mark.parametrize("suffix", [".lp", ".mps"])
def test_a_model_with_a_client_that_no_route_serves_is_written_too(tmp_path, suffix):
    instance = worked_example().replace(vehicles=[{"id": "van", "payload_kg": 900}])
    lrpcc.write_model(instance, tmp_path / f"model{suffix}")
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.readModel(str(tmp_path / f"model{suffix}"))
    highs.run()
    assert highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible


def test_odd_ids_change_no_front():
    instance, truth = case(*TINY)
    assert_true_front(lrpcc.exact(with_odd_ids(instance), plain=True), truth)


def test_a_model_file_of_another_kind_is_refused(cli, tmp_path):
    outcome = cli("exact", "C20-4-1", "--write-model", tmp_path / "model.txt")
    assert outcome.status == 2
    assert ".lp or .mps" in outcome.err
    assert not list(tmp_path.iterdir())


def test_a_users_row_may_need_a_dominated_route():
    instance = worked_example()
    assert {route.vehicle for plan in lrpcc.exact(instance) for route in plan.routes} != {"h3"}
    routes = lrpcc.RouteModel(instance)
    others = [routes.model.x[r] for r, route in enumerate(routes.routes) if route.vehicle != "h3"]
    routes.model.only_h3 = pyo.Constraint(expr=sum(others) == 0)
    front = lrpcc.sweep(routes)
    assert_true_front(front, BruteForce(instance.replace(vehicles=instance.vehicles[2:])).front())
    assert front.fingerprint is None


def test_a_depot_that_a_user_opens_gets_a_route():
    far = {"id": "far", "x": 60, "y": 0, "fee": 900}
    instance = worked_example().replace(depots=[*worked_example().depots, far])
    routes = lrpcc.RouteModel(instance)
    routes.model.y["far"].fix(1)
    front = lrpcc.sweep(routes)
    assert front.status == "optimal"
    assert all("far" in {route.depot for route in plan.routes} for plan in front)


def test_a_second_sweep_is_not_bound_by_the_first(monkeypatch):
    def modest(*arguments):
        """A bound short of the plan's cost makes the sweep cut the plan off and ask again."""
        answer = solve(*arguments)
        return answer._replace(bound=answer.bound - 0.01)

    instance, truth = case(*TINY)
    routes, solve = lrpcc.RouteModel(instance), Highs.solve
    with monkeypatch.context() as patch:
        patch.setattr(Highs, "solve", modest)
        assert_true_front(lrpcc.sweep(routes, solver="highs"), truth)
    assert len(routes.model.forbidden) >= len(truth)
    for solver in (None, "highs"):
        assert_true_front(lrpcc.sweep(routes, solver=solver), truth)


def test_a_model_that_has_an_objective_is_refused():
    routes = lrpcc.RouteModel(worked_example())
    routes.model.mine = pyo.Objective(expr=routes.model.damage)
    with pytest.raises(lrpcc.InputError, match="'mine'"):
        lrpcc.sweep(routes)


def test_a_row_that_is_not_linear_is_named():
    routes = lrpcc.RouteModel(worked_example())
    routes.model.mine = pyo.Constraint(expr=routes.model.x[0] * routes.model.x[1] <= 0)
    front = lrpcc.sweep(routes)
    assert front.status == "unknown"
    assert "mine" in front.notes[0]
