"""Which legs each trip drives and where it stops."""

import math
from collections import defaultdict
from itertools import combinations, pairwise
from typing import NamedTuple

from solver.case.rows import Site
from solver.methods.exact.algebra import Block, Term, total
from solver.methods.exact.layout import Choices, RoadSlot
from solver.methods.exact.spans import Spans
from solver.plan.model import TripKind, Truck
from solver.plan.violation import TOLERANCE

# A circle of legs shorter than this could slip through the time rules within the solver's tolerance.
_INSTANT_MIN = 0.05


class Leg(NamedTuple):
    origin: Site
    destination: Site
    minutes: float
    """In the lightest traffic."""
    free_minutes: float
    km: float
    driven: Term


class Call(NamedTuple):
    """A possible stop with its own time and load. Without splits, all slots share one call at a site."""

    site: str
    slot: RoadSlot | None


class Routes:
    def __init__(self, block: Block, layout: Choices, spans: Spans) -> None:
        self.block, self.layout, self.spans, self.case = block, layout, spans, layout.case
        self.used: dict[RoadSlot, Term] = {}
        self.visits: dict[RoadSlot, dict[str, Term]] = {}
        self.legs: dict[RoadSlot, list[Leg]] = {}
        self.callers: dict[Call, list[RoadSlot]] = defaultdict(list)
        self.made: dict[Call, Term] = {}
        for slot in layout.road_slots:
            self._add_trip(slot)
        self._add_calls()
        self.truck_used = {truck: self._add_truck(rota) for truck, rota in layout.rotas.items()}
        self.between = self._legs_between_calls()
        self._forbid_circles()
        self._order_equal_trucks()

    def call(self, slot: RoadSlot, site: str) -> Call:
        return Call(site, slot if self.layout.splits(slot.kind) else None)

    def key(self, call: Call) -> tuple[int, ...]:
        row = self.case.site_index[call.site]
        return (row,) if call.slot is None else (call.slot.index, row)

    def kind(self, call: Call) -> TripKind:
        return self.callers[call][0].kind

    def km(self, slot: RoadSlot) -> Term:
        return total(leg.km * leg.driven for leg in self.legs[slot])

    def driving(self, slot: RoadSlot) -> Term:
        return total(leg.minutes * leg.driven for leg in self.legs[slot])

    def _add_trip(self, slot: RoadSlot) -> None:
        block, row = self.block, self.case.site_index
        sites = [site for site in slot.sites if self._can_reach(slot, site)]
        used = self.used[slot] = block.binary("used", (slot.index,))
        visits = self.visits[slot] = {s.id: block.binary("visit", (slot.index, row[s.id])) for s in sites}
        places = [self.case.dock, *sites]
        legs = self.legs[slot] = [
            leg for first in places for second in places if (leg := self._leg(slot, first, second))
        ]
        for site in places:
            there = visits.get(site.id, used)
            block.equal("leave", total(leg.driven for leg in legs if leg.origin is site), there)
            block.equal("enter", total(leg.driven for leg in legs if leg.destination is site), there)
        for site_id, visit in visits.items():
            block.at_most("visit_needs_trip", visit, used)
            self.callers[self.call(slot, site_id)].append(slot)

    def _can_reach(self, slot: RoadSlot, site: Site) -> bool:
        window = self.spans.window(slot, site)
        if window is None:
            return False
        return self.spans.ready_for(slot, site) + self.spans.minutes_out(slot, site) <= window[1] + TOLERANCE

    def _leg(self, slot: RoadSlot, origin: Site, destination: Site) -> Leg | None:
        # A one-way trip ends at its last stop, as if the dock were there.
        ends = slot.vehicle.one_way and destination is self.case.dock
        given, km = (0.0, 0.0) if ends else self.case.leg(origin.id, destination.id)
        minutes, free_minutes = given / self.layout.speed(slot.vehicle), given / slot.vehicle.speed_factor
        if origin is destination or math.isinf(km):
            return None
        if self.case.dock not in (origin, destination) and not self._may_follow(
            slot, origin, destination, minutes
        ):
            return None
        key = slot.index, self.case.site_index[origin.id], self.case.site_index[destination.id]
        return Leg(origin, destination, minutes, free_minutes, km, self.block.binary("leg", key))

    def _may_follow(self, slot: RoadSlot, first: Site, second: Site, minutes: float) -> bool:
        before, after = self.spans.window(slot, first), self.spans.window(slot, second)
        assert before and after
        load = self.layout.least_load(slot.kind, first) + self.layout.least_load(slot.kind, second)
        in_time = before[0] + self.spans.least_service(slot, first) + minutes <= after[1] + TOLERANCE
        return in_time and load <= slot.vehicle.limits["capacity"] + TOLERANCE

    def _add_calls(self) -> None:
        for call, slots in self.callers.items():
            self.made[call] = visits = total(self.visits[slot][call.site] for slot in slots)
            required = self.layout.required_load[call.site] > 0 or self.case.site[call.site].returns > 0
            if call.slot is None and required:
                self.block.equal("one_visit", visits, 1)
                self.made[call] = 1
            elif call.slot is None:
                self.block.at_most("one_visit", visits, 1)

    def _add_truck(self, rota: list[RoadSlot]) -> Term:
        for earlier, later in pairwise(rota):
            if earlier.kind == later.kind:
                self.block.at_most("turns_in_order", self.used[later], self.used[earlier])
        firsts = [self.used[slot] for slot in rota if slot.turn == 1]
        if len(firsts) == 1:
            return firsts[0]
        used = self.block.binary("truck_used", (rota[0].index,))
        for first in firsts:
            self.block.at_most("trip_needs_truck", first, used)
        return used

    def _legs_between_calls(self) -> dict[tuple[Call, Call], list[Leg]]:
        between = defaultdict(list)
        for slot, legs in self.legs.items():
            for leg in legs:
                if leg.origin is not self.case.dock and leg.destination is not self.case.dock:
                    between[self.call(slot, leg.origin.id), self.call(slot, leg.destination.id)].append(leg)
        return dict(between)

    def _forbid_circles(self) -> None:
        """Time rules out any circle that takes time. Stops that take none are numbered instead."""
        driven = {pair: total(leg.driven for leg in legs) for pair, legs in self.between.items()}
        for first, second in combinations(self.callers, 2):
            if (first, second) in driven and (second, first) in driven:
                self.block.at_most(
                    "no_return", driven[first, second] + driven[second, first], self.made[first]
                )
        position: dict[Call, Term] = {}
        for (first, second), legs in self.between.items():
            if min(leg.minutes + leg.origin.service_min for leg in legs) < _INSTANT_MIN:
                for call in (first, second):
                    if call not in position:
                        position[call] = self.block.real("position", self.key(call), 1, len(self.case.sites))
                self.block.when(
                    "positions_rise", driven[first, second], position[first] + 1, position[second]
                )

    def _order_equal_trucks(self) -> None:
        """Trucks of one type are numbered by the first site, in the case's order, that each visits."""
        row = self.case.site_index
        for (vehicle, number), rota in self.layout.rotas.items():
            if number > 1:
                before = self._all_visits((vehicle, number - 1))
                for slot in rota:
                    for site, visit in self.visits[slot].items():
                        last = row[site] if self.layout.splits(slot.kind) else row[site] - 1
                        self.block.at_most(
                            "truck_order", visit, total(v for at, v in before if row[at] <= last)
                        )

    def _all_visits(self, truck: Truck) -> list[tuple[str, Term]]:
        return [visit for slot in self.layout.rotas[truck] for visit in self.visits[slot].items()]
