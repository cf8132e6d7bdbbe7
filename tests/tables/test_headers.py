"""Headers in other words and languages, and those that must not be taken for ours."""

import pytest

from lrpcc import check

GLOBE = "id,lat,lon\nD,48,11\n"


def first_client(read, headers, cells):
    return read(f"id,x,y,kg,{headers}\nA,1,2,100,{cells}\nB,3,4,200,{cells}\n").instance.clients[0]


@pytest.mark.parametrize(
    "headers",
    [
        *(
            "first_receive,last_receive",
            "Anlieferung ab,Anlieferung bis",
            "hora minima,hora maxima",
        ),
        *("READYTIME,DUETIME", "twstart,twend", "EarliestTime,LatestTime", "TWOPEN,TWCLOSE"),
        *("first_unload_tm,last_unload_tm", "early,late", "early_time,late_time", "ET,LT", "e,l"),
        *("RECEIVING_TIME_FROM_MIN,RECEIVING_TIME_TO_MIN", "tw_lb,tw_ub", "min_time,max_time"),
        *(
            "inicio_ventana,fin_ventana",
            "Ventana de inicio,Ventana de fin",
            "hora desde,hora hasta",
        ),
        *(
            "Lieferfenster Beginn,Lieferfenster Ende",
            "heure_debut,heure_fin",
            "ora inizio,ora fine",
        ),
        *(
            "时间窗开始,时间窗结束",
            "最早服务时间,最晚服务时间",
            "左时间窗,右时间窗",
            "開始時刻,終了時刻",
        ),
        *("Time window,Time window", "Delivery window,", "Service start time,Service end time"),
        *("Earliest drop time,Latest drop time", "accept_from,accept_to", "TW1,TW2"),
        *("Requested window start,Requested window end", "Window 1 start,Window 1 end"),
    ],
)
@pytest.mark.parametrize("cells", ["07:10,09:50", "430,590"])
def test_a_window(read, headers, cells):
    client = first_client(read, headers, cells)
    assert (client.earliest_min, client.latest_min, client.service_min) == (430, 590, 0)


def test_the_only_two_columns_of_times_are_the_window_with_a_warning(read):
    found = read("id,x,y,kg,Alkaa,Loppuu\nA,1,1,100,7:00,9:00\n")
    assert found.instance.clients[0].latest_min == 540
    assert "'Alkaa' and 'Loppuu' hold times of day" in found.warnings[0]


@pytest.mark.parametrize(
    ("headers", "cells"),
    [
        ("Actual start time,Actual end time", "7:00,9:00"),
        ("Arrival,Departure", "7:00,7:20"),
        ("pickup_window_start,pickup_window_end", "7:00,9:00"),
        ("Lunch break start,Lunch break end", "12:00,13:00"),
        ("First invoice kg,Last invoice kg", "420,540"),
        ("Service level,Service cost", "95,12"),
        ("Return crates,Volume discount", "2,3"),
        ("Customer since,Contract date", "2020-01-05,2021-03-04"),
        ("Max vehicle weight (t),Waiting time (min)", "7.5,10"),
    ],
)
def test_what_is_not_ours_is_left_with_a_warning_that_names_it(read, headers, cells):
    found = read(f"id,x,y,kg,{headers}\nA,1,2,100,{cells}\n")
    assert found.instance == read("id,x,y,kg\nA,1,2,100\n").instance
    assert all(f"({header}): ignored" in "".join(found.warnings) for header in headers.split(","))


@pytest.mark.parametrize(
    "header",
    [
        *("SERVICETIME", "STOP_UNLOADING_DURATION_MINUTES", "tiempo_servicio", "Temps de service"),
        *(
            "服务时间（分钟）",
            "卸货时间",
            "Entladedauer",
            "Est. dwell time",
            "tempo de atendimento",
        ),
    ],
)
def test_service_times(read, header):
    assert first_client(read, header, "12").service_min == 12


