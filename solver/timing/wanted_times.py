"""The times along one trip that lie least outside its wanted windows."""

import heapq
import math
from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from solver.case.rows import Site
from solver.plan.violation import TOLERANCE


class WantedTimes(NamedTuple):
    off_window: float
    starts: list[float]


def wanted_times(
    sites: Sequence[Site], drives: Sequence[float], services: Sequence[float], earliest: float, latest: float
) -> WantedTimes | None:
    """For a trip that leaves from `earliest` and is back by `latest`; None if it cannot keep its hours.

    A stop's delay, against leaving at 0 and never pausing, can only grow along the trip. The least time
    outside windows so far falls as more delay is allowed, by a minute a minute for each bend above it.
    """
    bends: list[float] = []
    elapsed, least, off_window = 0.0, earliest, 0.0
    unpaused, delays = [], []

    def allow(most: float) -> bool:
        nonlocal off_window
        while bends and -bends[0] > max(most, least):
            off_window += -heapq.heapreplace(bends, -max(most, least)) - max(most, least)
        return least <= most + TOLERANCE

    def best_delay() -> float:
        return max(least, -bends[0]) if bends else least

    for site, drive, service in zip(sites, drives, services, strict=False):
        elapsed += drive
        if site.opens is not None:
            least = max(least, site.opens - elapsed)
        if site.wanted_from is not None:
            heapq.heappush(bends, elapsed - site.wanted_from)
        if site.wanted_until is not None and (late := best_delay() + elapsed - site.wanted_until) > 0:
            off_window += late
            heapq.heappushpop(bends, elapsed - site.wanted_until)
        if not allow(math.inf if site.closes is None else site.closes - elapsed):
            return None
        unpaused.append(elapsed)
        delays.append(best_delay())
        elapsed += service
    most = latest - elapsed - drives[-1]
    if not allow(most):
        return None
    kept = reversed(list(accumulate(reversed(delays), min)))
    return WantedTimes(
        off_window, [time + min(delay, most) for time, delay in zip(unpaused, kept, strict=True)]
    )
