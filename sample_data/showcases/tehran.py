"""`tehran_markets`: the `tehran` sample with named shops, windows that a truck can reach, and hills."""

from dataclasses import replace
from random import Random

from sample_data.showcases.rounds import sector_routes
from solver.case.model import Case
from solver.case.rows import Site

SHOPS = (
    "Golestan Greens",
    "Bahar Market",
    "Sadaf Grocer",
    "Laleh Market",
    "Narenj Fruit",
    "Parvaneh Store",
    "Sabzeh Corner",
    "Shabnam Grocer",
    "Baran Market",
    "Sarv Greens",
    "Yas Grocer",
    "Anar Fruit",
    "Mahtab Market",
    "Aftab Greens",
    "Kuhsar Store",
    "Niloufar Market",
    "Chenar Grocer",
    "Reyhan Greens",
    "Setareh Store",
    "Toranj Market",
)
FIRST_DEPARTURE = 7 * 60
"""The yard, one unloading and a short loading after 06:30."""
WINDOWS_MIN = (75, 90, 105)
DOCK_ELEVATION_M = 1170
FRONTAL_AREAS_M2 = {"small": 5.0, "medium": 6.0, "large": 7.0}


def tehran_markets(paper: Case, seed: int = 0) -> Case:
    """`paper` is the `tehran` sample."""
    rng = Random(seed)
    dock, *customers = paper.sites
    shops = (_shop(rng, paper, site, name) for site, name in zip(customers, SHOPS, strict=True))
    case = replace(
        paper.with_settings(name="Tehran markets", min_freshness=0.35),
        sites=(replace(dock, elevation_m=DOCK_ELEVATION_M), *shops),
        orders=tuple(replace(order, min_freshness=None) for order in paper.orders),
        vehicles=tuple(replace(each, frontal_area_m2=FRONTAL_AREAS_M2[each.id]) for each in paper.vehicles),
    )
    return replace(case, current_routes=tuple(sector_routes(case, case.vehicles)))


def _shop(rng: Random, paper: Case, site: Site, name: str) -> Site:
    """Its window opens with the quarter of an hour in which the first truck could be there."""
    assert site.lat is not None
    soonest = FIRST_DEPARTURE + paper.leg(paper.dock.id, site.id)[0]
    opens = 15 * (soonest // 15)
    closes = opens + rng.choice(WINDOWS_MIN)
    # The city climbs northwards, from about 1,100 m to 1,400 m over these shops.
    elevation = round(1100 + 2700 * (site.lat - 35.65), -1)
    return replace(site, name=name, wanted_from=opens, wanted_until=closes, elevation_m=elevation)
