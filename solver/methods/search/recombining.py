"""Chooses trips that go well together from all that a search came across, by set covering.

Annealing rarely changes the mix of trucks once they are tightly packed; a linear program does so at once.
Its last few choices are poor, so it settles only most of the plan, and leaves the rest to the search.
"""

import math
import time
from typing import NamedTuple

import highspy
import numpy as np

from solver.methods.search.kernels.layout import Array

CANDIDATES = 10_000
"""The trips from the best plans. With more, the program is slower, and its solution further from whole."""
NOISE = 0.2
DUST = 1e-6
GAIN = 1e-2
"""The least saving, in energy, for which a trip enters the program."""
LEAST_KEPT = 0.6
"""The share of a trip's sites that no earlier choice may serve, for the trip to be worth having."""


class Trips(NamedTuple):
    vehicle: Array
    energy: Array
    stops: Array
    first: Array
    """Where its sites begin."""
    sites: Array

    def only(self, chosen: Array) -> "Trips":
        """With the sites of one trip after another."""
        stops = self.stops[chosen]
        first = stops.cumsum() - stops
        positions = np.repeat(self.first[chosen] - first, stops) + np.arange(stops.sum())
        return Trips(self.vehicle[chosen], self.energy[chosen], stops, first, self.sites[positions])

    def sites_of(self, trip: int) -> list[int]:
        return self.sites[self.first[trip] :][: self.stops[trip]].tolist()


def recombined(
    pool: Array, pooled_sites: Array, fleet: Array, bar: float, dice: np.random.Generator, deadline: float
) -> list[tuple[int, list[int]]]:
    """Trips as a type of truck and sites. None shares a site, and `fleet` has the trucks for them."""
    pool = pool[pool["stops"] > 0]
    if not len(pool):
        return []
    everything = Trips(pool["vehicle"], pool["energy"], pool["stops"], pool["first"], pooled_sites)
    trips = everything.only(np.argsort(pool["plan_energy"], kind="stable")[:CANDIDATES])
    left, served, chosen = fleet.copy(), set[int](), []
    for trip in _Covering(trips, fleet, deadline).dive(bar, dice):
        sites = [site for site in trips.sites_of(trip) if site not in served]
        if left[trips.vehicle[trip]] > 0 and len(sites) > trips.stops[trip] * LEAST_KEPT:
            left[trips.vehicle[trip]] -= 1
            served.update(sites)
            chosen.append((int(trips.vehicle[trip]), sites))
    return chosen


class _Covering:
    """A row for each site, and then one for each type of truck. Trips enter as the prices call for them."""

    def __init__(self, trips: Trips, fleet: Array, deadline: float) -> None:
        self._trips, self._sites, self._deadline = trips, int(trips.sites.max()) + 1, deadline
        self._highs = highs = highspy.Highs()
        highs.setOptionValue("output_flag", False)
        highs.setOptionValue("presolve", "off")
        sites, nothing = self._sites, np.zeros(0, np.int32)
        lower, upper = np.r_[np.ones(sites), np.zeros(len(fleet))], np.r_[np.full(sites, np.inf), fleet]
        highs.addRows(len(lower), lower, upper, 0, nothing, nothing, np.zeros(0))
        # Leaving a site out is dear, but keeps the program solvable.
        each, ones = np.arange(sites, dtype=np.int32), np.ones(sites)
        highs.addCols(sites, 2 * trips.energy.max() * ones, 0 * ones, np.inf * ones, sites, each, each, ones)
        self._entered = np.zeros(0, int)
        self._enter(np.arange(min(3 * sites, len(trips.stops))))

    def dive(self, bar: float, dice: np.random.Generator) -> list[int]:
        """Fixes one trip after another while the energy is below `bar`. Returns trips, most used first."""
        used = np.zeros(0)
        while (shares := self._solve()) is not None and self._highs.getObjectiveValue() < bar:
            used, partial = shares, np.flatnonzero((shares > DUST) & (shares < 1 - DUST))
            if not len(partial):
                break
            fixed = partial[np.argmax(shares[partial] + NOISE * dice.random(len(partial)))]
            self._highs.changeColBounds(self._sites + int(fixed), 1.0, math.inf)
        order = np.argsort(-used, kind="stable")
        return self._entered[order[used[order] > DUST]].tolist()

    def _solve(self) -> Array | None:
        """The share of each trip that has entered. None if there is no solution, or no time."""
        trips, highs = self._trips, self._highs
        while time.monotonic() < self._deadline:
            highs.run()
            if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
                break
            solution = highs.getSolution()
            prices = np.array(solution.row_dual)
            worth = np.add.reduceat(prices[trips.sites], trips.first) + prices[self._sites + trips.vehicle]
            gainful = np.flatnonzero(worth - trips.energy > GAIN)
            if not len(gainful):
                return np.array(solution.col_value[self._sites :])
            self._enter(gainful[np.argsort((trips.energy - worth)[gainful], kind="stable")[: self._sites]])
        return None

    def _enter(self, chosen: Array) -> None:
        trips, count = self._trips.only(chosen), len(chosen)
        rows = np.insert(trips.sites, trips.first, self._sites + trips.vehicle).astype(np.int32)
        starts = (trips.first + np.arange(count)).astype(np.int32)
        bounds = np.zeros(count), np.full(count, np.inf)
        self._highs.addCols(count, trips.energy, *bounds, len(rows), starts, rows, np.ones(len(rows)))
        self._entered = np.r_[self._entered, chosen]
