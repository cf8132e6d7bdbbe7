"""The fields of real fleets, under the headers and in the units that planners use."""

import re
import shlex

import pytest

from lrpcc import import_tables, load

ORDER = "id,x,y,kg\nA,1,1,100\n"
DEPOTS = "id,name,x,y\nN,North yard,0,0\n007,South yard,5,5\n"
FLEET = "id,payload_kg\nvan,900\nbig truck,5000\n"


def said(inspection):
    return "\n".join((*inspection.warnings, *inspection.notes))


def assert_holds(record, expected):
    fields = record.model_dump(exclude_defaults=True)
    assert {name: fields.get(name) for name in expected} == expected


@pytest.mark.parametrize(
    ("headers", "cells", "expected"),
    [
        *((title, 2, {"delivery_m3": 2}) for title in ("Volume", "m³", "CBM", "Order vol. [m^3]")),
        ("Gross volume (cubic metres)", 2, {"delivery_m3": 2}),
        *((title, 250, {"delivery_m3": 0.25}) for title in ("Volume (l)", "Litres", "demand_ltr")),
        *((t, 1000, {"delivery_m3": 28.316846592}) for t in ("Cubic feet", "ft3", "Cube (cu. ft)")),
        ("Volumen,Return volume", "2 m3,500 l", {"delivery_m3": 2, "pickup_m3": 0.5}),
        ("Volume,Volume unit", "250,L", {"delivery_m3": 0.25}),
        ("Volume,Pickup (cuft)", "2 m³,0", {"delivery_m3": 2}),
        *(
            (title, 1.5, {"delivery_pallets": 1.5})
            for title in ("Pallets", "EPAL", "Pallet places", "No. of pallets", "Euro-Paletten")
        ),
        ("Delivery pallets,Empties (pallets)", "2,3", {"delivery_pallets": 2, "pickup_pallets": 3}),
        ("Allowed depots", "7; n", {"depots": ("007", "N")}),
        ("Allowed depots", "South yard", {"depots": ("007",)}),
        ("Allowed depots", "any", {"depots": None}),
        ("Depot", "N", {"depots": ("N",)}),
        ("Allowed vehicle types", '"van, big truck"', {"vehicles": ("van", "big truck")}),
        ("Allowed vehicles", "Big truck / Van", {"vehicles": ("big truck", "van")}),
        ("vehicles", "\"['van', 'big truck']\"", {"vehicles": ("van", "big truck")}),
        ("Vehicle type", "van", {"vehicles": ("van",)}),
        ("Goods ready,Release no", "7:30,1", {"ready_min": 450, "earliest_min": None}),
        ("Max transit time (h)", 1.5, {"max_aboard_min": 90}),
        ("Max time on board", "1:30", {"max_aboard_min": 90}),
        ("Promised by,Late cost (€/h)", "9 am,30", {"due_min": 540, "late_cost_per_min": 0.5}),
        ("Lateness penalty per minute", 2, {"late_cost_per_min": 2}),
        ("Unserved penalty (EUR)", "€ 80", {"skip_cost": 80}),
        # Solomon's words are the window, unless there is another.
        ("Ready,Due date", "7:00,9:00", {"earliest_min": 420, "latest_min": 540, "due_min": None}),
        ("Ready (min),Due (min)", "420,540", {"earliest_min": 420, "latest_min": 540}),
        ("Ready time,Window end", "7:00,9:00", {"earliest_min": 420, "ready_min": None}),
        ("Ready,Due,End", "7:00,9:00,9:30", {"latest_min": 540, "due_min": None}),
        ("ready_min,due_min", "420,540", {"ready_min": 420, "due_min": 540, "latest_min": None}),
        ("Ready,Due,Time window", "6:00,9:00,8:00-10:00", {"ready_min": 360, "due_min": 540}),
        ("Due (h),earliest_min,latest_min", "9,480,600", {"due_min": 540, "latest_min": 600}),
        ("Ready,From,To", "6:00,8:00,10:00", {"ready_min": 360, "earliest_min": 480}),
        ("Earliest,Due,Latest", "8:00,9:00,10:00", {"due_min": 540, "latest_min": 600}),
    ],
)
def test_a_client_s_field(read, headers, cells, expected):
    found = read(f"id,x,y,kg,{headers}\nA,1,1,100,{cells}\n", DEPOTS, vehicles=FLEET)
    assert_holds(found.instance.clients[0], {"delivery_kg": 100, **expected})


