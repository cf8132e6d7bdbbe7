"""What each study varies, and how its figures are worked out."""

import numpy as np
import pytest

from lrpcc.problem.control import Control
from lrpcc.problem.errors import InputError
from lrpcc.problem.rule_catalogue import RULES
from lrpcc.problem.scorer import Scorer
from lrpcc.studies.design import Contrast, Design, Variant
from lrpcc.studies.experiments import EXPERIMENTS
from lrpcc.studies.findings import findings_of
from lrpcc.studies.gains import gain_rows, summary_rows
from lrpcc.studies.planning import Case, RunSettings, distinct_runs, plan_cases
from lrpcc.studies.ranking import scores
from lrpcc.studies.run import Method, Outcomes, Result, StudyRun, perform
from lrpcc.studies.vary import vary
from tests.fleet_cases import SWITCHES, WORKED, with_rules
from tests.support import load_reference, random_instance, worked_example

C20 = load_reference("C20-4-1")


def variants(name, instance=C20):
    design = EXPERIMENTS[name].design(instance)
    return {(one.group, one.label) if one.group else one.label: one for one in design.variants}


def varied(setting, value, instance=C20):
    return vary(setting, [value]).design(instance).variants[1].instance


def test_the_mutation_study_has_the_papers_3696_runs():
    experiment = EXPERIMENTS["mutation"]
    cases = plan_cases(
        {"C20": experiment.design(C20)}, RunSettings("auto", 4, None, False), Control()
    )
    assert len(distinct_runs(cases)) * len(experiment.instances) == 3696


def test_mixing_and_cost_models():
    rules = [one.instance.rules.mixing for one in variants("mixing").values()]
    assert rules == ["general+chilled", "none"]
    models = variants("cost-model")
    for label, prices in (("distance", (5, 0)), ("time", (0, 2.5))):
        priced = models[label].instance
        assert {(one.cost_per_km, one.cost_per_min) for one in priced.vehicles} == {prices}
        assert priced.parameters.fuel_price == priced.parameters.carbon_price == 0
        assert models[label].scored_on == C20


def test_capacities_and_windows():
    depots, windows = variants("depot-capacity"), variants("windows")
    assert depots["50% larger"].instance.depots[0].capacity_kg == 1.5 * 14436
    assert {depot.capacity_kg for depot in depots["unlimited"].instance.depots} == {None}
    assert windows["20% wider"].instance.clients[0].latest_min == pytest.approx(456 + 1.2 * 11.07)
    assert {client.latest_min for client in windows["no end"].instance.clients} == {None}


def test_fleets():
    fleets = variants("fleet")
    mixed = fleets["fixed costs reversed", "mixed fleet"].instance
    assert [vehicle.fixed_cost for vehicle in mixed.vehicles] == [50, 70, 100]
    assert fleets["fixed costs as printed", "h3 alone"].instance.vehicles == C20.vehicles[2:]
    own = C20.replace(vehicles=[{"id": name, "payload_kg": 3000, "count": 2} for name in "ab"])
    assert list(variants("fleet", own)) == ["mixed fleet", "a alone", "b alone"]
    assert variants("fleet", own)["a alone"].instance.vehicles[0].count is None


def test_vary_reaches_any_setting():
    assert varied("carbon_price", 2).parameters.carbon_price == 2
    assert varied("parameters.fuel_price", "-20%").parameters.fuel_price == pytest.approx(6)
    rates = varied("spoilage_open_per_h", "x2").parameters.spoilage_open_per_h
    assert (rates.chilled, rates.frozen) == (0.004, 0.006)
    rates = varied("spoilage_closed_per_h.frozen", "0.01").parameters.spoilage_closed_per_h
    assert (rates.chilled, rates.frozen) == (0.001, 0.01)
    assert varied("mixing", "none").rules.mixing == "none"
    assert [one.count for one in varied("h2.count", "3").vehicles] == [None, 3, None]
    assert {one.capacity_kg for one in varied("capacity_kg", "unlimited").depots} == {None}
    assert varied("depots.D2.always_open", "true").depots[1].always_open
    assert varied("speed_kmh", "x0.5").travel.speed_kmh[0, 1] == 20.5
    assert varied("fuel_price", "x1") == C20


@pytest.mark.parametrize(
    ("setting", "value", "words"),
    [
        ("fuel_prize", 1, "did you mean 'fuel_price'"),
        ("x", 1, "may be depots.x or clients.x"),
        ("fuel_price", -1, "set to '-1'.*at least 0"),
        ("fuel_price", "cheap", "must be a number"),
        ("fuel_price", "", "must be a number"),
        ("fuel_price", "nan", "fuel_price"),
        ("fuel_price", "x1.2.3", "not a number"),
        ("curb_kg", "x2", "no value to scale"),
        ("departure", "x2", "only a number"),
    ],
)
def test_vary_refuses(setting, value, words):
    with pytest.raises(InputError, match=words):
        varied(setting, value)


def test_proofs_are_planned_only_where_routes_are_few():
    design = EXPERIMENTS["windows"].design(C20)
    cases = plan_cases({"C20": design}, RunSettings("auto", 3, None, True), Control())
    assert [run.method.algorithm for run in cases[0].runs] == ["exact"]
    assert [run.method[:2] for run in cases[-1].runs] == [("hybrid", seed) for seed in range(3)]


