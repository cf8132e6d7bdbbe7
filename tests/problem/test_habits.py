"""What programs take for granted: other kinds of number and list, copies, and our own errors."""

import copy
import json
import pickle
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import numpy as np
import pandas as pd
import pydantic
import pytest

import lrpcc
from lrpcc import Client, Front, InputError, Instance, Plan, Route
from tests.support import DATA, small_path

INSTANCE, FRONT = small_path("small-01"), DATA / "small" / "small-01.front.json"
CLIENT = Client(id="a", delivery_kg=5)


@pytest.fixture(scope="module")
def front():
    return lrpcc.exact(INSTANCE, workers=1)


def saved(what, folder):
    lrpcc.save(what, folder / "saved.json")
    return json.loads((folder / "saved.json").read_text())


@pytest.mark.parametrize("kind", [np.int64, np.uint8, np.float32, np.array, Fraction, Decimal])
def test_any_kind_of_number_gives_what_a_plain_one_gives(front, tmp_path, kind):
    whole = int if kind in (np.float32, Decimal) else kind

    def results(whole, real):
        shared = {"time_limit": real(50), "workers": whole(1), "control": lrpcc.Control(real(99))}
        made = (
            lrpcc.solve(INSTANCE, iterations=whole(100), seed=whole(3), **shared),
            lrpcc.exact(INSTANCE, points=whole(1), resolution=real(1), **shared),
            lrpcc.bound(INSTANCE, front[:1], memory_gib=real(1), **shared),
            lrpcc.generate(whole(3), whole(1), seed=whole(200)),
            lrpcc.pick(front, whole(1), max_damage=real(250)),
            lrpcc.pick(front, damage_price=real(2)),
        )
        return [saved(one, tmp_path) for one in made]

    assert results(whole, kind) == results(int, float)


def test_models_take_numpy_values_paths_and_generators(tmp_path):
    one, two = np.arange(1, 3)
    instance = Instance(
        depots=(lrpcc.Depot(id=id, x=Fraction(1, 2), y=0, always_open=np.True_) for id in [one]),
        clients=np.array([{"id": two, "x": np.float32(1), "y": Decimal(2)}]),
        vehicles={
            0: lrpcc.Vehicle(id=np.str_("v"), payload_kg=two, count=one, depots=np.array([1]))
        }.values(),
        travel=lrpcc.Travel(speed_kmh=two, time_min=[np.arange(2), range(2)]),
        road_map=lrpcc.RoadMap(file=Path("town.osm"), weight_t=two, height_m=two),
    )
    assert saved(instance, tmp_path)["depots"] == [
        {"id": "1", "x": 0.5, "y": 0, "always_open": True}
    ]
    assert lrpcc.load(tmp_path / "saved.json") == instance
    route = Route(one, np.str_("v"), np.array([2]), truck=one)
    plan = Plan(iter([route]), np.float32(1.5), Fraction(1, 4), np.False_, skipped=pd.Series([7]))
    assert plan == Plan((Route("1", "v", ("2",), 1),), 1.5, 0.25, False, skipped=("7",))
    front = Front("mine", "heuristic", [plan], run={"sizes": np.arange(2)}, notes=iter(["hello"]))
    assert Front.from_dict(saved(front, tmp_path)) == front


@pytest.mark.parametrize(
    "some",
    [lambda f: f[:2], lambda f: list(f)[:2], lambda f: iter(f[:2]), lambda f: f[np.int64(0)]],
    ids=["slice", "list", "iterator", "plan"],
)
def test_some_plans_stand_for_a_front(front, tmp_path, some):
    count = len(lrpcc.load_front(some(front)))
    assert len(front) > 2 and lrpcc.load_front(some(front)).plans == front[:count]
    checked = lrpcc.validate(INSTANCE, some(front))
    assert checked.ok and len(checked.plans) == count and not checked.warnings
    assert lrpcc.pick(some(front), "freshest") == front[count - 1]
    assert lrpcc.export(INSTANCE, some(front), tmp_path / "plan.csv", pick=1).proven
    assert [row["plans"] for row in lrpcc.compare(some(front), front).table()] == [
        count,
        len(front),
    ]
    assert lrpcc.bound(INSTANCE, some(front), workers=1).points() == front.points()[:count]
    assert lrpcc.exact(INSTANCE, start=some(front), workers=1).points() == front.points()
    assert lrpcc.solve(INSTANCE, start=some(front), iterations=1)[0].cost == front[0].cost
    page = lrpcc.report(INSTANCE, some(front), tmp_path / "page.html").read_text("utf-8")
    assert "front 1" in page and "front 2" not in page
    stored = saved(some(front), tmp_path)
    assert len(stored["plans"]) == count and stored["status"] != "optimal"


