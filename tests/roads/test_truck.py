"""What the truck may drive on, and how fast."""

import pytest

from lrpcc.problem.control import Control
from lrpcc.problem.truck import Truck, truck_for
from tests.roads.town import Sketch, point, shops

TRUCK, VAN = Truck(18, 4.0), Truck(3, 2.5)
DIRECT_KM, DETOUR_KM = 1.2, 3.2

# Tags of a short cut, and who takes it.
WAYS = {
    "": (TRUCK, VAN),
    "oneway=-1": (),
    "oneway:hgv=-1": (VAN,),
    "oneway=-1|bridge=movable|maxspeed=50": (),
    "hgv=no": (VAN,),
    "hgv=discouraged": (VAN,),
    "hgv=unsuitable": (VAN,),
    "hgv=local": (VAN,),
    "hgv:forward=no": (VAN,),
    "hgv:backward=no": (TRUCK, VAN),
    "hgv=destination": (VAN,),
    "hgv=delivery": (VAN,),
    "highway=track|motor_vehicle=delivery|maxspeed=50": (),
    "access=no|hgv=designated": (TRUCK,),
    "goods=no": (),
    "motorcar=no": (),
    "highway=footway|access=yes": (),
    "maxheight=3.9": (VAN,),
    "maxheight=4": (TRUCK, VAN),
    "maxheight=3,5 m": (VAN,),
    "maxheight=12'6\"": (VAN,),
    "maxheight=13'8\"": (TRUCK, VAN),
    "maxheight=12 ft": (VAN,),
    "maxheight=default": (TRUCK, VAN),
    "maxheight=3.5|maxheight:physical=4.2": (VAN,),
    "maxweight=7.5": (VAN,),
    "maxweight=18": (TRUCK, VAN),
    "maxweight=19 st": (VAN,),
    "maxweight=10,000 lbs": (VAN,),
    "maxweight=20000 kg": (TRUCK, VAN),
    "maxweight=none": (TRUCK, VAN),
    "maxweight:hgv=12": (VAN,),
    "maxweightrating:hgv=7.5": (VAN,),
    "maxweight=7.5|maxweightrating=40": (VAN,),
    "maxweight:backward=7.5": (TRUCK, VAN),
    "hgv:conditional=no @ (weight>7.5)": (VAN,),
    "hgv:conditional=no @ (weight > 26)": (TRUCK, VAN),
    "maxwidth=2.3": (VAN,),
    "maxwidth=2.55": (TRUCK, VAN),
    "maxwidth=2.3|maxwidth:conditional=none @ destination": (VAN,),
    "width=2.3": (VAN,),
    "narrow=yes": (VAN,),
    "maxlength=8": (VAN,),
}
NODES = {
    "barrier=height_restrictor|maxheight=3": (VAN,),
    "maxweight=7.5": (VAN,),
    "barrier=bollard": (),
    "highway=crossing|width=2": (TRUCK, VAN),
    "barrier=toll_booth": (TRUCK, VAN),
}
TURNS = {
    "restriction=no_straight_on": (),
    "restriction:hgv=no_straight_on": (VAN,),
    "restriction=no_straight_on|except=hgv": (TRUCK,),
}
# Tags of the only road to a stop, and whether the truck gets there.
LAST_ROADS = {
    "hgv=destination": True,
    "highway=pedestrian|motor_vehicle=delivery": True,
    "maxweight=7.5|maxweight:conditional=none @ destination": True,
    "hgv:conditional=no @ (weight>7.5); yes @ delivery": True,
    "maxwidth=2.3|maxwidth:conditional=none @ destination": True,
    "hgv=unsuitable": True,
    "highway=track|hgv=unsuitable": False,
    "narrow=yes": True,
    "highway=|route=ferry": True,
    "highway=|route=ferry|motor_vehicle=no": False,
    "highway=|route=ferry|maxweight=7.5": False,
    "width=2.3": False,
    "hgv=no": False,
    "maxweight=7.5": False,
}
# Tags of a road, and the km/h of the truck and of the van.
SPEEDS = {
    "highway=motorway|maxspeed=130": (80, 100),
    "highway=primary": (55, 65),
    "highway=primary|maxspeed=50": (40, 40),
    "highway=primary|maxspeed=100|maxspeed:hgv=60": (48, 80),
}
# Tags of the road nearest to a door, and whether the truck stops on it.
KERBS = {
    "highway=primary": True,
    "highway=primary|tunnel=no": True,
    "highway=service|tunnel=yes": True,
    "highway=primary|tunnel=yes": False,
    "highway=trunk|motorroad=yes": False,
    "highway=motorway": False,
    "highway=motorway_link": False,
}
SHORT_CUTS = {"way": WAYS, "node": NODES, "turn": TURNS}
CASES = [
    (kind, text)
    for kind, texts in {**SHORT_CUTS, "last": LAST_ROADS, "speed": SPEEDS, "kerb": KERBS}.items()
    for text in texts
]


