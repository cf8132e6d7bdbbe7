"""Depots as rows, orders that point to places, fleets by the truck, and the forms of a matrix."""

import numpy as np
import openpyxl
import pytest

from lrpcc import InputError, check, load

KM = [[0, 10, 20], [30, 0, 45], [50, 60, 0]]
TWO, DEPOT = "id,kg\nA,100\nB,200\n", "id\nD\n"


def ids(places):
    return [place.id for place in places]


@pytest.mark.parametrize(
    "text",
    [
        "id,Node type,x,y,kg,ready,due\nA,shop,1,1,5,7:00,9:00\nH,Warehouse,0,0,,6:00,18:00\n",
        "id,name,x,y,kg,ready,due\nH,Main depot,0,0,0,6:00,18:00\nA,Home Depot,1,1,5,7:00,9:00\n",
        "id,is_depot,x,y,kg,window\nA,0,1,1,5,7:00-9:00\nH,1,0,0,0,6:00-18:00\n",
        "id,type,x,y,kg,ready,due\nH,D,0,0,0,6:00,18:00\nA,C,1,1,5,7:00,9:00\n",
        "id,x,y,kg,ready,due\nH,0,0,0,6:00,18:00\nA,1,1,5,7:00,9:00\nTotal,,,5,,\n",
        "id,tipo,x,y,demanda,desde,hasta\nH,Bodega,0,0,0,6:00,18:00\nA,Cliente,1,1,5,7:00,9:00\n",
        "编号,类型,x,y,需求量,最早时间,最晚时间\nH,配送中心,0,0,0,6:00,18:00\nA,门店,1,1,5,7:00,9:00\n",
        "id,type,x,y,kg,ready,due\nH,depot,0,0,-5,6:00,18:00\nA,dry,1,1,5,7:00,9:00\n",
    ],
)
def test_one_table_with_the_depot_as_a_row(files, text):
    path = files(sites=text) / "sites.csv"
    for instance in (
        load(path),
        load(clients=path),
        load(clients=path, depots=path),
        load(path.parent),
    ):
        assert [(d.id, d.opens_min, d.closes_min) for d in instance.depots] == [("H", 360, 1080)]
        assert [(c.id, c.delivery_kg, c.latest_min) for c in instance.clients] == [("A", 5, 540)]


def test_several_depot_rows_with_columns_of_their_own(files):
    text = "id,kind,x,y,kg,Capacity,Rent,due\n"
    text += "N,DC,0,0,,900,5,0\nS,DC,2,2,,800,6,0\nA,Shop,1,1,5,,,595\n"
    found = check(files(sites=text) / "sites.csv")
    assert [(d.capacity_kg, d.fee, d.closes_min) for d in found.instance.depots] == [
        (900, 5, None),
        (800, 6, None),
    ]
    assert not any("ignored" in line for line in found.warnings)


def test_the_depot_in_columns_beside_each_order(files):
    text = "id,lat,lon,kg,warehouse_lat,warehouse_lon\nA,48.1,11,5,48,11.5\nB,48.2,11,5,48,11.5\n"
    instance = load(files(day=text) / "day.csv")
    assert [(d.lat, d.lon) for d in instance.depots] == [(48, 11.5)] and len(instance.clients) == 2


@pytest.mark.parametrize(
    "matrix", [",0,1,2\n0,0,10,20\n1,30,0,45\n2,50,60,0\n", "0,10,20\n30,0,45\n50,60,0\n"]
)
def test_a_depot_that_only_the_matrix_knows(files, matrix):
    found = check(files(orders="id,kg\n1,50\n2,60\n", distances=matrix))
    assert ids(found.instance.depots) == ["0"] and found.instance.travel.distance_km.tolist() == KM
    assert "'0' is taken as the depot" in found.warnings[0]


def test_no_depot_is_made_up(files):
    with pytest.raises(InputError, match="holds one table, with no depots"):
        load(files(day="id,name,x,y,kg\nA,Home Depot,1,1,5 kg\nB,,1,2,0\nC,,1,3,5\n") / "day.csv")


def test_a_depot_with_a_table_is_no_client_too(read):
    found = read("id,type,x,y,kg\nD,depot,0,0,0\nA,shop,1,1,5\n")
    assert ids(found.instance.clients) == ["A"]


