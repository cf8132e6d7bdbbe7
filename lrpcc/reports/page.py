"""What every page shares: templates, data for scripts, and a plain chart.

A page's template starts with `{% extends "base.html" %}`, which brings the stylesheet, and fills
the blocks `title` and `body`. Charts are inline SVG, so that no page needs a network.
"""

import json
import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from jinja2 import ChoiceLoader, Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from lrpcc.problem.version import VERSION

_PLOT_LEFT, _PLOT_RIGHT, _PLOT_TOP, _PLOT_BOTTOM = 70, 540, 12, 290  # inside chart.html's frame
_TICKS = 6


def environment(*packages: str) -> Environment:
    """An escaping environment over the `templates` folders of these packages, then ours."""
    pages = Environment(
        loader=ChoiceLoader([PackageLoader(name) for name in (*packages, "lrpcc.reports")]),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    pages.globals["version"] = VERSION
    return pages


def script_json(value: Any) -> Markup:
    """JSON that no text in it can make end a `<script>` element."""
    text = json.dumps(value, separators=(",", ":"), allow_nan=False)
    return Markup(text.replace("<", "\\u003c"))


class Series(NamedTuple):
    """The (x, y) points of one colour in a chart."""

    name: str
    points: Sequence[tuple[float, float]]
    joined: bool = True


class _Axis(NamedTuple):
    ticks: list[float]
    start: float
    end: float

    def at(self, value: float) -> float:
        share = (value - self.ticks[0]) / (self.ticks[-1] - self.ticks[0])
        return round(self.start + share * (self.end - self.start), 1)


def chart(series: Sequence[Series], x_label: str, y_label: str) -> Markup:
    """A figure with a legend, to put in a template. Points that are not finite are left out."""
    drawn = [
        line._replace(points=[point for point in line.points if all(map(math.isfinite, point))])
        for line in series
    ]
    points = [point for line in drawn for point in line.points] or [(0.0, 0.0)]
    x = _Axis(_ticks([x for x, _ in points]), _PLOT_LEFT, _PLOT_RIGHT)
    y = _Axis(_ticks([y for _, y in points]), _PLOT_BOTTOM, _PLOT_TOP)
    template = environment().get_template("chart.html")
    return Markup(template.render(series=drawn, x=x, y=y, x_label=x_label, y_label=y_label))


def _ticks(values: Sequence[float]) -> list[float]:
    """At least two round numbers that span the values."""
    low, high = min(values), max(values)
    rough = (high - low or abs(high) or 1) / _TICKS
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(power * factor for factor in (1, 2, 5, 10, 20) if power * factor >= rough)
    first = math.floor(low / step)
    return [step * count for count in range(first, max(math.ceil(high / step), first + 1) + 1)]
