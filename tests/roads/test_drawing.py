"""Routes along the roads, in GeoJSON and in the report; and links on the drivers' sheets."""

import json
import re
from itertools import pairwise

import numpy as np
import openpyxl
import pytest

import lrpcc
from lrpcc.io.export.antimeridian import cut_at_180
from lrpcc.problem.roads import great_circle_km
from tests.roads.town import point, shops, town
from tests.support import worked_example

PLAN = lrpcc.Plan((lrpcc.Route("D", "h1", ("A", "B")),))
HIGH_BRIDGE = [point(0, 2), point(2, 2)]


def exported(instance, folder, **options):
    lrpcc.export(instance, PLAN, folder / "plan.geojson", **options)
    document = json.loads((folder / "plan.geojson").read_text("utf-8"))
    return document, document["features"][0]


def roads_on_page(path):
    return json.loads(re.search(r'id="data">(.*?)</script>', path.read_text("utf-8"))[1])["roads"]


@pytest.mark.parametrize(("truck", "goes_round"), [({}, True), ({"height_m": 3}, False)])
def test_geojson_follows_the_roads_that_were_measured(town_map, tmp_path, truck, goes_round):
    document, route = exported(lrpcc.roads(shops(), map=town_map, **truck), tmp_path)
    line = np.array(route["geometry"]["coordinates"])
    km = great_circle_km(line[:-1], line[1:]).diagonal().sum()
    assert km == pytest.approx(route["properties"]["km"], rel=0.01)
    assert tuple(line[0]) == tuple(line[-1]) == point(-0.1, 0)
    assert (tuple(HIGH_BRIDGE) in pairwise(map(tuple, line))) == goes_round
    assert "© OpenStreetMap contributors" in document["attribution"]


def test_a_plan_with_no_routes_still_has_its_streets(town_map, tmp_path):
    routed = lrpcc.roads(shops(), map=town_map)
    optional = routed.replace(clients=[dict(one) | {"skip_cost": 1} for one in routed.clients])
    plan = lrpcc.Plan((), skipped=("A", "B"))
    roads = roads_on_page(lrpcc.report(optional, plan, tmp_path / "page.html"))
    assert roads["legs"] == {} and any(roads["streets"])


def test_a_map_that_has_moved_can_be_named_again(extra, tmp_path, caplog):
    routed = lrpcc.roads(shops(), map=town().save(tmp_path / "old.osm"), height_m=3)
    before, _ = exported(routed, tmp_path)
    (tmp_path / "old.osm").rename(tmp_path / "new.osm")
    document, route = exported(routed, tmp_path)
    assert len(route["geometry"]["coordinates"]) == 4 and "attribution" not in document
    assert re.search("straight lines, unless --map .*old.osm: no such file", caplog.text)
    assert exported(routed, tmp_path, map=tmp_path / "new.osm")[0] == before


def test_lines_that_the_figures_do_not_follow_get_a_warning(town_map, tmp_path, caplog):
    exported(shops({"A": (2, 0.1), "B": (2, 50)}), tmp_path, map=town_map)
    assert "distances and times do not" in caplog.text and "no road for 2 of 3 legs" in caplog.text


def test_a_report_is_still_written_where_maps_cannot_be_read(tmp_path, caplog):
    road_map = {"file": "gone.osm", "weight_t": 18, "height_m": 4}
    instance = shops(travel={"distance_km": [[1] * 3] * 3}, road_map=road_map)
    assert roads_on_page(lrpcc.report(instance, PLAN, tmp_path / "page.html")) is None
    assert "straight lines" in caplog.text
    with pytest.raises(lrpcc.InputError):
        lrpcc.report(instance, PLAN, tmp_path / "page.html", map="gone.osm")