PLACES = "Customer no,Name,lat,lon,Window\n1,Nord,48.1,11,7:00-9:00\n2,West,48.2,11,\n3,Shut,?,?,\n"
GLOBE = "id,lat,lon\nD,48,11\n"


@pytest.mark.parametrize(
    ("orders", "expected"),
    [
        ("Order no,Customer no,kg\n1,2,5\n2,1,7\n", [("2", 48.2, 5), ("1", 48.1, 7)]),
        ("ID,Customer no,kg\n1,2,5\n2,1,7\n", [("1", 48.2, 5), ("2", 48.1, 7)]),
        ("Order no,Customer no,kg\n8,1,5\n9,1,7\n", [("8", 48.1, 5), ("9", 48.1, 7)]),
        ("Ship to,kg\nwest,5\nNord,7\nwest,1\n", [("west", 48.2, 6), ("Nord", 48.1, 7)]),
        ("Customer,kg\n002,5\n", [("002", 48.2, 5)]),
    ],
)
def test_orders_that_point_into_a_table_of_places(files, orders, expected):
    instance = load(files(orders=orders, customers=PLACES, depots=GLOBE))
    assert [(c.id, c.lat, c.delivery_kg) for c in instance.clients] == expected
    assert {(c.name, c.latest_min) for c in instance.clients} <= {("Nord", 540), ("West", None)}


def test_a_place_that_orders_is_no_depot_whatever_its_name(files):
    places = "Name,x,y\nFood Hub,1,1\nMain depot,0,0\n"
    instance = load(files(orders="Customer,kg\nFood Hub,5\n", locations=places))
    assert ids(instance.places) == ["Main depot", "Food Hub"]


def test_a_depot_is_not_the_place_that_shares_its_id_by_chance(files):
    folder = files(orders="Customer,kg\n1,5\n", customers=PLACES, depots="id,lat,lon\n1,48,11\n")
    assert load(folder).depots[0].closes_min is None


def test_an_order_for_an_unknown_place(files):
    folder = files(orders="Customer,kg\nNord,5\nWest,1\nWets,2\n", customers=PLACES, depots=GLOBE)
    with pytest.raises(InputError, match=r"row 4.*'Wets' is not in .*did you mean 'West'"):
        load(folder)


def test_depot_and_clients_in_one_table_of_places_with_a_bare_matrix(files):
    places = "Location,Type\nL2,Store\nL0,Depot\nL1,Store\n"
    orders = "Order,Location,kg\n71,L1,5\n72,L2,5\n73,L2,5\n"
    instance = load(files(orders=orders, locations=places, distances="0,10,20\n30,0,45\n50,60,0\n"))
    assert ids(instance.places) == ["L0", "71", "72", "73"]
    assert instance.travel.distance_km[0].tolist() == [0, 45, 30, 30]
    assert instance.travel.distance_km[2, 3] == 0


@pytest.mark.parametrize(
    "header", ["Location", "Node ID", "site_code", "Address no", "Matrix index"]
)
def test_orders_that_point_into_a_matrix(read, header):
    matrix = ",D,1,2\nD,0,10,20\n1,30,0,45\n2,50,60,0\n"
    found = read(f"id,{header},kg\n1,2,5\n2,1,5\n3,1,5\n", DEPOT, distance_km=matrix)
    assert found.instance.travel.distance_km[0].tolist() == [0, 20, 10, 10]


ROADS = [
    ("D", "A", 10),
    ("D", "B", 20),
    ("A", "D", 30),
    ("A", "B", 45),
    ("B", "D", 50),
    ("B", "A", 60),
]


@pytest.mark.parametrize(
    ("name", "header", "row"),
    [
        ("distances", "Origin,Destination,km", "{0},{1},{2}"),
        ("od", "to_id,from_id,Distance (m)", "{1},{0},{2}000"),
        ("distance_km", "a,b,value", "{0},{1},{2}"),
        ("Road distances", "origen;destino;distancia_km", "{0};{1};{2},0"),
        ("travel", "FROM_LOCATION_CODE,TO_LOCATION_CODE,ROAD_DISTANCE_KM", "{0},{1},{2}"),
    ],
)
def test_a_matrix_as_a_list(files, name, header, row):
    text = "\n".join([header, *(row.format(*road) for road in ROADS)]) + "\n"
    folder = files(clients=TWO, depots=DEPOT, **{name: text})
    assert load(folder).travel.distance_km.tolist() == KM
    named = {part: folder / f"{part}.csv" for part in ("clients", "depots")}
    assert load(**named, distances=folder / f"{name}.csv").travel.distance_km.tolist() == KM


