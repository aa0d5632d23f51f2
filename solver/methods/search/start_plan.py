"""Writes a start plan, its pins and its past into the kernels' tables, leaving out what cannot stand."""

from collections import Counter, defaultdict
from collections.abc import Sequence

import numpy as np

from solver.methods.search.catalogue import SIDES, Catalogue, returns_id
from solver.methods.search.kernels import tables as t
from solver.methods.search.kernels.layout import Array
from solver.methods.search.kernels.search_records import GivenLot, GivenStop
from solver.methods.search.kernels.tables import NEVER, NONE
from solver.methods.search.state import State, fill
from solver.plan.begun import door_work_has_begun, trip_has_begun
from solver.plan.evaluation import evaluate
from solver.plan.model import Break, Lot, Plan, Trip, Truck
from solver.plan.shifts import Shift, overlap
from solver.plan.timeline import TripFigures

StopKey = tuple[str | None, str]
"""A trip's id, or None for a loose stop, and a site."""


class GivenPlan:
    """`stops` and `lots` are for the kernels to link. A trip's `given` is its place in `trips`."""

    def __init__(self, catalogue: Catalogue, state: State, plan: Plan, now: float | None) -> None:
        self._catalogue, self._state, self._plan, self._now = catalogue, state, plan, now
        self._locked = {pin.trip for pin in plan.pins if pin.kind == "trip"}
        self._locked |= {trip.id for trip in plan.trips if trip_has_begun(trip, now)}
        self._pinned_truck = {pin.site: (pin.vehicle, pin.number) for pin in plan.pins if pin.kind == "truck"}
        self._usable = self._usable_stops()
        lots = self._usable_lots()
        used = {end for _, _, _, ends in lots for end in ends if end}
        keys = [key for key in self._usable if key in used] + sorted(key for key in used if key[0] is None)
        self.trips = [plan.trip[name] for name in dict.fromkeys(name for name, _ in keys) if name]
        self.breaks: list[Break] = []
        """Those that are past changing."""
        self._write_trips()
        self._write_sites(keys)
        trip_id = {trip.id: self._first_trip + number for number, trip in enumerate(self.trips)}
        self.stops = fill(
            np.zeros(len(keys), GivenStop.dtype),
            trip=[trip_id.get(name or "", NONE) for name, _ in keys],
            site=[catalogue.site_id[site] for _, site in keys],
            start=[self._usable.get(key, NEVER) for key in keys],
        )
        position: dict[StopKey | None, int] = {key: number for number, key in enumerate(keys)}
        self.lots = np.array(
            [
                (demand, stock, quantity, [position.get(end, NONE) for end in ends])
                for demand, stock, quantity, ends in lots
            ],
            dtype=GivenLot.dtype,
        )

    @property
    def _first_trip(self) -> int:
        return t.FIRST_ARRIVAL + len(self._catalogue.arrivals)

    def _usable_stops(self) -> dict[StopKey, float]:
        """In order of departure, each with its time if that can no longer change."""
        catalogue, case = self._catalogue, self._catalogue.case
        driven = (trip for trip in self._plan.trip.values() if trip.truck in catalogue.truck_id)
        made: Counter[tuple[object, str]] = Counter()
        stops: dict[StopKey, float] = {}
        visited, trips = set(), 0
        for trip in sorted(driven, key=lambda trip: (trip.kind != "pickup", trip.depart or 0.0, trip.id)):
            allowed = case.vehicle[trip.vehicle or ""].trips_allowed(trip.kind)
            if trip.depart is None or made[trip.truck, trip.kind] >= allowed or trips == catalogue.most_trips:
                continue
            made[trip.truck, trip.kind] += 1
            trips += 1
            side = SIDES.index(trip.kind)
            for stop in trip.stops:
                on_its_truck = self._pinned_truck.get(stop.site, trip.truck) == trip.truck
                may_visit = catalogue.splits(side) or stop.site not in visited
                if stop.site in catalogue.site_id and may_visit and (on_its_truck or trip.id in self._locked):
                    visited.add(stop.site)
                    stops[trip.id, stop.site] = stop.start if trip_has_begun(trip, self._now) else NEVER
        return stops

    def _usable_lots(self) -> list[tuple[int, int, float, tuple[StopKey | None, StopKey]]]:
        """Each as a demand, a stock, a quantity and its two stops. Lots on locked trips are served first."""
        catalogue = self._catalogue
        demands = defaultdict(list)
        for number, demand in enumerate(catalogue.demands):
            demands[demand.order.id].append(number)
        still_open = [demand.quantity for demand in catalogue.demands]
        left = [stock.quantity for stock in catalogue.stocks]
        visit = {site: (name, site) for name, site in self._usable}
        lots = []
        for lot in sorted((*self._plan.lots, *self._returns()), key=self._lot_order):
            quantity = lot.quantity
            for number in demands[lot.order] if quantity > 0 else ():
                order = catalogue.demands[number].order
                taken = min(quantity, still_open[number])
                taken = round(taken) if catalogue.demands[number].whole else taken
                if taken < 1e-7:
                    continue
                quantity, still_open[number] = quantity - taken, still_open[number] - taken
                stock, pickup = self._source_of(lot, number, taken, left)
                delivery: StopKey = lot.outbound, order.customer
                if delivery not in self._usable:
                    splits = catalogue.splits(t.DELIVERY)
                    delivery = (None if splits else visit.get(order.customer)) or (None, order.customer)
                lots.append((number, stock, taken, (pickup, delivery)))
        return lots

    def _returns(self) -> list[Lot]:
        dock = self._catalogue.case.dock.id
        stops = ((trip, stop) for trip in self._plan.trips if trip.kind == "delivery" for stop in trip.stops)
        return [Lot(returns_id(s.site), dock, None, trip.id, s.returns) for trip, s in stops if s.returns]

    def _lot_order(self, lot: Lot) -> tuple[bool, bool, str, str, str]:
        free_ends = lot.outbound not in self._locked, lot.inbound not in self._locked
        return *free_ends, lot.order, lot.outbound, lot.source

    def _source_of(
        self, lot: Lot, demand: int, quantity: float, left: list[float]
    ) -> tuple[int, StopKey | None]:
        catalogue, stop = self._catalogue, (lot.inbound, lot.source)
        for stock in catalogue.stock_ranges[demand]:
            if catalogue.stocks[stock].source == lot.source and left[stock] >= quantity - 1e-7:
                routed = catalogue.site_id[lot.source] < len(catalogue.routed)
                if not routed or stop in self._usable:
                    left[stock] -= quantity
                    return stock, stop if routed else None
        return NONE, None

    def _write_trips(self) -> None:
        catalogue, table = self._catalogue, self._state["trips"]
        evaluation = evaluate(catalogue.case, self._plan) if self._locked or self._plan.breaks else None
        figures = evaluation.timeline.trips if evaluation else {}
        for number, trip in enumerate(self.trips):
            record, locked = table[self._first_trip + number], trip.id in self._locked and trip.id in figures
            fill(record, kind=SIDES.index(trip.kind), truck=catalogue.truck_id[trip.truck], given=number)
            fill(record, locked=locked, departed=trip_has_begun(trip, self._now), depart=trip.depart)
            if locked:
                fill(record, locked_load=figures[trip.id].load, locked_handled=figures[trip.id].handled_load)
            self._write_door(record, trip)
        for number, arrival in enumerate(catalogue.arrivals):
            if arrival.id in self._plan.trip:
                self._write_door(table[t.FIRST_ARRIVAL + number], self._plan.trip[arrival.id])
                self._write_booking(table[t.FIRST_ARRIVAL + number], self._plan.trip[arrival.id])
        self._state["all_totals"]["end_trip"] += len(self.trips)
        if evaluation and self._now is not None:
            for truck, shift in evaluation.shifts.items():
                self._write_past(truck, shift, evaluation.timeline.trucks[truck], self._now)

    def _write_past(self, truck: Truck, shift: Shift, rota: Sequence[TripFigures], now: float) -> None:
        """What a driver has driven, and when they rested, by the end of each trip that has begun."""
        begun = [
            figures for figures in rota if trip_has_begun(figures.trip, now) and figures.trip in self.trips
        ]
        taken = [rest for rest in shift.breaks if rest[0] < max([now, *(figures.back for figures in begun)])]
        if truck not in self._catalogue.truck_id or not (
            begun or self._catalogue.case.settings.shift_from == "start"
        ):
            return
        self.breaks += [Break(*truck, start) for start, _ in taken]
        rested_at = max([shift.begins, *(end for _, end in taken)])
        self._state["trucks"]["rested_at"][self._catalogue.truck_id[truck]] = rested_at if taken else 0.0
        for figures in begun:
            record = self._state["trips"][self._first_trip + self.trips.index(figures.trip)]
            fill(record, back=figures.back, driving=figures.driving_min, rested_at=rested_at)
            fill(record, driven=overlap(shift.drives, rested_at, figures.back))

    def _write_booking(self, record: Array, trip: Trip) -> None:
        """A booking whose time has come stands. No other is moved to before now."""
        first, last = self._catalogue.case.booking_window(trip.id)
        if self._now is not None:
            booked = min(max(first, first if trip.arrives is None else trip.arrives), last)
            fill(
                record,
                back=max(first, min(booked, self._now)),
                latest_arrival=booked if booked < self._now else last,
            )

    def _write_door(self, record: Array, trip: Trip) -> None:
        door_id = self._catalogue.door_id
        door = door_id.get(trip.door, NONE)
        if trip.door_start is not None:
            fill(record, turn=trip.door_start, door_wish=door)
        if door_work_has_begun(trip, self._now):
            fill(record, door_begun=True, door=door, door_start=trip.door_start)
        for pin in self._plan.pins:
            if pin.kind == "door" and pin.trip == trip.id and pin.door in door_id:
                fill(record, door_pinned=True, door_wish=door_id[pin.door])

    def _write_sites(self, stops: list[StopKey]) -> None:
        catalogue, table = self._catalogue, self._state["sites"]
        for name, site in reversed(stops) if self._now is not None else ():
            if name is not None:
                table["home_truck"][catalogue.site_id[site]] = catalogue.truck_id[self._plan.trip[name].truck]
        for trip in catalogue.close_to.trips if self._now is None else ():
            for site in (site for site in trip.sites if site in catalogue.site_id):
                table["home_truck"][catalogue.site_id[site]] = catalogue.truck_id.get(trip.truck, NONE)
        for pin in self._plan.pins:
            if pin.site not in catalogue.site_id:
                continue
            record = table[catalogue.site_id[pin.site]]
            if pin.kind == "time":
                fill(record, opens=pin.time, closes=pin.time)
            elif pin.kind == "truck":
                record["pinned_truck"] = catalogue.truck_id.get((pin.vehicle or "", pin.number or 0), NONE)
