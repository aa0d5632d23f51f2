"""A plain plan by rule of thumb, with no search and no compile: something to show while those get ready.

Goods are fetched and unloaded, and then trucks are filled one by one, the most pressing customer first.
Without floor storage that happens a lorry's load at a time, so that no truck holds a door for long.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

from solver.case.features import DOCK_RULES, DRIVERS_AND_CLOCK, GOODS_AND_TRUCKS, PAPERS_MODEL, Feature, Scope
from solver.case.model import Case
from solver.case.rows import Vehicle
from solver.case.schema import features
from solver.methods.plain_trips import Call, TripFiller
from solver.methods.published.goods import Goods, link
from solver.methods.published.routes import may_split
from solver.plan.draft import Draft
from solver.plan.model import Lot, Plan, Trip, TripKind, Truck, trip_name
from solver.timing.best_times import best_times
from solver.timing.dock import Dock, handling_min
from solver.timing.driver import Driver
from solver.timing.forward import Style, schedule
from solver.timing.road import closing

SCOPE = Scope(
    "The plain plan",
    PAPERS_MODEL | GOODS_AND_TRUCKS | DRIVERS_AND_CLOCK | DOCK_RULES - {Feature.COVER_SPOILAGE},
)
# The timing program can mend freshness and limits, but takes too long on a larger plan.
MOST_LOTS_FOR_BEST_TIMES = 500


class _Habits(NamedTuple):
    fetching_share: float
    """The share of the time until a customer closes that fetching its goods may take."""
    waits_for_goods: bool
    """Whether a trip leaves later for the sake of a further stop."""
    tops_up: bool
    """Whether a stop is split only to fill a truck, where the case allows splits."""
    minds_freshness: bool
    spares_floor: bool = False
    """Whether goods come in waves even though the floor can store them."""


_HABITS = (
    _Habits(0.5, waits_for_goods=False, tops_up=False, minds_freshness=True),
    _Habits(0.25, waits_for_goods=True, tops_up=True, minds_freshness=True),
    _Habits(1.0, waits_for_goods=True, tops_up=True, minds_freshness=False),
)


def plain_plan(case: Case) -> Plan:
    """The first of a few attempts that keeps the rules, or else the closest. The evaluator says which."""
    SCOPE.check(features(case))
    lots, attempts = _sourced(case), []
    floor_is_tight = case.settings.max_floor_load is not None or case.settings.max_dwell_min is not None
    for habits in (*_HABITS, *(h._replace(spares_floor=True) for h in _HABITS[:2] if floor_is_tight)):
        draft = Draft(case, _Day(case, habits, lots).plan())
        for waits in (True, False):
            style = Style(new_route=draft.plan.trip, waits=waits, looks_ahead=waits)
            attempts.append(Draft(case, schedule(draft, style)))
            if attempts[-1].evaluation.feasible:
                return attempts[-1].plan
        if len(lots) <= MOST_LOTS_FOR_BEST_TIMES and (timed := best_times(case, attempts[-1].plan)):
            return timed
    return min(attempts, key=lambda attempt: attempt.rank).plan


def plain_pickups(case: Case, plan: Plan, fetching_share: float) -> Plan:
    """`plan` with pickup trips, only roughly timed, for its suppliers' lots that have no inbound trip."""
    fetched = {lot for lot in plan.lots if lot.inbound is not None or lot.source == case.dock.id}
    habits = _Habits(fetching_share, waits_for_goods=True, tops_up=True, minds_freshness=False)
    day = _Day(case, habits, (lot for lot in plan.lots if lot not in fetched))
    made = Counter(trip.truck for trip in plan.trips if trip.kind == "pickup")
    working = {trip.truck for trip in plan.trips}
    for rotas in day.rotas.values():
        for rota in rotas:
            rota.made["pickup"] = made[rota.truck]
            # Of trucks that are free together, those that are paid for already go first.
            rota.free += 1e-9 * (rota.truck not in working)
    day.receive(list(day.pending))
    trips = (replace(trip, door=None, door_start=None) for trip in day.trips.values())
    lots = (
        *(lot for lot in plan.lots if lot in fetched),
        *(x for lots in day.pending.values() for x in lots),
    )
    return replace(plan, trips=(*trips, *plan.trips), lots=lots)