@pytest.mark.parametrize(
    ("headers", "cells", "expected"),
    [
        *((t, 12, {"capacity_m3": 12}) for t in ("Capacity (m³)", "Max volume", "Load space m3")),
        ("Volume capacity (litres)", 9000, {"capacity_m3": 9}),
        *((t, 8, {"capacity_pallets": 8}) for t in ("Pallet spaces", "Capacity (EPAL)")),
        *(
            (title, "N", {"depots": ("N",)})
            for title in ("Home depot", "Base", "Depot", "Standort")
        ),
        *((title, 100, {"max_km": 160.9344}) for title in ("Range (miles)", "Max miles")),
        ("Ladevolumen (m³)", 9, {"capacity_m3": 9}),
        ("Max distance,Trips", "0,0", {"max_km": None, "max_trips": None}),
        ("Max distance", "unlimited", {"max_km": None}),
        ("Max. number of stops", 12, {"max_stops": 12}),
        ("Shift start,Shift end", "6:00,00:00", {"starts_min": 360, "ends_min": 1440}),
        ("Start time,End time", "6 am,2 pm", {"starts_min": 360, "ends_min": 840}),
        ("first_min,last_min", "360,840", {"starts_min": 360, "ends_min": 840}),
        ("Shift", "06:00-14:00", {"starts_min": 360, "ends_min": 840, "max_duration_min": None}),
        ("Shift", "8:00", {"ends_min": None, "max_duration_min": 480}),
        ("Working hours", "8", {"max_duration_min": 480}),
        ("Trips per day,Reload time", "2,0:20", {"max_trips": 2, "reload_min": 20}),
        ("Max trips,Turnaround (h)", "3,0.5", {"max_trips": 3, "reload_min": 30}),
        (
            "Chilled capacity (t),Freezer compartment,Ambient kg",
            "0.6,300,0",
            {"compartment_kg": {"chilled": 600, "frozen": 300}},
        ),
        ("Chilled capacity,Frozen capacity", "0,0", {"compartment_kg": None}),
        ("compartment_kg.frozen", "0", {"compartment_kg": {"frozen": 0}}),
    ],
)
def test_a_vehicle_s_field(read, headers, cells, expected):
    found = read(ORDER, DEPOTS, vehicles=f"id,Capacity,{headers}\nvan,900,{cells}\n")
    assert_holds(found.instance.vehicles[0], {"payload_kg": 900, **expected})


def test_one_title_over_several_units(read):
    fleet = "Vehicle,Capacity,,\n,t,m3,Pallets\nvan,0.9,9,4\n"
    expected = {"payload_kg": 900, "capacity_m3": 9, "capacity_pallets": 4}
    assert_holds(read(ORDER, vehicles=fleet).instance.vehicles[0], expected)


def test_pallets_are_no_weights_until_a_mapping_says_how_heavy(folder, refusal, tmp_path):
    orders = "id,x,y,Pallets\nA,1,1,3\n"
    line = re.search(r"write (.*) in a mapping", refusal(orders))[1]
    (tmp_path / "a.toml").write_text(f"[clients]\n{line.replace('KG', '400')}\n")
    assert load(folder(orders), mapping=tmp_path / "a.toml").clients[0].delivery_kg == 1200


def test_compartments_with_no_payload(read):
    [one] = read(ORDER, vehicles="id,Refrigerated capacity (kg)\nvan,900\n").instance.vehicles
    assert (one.payload_kg, one.compartment_kg) == (900, None)
    [two] = read(ORDER, vehicles="id,Chilled kg,Frozen kg\nvan,900,300\n").instance.vehicles
    assert (two.payload_kg, two.compartment_kg.frozen) == (1200, 300)


@pytest.mark.parametrize(
    "settings",
    [
        "break_after_min,270\nbreak_min,45",
        "Break after (h),4.5\nBreak duration,0:45",
        "Break every,4.5,hours\nBreak time,45 min",
        "Break after,Break\n4:30,45",
    ],
)
def test_breaks(read, settings):
    rules = read(ORDER, settings=f"{settings}\n").instance.rules
    assert (rules.break_after_min, rules.break_min) == (270, 45)


