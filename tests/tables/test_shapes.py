"""Encodings, separators, headers and rows."""

import pytest

PLAIN = "id,name,x,y,delivery_kg\n01,Nord,1,2,10\n02,West,3,4,20\n"


def ids(inspection):
    return [client.id for client in inspection.instance.clients]


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        *(("Café Süd", code) for code in ("utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp1252")),
        ("Bäckerei Süd", "mac_roman"),
        ("Żabka Łódź", "cp1250"),
        ("Şişli Çarşı", "cp1254"),
        ("Магазин Ромашка", "cp1251"),
        ("北京超市 上海便利店", "gbk"),
        ("東京ストア", "cp932"),
        ("서울 마트 부산 식당", "cp949"),
    ],
)
def test_encodings(read, name, encoding):
    found = read(PLAIN.replace("Nord", name).encode(encoding))
    assert found.instance.clients[0].name == name
    assert any("not UTF-8" in doubt for doubt in found.warnings) != encoding.startswith("utf")


@pytest.mark.parametrize(
    "text",
    [
        *(PLAIN.replace(",", separator) for separator in (";", "\t", "|", ", ", " ; ")),
        PLAIN.replace("\n", "\r"),
        PLAIN.replace("\n", ",,\r\n") + ",,,,,,\r\n",
        "sep=;\n" + PLAIN.replace(",", ";"),
        "Monday, 3 May, north, all shops\n\n" + PLAIN.replace(",", ";"),
        f"```csv\n{PLAIN}```\n",
        f"Depot,North\nName,Week 3\n\n{PLAIN}",
        PLAIN + "Total,,4,6,30\n",
        PLAIN + ",Grand total,,,30\n\nPrinted by the office\n",
        PLAIN + ",,,,30\n",
        PLAIN.replace("02,", "Subtotal,,,,10\nid,name,x,y,delivery_kg\n02,"),
        "id,name,x,y,Weight\n,,km,km,t\n01,Nord,1,2,0.01\n02,West,3,4,0.02\n",
        "Customer,,Position,,Delivery\nNo.,Name,x,y,Weight (g)\n01,Nord,1,2,1e4\n02,West,3,4,2e4\n",
        PLAIN.replace("id,name", "Customer No,Customer Name"),
        PLAIN.replace("id,name", "Shop ID,Shop"),
        PLAIN.replace("id,name", "No.,Customer"),
        PLAIN.replace("id,name", "Cust. #,Customer"),
        PLAIN.replace("id,name", "Customer,Name"),
        "id,name,x,y,kg per day,Type,Location,From,Pickup time,Order,Delivery day\n"
        "01,Nord,1,2,10,Bakery,Old Town,Hub A,8:00,7001,Mon\n02,West,3,4,20,Bar,Port,,,7002,Mon\n",
    ],
)
def test_layouts_of_one_table(read, text):
    assert read(text).instance == read(PLAIN).instance


def test_commas_in_a_semicolon_file(read):
    rows = "".join(f"{n};Main St 1, Old Town, AB;1,5;2,5;3,5\n" for n in range(20))
    assert read("id;address;x;y;kg\n" + rows).instance.clients[19].delivery_kg == 3.5


def test_a_group_name_above_two_columns(read):
    text = "id,x,y,Weight (t),,Window,\n,,,chilled,frozen,from,to\nA,1,1,1,0,8:00,9:00\n"
    [client] = read(text).instance.clients
    assert (client.delivery_kg, client.cargo, client.latest_min) == (1000, "chilled", 540)


def test_a_shop_called_total_is_a_client(read):
    assert ids(read(PLAIN + "Total,Petrol station,5,5,7\n")) == ["01", "02", "Total"]
    assert ids(read(PLAIN + "Total,Petrol station,5,5,30\n")) == ["01", "02", "Total"]
    assert ids(read(PLAIN + "03,Total,5,5,30\n")) == ["01", "02", "03"]


def test_names_serve_as_ids_when_there_are_none(read):
    assert ids(read("Name,x,y,kg\nNord,1,1,1\n")) == ["Nord"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (PLAIN + "03,Ost,5,5,7,5\n", "row 4: has 6 cells, but the header has 5"),
        (PLAIN + "03,Ost,5,5", "row 4: has 4 of 5 cells; is the file cut off?"),
        (PLAIN + '03,"Ost,5,5,7\n04,A,1,1,1\n', 'row 4: a quotation mark (") is never closed'),
        (PLAIN + ",Ost,5,5,7\n", "row 4, column A (id): is empty"),
        (PLAIN + "03,,,,\n", "id '03': needs x and y"),
        (PLAIN.replace("02,West,3,4", "01,Nord,1,2"), "row 2 has the same id and the same cargo"),
        (PLAIN.splitlines()[0], "no clients below this header"),
        ("id,x,y,Quantity\nA,1,1,1\n", "no column of weights"),
        ("id,x,y,Demand (pallets)\nA,1,1,1\n", "no column of weights"),
        ("id,x,y,Demand,Service\n,km,km,pallets,min\nA,1,1,1,1\n", "no column of weights"),
        ("id,x,y,Weight,Demand\nA,1,1,1,2\n", "D ('Weight') and E ('Demand') could each be"),
        ("id,x,y,kg,cargo,cargo\nA,1,1,1,dry,dry\n", "'clients.cargo=column E' or"),
        ("id,x,y,kg,lastest_min\nA,1,1,1,60\n", "did you mean 'latest_min'?"),
    ],
)
def test_faults_of_shape(refusal, text, expected):
    message = refusal(text)
    assert expected in message
    assert len(message.splitlines()) == 1


