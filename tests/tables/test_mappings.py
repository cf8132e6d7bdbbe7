"""`lrpcc import`, and mappings written by it or by hand."""

import io
import shlex

import openpyxl
import pytest

import lrpcc
from lrpcc import InputError, import_tables, load
from tests.support import DATA

FOREIGN = (
    "Raportti\n\nAsiakas;Leveys;Pituus;Määrä;Lämpö;Purku;Tila\n"
    "K1;60,21;24,91;0,42;KYLMÄ;600;ok\nK2;60,22;25,08;1,25;PAKASTE;900;ok\n"
)
BY_HAND = """
[clients]
id = "Asiakas"
lat = "column B"
lon = { letter = "C" }
delivery_kg = { column = "Määrä", unit = "t" }
cargo = { column = "Lämpö", values = { "kylmä" = "chilled", PAKASTE = "frozen" } }
service_min = { column = "Purku", unit = "s" }
latest_min = { value = "11:30" }
skip = { Tila = "peruttu" }

[depots]
id = { value = "Vantaa" }
lat = 60.29
lon = 24.96
opens_min = 05:00:00

[vehicles]
payload_kg = 2000
count = 3
cooling_kw.frozen = 4

[settings]
fuel_price = 1.8
spoilage_open_per_h.frozen = 0.01
"""
ORDERS = (
    "Store no,Lat,Lon,Weight (t),Zone,Priority\n007,48.1,11,0.4,Fresh,2\n012,48.2,11,0.3,frzen,1\n"
)
DEPOTS = "Warehouse,Lat,Lon\nNorth,48,11\n"


def stops(instance):
    return [(c.id, c.lat, c.delivery_kg, c.cargo, c.service_min) for c in instance.clients]


@pytest.fixture
def terminal(monkeypatch):
    def type_in(*answers):
        keys = io.StringIO("".join(f"{answer}\n" for answer in answers))
        keys.isatty = lambda: True
        monkeypatch.setattr("sys.stdin", keys)

    return type_in


@pytest.mark.parametrize("text", [BY_HAND, f"```toml{BY_HAND}```"], ids=["plain", "fenced"])
def test_a_mapping_by_hand(here, text):
    here(text, day=FOREIGN + "K3;60;25;9;?;0;peruttu\n")
    instance = load("day.csv", mapping="map.toml")
    assert stops(instance) == [("K1", 60.21, 420, "chilled", 10), ("K2", 60.22, 1250, "frozen", 15)]
    assert (instance.clients[0].latest_min, instance.depots[0].opens_min) == (690, 300)
    assert [(v.payload_kg, v.count, v.cooling_kw.frozen) for v in instance.vehicles] == [
        (2000, 3, 4)
    ]
    assert instance.parameters.fuel_price == 1.8
    assert instance.parameters.spoilage_open_per_h.frozen == 0.01
    saved = import_tables("day.csv", "again.toml", mapping="map.toml")
    assert load("day.csv", mapping=saved) == instance


def test_a_table_with_no_header_in_cases_of_a_known_weight(here):
    mapping = '[clients]\nheader_row = 0\nid = "column A"\nx = "column B"\ny = "column C"\n'
    mapping += 'delivery_kg = { letter = "D", unit = 12.5 }\n'
    here(mapping, clients="A,1,1,4\nB,2,2,2\n", depots="id,x,y\nD,0,0\n")
    assert [c.delivery_kg for c in load(".", mapping="map.toml").clients] == [50, 25]


def test_everything_is_chilled_in_one_line_or_one_flag(here, cli):
    here('[clients]\ncargo = "chilled"\n', day="id,type,x,y,kg\nD,depot,0,0,0\nA,shop,1,1,500\n")
    assert "no trade-off" in cli("convert", "day.csv", "-o", "plain.json").err
    for source, *flag in (
        ["day.csv", "--mapping", "map.toml"],
        ["day.csv", "--cargo", "chilled"],
        ["plain.json", "--cargo", "chilled"],
    ):
        assert "no trade-off" not in cli("convert", source, *flag, "-o", "a.json").err
        assert load("a.json").clients[0].cargo == "chilled"


