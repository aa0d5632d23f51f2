"""Speaks OSRM's HTTP protocol: one request, its errors, its retries and its cached reply."""

import contextlib
import hashlib
import json
import time
from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeVar

import httpx

from solver.case.problems import InputError, Problem
from solver.files.atomic import write_whole
from solver.files.folders import cache_folder
from solver.geography.extract import LonLat
from solver.geography.web_address import may_use_proxy, web_address, without_password

ReplyReader = TypeVar("ReplyReader")

TIMEOUT_S = 60.0
RETRY_PAUSES_S = (1.0, 3.0)
CACHE_LIFE_S = 30 * 24 * 3600
_BUSY = (429, 502, 503, 504)
_WRONG_PATH = ("InvalidUrl", "InvalidService", "InvalidVersion", "InvalidQuery")
_CHECK_ADDRESS = "Give the address of a running OSRM server, such as http://localhost:5000."


class RefusedError(InputError):
    """The server understood the request and turned it down with one of OSRM's codes."""

    def __init__(self, problem: Problem, code: str = "") -> None:
        super().__init__(problem)
        self.code = code


class Server:
    def __init__(self, address: httpx.URL, client: httpx.Client) -> None:
        self._base = str(address).rstrip("/")
        self._client = client
        self.name = without_password(address)

    def ask(
        self, service: str, points: Sequence[LonLat], query: str, read: Callable[[Any], ReplyReader]
    ) -> ReplyReader:
        """The reply as `read` understands it. Only a reply that it understands is cached."""
        coordinates = ";".join(f"{lon:.6f},{lat:.6f}" for lon, lat in points)
        request = f"/{service}/v1/driving/{coordinates}?{query}"
        cached = cache_folder("roads") / f"{hashlib.sha256((self.name + request).encode()).hexdigest()}.json"
        with contextlib.suppress(OSError, ValueError, LookupError, TypeError):
            if time.time() - cached.stat().st_mtime < CACHE_LIFE_S:
                return read(json.loads(cached.read_bytes()))
        response = self._get(request)
        reply = self._accepted(response)
        try:
            reading = read(reply)
        except (ValueError, LookupError, TypeError) as error:
            raise InputError(self._problem("sent an incomplete reply", _CHECK_ADDRESS)) from error
        with contextlib.suppress(OSError, InputError):
            cached.parent.mkdir(parents=True, exist_ok=True)
            write_whole(cached, response.content)
        return reading

    def _get(self, request: str) -> httpx.Response:
        pauses = iter(RETRY_PAUSES_S)
        try:
            while (response := self._client.get(self._base + request)).status_code in _BUSY:
                if (pause := next(pauses, None)) is None:
                    fault = f"is busy or down (HTTP {response.status_code})"
                    raise InputError(self._problem(fault, "Try again later: what it sent so far is kept."))
                time.sleep(pause)
        except httpx.TimeoutException as error:
            fault = f"did not answer within {TIMEOUT_S:g} s"
            raise InputError(self._problem(fault, "Try again: what it sent so far is kept.")) from error
        except (httpx.HTTPError, UnicodeError) as error:
            raise InputError(self._problem(f"cannot be reached ({error})", _CHECK_ADDRESS)) from error
        return response

    def _accepted(self, response: httpx.Response) -> Any:
        try:
            reply = response.json()
            code = str(reply["code"])
        except (ValueError, LookupError, TypeError) as error:
            fault = f"does not answer as OSRM does (HTTP {response.status_code})"
            raise InputError(self._problem(fault, _CHECK_ADDRESS)) from error
        if code in _WRONG_PATH:
            fault = f"runs OSRM, but not at this path ({code})"
            remedy = "Check what follows its host and port, and leave out parts such as /table/v1/driving."
            raise InputError(self._problem(fault, remedy))
        if code != "Ok":
            fault = f"refused the request ({code[:40]}: {str(reply.get('message', 'no reason given'))[:200]})"
            raise RefusedError(self._problem(fault, "Check that its map covers the sites."), code)
        return reply

    def _problem(self, fault: str, remedy: str) -> Problem:
        return Problem(f"The road server {self.name} {fault}.", remedy)


@contextlib.contextmanager
def connect(url: str) -> Iterator[Server]:
    address = web_address(url, "road server", _CHECK_ADDRESS)
    with httpx.Client(timeout=TIMEOUT_S, trust_env=may_use_proxy(address)) as client:
        yield Server(address, client)
