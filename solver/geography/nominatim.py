"""Asks a Nominatim-compatible server that the user names: one request a second, and none twice."""

import hashlib
import json
import time
from contextlib import suppress
from importlib import metadata
from typing import Any

import httpx
from filelock import FileLock

from solver.case.problems import InputError, Problem
from solver.files.atomic import write_whole
from solver.files.folders import cache_folder
from solver.geography.address_match import Candidate
from solver.geography.address_text import house_number, shortened, spelled, words_of
from solver.geography.web_address import may_use_proxy, web_address, without_password

PAUSE_S = 1.0
TIMEOUT_S = 30.0
CACHE_LIFE_S = 30 * 24 * 3600
_CHECK_ADDRESS = "Give the address of a running Nominatim server, such as http://localhost:8080."
_TOWN_KEYS = ("city", "town", "village", "municipality", "suburb", "hamlet", "postcode")
_LEAST_TOWN_RANK = 13


class Nominatim:
    def __init__(self, url: str) -> None:
        address = web_address(url, "address server", _CHECK_ADDRESS)
        self._base = str(address).rstrip("/").removesuffix("/search")
        self._uses_proxy = may_use_proxy(address)
        self.name = without_password(httpx.URL(self._base))

    def search(self, address: str) -> list[Candidate]:
        cached = cache_folder("addresses") / f"{_digest(f'{self.name} {address}')}.json"
        with suppress(OSError, ValueError, LookupError, TypeError, AttributeError):
            if time.time() - cached.stat().st_mtime < CACHE_LIFE_S:
                return self._candidates(json.loads(cached.read_bytes()), address)
        response = self._get(address)
        if response.status_code in (401, 403, 429, 502, 503, 504):
            remedy = "Check its terms of use, or try later: what it sent so far is kept."
            raise self._error(f"is busy or refuses (HTTP {response.status_code})", remedy)
        try:
            found = self._candidates(response.raise_for_status().json(), address)
        except (httpx.HTTPError, ValueError, LookupError, TypeError, AttributeError) as error:
            raise self._error(f"does not answer as Nominatim does (HTTP {response.status_code})") from error
        with suppress(InputError):
            write_whole(cached, response.content)
        return found

    def _get(self, address: str) -> httpx.Response:
        """The pause holds across every tab and command on this machine."""
        stamp = cache_folder("addresses") / f"{_digest(self.name)}.asked"
        query = {"q": address, "format": "jsonv2", "addressdetails": "1", "limit": "5"}
        agent = {"User-Agent": f"CrossdockPlanner/{metadata.version('crossdock-planner')}"}
        try:
            stamp.parent.mkdir(parents=True, exist_ok=True)
            with FileLock(stamp.with_suffix(".lock")):
                if stamp.exists():
                    time.sleep(min(PAUSE_S, max(0, stamp.stat().st_mtime + PAUSE_S - time.time())))
                try:
                    with httpx.Client(headers=agent, timeout=TIMEOUT_S, trust_env=self._uses_proxy) as client:
                        return client.get(f"{self._base}/search", params=query)
                finally:
                    stamp.touch()
        except (httpx.HTTPError, httpx.InvalidURL, UnicodeError) as error:
            raise self._error(f"cannot be reached ({error})") from error
        except OSError as error:
            fault = f"Replies cannot be kept in {stamp.parent}: {error.strerror}."
            raise InputError(Problem(fault, "Set CROSSDOCK_CACHE to another folder.")) from error

    def _candidates(self, reply: Any, address: str) -> list[Candidate]:
        if not isinstance(reply, list):
            raise TypeError("A reply is a list of places.")
        found = []
        for place in reply:
            lon, lat, parts = float(place["lon"]), float(place["lat"]), place.get("address", {})
            if not (abs(lon) <= 180 and abs(lat) <= 90):
                raise ValueError("A place is off the earth.")
            level = "house" if "house_number" in parts else "street" if "road" in parts else "town"
            if int(place.get("place_rank", _LEAST_TOWN_RANK)) >= _LEAST_TOWN_RANK or "city" in parts:
                doubt = _doubt(parts, address) if level == "house" else ""
                label = str(place["display_name"])[:150]
                found.append(Candidate(round(lon, 6), round(lat, 6), level, label, self.name, doubt))
        return found

    def _error(self, fault: str, remedy: str = _CHECK_ADDRESS) -> InputError:
        return InputError(Problem(f"The address server {self.name} {fault}.", remedy))


def _doubt(parts: dict[str, str], address: str) -> str:
    """Servers answer with their nearest guess, and do not say that it is one."""
    words, own = words_of(address), house_number(words_of(parts["house_number"]))
    numbers = filter(None, (house_number(words[at:]) for at in range(len(words))))
    if not own or not any(own.holds(number) for number in numbers):
        return "The number differs."
    if shortened(words_of(parts.get("road", ""))) not in shortened(words):
        return "The street is spelt differently."
    towns = filter(None, (spelled(words_of(parts.get(key, ""))) for key in _TOWN_KEYS))
    return "" if any(town in spelled(words) for town in towns) else "The town may be another."


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()
