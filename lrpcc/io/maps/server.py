"""Routing by the user's own OSRM server."""

import math
from collections.abc import Sequence
from http import HTTPStatus
from typing import Any

import numpy as np

from lrpcc.io.maps.http_client import HttpClient
from lrpcc.io.maps.matrices import Point, Table, TooBigError, table_of
from lrpcc.problem.control import Control
from lrpcc.problem.errors import InputError

_TOO_BIG = (413, 414, 431)
_MALFORMED = (LookupError, TypeError, ValueError, OverflowError)
# In metres or seconds. OSRM's figure for two points on one street can be a little below 0.
_ROUNDING, _LONGEST = 1000, 1e10


class OsrmServer:
    """`url` is what stands before `/table/v1/`. It may hold a user's name and password."""

    block_size = 100  # the default of osrm-routed's --max-table-size

    def __init__(self, url: str, timeout_s: float, control: Control) -> None:
        self._client = HttpClient(url, timeout_s, control)
        self.name = self._client.name

    def table(self, sources: Sequence[Point], targets: Sequence[Point]) -> Table:
        points = list(dict.fromkeys([*sources, *targets]))
        if len(points) == 1:  # OSRM wants two
            points *= 2
        rows, columns = (
            ";".join(str(points.index(point)) for point in part) for part in (sources, targets)
        )
        options = f"sources={rows}&destinations={columns}&annotations=duration,distance"
        status, answer = self._ask("table", points, f"{options}&generate_hints=false")
        if (status in _TOO_BIG or answer.get("code") == "TooBig") and len(sources) > 1:
            raise TooBigError
        if status != HTTPStatus.OK or answer.get("code") != "Ok":
            raise self._refusal(status, answer)
        try:
            table = table_of(answer)
            shapes = [(len(sources), len(targets))] * 2 + [(len(sources),), (len(targets),)]
            if [part.shape for part in table] != shapes or not _is_plausible(table):
                raise ValueError
        except _MALFORMED:
            raise InputError(
                f"{self.name}: its answer is not the table of distances and durations that was "
                "asked for; is it OSRM 5.21 or later?"
            ) from None
        return table

    def nearest_road_m(self, point: Point) -> float:
        _, answer = self._ask("nearest", [point], "generate_hints=false")
        try:
            return abs(float(answer["waypoints"][0]["distance"]))
        except _MALFORMED:
            return math.inf

    def _refusal(self, status: int, answer: dict[str, Any]) -> InputError:
        if "code" in answer:
            cause = f"OSRM says {answer['code']!s:.40}: {answer.get('message', '')!s:.200}"
        elif 300 <= status < 400:
            cause = f"it redirects (HTTP {status}); coordinates go only to the address you name"
        elif status in (401, 403):
            cause = f"it denies access (HTTP {status}); give a login as https://USER:PASSWORD@HOST"
        else:
            cause = f"its answer (HTTP {status}) is not OSRM's"
        return InputError(f"{self.name}: {' '.join(cause.split())}")

    def _ask(self, service: str, points: Sequence[Point], options: str) -> tuple[int, Any]:
        places = ";".join(f"{lon:.6f},{lat:.6f}" for lon, lat in points)
        return self._client.get(f"/{service}/v1/driving/{places}?{options}")


def _is_plausible(table: Table) -> bool:
    """A pair may have no road, but every point is put on one."""
    matrices, snaps = np.array(table[:2]), np.concatenate(table[2:])
    values = np.concatenate([matrices[~np.isnan(matrices)], snaps])
    return bool(((values >= -_ROUNDING) & (values <= _LONGEST)).all())
