"""The spellings of numbers, times, angles and keywords."""

import pytest


def table(header, *cells, separator=";"):
    lines = [["id", "x", "y", "pickup_kg", header]]
    lines += [[f"C{number}", "1", "1", "1", f'"{cell}"'] for number, cell in enumerate(cells)]
    return "".join(separator.join(line) + "\n" for line in lines)


def values(inspection, field):
    return [getattr(client, field) for client in inspection.instance.clients]


@pytest.mark.parametrize(
    ("header", "cells", "expected"),
    [
        ("delivery_kg", ["1.250", "420,5"], [1250, 420.5]),
        ("delivery_kg", ["1.250", "420.5"], [1.25, 420.5]),
        ("delivery_kg", ["1,250", "1,000,000"], [1250, 1e6]),
        ("delivery_kg", ["1,250", "0,125"], [1.25, 0.125]),
        ("delivery_kg", ["1 234,5", "1\u202f234", "1'234.5"], [1234.5, 1234, 1234.5]),
        ("delivery_kg", ["1,00,000", "1.2E+03", "４２", ".5"], [1e5, 1200, 42, 0.5]),
        ("delivery_kg", ["12 kg", "0.5 t", "500g", "-", "n/a"], [12, 500, 0.5, 0, 0]),
        ("Weight [lbs]", ["100"], [45.359237]),
        ("weightTonnes", ["0.88025", "3 kg"], [880.25, 3]),
        ("kg", ["7"], [7]),
    ],
)
def test_weights(read, header, cells, expected):
    assert values(read(table(header, *cells)), "delivery_kg") == expected


@pytest.mark.parametrize(("cell", "separator"), [("1.250", ";"), ("1,250", ";"), ("1,250", ",")])
def test_an_ambiguous_number_is_refused_with_advice_that_works(read, refusal, cell, separator):
    message = refusal(table("weight", cell, "980", separator=separator))
    assert f"row 2, column E (weight), id 'C0': '{cell}' is ambiguous" in message
    decimals, thousands = (message.split(f" for {end}")[0].split()[-1] for end in ("dec", "thou"))
    for advice, expected in ((decimals, 1.25), (thousands, 1250)):
        mended = read(table("weight", advice, cell, separator=separator))
        assert values(mended, "delivery_kg") == [expected, expected]


def test_other_columns_settle_the_mark(read, refusal):
    depots = "id,lat,lon\nD,48,11\n"
    for line, expected in (("A;48,1;11,5;1.250", 1250), ("A;48,1;11,5;1,250", 1.25)):
        assert values(read(f"id;lat;lon;kg\n{line}\n", depots), "delivery_kg") == [expected]
    assert "ambiguous" in refusal("id;lat;lon;kg\nA;48.1;11.5;1.250\n", depots)
    assert values(read("id,x,y,kg\nA,1,1,1.250\n"), "delivery_kg") == [1.25]
    assert values(read('id,x,y,kg\nA,1.5,1,"1,250"\n'), "delivery_kg") == [1250]


@pytest.mark.parametrize(
    "cell", ["NaN", "inf", "1e999", "about 5", "5 pallets", "1.2.3", "12 34", "#N/A", "1_0", "5%"]
)
def test_what_is_no_weight(refusal, cell):
    assert "row 2, column E (weight), id 'C0': " in refusal(table("weight", cell))


