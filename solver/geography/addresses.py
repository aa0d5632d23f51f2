"""Looks addresses up: in an extract, then on the user's server, and failing both at their town's centre."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from statistics import median_low

from solver.case.problems import InputError, Problem
from solver.geography.address_index import AddressIndex
from solver.geography.address_match import AddressMatch, Candidate, km_between, match_of
from solver.geography.address_search import search_extract
from solver.geography.extract import Extract, LonLat, Report, say_nothing
from solver.geography.nominatim import Nominatim
from solver.geography.towns import TOWNS_CREDIT, towns_named

FAR_KM = 200
MOST_WORDS_IN_A_TOWN = 4


def find_addresses(
    addresses: Sequence[str],
    extract: Extract | None = None,
    server: str = "",
    near: Iterable[LonLat] = (),
    report: Report = say_nothing,
    progress: Callable[[int, int], None] = lambda done, total: None,
) -> tuple[dict[str, AddressMatch], tuple[Problem, ...]]:
    """Also says why the server failed, if it did: it is then asked no more, and the rest goes on.

    `near` has the sites that are placed already, which tell towns of one name apart.
    """
    nominatim = Nominatim(server) if server.strip() else None
    index = AddressIndex(extract, report) if extract else None
    found: dict[str, list[Candidate]] = {address: [] for address in addresses}
    failures: tuple[Problem, ...] = ()
    for done, (address, candidates) in enumerate(found.items()):
        progress(done, len(found))
        candidates += search_extract(index, address) if index else []
        if nominatim and address and not failures and not match_of(candidates).is_settled:
            try:
                candidates += nominatim.search(address)
            except InputError as error:
                failures = error.problems
        if all(candidate.doubt for candidate in candidates):
            candidates += _town_centres(address, index)
    points = [*near, *(best.point for each in found.values() if (best := match_of(each).best))]
    return {address: match_of(_doubting_far(each, points)) for address, each in found.items()}, failures


def _doubting_far(candidates: list[Candidate], points: list[LonLat]) -> Iterator[Candidate]:
    if candidates:
        centre = median_low(lon for lon, _ in points), median_low(lat for _, lat in points)
    for candidate in candidates:
        if (km := km_between(candidate.point, centre)) > FAR_KM:
            candidate = replace(
                candidate, doubt=f"{candidate.doubt} It is {km:,.0f} km from the rest.".strip()
            )
        yield candidate


def _town_centres(address: str, index: AddressIndex | None) -> list[Candidate]:
    """The first part is the street's, so only its last words can be a town."""
    parts = [re.findall(r"[^\W\d_]+", part) for part in address.split(",")]
    own, towns = [], []
    for number, words in enumerate(parts):
        lengths = range(min(len(words), MOST_WORDS_IN_A_TOWN), 0, -1)
        runs = (run for n in lengths for run in ([words[-n:], words[:n]] if number else [words[-n:]]))
        for name in (name for name in map(" ".join, runs) if len(name) > 2):
            if index and (places := index.towns(name)):
                own += [Candidate(lon, lat, "town", label, index.name) for label, lon, lat in places]
                break
            if named := towns_named(name):
                towns += named
                break
    towns.sort(key=lambda town: -town.population)
    return own or [Candidate(t.lon, t.lat, "town", f"{t.name}, {t.country}", TOWNS_CREDIT) for t in towns]
