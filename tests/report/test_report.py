import json
import re
from dataclasses import replace

import numpy as np
import pytest

import lrpcc
from lrpcc.api.loading import save
from lrpcc.problem.errors import InputError
from lrpcc.problem.instance import Instance
from lrpcc.problem.plan import Front
from lrpcc.reports.projection import project
from lrpcc.reports.writing import report
from tests.export.cases import PLAN, shops
from tests.support import FEASIBLE_SMALL, load_reference, small_front, small_path

SMALL = "small-01"


def data_of(path):
    return json.loads(re.search('id="data">(.*?)</script>', path.read_text("utf-8"))[1])


@pytest.mark.parametrize("name", FEASIBLE_SMALL)
def test_routes_are_stored_once_and_add_up(tmp_path, name):
    front = replace(small_front(name), fingerprint=load_reference(name).fingerprint())
    data = data_of(report(load_reference(name), [front, front], tmp_path / "page.html"))
    assert len(data["routes"]) == len({route for plan in front for route in plan.routes})
    for plan, stored in zip(front, data["fronts"][1]["plans"], strict=True):
        sums = np.sum([data["routes"][index][4] for index in stored["routes"]], axis=0)
        for suffix, start, whole in (
            ("_cost", stored["fees"], plan.cost),
            ("_damage_kg", 0, plan.damage),
        ):
            parts = [field.endswith(suffix) for field in data["totalFields"]]
            assert start + sums[parts].sum() == pytest.approx(whole, abs=2e-3)
        assert stored["proven"]


def test_a_stale_front_loses_its_claims(tmp_path):
    front = small_front(SMALL)
    stale = replace(front, fingerprint="0", plans=(replace(front[0], cost=1.0, lower_bound=1.0),))
    path = report(load_reference(SMALL), {"old": stale}, tmp_path / "page.html")
    [plan] = data_of(path)["fronts"][0]["plans"]
    assert (plan["cost"], plan["proven"], plan["bound"]) == (
        pytest.approx(front[0].cost),
        False,
        None,
    )
    assert "old was made for another instance" in path.read_text("utf-8")


def test_refusals(tmp_path):
    for fronts, name, cause in (
        ([], "page.html", "at least one front"),
        (PLAN, "page.json", r"must end in \.html"),
        (small_front(SMALL), "page.html", "does not fit the instance 'shops'"),
    ):
        with pytest.raises(InputError, match=cause):
            report(shops(), fronts, tmp_path / name)
    assert list(tmp_path.iterdir()) == []


def test_the_command(cli, tmp_path):
    save(small_front(SMALL), front := tmp_path / "front.json")
    save(Front(SMALL, "unknown"), empty := tmp_path / "empty.json")
    page = tmp_path / "page.html"
    assert cli("report", small_path(SMALL), empty, "-o", page).status == 3
    assert cli("report", small_path(SMALL), empty, front, front, "-o", page).status == 0
    labels = [front["label"] for front in data_of(page)["fronts"]]
    assert labels == ["empty.json", "front.json", "front.json (3)"]


def test_the_map_spans_the_date_line():
    instance = Instance.from_dict(
        {
            "depots": [{"id": "D", "lat": 60, "lon": 179.5}],
            "clients": [{"id": "A", "lat": 60, "lon": -179.5}],
        }
    )
    assert project(instance).points[1] == pytest.approx([55.6, 0], abs=0.1)


def test_a_sketch_keeps_the_shape_of_the_distances():
    corners = np.array([(0, 0), (30, 0), (30, 40), (0, 40), (0, 40)])
    km = np.linalg.norm(corners[:, None] - corners, axis=2)
    clients = [{"id": name} for name in "ABCD"]
    kind, points = project(
        Instance.from_dict(
            {"depots": [{"id": "D"}], "clients": clients, "travel": {"distance_km": km}}
        )
    )
    drawn = np.linalg.norm(points[:, None] - points, axis=2)
    assert kind == "sketch"
    assert drawn == pytest.approx(km, abs=1e-6)


def test_a_single_plan_is_written_to_the_path_given(tmp_path):
    assert lrpcc.report(shops(), PLAN, path=tmp_path / "page.html").is_file()