def _sourced(case: Case) -> list[Lot]:
    """Stock first, then the earliest arrivals, then the nearest suppliers. `outbound` is still empty."""
    goods, dock = Goods(case), case.dock.id
    nearest = sorted(range(len(goods.suppliers)), key=lambda index: case.leg(dock, goods.suppliers[index]))
    collected = goods.collections(nearest)
    inbound = [
        (None, goods.at_dock[dock].parcels),
        *((arrival, goods.at_dock[arrival].parcels) for arrival in sorted(goods.arrivals, key=case.arrives)),
        *((None, collected[index].parcels) for index in nearest),
    ]
    drops = sorted(goods.drops, key=lambda drop: closing(case.site[drop.site]))
    return list(link(inbound, [("", drop.parcels) for drop in drops]))


@dataclass
class _Rota:
    truck: Truck
    free: float
    home_by: float
    made: Counter[TripKind]
    driver: Driver


class _Day:
    """The times here choose the stops and the order at the doors. The forward scheduler has the last word."""

    def __init__(self, case: Case, habits: _Habits, lots: Iterable[Lot]) -> None:
        self.case, self.habits, self.dock = case, habits, Dock(case)
        self.pending = self._by_customer(lots)
        self.returns = {site.id: site.returns for site in case.sites if site.returns}
        most_trucks = len(case.orders) + math.ceil(case.ordered_load + sum(self.returns.values()))
        self.rotas = {
            vehicle: [
                _Rota(
                    (vehicle.id, number + 1), *case.vehicle_hours(vehicle), Counter(), Driver(vehicle.hours)
                )
                for number in range(min(vehicle.count, most_trucks))
            ]
            for vehicle in case.vehicles
        }
        self.trips: dict[str, Trip] = {}
        self.lots: list[Lot] = []
        self.release: dict[str | None, float] = {None: case.settings.start}
        self.held: dict[str, str | None] = {}
        """The door of each inbound trip that waits to be emptied, for want of floor storage."""

    def plan(self) -> Plan:
        waves = list(self._waves())
        for customer in (customer for customer in self.returns if customer not in self.pending):
            self.pending[customer] = []
            waves[-1].append(customer)
        for wave in waves:
            self.receive(wave)
            self._ship(wave)
            if self.held:
                wanted = {lot.inbound for lots in self.pending.values() for lot in lots}
                self.held = {trip: door for trip, door in self.held.items() if trip in wanted}
        self._unload({a: self.case.arrives(a) for a in self.case.arrival}, self.case.arrival_load)
        # Goods that found no delivery trip are not fetched after all.
        fetched = {(lot.inbound, lot.source) for lot in self.lots}
        trips = (
            replace(trip, stops=tuple(stop for stop in trip.stops if (trip.id, stop.site) in fetched))
            if trip.kind == "pickup"
            else trip
            for trip in self.trips.values()
        )
        return Plan(tuple(trip for trip in trips if trip.stops or trip.kind == "arrival"), tuple(self.lots))

    def _waves(self) -> Iterator[list[str]]:
        """Customers whose goods are at the dock together."""
        case = self.case
        if case.settings.floor_storage and not self.habits.spares_floor:
            yield list(self.pending)
            return
        lorry = max(
            (v.limits["capacity"] for v in case.vehicles if v.trips_allowed("pickup")), default=math.inf
        )
        lorry = min(lorry, case.settings.max_floor_load or math.inf)
        sources = {customer: sorted({lot.source for lot in lots}) for customer, lots in self.pending.items()}
        wave: list[str] = []
        standing: list[str] = []
        load = 0.0
        for customer in sorted(sources, key=sources.__getitem__):
            more = sum(self._load(lot) for lot in self.pending[customer] if self._is_unfetched(lot))
            whole = [s for s in sources[customer] if s in case.arrival or not case.settings.split_pickups]
            if wave and (load + more > lorry or whole != standing):
                yield wave
                wave, load = [], 0.0
            wave.append(customer)
            load, standing = load + more, whole
        yield wave

    def receive(self, wave: list[str]) -> None:
        case, start = self.case, self.case.settings.start
        wanted = [lot for customer in wave for lot in self.pending[customer]]
        backs = {lot.source: case.arrives(lot.source) for lot in wanted if lot.source in case.arrival}
        loads: dict[str, float] = defaultdict(float, case.arrival_load)
        suppliers = {lot.source for lot in wanted if self._is_unfetched(lot)}
        to_fetch = defaultdict(list)
        for customer in wave if case.settings.split_pickups else self.pending:
            for lot in self.pending[customer]:
                if lot.source in suppliers:
                    to_fetch[lot.source].append(lot)
            self.pending[customer] = [lot for lot in self.pending[customer] if lot.source not in suppliers]
        calls = []
        for supplier, lots in to_fetch.items():
            due = min(case.day[1], *(closing(case.site[case.order[lot.order].customer]) for lot in lots))
            home_by = start + self.habits.fetching_share * (due - start)
            calls.append(Call.of(case, case.site[supplier], lots)._replace(home_by=home_by))
        for trip, rota, filler in self._filled("pickup", calls):
            way, driven = filler.driven(filler.calls, rota.driver)
            self.trips[trip.id] = replace(trip, depart=rota.free, stops=way.stops(driven.starts))
            backs[trip.id], loads[trip.id] = driven.back, filler.payload.load
            rota.free = driven.back + case.settings.yard_min + handling_min(case, "pickup", loads[trip.id])
            for lot in (lot for call in filler.calls for lot in call.lots):
                self.pending[case.order[lot.order].customer].append(replace(lot, inbound=trip.id))
        self._unload(backs, loads)

    def _unload(self, backs: dict[str, float], loads: dict[str, float]) -> None:
        case = self.case
        for name in sorted(backs, key=backs.__getitem__):
            if name in self.release or not loads[name]:
                continue
            trip = self.trips.get(name, Trip(name, "arrival"))
            minutes, in_yard = (
                handling_min(case, trip.kind, loads[name]),
                backs[name] + case.settings.yard_min,
            )
            door, start = self.dock.book(dict.fromkeys(self._doors(trip.kind), in_yard), minutes)
            self.trips[name], self.release[name] = replace(trip, door=door, door_start=start), start + minutes
            if not case.settings.floor_storage:
                self.held[name] = door
            self._keep_truck(trip, start + minutes)

    def _ship(self, wave: list[str]) -> None:
        case, calls = self.case, []
        for customer in wave:
            lots = self.pending.pop(customer)
            call = Call.of(case, case.site[customer], lots)._replace(
                ready=max((self.release[lot.inbound] for lot in lots), default=case.settings.start),
                fresh_until=(self._fresh_until(lots, chilled=False), self._fresh_until(lots, chilled=True)),
                returns=self.returns.get(customer, 0.0),
            )
            if call.has_work:
                calls.append(call)
        for trip, rota, filler in self._filled("delivery", calls):
            way, driven = filler.driven(filler.calls, rota.driver)
            ready, minutes = (
                max(c.ready for c in filler.calls),
                handling_min(case, "delivery", filler.payload.load),
            )
            door, start = self.dock.book(self._ready_at(rota, ready), minutes)
            stops, end = way.stops(driven.starts), start + minutes
            self.trips[trip.id] = replace(trip, depart=end, stops=stops, door=door, door_start=start)
            rota.free = driven.back + case.settings.yard_min
            for lot in (lot for call in filler.calls for lot in call.lots):
                self.lots.append(replace(lot, outbound=trip.id))
                if lot.inbound in self.held:
                    self.dock.keep(self.held[lot.inbound], end)
                    self._keep_truck(self.trips[lot.inbound], end)

    def _fresh_until(self, lots: Iterable[Lot], chilled: bool) -> float:
        """As if the goods had not aged on their way in, and were on the truck from their release."""
        case, until = self.case, math.inf
        for lot in lots if self.habits.minds_freshness else ():
            order = case.order[lot.order]
            if rate := case.product[order.product].ageing_rate(chilled):
                spare = 1 - case.lost_beforehand(order, lot.source) - case.freshness_floor(order)
                until = min(until, self.release[lot.inbound] + spare / rate)
        return until

    def _filled(self, kind: TripKind, calls: list[Call]) -> Iterator[tuple[Trip, _Rota, TripFiller]]:
        """Trips without times. Each must be booked before the next is asked for."""
        case, splits = self.case, may_split(self.case, kind)
        calls = sorted(calls, key=self._urgency)
        while calls:
            seed, options = calls.pop(0), []
            # A stop that may not be split and fits no truck gets as much as one can take.
            for may_divide in (True,) if splits else (False, True):
                for vehicle, rota in self._next_trucks(kind):
                    filler = TripFiller(
                        case,
                        vehicle,
                        partial(self._departure, kind, rota),
                        self._home_by(rota, seed),
                        rota.driver,
                    )
                    if filler.start_with(seed, may_divide):
                        filler.fill(calls, splits and self.habits.tops_up, self.habits.waits_for_goods)
                        options.append((rota, filler))
                if options:
                    break
            if not options:
                continue
            rota, filler = min(options, key=lambda option: _merit(option[1]))
            rota.home_by = self._home_by(rota, seed)
            rota.made[kind] += 1
            taken = {call.site.id for call in filler.calls}
            calls = [*(filler.left_behind if splits else ()), *(c for c in calls if c.site.id not in taken)]
            yield Trip(trip_name(rota.truck, kind, rota.made[kind]), kind, *rota.truck), rota, filler

    def _urgency(self, call: Call) -> tuple[float, ...]:
        """What must arrive, then what must leave first, then what few trucks may take, then the farthest."""
        away = self.case.leg(self.case.dock.id, call.site.id)[0]
        optional = not call.returns and not any(
            self.case.order[lot.order].least_quantity for lot in call.lots
        )
        is_easy = not (call.site.vehicles or call.site.needs or call.payload.chilled or call.payload.frozen)
        return optional, min(closing(call.site), call.home_by) - away, is_easy, call.ready, -away

    def _next_trucks(self, kind: TripKind) -> Iterator[tuple[Vehicle, _Rota]]:
        """Of each type, the truck that is free first. None picks up once it has delivered."""
        for vehicle, rotas in self.rotas.items():
            most = vehicle.trips_allowed(kind)
            able = [r for r in rotas if r.made[kind] < most and not (kind == "pickup" and r.made["delivery"])]
            if able:
                yield vehicle, min(able, key=lambda rota: rota.free)

    def _home_by(self, rota: _Rota, seed: Call) -> float:
        settings = self.case.settings
        begins = max(rota.free, seed.ready) if settings.shift_from == "first_work" else rota.free
        return min(
            rota.home_by, begins + min(settings.max_shift_min or math.inf, rota.driver.hours.max_shift_min)
        )

    def _departure(self, kind: TripKind, rota: _Rota, load: float, ready: float) -> float:
        if kind == "pickup":
            return rota.free
        minutes = handling_min(self.case, kind, load)
        return self.dock.first_free(self._ready_at(rota, ready), minutes)[1] + minutes

    def _ready_at(self, rota: _Rota, released: float) -> dict[str | None, float]:
        ready = max(rota.free, released + self.case.settings.transfer_min)
        return dict.fromkeys(self._doors("delivery"), ready)

    def _doors(self, kind: TripKind) -> list[str | None]:
        """Those that no truck holds. An inbound truck that will hold its door leaves one for loading."""
        doors = self.dock.doors_for(kind)
        if self.case.settings.floor_storage:
            return doors
        barred = set(self.held.values())
        if kind != "delivery":
            barred |= set([door for door in self.dock.doors_for("delivery") if door not in barred][-1:])
        return [door for door in doors if door not in barred] or doors

    def _keep_truck(self, trip: Trip, until: float) -> None:
        if trip.truck:
            rota = self.rotas[self.case.vehicle[trip.truck[0]]][trip.truck[1] - 1]
            rota.free = max(rota.free, until)

    def _by_customer(self, lots: Iterable[Lot]) -> dict[str, list[Lot]]:
        found = defaultdict(list)
        for lot in lots:
            found[self.case.order[lot.order].customer].append(lot)
        return dict(found)

    def _is_unfetched(self, lot: Lot) -> bool:
        return lot.inbound is None and lot.source != self.case.dock.id

    def _load(self, lot: Lot) -> float:
        return lot.quantity * self.case.product[self.case.order[lot.order].product].size


def _merit(filler: TripFiller) -> tuple[float, bool, float]:
    """The greatest load, as trucks may run out; then one that spares a chilled truck; then the cheapest."""
    vehicle, payload = filler.vehicle, filler.payload
    cost = vehicle.fixed_cost + vehicle.cost_per_km * filler.km
    cost += vehicle.cost_per_stop * len(filler.calls) + vehicle.cost_per_unit * payload.load
    moved = payload.load + sum(call.returns for call in filler.calls)
    return -round(moved, 6), vehicle.chilled and not (payload.chilled or payload.frozen), cost