def draw(sketch, kind, text, x):
    tags = dict(pair.split("=", 1) for pair in text.split("|") if pair)
    approach = sketch.road((x - 0.2, 0), (x, 0))
    own = {} if kind in ("node", "turn") else tags
    short_cut = sketch.road((x, 0), (x + 0.5, 0), (x + 1, 0), tags=own)
    sketch.road((x + 1, 0), (x + 1.2, 0))
    if kind in SHORT_CUTS:
        sketch.road((x, 0), (x, 1), (x + 1, 1), (x + 1, 0))
    if kind == "node":
        sketch.node_tags[x + 0.5, 0] = tags
    if kind == "turn":
        sketch.turn_ban(approach, (x, 0), short_cut, tags)


@pytest.fixture(scope="module")
def map_path(extra, tmp_path_factory):
    """Each case has a few streets of its own, 5 km from the next."""
    sketch = Sketch()
    for number, case in enumerate(CASES):
        draw(sketch, *case, 5 * number)
    return sketch.save(tmp_path_factory.mktemp("cases") / "cases.osm")


@pytest.fixture
def graph_for(map_path):
    from lrpcc.io.maps.graph import RoadGraph
    from lrpcc.io.maps.map_file import open_map

    return lambda truck: RoadGraph(open_map(map_path, Control()), truck, Control())


@pytest.fixture
def drive(graph_for):
    def km_and_hours(truck, *case):
        x = 5 * CASES.index(case)
        table = graph_for(truck).table([point(x - 0.1, 0)], [point(x + 1.1, 0)])
        return table.metres[0, 0] / 1000, table.seconds[0, 0] / 3600

    return km_and_hours


@pytest.mark.parametrize(
    ("kind", "text", "allowed"),
    [(kind, *case) for kind, cases in SHORT_CUTS.items() for case in cases.items()],
)
def test_who_takes_a_short_cut(drive, kind, text, allowed):
    for truck in (TRUCK, VAN):
        expected = DIRECT_KM if truck in allowed else DETOUR_KM
        assert drive(truck, kind, text)[0] == pytest.approx(expected, abs=0.01), truck


@pytest.mark.parametrize(("text", "is_open"), LAST_ROADS.items())
def test_a_road_for_deliveries_is_taken_to_reach_a_stop(drive, text, is_open):
    expected = DIRECT_KM if is_open else float("nan")
    assert drive(TRUCK, "last", text)[0] == pytest.approx(expected, abs=0.01, nan_ok=True)


@pytest.mark.parametrize(("text", "speeds"), SPEEDS.items())
def test_speeds(drive, text, speeds):
    trips = [drive(truck, "speed", text) for truck in (TRUCK, VAN)]
    side_streets_h = 0.2 / 25
    assert [1 / (hours - side_streets_h) for _, hours in trips] == pytest.approx(speeds, rel=0.01)


@pytest.mark.parametrize(("text", "stops_there"), KERBS.items())
def test_where_a_truck_may_stop(graph_for, text, stops_there):
    door = point(5 * CASES.index(("kerb", text)) + 0.1, 0)
    snap_m = graph_for(TRUCK).table([door], [door]).source_snap_m[0]
    assert snap_m == pytest.approx(0 if stops_there else 100, abs=1)


def test_the_truck_is_the_heaviest_vehicle_fully_laden():
    van = {"id": "van", "payload_kg": 1200, "curb_kg": 2300}
    sold = {"id": "sold", "payload_kg": 25000, "count": 0}
    assert truck_for(shops()) == (18, 4.0)
    assert truck_for(shops(vehicles=[van, sold])) == (3.5, 2.8)
    assert truck_for(shops(vehicles=[van]), weight_t=40) == (40, 4.0)
    assert truck_for(shops(), weight_t=7) == (7, 4.0)
    assert truck_for(shops(), height_m=3.1) == (18, 3.1)