def test_one_calendar(read):
    orders = (
        "id,x,y,kg,Goods ready,Earliest,Promised\n"
        "A,1,1,9,2026-02-01 08:00,2026-03-02 01:00,2026-03-02 02:00\n"
        "B,1,1,9,2026-03-01 23:00,03:00,04:00\n"
    )
    fleet = "id,payload_kg,Shift start,Shift end\nnight,900,2026-03-01 22:00,2026-03-02 06:00\n"
    fleet += "day,900,06:00,14:00\nold,900,2020-01-01 08:00,\n"
    instance = read(orders, vehicles=fleet).instance
    times = [(one.ready_min, one.earliest_min, one.due_min) for one in instance.clients]
    assert times == [(0, 1500, 1560), (1380, 1620, 1680)]
    hours = [(one.starts_min, one.ends_min) for one in instance.vehicles]
    assert hours == [(1320, 1800), (1800, 2280), (0, None)]
    assert [one.due_min for one in read(orders, vehicles=FLEET).instance.clients] == [120, 240]


def test_trucks_of_one_type_stay_apart_by_their_bases(read):
    fleet = "Type,Payload,Base\nvan,900,N\nvan,900,007\nvan,900,North yard\nvan,900,\nbig,5000,N\n"
    instance = read("id,x,y,kg,vehicles\nA,1,1,9,van\n", DEPOTS, vehicles=fleet).instance
    assert [(one.id, one.count, one.depots) for one in instance.vehicles] == [
        *(("van/N", 2, ("N",)), ("van/007", 1, ("007",)), ("van/any", 1, None)),
        ("big", 1, ("N",)),
    ]
    assert instance.clients[0].vehicles == ("van/N", "van/007", "van/any")
    counted = read(ORDER, DEPOTS, vehicles="id,Payload,count,Base\nvan,9,3,N\nvan,9,2,7\n").instance
    assert [(one.id, one.count) for one in counted.vehicles] == [("van/N", 3), ("van/007", 2)]


def test_lists_name_single_trucks_or_their_type(read):
    fleet = "Plate,Type,Payload\nK 1,van,900\nK 2,van,900\nK 3,van,900\nK 4,big,5000\n"
    orders = "id,x,y,kg,Allowed vehicles\nA,1,1,9,K 2\nB,1,1,9,van\nC,1,1,9,big; K 1\n"
    lists = [one.vehicles for one in read(orders, vehicles=fleet).instance.clients]
    assert lists == [("K 2",), ("K 1", "K 2", "K 3"), ("K 4", "K 1")]
    merged = read(orders, vehicles=fleet, columns={"vehicles.id": "Type"}).instance
    assert [one.id for one in merged.vehicles] == ["van/1", "van/2", "van/3", "big"]
    lists = [one.vehicles for one in merged.clients]
    assert lists == [("van/2",), ("van/1", "van/2", "van/3"), ("big", "van/1")]
    merged = read(orders.replace("; K 1", ""), vehicles=fleet, columns={"vehicles.id": "Type"})
    assert [one.count for one in merged.instance.vehicles] == [2, 1, 1]


def test_a_listed_truck_that_is_not_on_hand(read, refusal):
    fleet = "id,payload_kg,Day\nK1,900,Mon\nK2,900,Tue\n"
    orders = "id,x,y,kg,Day,vehicles\nA,1,1,9,Mon,{}\n"
    assert read(orders.format("K1;K2"), vehicles=fleet).instance.clients[0].vehicles == ("K1",)
    assert "names no vehicle that is in the plan" in refusal(orders.format("K2"), vehicles=fleet)


def test_a_mixed_order_shares_its_amounts(read):
    found = read(
        "id,x,y,chilled_kg,frozen_kg,frozen_pickup_kg,m3,Pallets,Return pallets,Skip cost,"
        "late_cost_per_min,due_min\nA,1,1,300,100,100,8,2,3,100,5,600\n"
    )
    names = "delivery_m3 delivery_pallets pickup_pallets skip_cost late_cost_per_min due_min"
    amounts = [[getattr(one, name) for name in names.split()] for one in found.instance.clients]
    assert amounts == [[6, 1.5, 0, 60, 3, 600], [2, 0.5, 3, 40, 2, 600]]
    assert "a share by weight of delivery_m3, delivery_pallets" in said(found)


