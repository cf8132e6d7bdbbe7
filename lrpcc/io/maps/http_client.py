"""Requests to one server. No proxy is used and no redirect is followed, so coordinates go to the
named place alone."""

import base64
import json
import ssl
import time
from contextlib import closing
from http import HTTPStatus
from http.client import HTTPConnection, HTTPException, HTTPResponse, HTTPSConnection
from typing import Any
from urllib.parse import quote, unquote, urlsplit

from lrpcc.problem.control import Control
from lrpcc.problem.errors import InputError, StoppedError
from lrpcc.problem.version import VERSION

MAX_ANSWER_BYTES = 16 * 2**20  # the answer for a block is under 1 MiB
_PAUSES_S = (0.5, 2.0)  # before each further try
_WORTH_A_RETRY = (408, 429, 500, 502, 503, 504)


class HttpClient:
    """`url` may hold a path, and a user's name and password. `name` is without the login."""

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

    def get(self, path: str) -> tuple[int, dict[str, Any]]:
        """The status, and the answer if it is a JSON object."""
        for pause in (0.0, *_PAUSES_S):
            time.sleep(pause)
            if self._control.expired():
                raise StoppedError
            try:
                status, body = self._request(self._root + path)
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

    def _request(self, target: str) -> tuple[int, bytes]:
        deadline = time.monotonic() + self._timeout_s
        with closing(self._connection(self._host, self._port, timeout=self._timeout_s)) as link:
            link.request("GET", target, headers=self._headers)
            with link.getresponse() as response:
                body = _body(response, deadline)
        if body is None:
            raise InputError(
                f"{self.name}: its answer is larger than the limit of {MAX_ANSWER_BYTES >> 20} MiB"
            )
        return response.status, body


def _body(response: HTTPResponse, deadline: float) -> bytes | None:
    """`None` past the limit. A socket's time-out is for each read, hence the deadline."""
    body = bytearray()
    while len(body) + (response.length or 0) <= MAX_ANSWER_BYTES:
        if not (block := response.read1(2**16)):
            if response.length:
                raise HTTPException("the answer broke off")
            return bytes(body)
        if time.monotonic() > deadline:
            raise TimeoutError
        body += block
    return None


def _json_object(body: bytes) -> dict[str, Any]:
    try:
        value = json.loads(body)
    except (ValueError, RecursionError):
        return {}
    return value if isinstance(value, dict) else {}
