"""Rewrites each reference between a case's tables as the id that it means."""

import re
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from solver.case.model import Case
from solver.case.names import Names, without_point_zero


def site_names(case: Case, with_arrivals: bool = False) -> Names:
    ids = [site.id for site in case.sites] + [arrival.id for arrival in case.arrivals if with_arrivals]
    return Names(ids, ((site.name, site.id) for site in case.sites))


def linked(case: Case) -> Case:
    """What cannot be found is left as it is, for the checks to report."""
    site, source = site_names(case).find, site_names(case, with_arrivals=True).find
    door, product = Names(door.id for door in case.doors).find, _product_finder(case)
    vehicles = Names(vehicle.id for vehicle in case.vehicles)
    return replace(
        case,
        sites=tuple(
            replace(row, vehicles=_vehicle_ids(row.vehicles, vehicles)) if row.vehicles else row
            for row in case.sites
        ),
        orders=_relinked(case.orders, customer=site, source=source, product=product),
        site_days=_relinked(case.site_days, id=site),
        supply=_relinked(case.supply, source=source, product=product),
        door_transfers=_relinked(case.door_transfers, from_door=door, to_door=door),
    )


def _product_finder(case: Case) -> Callable[[str], str | None]:
    """Products need no row of their own, so 12.0 in one table must also find 12 in another."""
    listed = Names((row.id for row in case.products), ((row.name, row.id) for row in case.products))
    used = {row.product for row in case.orders} | {row.product for row in case.supply}
    found = {name: listed.find(name) for name in used}
    found |= {name: short for name in used if not found[name] and (short := without_point_zero(name)) in used}
    return found.get


def _vehicle_ids(given: tuple[str, ...], vehicles: Names) -> tuple[str, ...]:
    parts = (
        part.strip() for text in given for part in ([text] if vehicles.find(text) else re.split("[,|]", text))
    )
    return tuple(dict.fromkeys(vehicles.find(part) or part for part in parts if part))


def _relinked(rows: tuple[Any, ...], **finders: Callable[[str], str | None]) -> tuple[Any, ...]:
    def relink(row: Any) -> Any:
        changes = {}
        for attribute, find in finders.items():
            given = getattr(row, attribute)
            if given and (found := find(given)) and found != given:
                changes[attribute] = found
        return replace(row, **changes) if changes else row

    return tuple(map(relink, rows))