def test_orders_that_are_added_up(read):
    places = "id,x,y,late_cost_per_min\nA,1,1,4\nB,2,2,\n"
    orders = "Customer,kg,Temperature,m3,Skip cost,Promised\nA,100,dry,1,10,\nA,200,dry,2,20,9:00\n"
    orders += "A,100,frozen,1,5,9:00\nB,50,dry,1,10,\nB,50,dry,1,,\n"
    stops = read(orders, places=places).instance.clients
    assert [
        (one.delivery_m3, one.skip_cost, one.late_cost_per_min, one.due_min) for one in stops
    ] == [*((3, 30, 3, 540), (1, 5, 1, 540), (2, None, 0, None))]


@pytest.mark.parametrize(
    ("clients", "fleet", "words"),
    [
        ("Volume\n2", "count\n1", "no vehicle has a capacity_m3"),
        ("name\nA", "Pallets\n8", "no order gives its pallets"),
        ("Volume\n200", "Capacity (l)\n9000", "names no unit, so taken as m3"),
        ("Volume,Cube\n2,70", "m3\n9", "could each be delivery_m3"),
        ("Volume\nhigh", "count\n1", "do not suit delivery_m3"),
        ("Frozen pallets\n2", "count\n1", "(Frozen pallets): ignored"),
        ("Late penalty\n2", "count\n1", "(Late penalty): ignored"),
        ("Vehicle\nvan", "count\n1", "(Vehicle): ignored"),
        ("Depot\nLeeds", "count\n1", "(Depot): ignored"),
        ("Depot\nN", "count\n1", "no other may serve the order"),
        ("due_min\n600", "count\n1", "being late is free"),
        ("Late cost per hour\n60", "count\n1", "no client has a due_min"),
        ("name\nA", "Reload\n20", "each makes one trip"),
        ("name\nA", "Frozen capacity\n200", "carries no kind that has no column"),
        ("name\nA", "Max trips,Cost per trip\n2,50", "paid once for a truck"),
        (
            "name\nA",
            "Break after (h)\n4.5",
            "write break_after_min = 270 in a mapping's [settings]",
        ),
    ],
)
def test_a_doubt(read, clients, fleet, words):
    orders = "id,x,y,kg,{}\nA,1,1,100,{}\n".format(*clients.split("\n"))
    trucks = "id,payload_kg,{}\nvan,900,{}\n".format(*fleet.split("\n"))
    assert words in "\n".join(read(orders, DEPOTS, vehicles=trucks).warnings)


def test_empty_cells_that_may_be_an_oversight(read):
    orders = "id,x,y,kg,cargo,m3,depots\nA,1,1,9,chilled,1,D\nA,,,9,frozen,,\n"
    doubts = said(read(orders, settings="break_after_min,4.5\nbreak_min,45\n"))
    assert "no delivery_m3 in row 3" in doubts and "no depots in row 3" in doubts
    assert "if that is hours" in doubts
    fleet = "id,payload_kg,m3\nvan,900,9\nbig,5000,\n"
    assert "there is no limit for 'big'" in said(read(orders, vehicles=fleet))


@pytest.mark.parametrize(
    ("table", "headers", "cells", "cause"),
    [
        ("clients", "Volume", "-1", "E (Volume), id 'A': must be at least 0"),
        ("clients", "delivery_m3", "2 kg", "E (delivery_m3), id 'A': must be a number (in m3, l"),
        (
            "clients",
            "depots",
            "N; Nort yard",
            "E (depots), id 'A': no depot has the id 'Nort yard'",
        ),
        ("clients", "Allowed vehicles", "bike", "E (Allowed vehicles), id 'A': no vehicle has"),
        ("clients", "Latest,due_min", "9:00,9:30", "F (due_min), id 'A': is minute 570, after"),
        ("vehicles", "Base", "West", "C (Base), id 'van': no depot has the id 'West'"),
        ("vehicles", "Max stops", "2.5", "C (Max stops), id 'van': must be a whole number"),
        ("vehicles", "max_trips", "0", "C (max_trips), id 'van': must be at least 1"),
        ("vehicles", "Shift", "22:00-06:00", "C (Shift), id 'van': the window ends at minute 360"),
        ("vehicles", "ends_min", "2020-01-01 14:00", "C (ends_min), id 'van': lies before the"),
        (
            "vehicles",
            "Cargo,Frozen kg",
            "dry,5",
            "D (Frozen kg), id 'van': names none of the kinds",
        ),
    ],
)
def test_a_fault_names_its_cell(refusal, table, headers, cells, cause):
    tables = {
        "clients": "id,x,y,kg{},date\nA,1,1,100{},2026-03-02\n",
        "vehicles": "id,payload_kg{}\nvan,900{}\nbig,5000\n",
    }
    texts = {
        name: text.format(*((f",{headers}", f",{cells}") if name == table else ("", "")))
        for name, text in tables.items()
    }
    [line] = refusal(texts["clients"], DEPOTS, vehicles=texts["vehicles"]).splitlines()
    assert f"{table}.csv: row 2, column {cause}" in line