def test_the_page_has_the_streets_in_sight_and_drops_lanes_first(extra, tmp_path, monkeypatch):
    sketch = town()
    sketch.road((0, -2), (3, -2), tags={"highway": "primary"})
    sketch.road((0, -50), (3, -50), tags={"highway": "primary"})
    routed = lrpcc.roads(shops(), map=sketch.save(tmp_path / "town.osm", reversed))
    main, _, streets = roads_on_page(lrpcc.report(routed, PLAN, tmp_path / "page.html"))["streets"]
    assert main == [pytest.approx([100, -2000, 3000, 0], abs=15)]
    metres = sum(np.hypot(line[2::2], line[3::2]).sum() for line in streets)
    assert metres == pytest.approx(15_200, rel=0.01)
    monkeypatch.setattr("lrpcc.reports.road_layers._MOST_STREET_POINTS", 5)
    assert roads_on_page(lrpcc.report(routed, PLAN, tmp_path / "page.html"))["streets"] == [
        main,
        [],
    ]


def test_in_a_browser_the_route_lies_on_the_streets(town_map, opened):
    page = opened(lrpcc.roads(shops(), map=town_map), PLAN)
    assert "© OpenStreetMap contributors" in page.inner_text("#map-legend")

    def top_left(selector):
        box = page.eval_on_selector(selector, "shape => shape.getBoundingClientRect().toJSON()")
        return box["top"], box["left"]

    # The high bridge is the town's northern edge, and no place is near it.
    fitted = top_left("#streets")
    assert top_left("#map .route")[0] == pytest.approx(fitted[0], abs=4) and fitted[0] > 0
    page.click("#zoom-in")
    assert top_left("#streets")[0] < fitted[0] - 50
    assert top_left("#map .route")[0] == pytest.approx(top_left("#streets")[0], abs=4)


def test_from_tables_to_a_proof_on_the_roads(cli, town_map, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    lrpcc.save(shops(), "tables")
    for line in (
        f"roads --clients tables/clients.csv --depots tables/depots.csv --map {town_map} -o r.xlsx",
        "exact r.xlsx -o front.json --workers 1",
        "report r.xlsx front.json -o page.html",
        f"export r.xlsx front.json --map {town_map} -o plan.geojson",
    ):
        status, _, err = cli(*line.split())
        assert status == 0 and not re.search("warning|estimates", err), err
    assert lrpcc.load_front("front.json").status == "optimal"
    assert len(roads_on_page(tmp_path / "page.html")["legs"]["0 1"]) == 2 * 5


@pytest.mark.parametrize(
    ("line", "parts"),
    [
        ([(1, 1), (-2, 2)], [[(1, 1), (-2, 2)]]),
        ([(179, 0), (-177, 8)], [[(179, 0), (180, 2)], [(-180, 2), (-177, 8)]]),
        ([(-179, 0), (179, 2)], [[(-179, 0), (-180, 1)], [(180, 1), (179, 2)]]),
        ([(179, 0), (-180, 1), (179, 2)], [[(179, 0), (180, 1), (179, 2)]]),
        ([(180, 0), (-179, 1)], [[(-180, 0), (-179, 1)]]),
        ([(180, 0), (-180, 1)], [[(180, 0), (180, 1)]]),
    ],
)
def test_a_line_is_cut_at_180(line, parts):
    assert cut_at_180(line) == parts


def test_geojson_is_cut_at_180_in_degrees_alone(tmp_path):
    def route(east, north):
        depots = [{"id": "D", east: 179.9, north: -16}]
        clients = [{"id": id, east: -179.9, north: -16.2} for id in "AB"]
        return exported(shops().replace(depots=depots, clients=clients), tmp_path)[1]["geometry"]

    cut = route("lon", "lat")
    assert cut["type"] == "MultiLineString"
    assert [part[-1][0] for part in cut["coordinates"]] == [180, -180, 179.9]
    assert route("x", "y")["type"] == "LineString"


def test_a_drivers_sheet_links_each_stop(tmp_path):
    def links(instance):
        lrpcc.export(instance, PLAN, tmp_path / "plan.xlsx")
        assert lrpcc.load_front(tmp_path / "plan.xlsx")[0].routes == PLAN.routes
        rows = openpyxl.load_workbook(tmp_path / "plan.xlsx")["Route 1"].iter_rows()
        return [(at.value, at.hyperlink.target) for row in rows for at in row if at.hyperlink]

    depot, a, b = "geo:0,19.999102", "geo:0.000904,20.017966", "geo:0,20.026051"
    assert links(shops()) == [(link, link) for link in (depot, a, b, depot)]
    assert links(worked_example()) == []