def test_import_with_yes_and_tomorrows_export(here, cli):
    here(monday=ORDERS.replace("Zone", "Temp"), sites=DEPOTS)
    status, out, err = cli("import", "sites.csv", "monday.csv", "-o", "map.toml", "--yes")
    assert status == 0 and "Guessed: frozen" in err and "(Priority): ignored" in err
    assert all(shown in out for shown in ("Weight (t)", "0.4, 0.3", "'frzen' is frozen"))
    assert cli(*shlex.split(out.rpartition("Next: lrpcc")[2])).status == 0
    here(tuesday="Priority,Temp,Weight (t),Lon,Lat,Store no\n1,frzen,2,11,48.3,099\n")
    for tables in (["tuesday.csv"], ["--clients", "tuesday.csv", "--depots", "sites.csv"]):
        assert (
            "(Priority): ignored"
            in cli("convert", *tables, "--mapping=map.toml", "-o", "a.json").err
        )
        assert stops(load("a.json")) == [("099", 48.3, 2000, "frozen", 0)]
    assert cli("convert", "tuesday.csv", "--mapping", "map.toml", "-o", "sites.csv").status == 2


@pytest.mark.parametrize("header", ["Weight (kg)", "Gross"])
def test_a_changed_header_is_an_error_and_never_yesterdays_file(here, header):
    here(monday=ORDERS, sites=DEPOTS, tuesday=ORDERS.replace("Weight (t)", header))
    import_tables(["monday.csv", "sites.csv"], "map.toml")
    with pytest.raises(
        InputError, match=r"tuesday.csv.*no column is headed 'Weight \(t\)'"
    ) as error:
        load("tuesday.csv", mapping="map.toml")
    assert header in str(error.value) and len(str(error.value).splitlines()) == 1


def test_a_mapping_chooses_a_sheet(here):
    book = openpyxl.Workbook()
    for name, weight in (("Mon", 100), ("Tue", 200)):
        sheet = book.create_sheet(name)
        for row in (["id", "x", "y", "kg"], ["depot", 0, 0, 0], ["A", 1, 1, weight]):
            sheet.append(row)
    book.save("week.xlsx")
    with pytest.raises(InputError, match="'Mon' and 'Tue' could each be the clients"):
        import_tables("week.xlsx", "map.toml")
    here('[clients]\nsheet = "Tue"\n')
    assert load("week.xlsx", mapping="map.toml").clients[0].delivery_kg == 200
    here('[clients]\nsheet = "Wed"\n')
    with pytest.raises(InputError, match="the sheet 'Wed'"):
        load("week.xlsx", mapping="map.toml")


def test_yes_refuses_where_there_is_no_guess(here, cli, tmp_path):
    here(day=FOREIGN, orders=ORDERS.replace("Zone", "Temp").replace("frzen", "Z9"), sites=DEPOTS)
    for files, cause in ((["day.csv"], "no column of weights"), (["orders.csv"], "'Z9'")):
        status, _, err = cli("import", *files, "sites.csv", "-o", "map.toml", "--yes")
        assert status == 2 and cause in err and not (tmp_path / "map.toml").exists()


def test_cargo_words_of_every_day_need_a_meaning(here):
    here(orders="id,x,y,kg,cargo,day\nA,1,1,90,dry,1\nA,1,1,90,Z9,2\n", depots="id,x,y\nD,0,0\n")
    with pytest.raises(InputError, match="what cargo is 'Z9'"):
        import_tables(".", "map.toml")


def test_with_no_terminal_nothing_is_assumed(here, cli):
    here(orders=ORDERS, sites=DEPOTS)
    status, _, err = cli("import", "orders.csv", "sites.csv", "-o", "map.toml")
    assert status == 2 and "--yes" in err
    assert cli("import", DATA / "inputs/clean", "-o", "map.toml").status == 0


def test_questions_lead_from_any_language_to_an_instance(here):
    here(day=FOREIGN)
    answers = {
        "delivery_kg?": "Määrä",
        "lat?": "Leveys",
        "lon?": "Pituus",
        "What is carried?": "Lämpö",
        "'KYLMÄ'?": "chilled",
        "'PAKASTE'?": "frozen",
        "what is 'Purku'": "service_min",
    }
    typed = {"where is the depot?": "60.29, 24.96", "unit of 'Määrä'": "t", "unit of 'Purku'": "s"}

    def ask(question):
        for asked, word in answers.items():
            if asked in question.text:
                return next(option for option in question.options if word in option)
        return next((text for asked, text in typed.items() if asked in question.text), None)

    instance = load("day.csv", mapping=import_tables("day.csv", "map.toml", ask=ask))
    assert stops(instance) == [("K1", 60.21, 420, "chilled", 10), ("K2", 60.22, 1250, "frozen", 15)]
    assert (instance.depots[0].lat, instance.depots[0].lon) == (60.29, 24.96)


