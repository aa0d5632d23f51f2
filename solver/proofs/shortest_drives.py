"""The least minutes between the dock and each site."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from solver.case.model import Case
from solver.case.rows import Vehicle

Minutes = NDArray[np.float64]
Drives = Callable[[Case, Vehicle, str], tuple[Minutes, Minutes]]
"""For a vehicle and a kind of trip: minutes out to each site, and back from it."""


def direct_drives(case: Case, vehicle: Vehicle, kind: str) -> tuple[Minutes, Minutes]:
    """By the direct leg. No bound: where legs are closed or uneven, a way round may be quicker."""
    minutes, dock = case.legs.minutes, case.site_index[case.dock.id]
    return minutes[dock] / vehicle.speed_factor, minutes[:, dock] / vehicle.speed_factor


def shortest_drives(case: Case, vehicle: Vehicle, kind: str) -> tuple[Minutes, Minutes]:
    """By way of any sites where such a trip could stop, each at its fixed service time."""
    customers = {order.customer for order in case.orders}
    passing = np.full(len(case.sites), np.inf)
    for index, site in enumerate(case.sites):
        has_goods = site.id in customers if kind == "delivery" else site.kind == "supplier"
        if has_goods and site.admits(vehicle.id):
            passing[index] = site.service_min * vehicle.speed_factor
    minutes, dock = case.legs.minutes, case.site_index[case.dock.id]
    out, back = (_dijkstra(table, dock, passing) / vehicle.speed_factor for table in (minutes, minutes.T))
    return out, back


def _dijkstra(minutes: Minutes, origin: int, passing: Minutes) -> Minutes:
    # On the table as it is: scipy's would copy it, and reads a leg of no minutes as no leg.
    reached, toll = minutes[origin].copy(), passing.copy()
    while np.isfinite(leaving := reached + toll).any():
        site = int(leaving.argmin())
        np.minimum(reached, leaving[site] + minutes[site], out=reached)
        toll[site] = np.inf
    return reached
