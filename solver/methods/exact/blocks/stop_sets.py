"""Valid inequalities that change no answer but shorten the proof.

With few sites, every set of stops that a trip could make is listed with the least that it would take. A trip
picks one set and is held to those figures, which the legs alone only imply once they are all decided.
"""

import math
from collections import defaultdict
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from solver.case.travel import Matrix
from solver.methods.exact.algebra import Block, Term, total
from solver.methods.exact.blocks.routes import Call, Leg
from solver.methods.exact.blocks.times import TimesBlock
from solver.methods.exact.layout import RoadSlot
from solver.plan.violation import TOLERANCE

FEWEST_SITES = 4
MOST_SITES = 12
MOST_SETS = 6000


class StopSet(NamedTuple):
    """Each figure is the least for any order of the stops."""

    sites: tuple[str, ...]
    load: float
    km: float
    driving: float
    ready: float
    shift: float


class StopSets:
    def __init__(self, block: Block, times: TimesBlock) -> None:
        self.block, self.times, self.routes, self.spans = block, times, times.routes, times.spans
        self.layout, self.case = times.layout, times.case
        self.chosen: dict[RoadSlot, list[tuple[StopSet, Term]]] = {}
        for kind, sites in self.layout.sites.items():
            slots = [slot for slot in self.layout.road_slots if slot.kind == kind]
            listed = self._list_all(slots) if FEWEST_SITES <= len(sites) <= MOST_SITES else {}
            for slot, sets in listed.items():
                self._add_choice(slot, sets)
            if not listed and not self.layout.splits(kind):
                self._add_load_flow(slots)

    def _list_all(self, slots: list[RoadSlot]) -> dict[RoadSlot, list[StopSet]]:
        listed: dict[RoadSlot, list[StopSet]] = {}
        for slot in slots:
            listed[slot] = self._list(slot)
            if sum(map(len, listed.values())) > MOST_SETS:
                return {}
        return listed

    def _list(self, slot: RoadSlot) -> list[StopSet]:
        spans, sites = self.spans, [self.case.site[site] for site in self.routes.visits[slot]]
        km, driving = self._tours(slot, lambda leg: leg.km), self._tours(slot, lambda leg: leg.minutes)
        each = [
            (self.layout.least_load(slot.kind, s), spans.least_service(slot, s), spans.ready_for(slot, s))
            for s in sites
        ]
        needed = [spans.arrivals_needed(slot, site) for site in sites]
        opens, closes = spans.hours(slot)
        sets = []
        for mask in range(1, 2 ** len(sites)):
            members = [n for n in range(len(sites)) if mask >> n & 1]
            loads, services, readies = zip(*(each[n] for n in members), strict=True)
            load = sum(loads)
            ready = max(*readies, spans.all_unloaded({arrival for n in members for arrival in needed[n]}))
            work = spans.least_loading(slot, load) + float(driving[mask]) + sum(services)
            shift = work + (ready - opens if self.case.settings.shift_from == "start" else 0.0)
            excess = max(
                load - slot.vehicle.limits["capacity"],
                ready + work - closes,
                shift - spans.shift_limit(slot),
                float(driving[mask]) - slot.vehicle.hours.max_driving_min,
            )
            if math.isfinite(work) and excess <= TOLERANCE:
                names = tuple(sites[n].id for n in members)
                sets.append(StopSet(names, load, float(km[mask]), float(driving[mask]), ready, shift))
        return sets

    def _tours(self, slot: RoadSlot, length: Callable[[Leg], float]) -> Matrix:
        place = {site: n for n, site in enumerate([*self.routes.visits[slot], self.case.dock.id])}
        lengths = np.full((len(place), len(place)), np.inf)
        for leg in self.routes.legs[slot]:
            lengths[place[leg.origin.id], place[leg.destination.id]] = length(leg)
        return shortest_tours(lengths)

    def _add_choice(self, slot: RoadSlot, sets: list[StopSet]) -> None:
        block, routes = self.block, self.routes
        # Whole visits make these whole too, so they need not be branched on.
        chosen = self.chosen[slot] = [
            (s, block.real("stop_set", (slot.index, n), 0, 1)) for n, s in enumerate(sets)
        ]
        block.equal("one_set", total(pick for _, pick in chosen), routes.used[slot])
        for site, visit in routes.visits[slot].items():
            block.equal("set_has_stop", total(pick for s, pick in chosen if site in s.sites), visit)
        block.at_most("set_km", total(s.km * pick for s, pick in chosen), routes.km(slot))
        block.at_most("set_driving", total(s.driving * pick for s, pick in chosen), routes.driving(slot))
        opens = self.spans.hours(slot)[0]
        delay = total((s.ready - opens) * pick for s, pick in chosen)
        block.at_most("set_ready", opens + delay, self.times.first_work(slot))

    def bound_shift(self, longest: Term) -> None:
        """Whichever trip makes a call, the longest shift is at least as long as that trip."""
        for call, slots in self.routes.callers.items():
            self.block.at_most("call_shift", total(self._shift_with(slot, call) for slot in slots), longest)

    def _shift_with(self, slot: RoadSlot, call: Call) -> Term:
        if slot in self.chosen:
            return total(s.shift * pick for s, pick in self.chosen[slot] if call.site in s.sites)
        spans, site = self.spans, self.case.site[call.site]
        shift = spans.least_loading(slot, self.layout.least_load(slot.kind, site))
        shift += spans.minutes_out(slot, site) + spans.minutes_home(slot, site)
        if self.case.settings.shift_from == "start":
            shift += spans.ready_for(slot, site) - spans.hours(slot)[0]
        return shift * self.routes.visits[slot][call.site]

    def bound_holding(self, held: Term) -> None:
        """All of a trip's load is on the dock for as long as all of it takes to load."""
        least = (
            s.load * self.spans.least_loading(slot, s.load) * pick
            for slot, chosen in self.chosen.items()
            for s, pick in chosen
        )
        self.block.at_most("set_holding", total(least), held)

    def _add_load_flow(self, slots: list[RoadSlot]) -> None:
        """With too many sets to list, a flow of load from the dock ties every stop to it."""
        block, row, dock = self.block, self.case.site_index, self.case.dock
        need = self.layout.required_load | {dock.id: 0.0}
        between = defaultdict(list)
        for slot in slots:
            most = self.layout.most_load(slot.vehicle)
            for leg in self.routes.legs[slot]:
                if leg.destination is not dock:
                    between[leg.origin.id, leg.destination.id].append((most, leg.driven))
        left_at = defaultdict(list)
        for (origin, destination), legs in between.items():
            flow = block.real("load_flow", (row[origin], row[destination]), 0, max(room for room, _ in legs))
            block.at_most("flow_fits", flow, total((room - need[origin]) * driven for room, driven in legs))
            block.at_most("flow_serves", need[destination] * total(driven for _, driven in legs), flow)
            left_at[destination].append(flow)
            left_at[origin].append(-flow)
        for site, flows in left_at.items():
            if site != dock.id:
                block.equal("flow_stays", total(flows), need[site])


def shortest_tours(lengths: Matrix) -> Matrix:
    """The shortest round trip from the last place through exactly each set of the others (Held and Karp).

    A set is the bits of its index.
    """
    count = len(lengths) - 1
    masks = np.arange(2**count)
    ending_at = np.full((2**count, count), np.inf)
    ending_at[1 << np.arange(count), np.arange(count)] = lengths[count, :count]
    for size in range(2, count + 1):
        of_size = masks[np.bitwise_count(masks) == size]
        for last in range(count):
            sets = of_size[of_size >> last & 1 == 1]
            ending_at[sets, last] = (ending_at[sets ^ 1 << last] + lengths[:count, last]).min(axis=1)
    return (ending_at + lengths[:count, count]).min(axis=1, initial=np.inf)