def test_a_terminal_is_asked(here, cli, terminal):
    here(orders=ORDERS.replace("Zone", "Temp"), depots=DEPOTS)
    terminal("9", "2", "")
    status, _, err = cli("import", "orders.csv", "depots.csv", "-o", "map.toml")
    assert status == 0 and "what cargo is 'frzen'?" in err and "Type a number from 1 to 3" in err
    found = lrpcc.check("orders.csv", mapping="map.toml")
    assert found.instance.clients[1].cargo == "chilled" and found.warnings == ()


def test_an_edited_mapping_is_kept(here, tmp_path):
    here("# mine\n", orders=ORDERS, depots=DEPOTS)
    import_tables(".", "map.toml")
    assert (tmp_path / "map.toml.bak").read_text() == "# mine\n"


def test_every_command_takes_a_mapping_and_a_day(here, cli):
    rows = "".join(f"{day},A,1,1,{day}00\n" for day in (1, 2))
    mapping = '[clients]\nday = "Päivä"\ndelivery_kg = "Paino"\ncargo = "frozen"\n'
    here(mapping + "[depots]\nx = 0\ny = 0\n", week="Päivä,id,x,y,Paino\n" + rows)
    for command, *others in map(
        str.split,
        [
            "check",
            "convert -o a.json",
            "solve --iterations 10 --workers 1",
            "exact --workers 1 -o front.json",
            "validate front.json",
            "bound front.json --workers 1",
            "report front.json -o a.html",
            "export front.json -o plan.xlsx",
        ],
    ):
        assert cli(command, "week.csv", *others, "--mapping", "map.toml", "--day", 2).status == 0
    assert load("a.json").clients[0].delivery_kg == 200
    study = ["study", "mixing", "week.csv", "-o", "out", "--mapping", "map.toml", "--day", 3]
    assert "has no 3. Its days" in cli(*study).err


def test_matrices_and_settings_beside_the_tables(here, cli):
    matrix = ",D,A\nD,0,{0}\nA,{0},0\n".format
    here(a="id,kg\nA,500\n", b="id\nD\n", c=matrix(9), d=matrix(12), e="fuel_price,2\n")
    flags = "--clients a.csv --depots b.csv --distances c.csv --times d.csv --settings e.csv"
    assert cli("convert", *flags.split(), "-o", "a.json").status == 0
    instance = load("a.json")
    assert (instance.travel.distance_km[0, 1], instance.travel.time_min[0, 1]) == (9, 12)
    assert instance.parameters.fuel_price == 2


def test_rows_and_a_stand_in_of_a_list_of_roads(here):
    roads = "from,to,km,when\nD,A,1,am\nA,D,2,am\nD,A,3,pm\nA,D,99999,pm\n"
    mapping = '[distance_km]\nonly = { when = "pm" }\nno_road = 99999\n'
    here(mapping, clients="id,kg\nA,500\n", depots="id\nD\n", distances=roads)
    assert (
        str(load(".", mapping="map.toml").travel.distance_km.tolist()) == "[[0.0, 3.0], [nan, 0.0]]"
    )


@pytest.mark.parametrize(
    ("mapping", "cause"),
    [
        ("[clients]\nid = Store no\n", "line 2"),
        ('[client]\nid = "a"\n', "did you mean 'clients'?"),
        ('cargo = "chilled"\n', "belongs below a line such as [clients]"),
        ('[clients]\ndelivery = "a"\n', "did you mean 'delivery_kg'?"),
        ('[clients]\ndelivery_kg = { column = "Weight (t)", unit = "stone" }\n', '"kg", "t"'),
        (
            '[clients]\ncargo = { column = "Zone", values = { a = "cold-ish" } }\n',
            "must be general",
        ),
        ('[clients]\nname = "column Z"\n', "has no column Z"),
        ('[clients]\nname = { column = "Zone", letter = "A" }\n', "headed 'Store no', not 'Zone'"),
        ("[clients]\nservice_min = -5\n", "must be at least 0"),
        ('[clients]\nonly = { Zone = "Z" }\n', "no clients that the mapping chooses"),
        ("[settings]\nfuel_price = -1\n", "map.toml: [settings] fuel_price: must be at least 0"),
        ("[vehicles]\ncount = 2\n", "no table of vehicles"),
        ('[distance_km]\nunit = "m"\n', "no table of distance_km"),
        ("version = 2\n", "upgrade lrpcc"),
    ],
)
def test_faults_of_a_mapping(here, mapping, cause):
    here(mapping, clients=ORDERS, depots=DEPOTS)
    with pytest.raises(InputError) as error:
        load(".", mapping="map.toml")
    assert cause in str(error.value)