@pytest.mark.parametrize(
    ("header", "cells", "expected"),
    [
        ("Latest", ["7:30", "07:30:30", "7h30", "7.30 Uhr", "450"], [450, 450.5, 450, 450, 450]),
        ("Latest", ["7:30 pm", "7 A.M.", "12:15 AM", "12 PM", "noon"], [1170, 420, 15, 720, 720]),
        ("Latest", ["24:00", "00:00", "12:00 AM", "1900-01-01 00:00:00"], [1440] * 4),
        ("Latest", ["26:00", "02:00 +1", "any time", ""], [1560, 1560, None, None]),
        ("Latest", ["2031-05-06 22:00", "2031-05-07T02:00:00"], [1320, 1560]),
        ("Latest", ["06.05.2031 22:00", "07.05.2031 00:00"], [1320, 1440]),
        ("Latest", ["5/6/2031 9:00 AM", "5/6/2031 1:00 PM"], [540, 780]),
        ("Latest", ["0730", "1400"], [450, 840]),
        ("Latest", ["7.30", "14.00"], [450, 840]),
        ("Latest (h)", ["7.5", "14"], [450, 840]),
        ("Latest (hh:mm)", ["730", "7.3", "9", "14:05"], [450, 450, 540, 845]),
        ("latest_min", ["0", "12", "900", "7.30"], [0, 12, 900, 7.3]),
    ],
)
def test_times_of_day(read, header, cells, expected):
    assert values(read(table(header, *cells)), "latest_min") == expected


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        (["8", "12"], "or hours?"),
        (["800", "1200"], "run together"),
        (["810", "1720"], "run together"),
        (["0.3125", "0.5"], "fractions of a day"),
        (["5/6/2031 9:00", "6/6/2031 9:00"], "day and month are ambiguous"),
        (["7:75"], "a time such as 07:30"),
        (["2031-05-06"], "a time such as 07:30"),
        (["2031-05-06T07:00+25:00"], "a time such as 07:30"),
    ],
)
def test_times_that_cannot_be_known(refusal, cells, cause):
    assert cause in refusal(table("Window end", *cells))


@pytest.mark.parametrize("header", ["Time window", "Opening hours"])
def test_a_window_in_one_cell(read, header):
    found = read(table(header, "08:00-12:00", "9 to 3 pm", "1–3pm", "18:00 - 00:00", "-"))
    assert values(found, "earliest_min") == [480, 540, 780, 1080, 0]
    assert values(found, "latest_min") == [720, 900, 900, 1440, None]


def test_two_windows_in_one_cell_are_refused(refusal):
    assert "must be one window" in refusal(table("Window", "08:00-12:00, 14:00-16:00"))


def test_durations(read):
    cells = ["15", "0:15", "00:00", "1 h 30 min", "90 s", "0,5 h"]
    assert values(read(table("Stop time", *cells)), "service_min") == [15, 15, 0, 90, 1.5, 30]
    assert values(read(table("Service (mm:ss)", "15:30")), "service_min") == [15.5]


def test_angles(read, refusal):
    depots = "id,lat,lon\nD,48,11\n"
    rows = "id;lat;lon;kg\nA;48,125;11.125;1\nB;33.5° S;W 70,5;1\nC;48°30′36″N;−2°15';1\n"
    found = read(rows, depots)
    assert values(found, "lat") == pytest.approx([48.125, -33.5, 48.51])
    assert values(found, "lon") == [11.125, -70.5, -2.25]
    assert values(read('id,Coordinates,kg\nA,"48.1, -11.5",1\n', depots), "lon") == [-11.5]
    assert "must lie N or S" in refusal("id,lat,lon,kg\nA,11 E,48 N,1\n", depots)


def test_cargo_kinds(read, refusal):
    found = read(table("Temp. zone", " Deep-frozen ", "CHILLED.", "ｄｒｙ", "Tiefkühl", ""))
    assert values(found, "cargo") == ["frozen", "chilled", "general", "frozen", "general"]
    assert "no cargo kind in row 6" in found.warnings[0]
    found = read(table("Temperature", "-18°C", "2-8 °C", "+20 C"))
    assert values(found, "cargo") == ["frozen", "chilled", "general"]
    assert "found '-5°C'" in refusal(table("Temperature", "-5°C"))
    assert "for a mixed order" in refusal(table("cargo", "chilled + frozen"))


def test_depots_and_vehicles(read):
    found = read(
        table("weight", "1"),
        "Warehouse,X (m),Y (m),Capacity (t),Fixed cost (EUR),Opening hours,Always open\n"
        'D,1500,0,unlimited,"€1,200.50",5:00-18:00,Yes\n',
        vehicles="Vehicle type,Max load (kg),Carries,Cost per mile,Cost/h,Shift (h),Cost,"
        "No. of vehicles\n"
        "van,900,Ambient / deep frozen,1.609344,30,8,55,3\n",
    )
    [depot], [van] = found.instance.depots, found.instance.vehicles
    assert (depot.x, depot.capacity_kg, depot.fee, depot.always_open) == (1.5, None, 1200.5, True)
    assert (depot.opens_min, depot.closes_min) == (300, 1080)
    assert (van.carries, van.cost_per_km, van.cost_per_min) == (("general", "frozen"), 1, 0.5)
    assert (van.payload_kg, van.max_duration_min, van.fixed_cost, van.count) == (900, 480, 55, 3)