@pytest.mark.parametrize(
    "headers",
    [
        "CUSTID,dropoff_latitude,dropoff_longitude,ORDERWEIGHT",
        "Order ID,Ship-to Lat,Ship-to Long,Shipment weight (kg)",
        "codigo_cliente,latitud_destino,longitud_destino,peso_kg",
        "门店编号,纬度坐标,经度坐标,配送量(kg)",
        "N° client,Latitude GPS,Longitude GPS,Poids total (kg)",
        "id,pickup_lat,pickup_lng,kg",
        "Asiakas,geo.lat.value,geo.lng.value,gross_mass_kg",
    ],
)
def test_ids_positions_and_weights(read, headers):
    [client] = read(f"{headers}\nA,48.1,11.2,100\n", GLOBE).instance.clients
    assert (client.id, client.lat, client.lon, client.delivery_kg) == ("A", 48.1, 11.2, 100)


@pytest.mark.parametrize(
    ("header", "cell"),
    [('"Position (lon, lat)"', '"11.2,48.1"'), ("geometry", "POINT (11.2 48.1)")],
)
def test_the_longitude_first_in_one_cell(read, header, cell):
    [client] = read(f"id,{header},kg\nA,{cell},100\n", GLOBE).instance.clients
    assert (client.lat, client.lon) == (48.1, 11.2)


@pytest.mark.parametrize(
    ("headers", "cells"),
    [("dock_start_hour,dock_end_hour", "8,10"), ("time_window", '"(480, 600)"')],
)
def test_other_forms_of_a_window(read, headers, cells):
    client = first_client(read, headers, cells)
    assert (client.earliest_min, client.latest_min) == (480, 600)


def test_of_two_positions_the_delivery_is_the_client(read):
    found = read("id,pickup_lat,pickup_lon,drop_lat,drop_lon,kg\nA,48,11,48.1,11.2,100\n", GLOBE)
    assert found.instance.clients[0].lat == 48.1


@pytest.mark.parametrize("money", ["(RS)", "[ZMW]", "($)", "in AUD", "(R$)", "（元）"])
def test_any_currency(read, money):
    found = read(
        "id,x,y,kg\nA,1,1,100\n",
        f"id,x,y,Rent {money}\nD,0,0,30\n",
        vehicles=f"id,count,payload_kg,Fixed cost {money},Cost per km {money}\nvan,1,900,8,2\n",
    )
    [van] = found.instance.vehicles
    assert (found.instance.depots[0].fee, van.fixed_cost, van.cost_per_km) == (30, 8, 2)


@pytest.mark.parametrize(
    "header",
    ["Weight (t)", "Capacidad (t)", "额定载重（吨）", "Carrying capacity t", "Charge utile (t)"],
)
def test_payloads(read, header):
    fleet = f"id,count,{header},Volume (m3),Fuel capacity\nvan,1,2,9,70\n"
    found = read("id,x,y,kg\nA,1,1,100\n", vehicles=fleet)
    assert found.instance.vehicles[0].payload_kg == 2000
    assert found.instance.vehicles[0].capacity_m3 == 9
    assert "(Fuel capacity): ignored" in "".join(found.warnings)


def test_one_cargo_for_all_does_not_quietly_pass_over_columns_by_kind(folder):
    found = check(folder("id,x,y,frozen_kg\nA,1,1,100\n"), cargo="chilled")
    assert "a column of one kind keeps it" in found.warnings[0]


def test_a_column_of_units(read, refusal):
    found = read("id,x,y,Qty,UoM\nA,1,1,100,LB\nB,1,1,1.5,t\n")
    assert [client.delivery_kg for client in found.instance.clients] == [45.359237, 1500]
    assert "found '3 pallets'" in refusal("id,x,y,Demand,Unit\nA,1,1,3,pallets\n")
    assert read("id,x,y,Qty,Unit,Weight\nA,1,1,3,cases,70\n").instance.clients[0].delivery_kg == 70


def test_a_column_of_yes_and_no_for_cold_goods(read):
    found = read("id,x,y,kg,Refrigerated\nA,1,1,100,1\nB,1,1,100,0\nC,1,1,100,\n")
    assert [client.cargo for client in found.instance.clients] == ["chilled", "general", "general"]


def test_the_header_that_was_guessed_is_the_one_that_is_read(read):
    """The row below it holds a guessed column's header more often than it has columns of ours."""
    found = read("id,x,y,kg,name" + ",note" * 10 + "\nA,1,1,500" + ",name" * 11 + "\n")
    assert [(client.id, client.name) for client in found.instance.clients] == [("A", "name")]