def test_faults_of_the_settings_and_of_the_standard_fleet(refusal):
    assert "row 1, column B (Break): is given, but break_after_min" in refusal(
        ORDER, settings="Break,45\n"
    )
    assert "column E (vehicles), id 'A': no vehicle has the id 'h4'" in refusal(
        "id,x,y,kg,vehicles\nA,1,1,9,h1;h4\n", settings="name,x\n"
    )


@pytest.mark.parametrize(
    ("tables", "expected"),
    [
        ({"clients": "id,x,y,kg,depots\nA,1,1,90,West\n"}, {"depots": None}),
        (
            {"clients": "id,x,y,kg,Volume\nA,1,1,90,500\n", "vehicles": "id,Payload,m3\nv,900,9\n"},
            {"delivery_m3": 0.5},
        ),
    ],
)
def test_advice(cli, folder, tmp_path, tables, expected):
    command = ["convert", folder(**tables), "-o", tmp_path / "a.json"]
    flag = re.search(r"--column ('clients[^']*'|clients\S+)", cli(*command).err)[0]
    assert cli(*command, *shlex.split(flag)).status == 0
    assert_holds(load(tmp_path / "a.json").clients[0], expected)


def test_constants_and_units_of_a_mapping(folder, tmp_path):
    tables = folder("id,x,y,kg,Kolli,Access\nA,1,1,90,10,narrow\n", DEPOTS)
    (tmp_path / "a.toml").write_text(
        """
        [clients]
        delivery_m3 = { column = "Kolli", unit = 0.05 }
        vehicles = { column = "Access", values = { narrow = ["small, red"] } }
        depots = ["N", "007"]
        ready_min = 06:30:00
        late_cost_per_min = { value = 90, unit = "per hour" }
        [vehicles]
        id = { value = "small, red" }
        payload_kg = 900
        capacity_m3 = { value = 9000, unit = "litres" }
        max_km = { value = "100 mi" }
        depots = { value = "South yard" }
        compartment_kg = { general = 500, frozen = 400 }
        window = { value = "06:00-14:00" }
        [settings]
        break_after_min = "4.5 h"
        break_min = 00:45:00
        """
    )
    instance = load(tables, mapping=tmp_path / "a.toml")
    client = {"delivery_m3": 0.5, "vehicles": ("small, red",), "depots": ("N", "007")}
    assert_holds(instance.clients[0], client | {"ready_min": 390, "late_cost_per_min": 1.5})
    truck = {"capacity_m3": 9, "max_km": 160.9344, "depots": ("007",), "ends_min": 840}
    assert_holds(instance.vehicles[0], truck | {"compartment_kg": {"general": 500, "frozen": 400}})
    assert (instance.rules.break_after_min, instance.rules.break_min) == (270, 45)
    again = import_tables(tables, tmp_path / "b.toml", mapping=tmp_path / "a.toml")
    assert load(tables, mapping=again) == instance


def test_import_states_what_was_guessed(folder, tmp_path):
    tables = folder(
        "id,x,y,kg,Cubic feet,Vehicle type,Ready,Due,Window,Late fee per hour\n"
        "A,1,1,90,35,van,6:00,9:00,8:00-10:00,30\n",
        DEPOTS,
        vehicles="Plate,Type,Payload,Litres,Depot,Shift,Dry kg,Frozen kg\n"
        "K 1,van,900,9000,N,6:00-14:00,900,0\n",
    )
    saved = import_tables(tables, tmp_path / "a.toml")
    assert load(tables, mapping=saved) == saved.instance == load(tables)
    lines = [line.split("  #")[0].strip() for line in saved.path.read_text("utf-8").splitlines()]
    assert {'due_min = "Due"', 'vehicles = "Vehicle type"', 'alias = "Type"'} <= set(lines)
    assert 'capacity_m3 = { column = "Litres", unit = "l" }' in lines