def test_all_faults_in_one_go(refusal):
    message = refusal(
        "id,x,y,kg,cargo,earliest,latest\n"
        "A,1,1,-5,dry,,\nB,1,east,5,frzen,,\nC,1,1,5,dry,9:00,8:00\nA,2,2,5,dry,,\nE,1,,5,dry,,\n",
        "id,x,y,fee\nD,0,0,free\nD,1,1,5\n",
        vehicles="id,payload_kg,count\nvan,,1.5\n",
        settings="fuel_prize,2\nmixing,all\n",
    )
    places = [line.rpartition("/")[2].partition(" (")[0] for line in message.splitlines()]
    assert places == [
        *(f"clients.csv: row {at}" for at in ("2, column D", "3, column C", "3, column E")),
        *(f"clients.csv: row {at}" for at in ("4, column G", "5, column A", "6, column C")),
        *(f"depots.csv: row {at}" for at in ("2, column D", "3, column A")),
        *(f"settings.csv: row {at}" for at in ("1, column B", "2, column B")),
        *(f"vehicles.csv: row {at}" for at in ("2, column B", "2, column C")),
    ]


def test_columns_chosen_by_the_user(read, refusal):
    text = "Номер,x,y,Масса (т),Weight,lastest_min\nA,1,1,2,3,4\n"
    chosen = {"clients.id": "номер", "delivery_kg": "Масса (т)", "latest_min": ""}
    [client] = read(text, columns=chosen).instance.clients
    assert (client.id, client.delivery_kg, client.latest_min) == ("A", 2000, None)
    assert "did you mean 'Weight'?" in refusal(text, columns={**chosen, "pickup_kg": "Wieght"})
    assert "did you mean 'delivery_kg'?" in refusal(text, columns={"delivery": "Weight"})


def test_a_choice_between_two_candidates(read):
    found = read("id,x,y,Weight,Demand\nA,1,1,100,200\n", columns={"delivery_kg": "Demand"})
    assert found.instance.clients[0].delivery_kg == 200


@pytest.mark.parametrize(
    "header", ["Latest delivery slot", "Height (m)", "Weight", "Window 2 start", "Temprature", ""]
)
def test_a_column_that_may_hold_a_rule_is_never_dropped_silently(cli, folder, tmp_path, header):
    path = folder(f"id,x,y,delivery_kg,{header}\nA,1,1,100,7\n")
    status, _, err = cli("convert", path, "-o", tmp_path / "a.json")
    assert status == 0
    assert "warning: " in err
    assert "column E" in err


@pytest.mark.parametrize("cell", ["07:30", "frozen"])
def test_a_rule_shows_in_the_cells_under_a_header_in_any_language(read, cell):
    assert "(Ore): " in read(f"id,x,y,kg,Ore\nA,1,1,100,{cell}\n").warnings[0]


def test_a_misspelt_file_is_not_passed_over(read):
    assert "'vehicels.csv'" in read(PLAIN, vehicels="id,payload_kg\nvan,5\n").warnings[0]


@pytest.mark.parametrize(
    "settings",
    [
        "Our settings\n\nsetting,value,note\nFuel price (EUR),1.8,diesel\nMixing,None\n"
        "spoilage_open_per_h.frozen,0.004\nSpeed,50 mph\ndetour_factor,\n",
        "Value,Setting\n1.8,fuel_price\nnone,mixing\n"
        "0.004,spoilage_open_per_h.frozen\n80.4672,speed\n",
        "fuel_price;rules.mixing;Spoilage open per h frozen;Speed (mph)\n1,8;none;0,004;50\n",
    ],
)
def test_settings(read, settings):
    instance = read(PLAIN, settings=settings).instance
    assert (instance.parameters.fuel_price, instance.rules.mixing) == (1.8, "none")
    assert instance.parameters.spoilage_open_per_h.frozen == 0.004
    assert instance.travel.speed_kmh == 80.4672


@pytest.mark.parametrize(
    "settings", ["fuel_price,1,8\n", "fuel_price = 2\n", "mixing,none\nmixing,none\n"]
)
def test_settings_that_would_be_misread(refusal, settings):
    assert "settings.csv: row" in refusal(PLAIN, settings=settings)