def test_a_list_may_spell_a_place_in_several_ways(read):
    found = read("id,kg\n007,50\n", DEPOT, distances="from,to,km\nd,7,1\n7.0,D,2\n")
    assert found.instance.travel.distance_km.tolist() == [[0, 1], [2, 0]]


def test_an_order_with_no_place_is_not_placed_by_its_own_number(refusal):
    matrix = ",D,1,2\nD,0,10,20\n1,30,0,45\n2,50,60,0\n"
    message = refusal("id,Location,kg\n1,2,5\n2,,5\n", DEPOT, distance_km=matrix)
    assert "row 3, column B (Location), id '2': is empty" in message


def test_one_list_of_distances_and_times_in_one_direction(read, refusal):
    text = "from,to,miles,Travel time (s)\nD,A,10,600\nD,B,20,1200\nA,B,5,300\n"
    travel = read(TWO, DEPOT, distances=text).instance.travel
    assert travel.time_min.tolist() == [[0, 10, 20], [10, 0, 5], [20, 5, 0]]
    assert travel.distance_km[2, 0] == 32.18688
    assert "row 5: a second, different value" in refusal(
        TWO, DEPOT, distances=text + "D,A,11,600\n"
    )


def test_a_road_missing_from_a_list_is_none(read):
    found = read(TWO, DEPOT, distances="from,to,km\nD,A,1\nA,D,2\nD,B,3\nB,D,4\n")
    assert np.isnan(found.instance.travel.distance_km[1, 2])
    assert "2 empty or missing entries are taken as no road" in found.warnings[0]


@pytest.mark.parametrize(
    ("text", "is_doubted"),
    [
        ("0,10,20\n30,0,45\n50,60,0\n", True),
        ("Our roads\n\n,-,10,20\n,30,-,45\n,50,60,-\n", True),
        ("Exported,today\n,0,10,20\n,30,0,45\n,50,60,0\n", True),
        (",0,1,2\n0,0,10,20\n1,30,0,45\n2,50,60,0\n", True),
        ("0,1,2\n0,10,20\n30,0,45\n50,60,0\n", True),
        ("B,D,A\n0,50,60\n20,0,10\n45,30,0\n", False),
        ("B,0,50,60\nD,20,0,10\nA,45,30,0\n", False),
    ],
)
def test_a_matrix_with_labels_on_one_edge_or_none(read, text, is_doubted):
    found = read(TWO, DEPOT, distance_km=text)
    assert np.nan_to_num(found.instance.travel.distance_km).tolist() == KM
    assert ("in the order of the tables' rows" in "".join(found.warnings)) == is_doubted


@pytest.mark.parametrize("first", [0, 1])
def test_numbered_places_find_their_lines_by_number(read, first):
    clients = f"id,kg\n{first + 1},5\n{first},5\n"
    found = read(clients, f"id\n{first + 2}\n", distance_km="0,10,20\n30,0,45\n50,60,0\n")
    assert found.instance.travel.distance_km[0].tolist() == [0, 60, 50]


PLACED = "id,lat,lon,kg\nA,48.1,11,100\n"


@pytest.mark.parametrize(
    ("tables", "unit"),
    [
        ({"distances": ",D,A\nD,0,13000\nA,13000,0\n"}, "metres"),
        ({"distances": "from,to,distance\nD,A,13000\n"}, "metres"),
        ({"times": ",D,A\nD,0,900\nA,900,0\n"}, "seconds"),
        ({"times": ",D,A\nD,0,0.3\nA,0.3,0\n"}, "hours"),
    ],
)
def test_a_matrix_in_a_unit_that_it_does_not_name(refusal, tables, unit):
    assert f"is it in {unit}?" in refusal(PLACED, GLOBE, **tables)


def test_a_matrix_that_names_the_wrong_unit(read):
    found = read(PLACED, GLOBE, distance_km=",D,A\nD,0,13000\nA,13000,0\n")
    assert "is it in metres?" in found.warnings[0]


@pytest.mark.parametrize("value", [999, 99999, 1e6, 2147483647])
def test_a_vast_number_for_no_road(read, value):
    found = read(TWO, DEPOT, distance_km=f",D,A,B\nD,0,10,20\nA,30,0,{value}\nB,50,60,0\n")
    assert f"is {value:.0f} on 1 arc" in found.warnings[0]


