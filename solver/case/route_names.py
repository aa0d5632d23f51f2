"""What the names in a route sheet stand for: sites, trucks of the fleet, and trucks that it does not name."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from solver.case.model import Case
from solver.case.names import Names, loose
from solver.case.rows import RouteStop
from solver.case.spelling import did_you_mean, listed, quoted, snake

MOST_SUGGESTIONS = 20
_NUMBERED = re.compile(r"(.*?)[\s#._-]*(?:no\.?\s*)?(\d{1,6})")


class RouteFault(NamedTuple):
    position: int
    column: str
    message: str
    remedy: str


def filled_down(rows: Sequence[RouteStop]) -> list[RouteStop]:
    """A blank truck is the one above, and within one truck so is a blank trip, departure or date."""
    filled, above = [], RouteStop()
    for row in rows:
        if row.truck in ("", above.truck):
            same_trip = row.trip in ("", above.trip) and row.date in ("", above.date)
            row = replace(
                row,
                truck=above.truck,
                trip=above.trip if same_trip else row.trip,
                departs=above.departs if same_trip and row.departs is None else row.departs,
                date=row.date if row.truck else row.date or above.date,
            )
        filled.append(above := row)
    return filled


class RouteNames:
    def __init__(self, case: Case) -> None:
        self.case = case
        names = [(name, site.id) for site in case.sites for name in (site.name, site.label)]
        self._sites = Names(case.site, names)
        self._types = Names(case.vehicle, ((snake(name), name) for name in case.vehicle))
        self.truck = cache(self._truck)

    def site(self, text: str) -> str | None:
        found = self._sites.find(text)
        return found or (self.case.dock.id if loose(text) in ("dock", "depot") else None)

    def _truck(self, text: str) -> tuple[str, int | None] | None:
        """A type, with a number unless it is bare."""
        if name := self._type(text):
            return name, None
        numbered = _NUMBERED.fullmatch(loose(text))
        if numbered and int(numbered[2]) and (name := self._type(numbered[1])):
            return name, int(numbered[2])
        return None

    def _type(self, text: str) -> str | None:
        return self._types.find(text) or self._types.find(snake(text))

    def only_type(self, site: str) -> str | None:
        """The type of any truck that calls at this site, if the fleet leaves no choice."""
        kind = "pickup" if self.case.site[site].kind == "supplier" else "delivery"
        able = [v for v in self.case.vehicles if v.trips_allowed(kind)] or self.case.vehicles
        return able[0].id if len(able) == 1 else None

    def faults(self, rows: Sequence[RouteStop]) -> Iterator[RouteFault]:
        case, misses, strangers = self.case, 0, set[str]()
        for position, row in enumerate(filled_down(rows)):
            site = self.site(row.site)
            if row.site and site is None:
                yield RouteFault(position, "site", *self._unknown_site(row.site, misses < MOST_SUGGESTIONS))
                misses += 1
            elif not site or site == case.dock.id or row.truck in strangers:
                continue
            elif not row.truck:
                strangers.add(row.truck)
                yield RouteFault(position, "truck", "The truck is missing.", self._how_to_name())
            elif not (self.truck(row.truck) or self.only_type(site)):
                strangers.add(row.truck)
                message = f"{quoted(row.truck)} is not a truck of the fleet, which has several types."
                yield RouteFault(position, "truck", message, self._how_to_name())

    def _unknown_site(self, text: str, suggests: bool) -> tuple[str, str]:
        sites = self.case.sites
        if namesakes := [site.id for site in sites if suggests and loose(site.name) == loose(text)]:
            return f"Several sites are called {quoted(text)}.", f"Write its id: {listed(namesakes)}."
        known = [name for site in sites if suggests for name in (site.id, site.name) if name]
        remedy = did_you_mean(text, known, "Write a site's id or name, or add it to sites.")
        return f"{quoted(text)} is not a site of the case.", remedy

    def _how_to_name(self) -> str:
        types = list(self.case.vehicle) or ["van"]
        return (
            f"Write its type and number, such as {quoted(f'{types[0]} 1')}, or give it a row of its own "
            f"in vehicles. The types are {listed(types)}."
        )