def test_every_input_is_part_of_a_runs_key():
    other, method = varied("fuel_price", 8), Method("nsga2")
    changes = {"algorithm": "ibea", "seed": 1, "iterations": 5, "mutation": 0.0, "fallback": "x"}
    changes["time_limit"] = 1
    runs = [StudyRun(C20, method._replace(**{name: changes[name]})) for name in Method._fields]
    runs += [StudyRun(C20, method), StudyRun(other, method), StudyRun(C20, method, other)]
    runs += [StudyRun(C20, method, version="0")]
    assert len({run.key for run in runs}) == len(runs)
    assert StudyRun(load_reference("C20-4-1"), method).key == StudyRun(C20, method).key


def test_ties_share_their_points():
    assert scores([3, 1, 2, 2, 9, 8, 7, 6, 5, 4]) == [5, 10, 7, 7, 0, 0, 1, 2, 3, 4]
    assert scores([1] * 13) == [3] * 13


def test_gains_on_a_case_worked_by_hand():
    instance, results, cases = worked_example(), {}, []
    fronts = {
        "old": [("optimal", [(110, 20), (200, 10)], 50)],
        "new": [
            ("heuristic", [(100, 20), (190, 10)], 40),
            ("heuristic", [(110, 20), (200, 10)], 50),
        ],
    }
    for label, seeds in fronts.items():
        runs = [StudyRun(instance, Method(label, seed)) for seed in range(len(seeds))]
        cases.append(Case("one", Variant(label, instance), runs))
        for run, (status, points, litres) in zip(runs, seeds, strict=True):
            measures = 2 * [[litres, 1, 1, 1, 0]]
            results[run.key] = Result(run.key, label, status, 0, [], points, measures, [[], []])
    designs = {"one": Design([], [Contrast("new", "old", 1.0)])}
    better, same = gain_rows(designs, findings_of(cases, Outcomes(results, {})))
    # Scaled, the areas are 0.11 + 0.2 and 0.1 + 0.1; from (400, 40), 8100 and 7800.
    assert (better["hv_gain_pct"], better["hv_gain_far_pct"]) == pytest.approx((55, 300 / 78))
    assert (better["saving"], better["cheapest_saving"]) == pytest.approx((10, 10))
    assert better["saving_pct"] == pytest.approx(100 * 10 * 101 / (100 * 200 + 110))
    assert (better["litres_change_pct"], better["wait_min_change_pct"]) == pytest.approx((-20, 0))
    assert (same["saving"], same["hv_gain_pct"], same["proven"]) == (0, 0, False)
    (summary,) = summary_rows(designs, [better, same])
    assert (summary["saving"], summary["saving_seed_sd"]) == pytest.approx((5, 50**0.5))


@pytest.mark.parametrize("name", EXPERIMENTS)
def test_no_variant_loses_a_rule(name):
    instance = with_rules(random_instance(0), SWITCHES)
    for variant in variants(name, instance).values():
        if variant.label.endswith("alone"):
            alone, *others = variant.instance.vehicles
            assert alone in [one.model_copy(update={"count": None}) for one in instance.vehicles]
            assert all(other.count == 0 for other in others)
            assert variant.instance.clients == instance.clients
        else:
            assert all(rule.is_active(variant.instance) for rule in RULES)
    assert varied("fuel_price", "x1", instance) == instance


def test_vary_sets_lists_and_compartments():
    assert varied("h2.depots", "D1+D3").vehicles[1].depots == ("D1", "D3")
    assert varied("clients.vehicles", "h1").clients[0].vehicles == ("h1",)
    walled = WORKED["compartments"][0]
    walled = walled.replace(vehicles=[*walled.vehicles, {"id": "van", "payload_kg": 900}])

    def rooms(setting, value):
        truck, van = varied(setting, value, walled).vehicles
        assert van.compartment_kg is None
        return truck.compartment_kg and tuple(dict(truck.compartment_kg).values())

    assert rooms("compartment_kg", 900) == (None, 900, 900)
    assert rooms("compartment_kg", "x2") == (None, 2000, 1600)
    assert rooms("compartment_kg.general", 50) == (50, 1000, 800)
    assert rooms("compartment_kg", "none") is None
    with pytest.raises(InputError, match="give the payload"):
        rooms("compartment_kg.frozen", "unlimited")
    with pytest.raises(InputError, match="no compartments"):
        rooms("van.compartment_kg", 900)


def test_a_run_measures_whole_shifts(monkeypatch):
    instance, plan, *_ = WORKED["trips"]
    # The wait at B counts from the first trip's return. Every drive takes 30 minutes.
    first, second = map(dict, instance.clients)
    clients = [
        first,
        second | {"earliest_min": 300, "latest_min": 400},
        first | {"id": "C", "skip_cost": 1},
    ]
    instance = instance.replace(
        clients=clients,
        travel={"distance_km": np.full((4, 4), 25.0)},
        rules={"departure": "opening"},
    )
    scorer = Scorer(instance)
    front = scorer.front("heuristic", [scorer.plan(scorer.shifts(plan))])
    monkeypatch.setattr("lrpcc.studies.run._solve", lambda *_: ("nsga2", front))
    result, _ = perform(StudyRun(instance, Method("nsga2")))
    assert result.counts == [[1, 2, 1]]
    back = max(30, first["earliest_min"]) + first["service_min"] + 30
    waits = max(0, first["earliest_min"] - 30) + 300 - (back + 15 + 30)
    assert result.measures[0][2:] == pytest.approx([100, 120, waits])
