"""The travel tables and neighbour lists, as the kernels read them."""

from typing import NamedTuple

import numpy as np

from solver.case.travel import Matrix
from solver.search.catalogue import Catalogue
from solver.search.kernels.tables import CLOSED_MINUTES, NONE, Table

NEIGHBOURS = 100
BLOCK = 256


class Roads(NamedTuple):
    km: Matrix
    km_to: Matrix
    minutes: Matrix
    minutes_to: Matrix
    neighbours: Table
    has_closed_legs: bool


def roads_of(catalogue: Catalogue) -> Roads:
    legs = catalogue.case.legs
    km, minutes = (np.require(table, float, "CW") for table in (legs.km, legs.minutes))
    has_closed_legs = bool(np.isinf(km.max()))
    if has_closed_legs:
        closed = np.isinf(km)
        km = np.where(closed, 10 * km[~closed].max() + 1, km)
        minutes = np.where(closed, CLOSED_MINUTES, minutes)
    km_to = _transposed(km)
    return Roads(km, km_to, minutes, _transposed(minutes), _neighbours(catalogue, km, km_to), has_closed_legs)


def _transposed(table: Matrix) -> Matrix:
    """A symmetric table is shared, not copied."""
    starts = range(0, len(table), BLOCK)
    blocks = ((slice(a, a + BLOCK), slice(b, b + BLOCK)) for a in starts for b in starts if a <= b)
    if all(np.array_equal(table[rows, columns], table[columns, rows].T) for rows, columns in blocks):
        return table
    return np.ascontiguousarray(table.T)


def _neighbours(catalogue: Catalogue, km: Matrix, km_to: Matrix) -> Table:
    """For each site, itself and then the nearest on its side of the dock."""
    width = min(NEIGHBOURS, max(1, len(catalogue.customers), len(catalogue.suppliers)))
    neighbours = np.full((len(catalogue.site_names), width), NONE)
    for first, sites in ((0, catalogue.customers), (len(catalogue.customers), catalogue.suppliers)):
        rows = np.array([catalogue.case.site_index[site.id] for site in sites], dtype=int)
        count = min(width, len(rows))
        for start in range(0, len(rows), BLOCK):
            block = rows[start : start + BLOCK]
            apart = (km[block] if km_to is km else np.minimum(km[block], km_to[block]))[:, rows]
            np.fill_diagonal(apart[:, start:], -1.0)
            near = np.sort(np.argpartition(apart, count - 1, axis=1)[:, :count], axis=1)
            order = np.argsort(np.take_along_axis(apart, near, axis=1), axis=1, kind="stable")
            neighbours[first + start :][: len(block), :count] = first + np.take_along_axis(
                near, order, axis=1
            )
    return neighbours
