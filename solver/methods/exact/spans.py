"""The earliest and latest that things can happen. These bound the model's times, and so its big-Ms."""

import math
from collections.abc import Collection
from functools import cached_property

import numpy as np

from solver.case.rows import Site, Window
from solver.methods.exact.layout import Choices, Path, RoadSlot, TripSlot
from solver.plan.violation import TOLERANCE


def open_times(site: Site) -> list[Window]:
    """Its windows, each cut to its opening hours. One that lies outside them ends before it starts."""
    opens = -math.inf if site.opens is None else site.opens
    closes = math.inf if site.closes is None else site.closes
    return [(max(first, opens), min(last, closes)) for first, last in site.windows] or [(opens, closes)]


class Spans:
    def __init__(self, layout: Choices, longest_shift: float = math.inf) -> None:
        self.layout, self.case, self.longest_shift = layout, layout.case, longest_shift

    @cached_property
    def horizon(self) -> float:
        """Some best plan is over by then.

        Once everything has opened and arrived, a moment when nothing happens can be cut out of a plan and no
        measure gets worse. So the day need be no longer than all its work done one job after another.
        """
        case, settings = self.case, self.case.settings
        openings = [
            *(time for site in case.sites for time in (site.opens, site.wanted_from)),
            *(opens for site in case.sites for opens, _ in site.windows),
            *(vehicle.start for vehicle in case.vehicles),
            *(door.opens for door in case.doors),
            *(arrival.arrives for arrival in case.arrivals),
        ]
        last_opening = max([settings.start, *(time for time in openings if time is not None)])
        load = sum(order.quantity * self.layout.size(order) for order in case.orders)
        per_unit = settings.unload_min_per_unit + settings.load_min_per_unit
        per_unit += 2 * max(site.service_min_per_unit for site in case.sites)
        transfer = max([settings.transfer_min, *(row.minutes for row in case.door_transfers)])
        per_trip = settings.yard_min + max(settings.unload_min, settings.load_min) + settings.changeover_min
        work = len(self.layout.slots) * (per_trip + transfer) + load * per_unit + self._most_road_minutes()
        work += settings.unload_min_per_unit * sum(case.arrival_load.values())
        work += sum(site.service_min_per_unit * site.returns for site in case.sites)
        return min(case.day[1], last_opening + work)

    def _most_road_minutes(self) -> float:
        """Each stop is left by its longest leg, and each trip begins with the longest leg from the dock."""
        minutes = 0.0
        for kind, sites in self.layout.sites.items():
            slots = [slot for slot in self.layout.road_slots if slot.kind == kind]
            if slots:
                rows = [self.case.site_index[site.id] for site in (self.case.dock, *sites)]
                slowest = min(self.layout.speed(slot.vehicle) for slot in slots)
                legs = self.case.legs.minutes[np.ix_(rows, rows)] / slowest
                longest = np.where(np.isfinite(legs), legs, 0.0).max(axis=1)
                stops = longest[1:].sum() + sum(site.service_min for site in sites)
                minutes += len(slots) * longest[0] + stops * (len(slots) if self.layout.splits(kind) else 1)
        return float(minutes)

    def shift_limit(self, slot: RoadSlot) -> float:
        return min(self.longest_shift, slot.vehicle.hours.max_shift_min)

    def hours(self, slot: RoadSlot) -> Window:
        opens, closes = self.case.vehicle_hours(slot.vehicle)
        if self.case.settings.shift_from == "start":
            closes = min(closes, opens + self.shift_limit(slot))
        return opens, max(opens, min(closes, self.horizon))

    @cached_property
    def _shortest(self) -> dict[str, tuple[float, float]]:
        """Minutes from the dock and back to it by way of any sites, since a detour may beat a direct leg."""
        shortest: dict[str, tuple[float, float]] = {}
        for sites in self.layout.sites.values():
            rows = [self.case.site_index[site.id] for site in (self.case.dock, *sites)]
            minutes = self.case.legs.minutes[np.ix_(rows, rows)]
            for via in range(len(rows)):
                minutes = np.minimum(minutes, minutes[:, [via]] + minutes[[via], :])
            shortest |= {s.id: (float(minutes[0, n]), float(minutes[n, 0])) for n, s in enumerate(sites, 1)}
        return shortest

    def minutes_out(self, slot: RoadSlot, site: Site) -> float:
        return self._shortest[site.id][0] / self.layout.speed(slot.vehicle)

    def minutes_home(self, slot: RoadSlot, site: Site) -> float:
        """From the start of service to the end of the trip."""
        road = 0.0 if slot.vehicle.one_way else self._shortest[site.id][1]
        return self.least_service(slot, site) + road / self.layout.speed(slot.vehicle)

    def least_service(self, slot: RoadSlot, site: Site) -> float:
        return site.service_minutes(self.layout.least_load(slot.kind, site), self.layout.least_returns(site))

    def window(self, slot: RoadSlot, site: Site) -> Window | None:
        """The first and last time that this slot could start service there; None if never."""
        opens, closes = self.hours(slot)
        earliest, latest = opens + self.minutes_out(slot, site), closes - self.minutes_home(slot, site)
        inside = self.least_service(slot, site) if self.case.settings.windows_bound == "end" else 0.0
        spans = [(max(earliest, first), min(latest, last - inside)) for first, last in open_times(site)]
        times = [t for first, last in spans if first <= last + TOLERANCE for t in (first, max(first, last))]
        return (min(times), max(times)) if times else None

    def unloading(self, arrival: TripSlot) -> tuple[float, float]:
        """The earliest start, and the minutes it takes."""
        case, settings = self.case, self.case.settings
        minutes = settings.unload_min + settings.unload_min_per_unit * case.arrival_load[arrival.name]
        return max(settings.start, case.arrives(arrival.name) + settings.yard_min), minutes

    @cached_property
    def least_transfer(self) -> float:
        case = self.case
        pairs = [
            (a.id, b.id)
            for a in case.doors
            for b in case.doors
            if a.serves("pickup") and b.serves("delivery")
        ]
        return min((case.transfer_minutes(*pair) for pair in pairs), default=case.settings.transfer_min)

    def goods_ready(self, path: Path) -> float:
        """The earliest that the outbound trip can begin with this lot."""
        settings, inbound = self.case.settings, path.inbound
        if inbound is None:
            return settings.start
        if not isinstance(inbound, RoadSlot):
            return sum(self.unloading(inbound)) + self.least_transfer
        supplier = self.case.site[path.source]
        window = self.window(inbound, supplier)
        if window is None:
            return math.inf
        in_yard = window[0] + self.minutes_home(inbound, supplier) + settings.yard_min
        return in_yard if path.on_board else in_yard + settings.unload_min + self.least_transfer

    def ready_for(self, slot: RoadSlot, site: Site) -> float:
        """The earliest that a slot which stops at this site can begin."""
        opens = self.hours(slot)[0]
        if slot.kind != "delivery":
            return opens
        ready, needed = [], []
        for order in self.layout.orders_at[site.id]:
            paths = [path for path in self.layout.paths[order.id] if path.outbound is slot]
            ready.append(min(map(self.goods_ready, paths), default=math.inf))
            if order.least_quantity > TOLERANCE and not self.layout.splits("delivery"):
                needed.append(ready[-1])
        any_lot = opens if slot.collects(site) else min(ready, default=math.inf)
        return max(opens, any_lot, *needed)

    def arrivals_needed(self, slot: RoadSlot, site: Site) -> set[TripSlot]:
        """Those that a slot must wait for if it stops at this site."""
        layout = self.layout
        if slot.kind != "delivery" or layout.splits("delivery"):
            return set()
        sources = [layout.sources(o) for o in layout.orders_at[site.id] if o.least_quantity > TOLERANCE]
        only = {names[0] for names in sources if len(names) == 1}
        return {arrival for name, arrival in layout.arrival_slots.items() if name in only}

    def all_unloaded(self, arrivals: Collection[TripSlot]) -> float:
        """The earliest that goods from all of these can be at a door: some door or crew takes its share."""
        if not arrivals:
            return -math.inf
        doors = sum(door.serves("arrival") for door in self.case.doors)
        at_once = min(doors or len(arrivals), self.case.settings.crews or len(arrivals))
        starts, minutes = zip(*map(self.unloading, arrivals), strict=True)
        return min(starts) + sum(sorted(minutes)[: math.ceil(len(arrivals) / at_once)]) + self.least_transfer

    def least_loading(self, slot: RoadSlot, load: float) -> float:
        """Minutes from a slot's first work to its departure. Goods on board and returns take none."""
        settings = self.case.settings
        after_pickup = slot.turn == 1 and self.layout.rotas[slot.truck][0].kind == "pickup"
        if slot.kind == "pickup" or after_pickup or (slot.may_collect and not load):
            return 0.0
        return settings.load_min + settings.load_min_per_unit * load

    def least_holding(self, path: Path) -> float:
        """Minutes from a lot's release to its departure."""
        if path.on_board:
            return 0.0
        load = self.layout.least_load("delivery", self.case.site[path.order.customer])
        return self.least_loading(path.outbound, load) + (self.least_transfer if path.inbound else 0.0)
