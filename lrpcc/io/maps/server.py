"""Routing by the user's own OSRM server. No proxy is used and no redirect is followed, so
coordinates go to the named place alone."""

import base64
import json
import math
import ssl
import time
from collections.abc import Sequence
from contextlib import closing
from http import HTTPStatus
from http.client import HTTPConnection, HTTPException, HTTPResponse, HTTPSConnection
from typing import Any
from urllib.parse import quote, unquote, urlsplit

from lrpcc.io.maps.matrices import Point, Table, TooBigError, table_of
from lrpcc.problem.control import Control
from lrpcc.problem.errors import InputError, StoppedError
from lrpcc.problem.version import VERSION

_PAUSES_S = (0.5, 2.0)  # before each further try
_MOST_BYTES = 16 * 2**20  # the answer for a block is under 1 MiB
_WORTH_A_RETRY = (408, 429, 500, 502, 503, 504)
_TOO_BIG = (413, 414, 431)


class OsrmServer:
    """`url` is what stands before `/table/v1/`. It may hold a user's name and password."""

    block_size = 100  # the default of osrm-routed's --max-table-size

    def __init__(self, url: str, timeout_s: float, control: Control) -> None:
        try:
            parts = urlsplit(str(url).strip())
            self._host, self._port = parts.hostname or "", parts.port
            if parts.scheme not in ("http", "https") or not self._host or parts.query:
                raise ValueError
            self._host.encode("idna")
            HTTPConnection(self._host, self._port or 80)  # checks the name, and connects to nothing
        except (ValueError, HTTPException):
            raise InputError(
                "the server must be an address such as http://localhost:5000, with no query"
            ) from None
        self._connection = HTTPSConnection if parts.scheme == "https" else HTTPConnection
        self._port = self._port or self._connection.default_port
        self._root = quote(parts.path.rstrip("/"), safe="/%")
        self._timeout_s, self._control = timeout_s, control
        self._headers = {"User-Agent": f"lrpcc/{VERSION}"}
        if parts.username:
            login = unquote(f"{parts.username}:{parts.password or ''}").encode()
            self._headers["Authorization"] = f"Basic {base64.b64encode(login).decode()}"
        self.name = f"{parts.scheme}://{parts.netloc.rpartition('@')[2]}{self._root}"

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
            if [part.shape for part in table] != shapes:
                raise ValueError
        except (LookupError, TypeError, ValueError):
            raise InputError(
                f"{self.name}: its answer is not the table of distances and durations that was "
                "asked for; is it OSRM 5.21 or later?"
            ) from None
        return table

    def nearest_road_m(self, point: Point) -> float:
        _, answer = self._ask("nearest", [point], "generate_hints=false")
        try:
            return float(answer["waypoints"][0]["distance"])
        except (LookupError, TypeError, ValueError):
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
        return InputError(f"{self.name}: {cause}")

    def _ask(self, service: str, points: Sequence[Point], options: str) -> tuple[int, Any]:
        places = ";".join(f"{lon:.6f},{lat:.6f}" for lon, lat in points)
        target = f"{self._root}/{service}/v1/driving/{places}?{options}"
        for pause in (0.0, *_PAUSES_S):
            time.sleep(pause)
            if self._control.expired():
                raise StoppedError
            try:
                status, body = self._get(target)
            except ssl.SSLError as error:
                raise InputError(f"{self.name}: no secure connection: {error}") from None
            except TimeoutError:
                cause = f"no answer within {self._timeout_s:g} s; --timeout allows more"
            except (OSError, HTTPException) as error:
                cause = (
                    f"{getattr(error, 'strerror', None) or error!s:.200}; is the server running?"
                )
            else:
                if status not in _WORTH_A_RETRY:
                    return status, _json_object(body)
                cause = f"HTTP {status} {HTTPStatus(status).phrase}"
            self._control.report(f"Trying {self.name} again")
        raise InputError(f"{self.name}: gave up after {len(_PAUSES_S) + 1} tries: {cause}")

    def _get(self, target: str) -> tuple[int, bytes]:
        deadline = time.monotonic() + self._timeout_s
        with closing(self._connection(self._host, self._port, timeout=self._timeout_s)) as link:
            link.request("GET", target, headers=self._headers)
            with link.getresponse() as response:
                return response.status, _body(response, deadline)


def _body(response: HTTPResponse, deadline: float) -> bytes:
    """A socket's time-out is for each read, so an answer that trickles needs a deadline too."""
    body = bytearray()
    while len(body) < _MOST_BYTES and (block := response.read1(2**16)):
        if time.monotonic() > deadline:
            raise TimeoutError
        body += block
    if response.length and len(body) < _MOST_BYTES:
        raise HTTPException("the answer broke off")
    return bytes(body)


def _json_object(body: bytes) -> dict[str, Any]:
    try:
        value = json.loads(body)
    except (ValueError, RecursionError):
        return {}
    return value if isinstance(value, dict) else {}
