"""The travel tables and neighbour lists, as the kernels read them."""

from typing import NamedTuple

import numpy as np

from solver.case.travel import Matrix
from solver.methods.search.catalogue import Catalogue
from solver.methods.search.kernels.layout import Array
from solver.methods.search.kernels.tables import CLOSED_MINUTES, NONE

NEIGHBOURS = 100
BLOCK = 256
DOCK_ROW = 0


class Roads(NamedTuple):
    km: Matrix
    km_to: Matrix
    minutes: Matrix
    minutes_to: Matrix
    minutes_scale: float
    """The minutes tables are in units of this many minutes."""
    rows: Array
    """For each site that trucks visit."""
    neighbours: Array
    has_closed_legs: bool

    @property
    def open_end_row(self) -> int:
        """With one-way trucks: a second dock, which is no way from anywhere."""
        return len(self.rows) + 1


def roads_of(catalogue: Catalogue) -> Roads:
    case, legs = catalogue.case, catalogue.case.legs
    given_rows = np.array([case.site_index[site.id] for site in catalogue.routed], dtype=int)
    neighbours = _neighbours(catalogue, legs.km)
    tour = _tour(neighbours[: len(given_rows)])
    order = np.array([case.site_index[case.dock.id], *given_rows[tour]])
    one_way = any(vehicle.one_way for vehicle in catalogue.vehicles)
    km = _reordered(legs.km, order, one_way)
    has_closed_legs = bool(np.isinf(km.max()))
    # Minutes that are km at one speed need no table of their own.
    by_speed = case.travel.minutes is None and not has_closed_legs
    minutes = km if by_speed else _reordered(legs.minutes, order, one_way)
    if has_closed_legs:
        closed = np.isinf(km)
        km[closed], minutes[closed] = 10 * km[~closed].max() + 1, CLOSED_MINUTES
    km_to = _transposed(km)
    minutes_to, scale = (km_to, 60 / case.settings.speed_kmh) if by_speed else (_transposed(minutes), 1.0)
    return Roads(km, km_to, minutes, minutes_to, scale, 1 + np.argsort(tour), neighbours, has_closed_legs)


def _tour(neighbours: Array) -> Array:
    """Sites in an order that keeps neighbours together, so that a trip's legs share cache lines."""
    lists, waiting, tour, near = neighbours.tolist(), dict.fromkeys(range(len(neighbours))), [], [0]
    while waiting:
        site = next((other for other in near if other in waiting), None)
        site = next(iter(waiting)) if site is None else site
        del waiting[site]
        tour.append(site)
        near = lists[site]
    return np.array(tour, dtype=int)


def _reordered(table: Matrix, order: Array, with_open_end: bool) -> Matrix:
    order = np.append(order, order[DOCK_ROW]) if with_open_end else order
    result = np.empty((len(order), len(order)))
    for row, given in enumerate(order):
        np.take(table[given], order, out=result[row], mode="clip")
    if with_open_end:
        result[:, -1] = 0.0
    return result


def _transposed(table: Matrix) -> Matrix:
    """A symmetric table is shared, not copied."""
    starts = range(0, len(table), BLOCK)
    blocks = ((slice(a, a + BLOCK), slice(b, b + BLOCK)) for a in starts for b in starts if a <= b)
    if all(np.array_equal(table[rows, columns], table[columns, rows].T) for rows, columns in blocks):
        return table
    return np.ascontiguousarray(table.T)


def _neighbours(catalogue: Catalogue, km: Matrix) -> Array:
    """For each site, itself and then the nearest on its side of the dock."""
    width = min(NEIGHBOURS, max(1, len(catalogue.customers), len(catalogue.suppliers)))
    neighbours = np.full((len(catalogue.site_names), width), NONE)
    for first, sites in ((0, catalogue.customers), (len(catalogue.customers), catalogue.suppliers)):
        rows = np.array([catalogue.case.site_index[site.id] for site in sites], dtype=int)
        count = min(width, len(rows))
        for start in range(0, len(rows), BLOCK):
            block = rows[start : start + BLOCK]
            apart = np.take(km[block], rows, axis=1)
            np.fill_diagonal(apart[:, start:], -1.0)
            near = np.sort(np.argpartition(apart, count - 1, axis=1)[:, :count], axis=1)
            order = np.argsort(np.take_along_axis(apart, near, axis=1), axis=1, kind="stable")
            neighbours[first + start :][: len(block), :count] = first + np.take_along_axis(
                near, order, axis=1
            )
    return neighbours
