import json
import math
import re

from lrpcc.reports.page import Series, chart, script_json


def test_script_json_cannot_end_its_element():
    value = {"id": "</script><!--<script>\u2028"}
    assert "<" not in script_json(value)
    assert json.loads(script_json(value)) == value


def test_chart_places_finite_points_and_escapes_text():
    figure = chart([Series("<b>", [(0, 0), (5, math.nan), (10, 30)])], "<x>", "y")
    assert re.findall(r'cx="(.*?)" cy="(.*?)"', figure) == [("70.0", "290.0"), ("540.0", "12.0")]
    assert "<b>" not in figure and "&lt;x&gt;" in figure


def test_chart_takes_one_point_or_none():
    assert chart([Series("one", [(0, 5)])], "x", "y").count("<circle") == 1
    assert chart([], "x", "y").count("<circle") == 0