def test_a_lone_list_of_plans_is_compared_plan_by_plan(front):
    assert [row["plans"] for row in lrpcc.compare(front[:2]).table()] == [1, 1]


def test_a_series_keeps_its_labels():
    fronts = pd.Series({"mine": FRONT, "yours": FRONT})
    assert list(lrpcc.compare(fronts).fronts) == ["mine", "yours"]
    assert len(lrpcc.compare(fronts.reset_index(drop=True)).fronts) == 2


def test_no_plans_are_a_front_with_no_plan(front):
    with pytest.raises(lrpcc.NoPlanError):
        lrpcc.pick(front[:0])


def test_from_dict_takes_the_json_of_our_files_and_no_other(front, tmp_path):
    instance = lrpcc.load("C20-4-1")
    of_instance, of_front = saved(instance, tmp_path), saved(front, tmp_path)
    assert Instance.from_dict(of_instance) == instance and Front.from_dict(of_front) == front
    for kind, own, other in ((Instance, of_instance, of_front), (Front, of_front, of_instance)):
        with pytest.raises(InputError, match=r"^format: expected"):
            kind.from_dict(other)
        with pytest.raises(InputError, match=r"^version: 2 is newer"):
            kind.from_dict(own | {"version": 2})


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda: Client(id="a", delivery_kg=-1), "Client 'a': delivery_kg: must be at least 0"),
        (lambda: Client(id="a", delivery_kg=np.True_), "delivery_kg: must be a number"),
        (lambda: lrpcc.Depot(id="d", fe=1), "fe: unknown key; did you mean 'fee'"),
        (lambda: lrpcc.Vehicle(id="v"), "payload_kg: is missing"),
        (lambda: Instance(depots=[{"id": "d"}], clients=[{}]), r"clients\[0\].id: is missing"),
        (lambda: Client.model_validate({}), "id: is missing"),
        (lambda: Client.model_validate_json("{"), "Invalid JSON"),
        (lambda: setattr(CLIENT, "x", 1), "x: cannot be changed; `replace` gives a changed copy$"),
        (lambda: delattr(CLIENT, "x"), "x: cannot be changed"),
    ],
)
def test_a_model_raises_our_error_which_is_also_pydantics(mistake, message):
    with pytest.raises(InputError, match=message) as caught:
        mistake()
    for error in (caught.value, pickle.loads(pickle.dumps(caught.value)), copy.copy(caught.value)):
        assert isinstance(error, pydantic.ValidationError) and error.errors()[0]["msg"]
        assert str(error) == str(caught.value) and repr(str(error)) in repr(error)


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda: CLIENT.replace(delivery_kg=-1), "delivery_kg: must be at least 0"),
        (lambda: CLIENT.model_copy(update={"cargo": "frosen"}), "did you mean 'frozen'"),
        (lambda: Route("d", "v", "ab"), "clients must be a list"),
        (lambda: Route("d", None, ["a"]), "an id must be text"),
        (lambda: Plan([("d", "v", ["a"])]), "each of routes must be a Route"),
        (lambda: Plan((), cost="1"), "cost must be a number"),
        (lambda: Front("mine", "best"), "status must be one of"),
        (lambda: lrpcc.Control("5"), "the time limit must be a number"),
        (lambda: lrpcc.validate(INSTANCE, [1, 2]), "expected the path"),
    ],
)
def test_a_wrong_change_or_part_is_refused(mistake, message):
    with pytest.raises(InputError, match=message):
        mistake()


def test_results_are_pickled_copied_and_printed(front, tmp_path):
    places = len(lrpcc.load(INSTANCE).places)
    instance = lrpcc.load(INSTANCE).replace(travel={"time_min": np.ones((places, places))})
    hashed = [instance, CLIENT, front, front[0], front[0].routes[0], lrpcc.Progress("Listing", 1)]
    others = [lrpcc.check(INSTANCE), lrpcc.compare(front), lrpcc.validate(INSTANCE, FRONT)]
    for thing in (*hashed, *others, lrpcc.template(tmp_path / "day.json"), lrpcc.solve):
        for twin in (pickle.loads(pickle.dumps(thing)), copy.copy(thing), copy.deepcopy(thing)):
            assert twin == thing and repr(twin) == repr(thing)
    assert {*copy.deepcopy(hashed)} == {*hashed}
    assert repr(CLIENT) == "Client(id='a', delivery_kg=5.0)"
    assert repr(copy.deepcopy(lrpcc.Control(5))).startswith("Control(limit 5 s, ")
    assert "time_min=array" in repr(instance.travel)
