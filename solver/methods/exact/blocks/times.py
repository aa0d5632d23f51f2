"""When each trip is at the dock, leaves, serves its stops and is back."""

from functools import cached_property
from itertools import pairwise

from solver.methods.exact.algebra import Block, Term, highest, total
from solver.methods.exact.blocks.goods import GoodsBlock
from solver.methods.exact.blocks.returns import Returns
from solver.methods.exact.blocks.routes import Call, Routes
from solver.methods.exact.layout import Path, RoadSlot, TripSlot
from solver.methods.exact.spans import Spans, open_times


class TimesBlock:
    """An unused slot, and a dock visit with nothing to handle, shrink to a moment that binds nothing."""

    def __init__(
        self, block: Block, spans: Spans, routes: Routes, goods: GoodsBlock, returns: Returns
    ) -> None:
        self.block, self.spans, self.routes, self.goods, self.returns = block, spans, routes, goods, returns
        self.layout, self.case, self.settings = spans.layout, spans.case, spans.case.settings
        self.start = {call: self._call_start(call) for call in routes.callers}
        self.depart: dict[RoadSlot, Term] = {}
        self.back: dict[TripSlot, Term] = {}
        self.door_start: dict[TripSlot, Term] = {}
        self.door_end: dict[TripSlot, Term] = {}
        self.door_leave: dict[TripSlot, Term] = {}
        self.waits: list[Term] = []
        for call in self.start:
            self._add_windows(call)
        for (first, second), legs in routes.between.items():
            driven, minutes = (
                total(leg.driven for leg in legs),
                total(leg.minutes * leg.driven for leg in legs),
            )
            block.when("drive_on", driven, self._leave(first), self.start[second], gap=minutes)
        for slot in self.layout.road_slots:
            self._add_road(slot)
            if slot.kind == "delivery":
                self._add_loading(slot)
            else:
                self._add_unloading(slot, spans.hours(slot)[0], self.settings.yard_min * routes.used[slot])
        for arrival in self.layout.arrival_slots.values():
            self.back[arrival] = self._arrival_time(arrival)
            self._add_unloading(arrival, spans.unloading(arrival)[0], self.settings.yard_min)
        for rota in self.layout.rotas.values():
            self._add_rota(rota)

    def served(self, slot: RoadSlot, site: str) -> Term:
        return self.start[self.routes.call(slot, site)]

    def release(self, path: Path) -> Term:
        return self.settings.start if path.inbound is None else self.door_end[path.inbound]

    def first_work(self, slot: RoadSlot) -> Term:
        return self.door_start[slot] if slot.kind == "delivery" else self.depart[slot]

    def shift_start(self, rota: list[RoadSlot]) -> Term:
        from_start = self.settings.shift_from == "start"
        return self.spans.hours(rota[0])[0] if from_start else self.first_work(rota[0])

    def _arrival_time(self, arrival: TripSlot) -> Term:
        first, last = self.case.booking_window(arrival.name)
        if first == last:
            return first
        return self.block.real("booked", (arrival.index,), first, min(last, self.spans.horizon))

    def _call_start(self, call: Call) -> Term:
        site = self.case.site[call.site]
        windows = [window for slot in self.routes.callers[call] if (window := self.spans.window(slot, site))]
        earliest, latest = min(window[0] for window in windows), max(window[1] for window in windows)
        return self.block.real("service_start", self.routes.key(call), earliest, latest)

    def _leave(self, call: Call) -> Term:
        site = self.case.site[call.site]
        moved = self.goods.call_load[call] + self.returns.at_call(call)
        return self.start[call] + site.service_min + site.service_min_per_unit * moved

    def _add_windows(self, call: Call) -> None:
        block, start, made = self.block, self.start[call], self.routes.made[call]
        windows, chosen = open_times(self.case.site[call.site]), [made]
        must_end = self.settings.windows_bound == "end"
        if len(windows) == 1 and not must_end:
            return  # The bounds of the start say it all.
        if len(windows) > 1:
            chosen = [block.binary("window", (n, *self.routes.key(call))) for n in range(len(windows))]
            block.equal("one_window", total(chosen), made)
        last = self._leave(call) if must_end else start
        for (opens, closes), switch in zip(windows, chosen, strict=True):
            block.when("window_opens", switch, opens, start)
            block.when("window_closes", switch, last, closes)

    def _add_road(self, slot: RoadSlot) -> None:
        block, routes, dock = self.block, self.routes, self.case.dock
        depart = self.depart[slot] = block.real("depart", (slot.index,), *self.spans.hours(slot))
        back = self.back[slot] = block.real("back", (slot.index,), *self.spans.hours(slot))
        for leg in routes.legs[slot]:
            if leg.origin is dock:
                block.when(
                    "drive_out", leg.driven, depart + leg.minutes, self.served(slot, leg.destination.id)
                )
            elif leg.destination is dock:
                leave = self._leave(routes.call(slot, leg.origin.id))
                block.when("drive_home", leg.driven, leave + leg.minutes, back)
        service = []
        for site_id, visit in routes.visits[slot].items():
            site, load = self.case.site[site_id], self.goods.load(self.goods.at_stop[slot, site_id])
            moved = load + self.returns.at_stop(slot, site_id)
            service.append(site.service_min * visit + site.service_min_per_unit * moved)
            # These hold wherever the stop comes in the trip, so they bind before the legs are decided.
            start = self.served(slot, site_id)
            block.when("out_to_stop", visit, depart + self.spans.minutes_out(slot, site), start)
            block.when("home_from_stop", visit, start + self.spans.minutes_home(slot, site), back)
        waiting = back - depart - routes.driving(slot) - total(service)
        block.at_most("trip_takes_its_time", 0, waiting)
        self.waits.append(waiting)

    def _add_handling(
        self, slot: TripSlot, earliest: float, latest: float, fixed: float, per_unit: float
    ) -> None:
        block, goods = self.block, self.goods
        start = self.door_start[slot] = block.real("door_start", (slot.index,), earliest, latest)
        end = start + fixed * goods.handles[slot] + per_unit * goods.handled_load[slot]
        if slot.kind == "arrival":
            block.at_most("day_ends", end, latest)
            earliest += self.spans.unloading(slot)[1]
        self.door_leave[slot] = self.door_end[slot] = block.named(
            "door_end", (slot.index,), end, earliest, latest
        )

    def _add_loading(self, slot: RoadSlot) -> None:
        self._add_handling(
            slot, *self.spans.hours(slot), self.settings.load_min, self.settings.load_min_per_unit
        )
        self.block.at_most("load_then_depart", self.door_end[slot], self.depart[slot])

    def _add_unloading(self, slot: TripSlot, earliest: float, yard: Term) -> None:
        block, settings, latest = self.block, self.settings, self.spans.horizon
        self._add_handling(slot, earliest, latest, settings.unload_min, settings.unload_min_per_unit)
        waiting = self.door_start[slot] - self.back[slot] - yard
        block.at_most("yard_then_unload", 0, waiting)
        self.waits.append(waiting)
        if not settings.floor_storage:
            self.door_leave[slot] = block.real("door_leave", (slot.index,), earliest, latest)
            block.at_most("unload_then_leave", self.door_end[slot], self.door_leave[slot])

    def _add_rota(self, rota: list[RoadSlot]) -> None:
        for earlier, later in pairwise(rota):
            used, begins = self.routes.used[later], self.first_work(later)
            if earlier.kind == "pickup":
                self.block.when("truck_ready", used, self.door_leave[earlier], begins)
            else:
                self.block.at_most("truck_ready", self.back[earlier] + self.settings.yard_min * used, begins)

    @cached_property
    def longest_shift(self) -> Term:
        most = min(self.spans.longest_shift, self.spans.horizon - self.settings.start)
        longest = self.block.real("longest_shift", (), 0, most)
        for rota in self.layout.rotas.values():
            for slot in rota:
                self.block.at_most("shift", self.back[slot] - self.shift_start(rota), longest)
        return longest

    @cached_property
    def early(self) -> dict[Call, Term]:
        wanted = {call: self.case.site[call.site].wanted_from for call in self.start}
        return {c: self._off_window("early", c, -1, time) for c, time in wanted.items() if time is not None}

    @cached_property
    def late(self) -> dict[Call, Term]:
        wanted = {call: self.case.site[call.site].wanted_until for call in self.start}
        return {c: self._off_window("late", c, 1, time) for c, time in wanted.items() if time is not None}

    def _off_window(self, name: str, call: Call, sign: int, wanted: float) -> Term:
        start, wanted_from = self.start[call], self.case.site[call.site].wanted_from
        # A call that is not made rests at its best time, and is let off whatever that would cost.
        rest = start.lb if wanted_from is None else min(max(wanted_from, start.lb), start.ub)
        let_off = max(0.0, sign * (rest - wanted)) * (1 - self.routes.made[call])
        minutes = self.block.real(name, self.routes.key(call), 0, highest(sign * (start - wanted)))
        self.block.at_most(f"{name}_is", sign * (start - wanted) - let_off, minutes)
        return minutes
