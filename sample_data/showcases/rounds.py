"""The rule of thumb that makes a showcase's `current_routes`: a sector of the map for each truck."""

import math
from bisect import bisect
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise, permutations

from solver.case.model import Case
from solver.case.rows import RouteStop, Site, Vehicle


def sector_routes(case: Case, fleet: Sequence[Vehicle], date: str = "") -> Iterator[RouteStop]:
    """Cuts the customers, clockwise as seen from the dock, into sectors that fill the trucks about equally.

    Each truck takes the quickest way round that serves the windows in the order of their last hour.
    """
    loads = defaultdict[str, float](float)
    for order in case.orders:
        loads[order.customer] += order.quantity
    trucks = [(f"{each.id} {n + 1}", each.capacity or 0) for each in fleet for n in range(each.count)]
    room = list(accumulate(capacity for _, capacity in trucks))
    sectors: list[list[Site]] = [[] for _ in trucks]
    so_far = 0.0
    for site in sorted((case.site[each] for each in loads), key=lambda site: _bearing(case, site)):
        middle = (so_far + loads[site.id] / 2) / sum(loads.values())
        sectors[bisect(room, middle * room[-1])].append(site)
        so_far += loads[site.id]
    for (truck, _), sector in zip(trucks, sectors, strict=True):
        for site in min(permutations(sector), key=lambda calls: _rank(case, calls)):
            yield RouteStop(truck, site.id, date=date)


def _bearing(case: Case, site: Site) -> float:
    dock = case.dock
    assert site.lat and site.lon and dock.lat and dock.lon
    east = (site.lon - dock.lon) * math.cos(math.radians(dock.lat))
    return math.atan2(east, site.lat - dock.lat) % math.tau


def _rank(case: Case, calls: Sequence[Site]) -> tuple[list[float], float]:
    way = [case.dock.id, *(site.id for site in calls), case.dock.id]
    return [(site.wanted_until or 0) // 60 for site in calls], sum(case.leg(*leg)[0] for leg in pairwise(way))
