"""One trip of the plain plan, filled by cheapest insertion around its most pressing stop."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import reduce
from typing import NamedTuple

import numpy as np

from solver.case.model import Case
from solver.case.payload import Payload, misfits, returns_fit, room_for
from solver.case.rows import Site, Vehicle
from solver.plan.model import Lot
from solver.plan.violation import TOLERANCE
from solver.timing.driver import Driver
from solver.timing.road import Drive, Way, drive, minutes_too_late

POSITIONS_TRIED = 3
MOST_REFUSALS = 25
"""A trip is closed once so many stops that fit its truck have not fitted its hours."""


class Call(NamedTuple):
    """Goods to pick up or deliver at one site."""

    site: Site
    lots: tuple[Lot, ...]
    payload: Payload
    ready: float = -math.inf
    """When the last of them is released at the dock."""
    home_by: float = math.inf
    """When a truck that fetches them should be back."""
    fresh_until: tuple[float, float] = (math.inf, math.inf)
    """Roughly when they should be delivered, by a plain truck and by a chilled one."""
    returns: float = 0.0

    @classmethod
    def of(cls, case: Case, site: Site, lots: Iterable[Lot]) -> "Call":
        lots = tuple(lots)
        goods = ((case.order[lot.order], lot.quantity) for lot in lots)
        parts = (Payload.of(case.product[o.product], quantity, case.bulk[o.id]) for o, quantity in goods)
        return cls(site, lots, reduce(Payload.plus, parts, Payload()))

    @property
    def has_work(self) -> bool:
        return bool(self.lots or self.returns)

    def divided(self, case: Case, vehicle: Vehicle, aboard: Payload) -> tuple["Call", "Call"]:
        """What fits beside what is aboard, and the rest."""
        part, rest = [], []
        for lot in self.lots:
            product = case.product[case.order[lot.order].product]
            fits = min(lot.quantity, room_for(product, vehicle, aboard, self.site, case.bulk[lot.order]))
            if product.id in case.whole_products:
                fits = float(math.floor(fits + 1e-9))
            if fits > TOLERANCE:
                part.append(replace(lot, quantity=fits))
                aboard = aboard.plus(Payload.of(product, fits, case.bulk[lot.order]))
            if lot.quantity - fits > TOLERANCE:
                rest.append(replace(lot, quantity=lot.quantity - fits))
        takes_returns = vehicle.takes_returns and vehicle.may_call_at(self.site)
        taken = min(self.returns, vehicle.limits["capacity"]) if takes_returns else 0.0
        return self._with(case, part, taken), self._with(case, rest, self.returns - taken)

    def _with(self, case: Case, lots: list[Lot], returns: float) -> "Call":
        return self._replace(
            lots=tuple(lots), payload=Call.of(case, self.site, lots).payload, returns=returns
        )


class TripFiller:
    """`departure` says when the truck can leave with a load whose goods are ready at a time."""

    def __init__(
        self,
        case: Case,
        vehicle: Vehicle,
        departure: Callable[[float, float], float],
        home_by: float,
        driver: Driver,
    ) -> None:
        self.case, self.vehicle, self.departure, self.home_by = case, vehicle, departure, home_by
        self.driver = driver
        """As the truck's earlier trips leave its driver."""
        self.calls: list[Call] = []
        self.payload = Payload()
        self.left_behind: list[Call] = []
        """The rest of each call that was taken in part."""

    def start_with(self, seed: Call, may_divide: bool) -> bool:
        return self._take(seed, may_divide)

    def fill(self, others: Sequence[Call], may_divide: bool, waits_for_goods: bool) -> None:
        """Nearest to the first stop first."""
        seed, index, refusals = self.calls[0], self.case.site_index, 0
        apart = self.case.legs.minutes[index[seed.site.id], [index[call.site.id] for call in others]]
        for call in (others[near] for near in np.argsort(apart, kind="stable").tolist()):
            if refusals >= MOST_REFUSALS or self.payload.load >= self.vehicle.limits["capacity"]:
                return
            if not may_divide and misfits(self.vehicle, self.payload.plus(call.payload), call.site):
                continue
            if waits_for_goods or call.ready <= self.departure(0.0, seed.ready):
                refusals += not self._take(call, may_divide)

    def driven(self, calls: Sequence[Call], driver: Driver) -> tuple[Way, Drive]:
        """`driver` is left as the trip ends."""
        loads = {call.site.id: call.payload.load for call in calls}
        way = Way.of(self.case, self.vehicle, loads, {call.site.id: call.returns for call in calls})
        depart = self.departure(sum(loads.values()), max(call.ready for call in calls))
        if not driver.hours.needs_breaks and math.isinf(driver.hours.max_driving_min):
            return way, drive(way, depart)
        return way, drive(way, driver.work(lambda time: max(time, depart), 0.0), driver=driver)

    @property
    def km(self) -> float:
        path = self._path()[: -1 if self.vehicle.one_way else None]
        return float(self.case.legs.km[path[:-1], path[1:]].sum())

    def _take(self, call: Call, may_divide: bool) -> bool:
        rest: list[Call] = []
        if misfits(self.vehicle, self.payload.plus(call.payload), call.site) or not returns_fit(
            self.vehicle, [(0.0, call.returns)]
        ):
            call, *rest = call.divided(self.case, self.vehicle, self.payload)
            if not (may_divide and call.has_work):
                return False
        km, path, site = self.case.legs.km, self._path(), self.case.site_index[call.site.id]
        detours = km[path[:-1], site] + km[site, path[1:]] - km[path[:-1], path[1:]]
        for position in np.argsort(detours, kind="stable")[:POSITIONS_TRIED].tolist():
            calls = [*self.calls[:position], call, *self.calls[position:]]
            fits = returns_fit(self.vehicle, [(each.payload.load, each.returns) for each in calls])
            if fits and detours[position] < math.inf and self._is_in_time(calls):
                self.calls, self.payload = calls, self.payload.plus(call.payload)
                self.left_behind += [part for part in rest if part.has_work]
                return True
        return False

    def _is_in_time(self, calls: Sequence[Call]) -> bool:
        """A stop alone need only keep the hard hours: no other trip would serve it sooner."""
        way, driven = self.driven(calls, driver := self.driver.copy())
        if minutes_too_late(way, driven, self.home_by) or driver.driven_in_all > driver.hours.max_driving_min:
            return False
        return len(calls) == 1 or all(
            driven.back <= call.home_by
            and start <= call.fresh_until[self.vehicle.chilled or not call.payload.ambient]
            for call, start in zip(calls, driven.starts, strict=True)
        )

    def _path(self) -> list[int]:
        sites = self.case.dock, *(call.site for call in self.calls), self.case.dock
        return [self.case.site_index[site.id] for site in sites]