@pytest.mark.parametrize(
    ("fleet", "counts"),
    [
        ("Registration,Capacity\nab,900\ncd,1400\n", [1, 1]),
        ("Truck,Capacity\nTruck 1,900\nTruck 2,1400\n", [1, 1]),
        ("id,payload_kg\nred,900\nblue,900\n", [1, 1]),
        ("id,payload_kg\nKA-01-1234,900\nKA-02-777,1400\n", [1, 1]),
        ("Vehicle ID,Type,Capacity\nred,van,900\nblue,rigid,1400\n", [1, 1]),
        ("Type,Capacity\nvan,900\nrigid,1400\nvan,900\n", [2, 1]),
        ("Vehicle ID,Capacity\nAlpha,900\nBravo,1400\n", [1, 1]),
        ("Vehicle ID,Capacity\nvan,900\nlarge truck,1400\n", [None, None]),
        ("Capacity\n900\n900\n", [1, 1]),
        ("Vehicle type,Capacity\n3.5t,900\n7.5t,1400\n", [None, None]),
        ("id,payload_kg\nh1,900\nh2,1400\n", [None, None]),
    ],
)
def test_a_fleet_with_no_counts(read, fleet, counts):
    found = read("id,x,y,kg\nA,1,1,100\n", vehicles=fleet)
    assert [vehicle.count for vehicle in found.instance.vehicles] == counts
    assert "no column of counts" in "".join(found.notes + found.warnings)


def test_a_count_under_a_header_in_another_language(read):
    fleet = "Vehicle,Payload,{}\nvan,900,3\n".format
    assert read(PLACED, GLOBE, vehicles=fleet("unidades")).instance.vehicles[0].count == 3
    assert "vehicles.count=Lkm" in read(PLACED, GLOBE, vehicles=fleet("Lkm")).warnings[0]


@pytest.mark.parametrize(
    "names",
    [
        ("Orders 2026-07-11", "Warehouse master", "Truck list"),
        ("tbl_customer_data", "DepotInfo", "our fleet"),
        ("Sheet1", "Sheet2", "Sheet3"),
        ("客户信息", "仓库信息", "车辆信息"),
    ],
)
def test_sheets_by_any_name(tmp_path, names):
    book = openpyxl.Workbook()
    book.active.append(["Notes on the vehicles"])
    tables = ("id,x,y,kg\nA,1,1,100", "id,x,y\nD,0,0", "Type,Payload,Count\nvan,900,2")
    for name, text in zip(names, tables, strict=True):
        sheet = book.create_sheet(name)
        for line in text.splitlines():
            sheet.append(line.split(","))
    book[names[2]].sheet_state = "hidden"
    book.save(tmp_path / "a.xlsx")
    found = check(tmp_path / "a.xlsx")
    assert ids(found.instance.places + found.instance.vehicles) == ["D", "A", "van"]
    assert "is hidden, but gives the vehicles" in "".join(found.warnings)


def test_an_old_copy_and_an_export_are_not_taken(files, cli):
    folder = files(**{"shop list": "id,x,y,kg\nA,1,1,100\n", "depots": "id,x,y\nD,0,0\n"})
    before = load(folder)
    files(**{"shop list old": "id,x,y,kg\nZ,1,1,100\n", "fleet backup": "id,payload_kg\nv,1\n"})
    (folder / "plan.json").write_text('{"routes": [{"depot":"D","vehicle":"h1","clients":["A"]}]}')
    assert cli("export", folder, folder / "plan.json", "-o", folder / "plan.csv").status == 0
    assert load(folder) == before
    assert cli("export", folder, folder / "plan.json", "-o", folder / "plan.csv").status == 0
    assert cli("export", folder, folder / "plan.json", "-o", folder / "shop list.csv").status == 2


def test_a_converted_workbook_in_the_folder_is_not_read_in_its_place(files, cli):
    folder = files(sites="id,x,y,kg\ndepot,0,0,0\nA,1,1,100\n")
    assert cli("convert", folder, "-o", folder / "all.xlsx").status == 0
    assert load(files(sites="id,x,y,kg\ndepot,0,0,0\nA,1,1,200\n")).clients[0].delivery_kg == 200
