"""What follows from a plan's decisions: loads, arrival and release times, freshness."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from solver.case.model import Case
from solver.case.rows import LIMITS, Order, Product, Site, Window
from solver.plan.emissions import leg_co2_kg
from solver.plan.model import Lot, Plan, Trip, Truck
from solver.plan.violation import TOLERANCE


@dataclass(frozen=True)
class Cargo:
    """A lot with its order and product."""

    lot: Lot
    order: Order
    product: Product
    on_board: bool
    each: dict[str, float]
    """What one of its quantity takes of a truck's limits."""

    @property
    def load(self) -> float:
        return self.lot.quantity * self.product.size

    @property
    def weight_kg(self) -> float:
        return self.lot.quantity * self.each["weight"]


@dataclass(frozen=True)
class LotFigures(Cargo):
    release: float | None
    """None for a lot that stays on board."""
    transfer_min: float
    holding_min: float
    delivered_at: float
    freshness: float


@dataclass(frozen=True)
class StopFigures:
    site: Site
    arrive: float
    start: float
    leave: float
    load: float
    returns: float
    load_after: float
    """On board when it leaves, with the returns so far."""

    @property
    def wait_min(self) -> float:
        return max(0.0, self.start - self.arrive)

    @property
    def early_min(self) -> float:
        return 0.0 if self.site.wanted_from is None else max(0.0, self.site.wanted_from - self.start)

    @property
    def late_min(self) -> float:
        return 0.0 if self.site.wanted_until is None else max(0.0, self.start - self.site.wanted_until)


@dataclass(frozen=True)
class Journey:
    """The road part of a trip. For an arrival, `back` is when it reaches the yard."""

    back: float
    stops: tuple[StopFigures, ...] = ()
    km: float = 0.0
    driving_min: float = 0.0
    co2_kg: float = 0.0
    chiller_co2_kg: float = 0.0
    """The part of `co2_kg` that goes by the hour."""
    closed_legs: tuple[tuple[Site, Site], ...] = ()
    free_minutes: tuple[float, ...] = ()
    """What each leg would take this truck with no traffic and no break."""
    drives: tuple[Window, ...] = ()
    """When the wheels turn. A break divides a leg."""
    paused_min: float = 0.0
    """Breaks on the road. Those at a stop are part of its wait."""


@dataclass(frozen=True, kw_only=True)
class TripFigures(Journey):
    trip: Trip
    cargo: tuple[Cargo, ...]
    load: float
    weight_kg: float
    handled_load: float
    """What is unloaded or loaded at the dock."""
    door_end: float | None
    """When unloading or loading ends; None where there is none."""
    door_leave: float | None
    """Later than `door_end` where the truck holds its door for want of floor storage."""
    yard_wait_min: float

    @cached_property
    def bulk(self) -> dict[str, float]:
        """What its lots take of each of a truck's limits."""
        bulk = dict.fromkeys(LIMITS, 0.0)
        for item in self.cargo:
            for name, each in item.each.items():
                bulk[name] += item.lot.quantity * each
        return bulk


@dataclass(frozen=True)
class Timeline:
    trips: dict[str, TripFigures]
    lots: tuple[LotFigures, ...]
    trucks: dict[Truck, tuple[TripFigures, ...]]
    """Each truck's trips in order of departure."""
    breaks: dict[Truck, list[Window]]
    """Each working truck's breaks, in order."""


def build_timeline(case: Case, plan: Plan) -> Timeline:
    """`plan` must name only things that the case has."""
    rotas = _rotas(plan)
    cargo = _cargo(case, plan, rotas)
    carried = defaultdict(list)
    for item in cargo:
        carried[item.lot.outbound].append(item)
        if item.lot.inbound is not None:
            carried[item.lot.inbound].append(item)
    breaks: dict[Truck, list[Window]] = {truck: [] for truck in rotas}
    for rest in sorted(plan.breaks, key=lambda rest: rest.start):
        breaks[rest.truck].append((rest.start, rest.start + case.vehicle[rest.vehicle].hours.break_min))
    trips = {
        trip.id: _trip_figures(case, trip, carried[trip.id], breaks[trip.truck] if trip.truck else ())
        for trip in plan.trips
    }
    if not case.settings.floor_storage:
        trips = {name: _holding_its_door(figures, trips) for name, figures in trips.items()}
    starts = {(trip.id, stop.site): stop.start for trip in plan.trips for stop in trip.stops}
    return Timeline(
        trips,
        tuple(_lot_figures(case, item, trips, starts) for item in cargo),
        {truck: tuple(trips[trip.id] for trip in rota) for truck, rota in rotas.items()},
        breaks,
    )


def _rotas(plan: Plan) -> dict[Truck, list[Trip]]:
    rotas = defaultdict(list)
    for trip in sorted(plan.trips, key=lambda trip: (trip.depart or 0.0, trip.kind == "delivery")):
        if trip.truck:
            rotas[trip.truck].append(trip)
    return rotas


def _cargo(case: Case, plan: Plan, rotas: dict[Truck, list[Trip]]) -> list[Cargo]:
    stays_on_board = set()
    for (vehicle, _), rota in rotas.items():
        deliveries = [trip.id for trip in rota if trip.kind == "delivery"]
        if deliveries and case.vehicle[vehicle].role == "both":
            stays_on_board |= {(trip.id, deliveries[0]) for trip in rota if trip.kind == "pickup"}
    orders = (case.order[lot.order] for lot in plan.lots)
    return [
        Cargo(
            lot,
            order,
            case.product[order.product],
            (lot.inbound, lot.outbound) in stays_on_board,
            case.bulk[order.id],
        )
        for lot, order in zip(plan.lots, orders, strict=True)
    ]


def _trip_figures(case: Case, trip: Trip, cargo: Sequence[Cargo], breaks: Sequence[Window]) -> TripFigures:
    settings = case.settings
    if trip.kind == "arrival":
        booked = None if case.arrival[trip.id].latest is None else trip.arrives
        journey = Journey(back=case.arrives(trip.id) if booked is None else booked)
        load = handled = case.arrival_load[trip.id]
    else:
        journey = _drive(case, trip, cargo, breaks)
        load = sum(item.load for item in cargo)
        handled = sum(item.load for item in cargo if not item.on_board)
    door_end, yard_wait = None, 0.0
    if handled > 0 and trip.door_start is not None:
        if trip.kind == "delivery":
            door_end = trip.door_start + settings.load_min + settings.load_min_per_unit * handled
        else:
            door_end = trip.door_start + settings.unload_min + settings.unload_min_per_unit * handled
            yard_wait = max(0.0, trip.door_start - journey.back - settings.yard_min)
    return TripFigures(
        **vars(journey),
        trip=trip,
        cargo=tuple(cargo),
        load=load,
        weight_kg=sum(item.weight_kg for item in cargo),
        handled_load=handled,
        door_end=door_end,
        door_leave=door_end,
        yard_wait_min=yard_wait,
    )


def _drive(case: Case, trip: Trip, cargo: Sequence[Cargo], breaks: Sequence[Window]) -> Journey:
    assert trip.vehicle is not None and trip.depart is not None
    vehicle, delivering = case.vehicle[trip.vehicle], trip.kind == "delivery"
    goods_at = defaultdict(list)
    for item in cargo:
        goods_at[item.order.customer if delivering else item.lot.source].append(item)
    carried_kg = sum(item.weight_kg for item in cargo) if delivering else 0.0
    carried = sum(item.load for item in cargo) if delivering else 0.0
    here, now = case.dock, trip.depart
    stops, closed_legs, free_minutes, drives = [], [], [], []
    total_km = on_the_road = co2_kg = 0.0
    for stop in trip.stops if vehicle.one_way else (*trip.stops, None):
        site = case.site[stop.site] if stop else case.dock
        minutes, km = case.leg(here.id, site.id)
        if math.isinf(km):
            closed_legs.append((here, site))
            minutes = km = 0.0
        minutes /= vehicle.speed_factor
        rise_m = site.elevation_m - here.elevation_m
        co2_kg += leg_co2_kg(case.settings, vehicle, km, minutes, rise_m, carried_kg)
        free_minutes.append(minutes)
        drives += _leg(case, now, minutes, breaks)
        total_km, on_the_road, now = total_km + km, on_the_road + (drives[-1][1] - now), drives[-1][1]
        if stop:
            goods = goods_at.pop(site.id, [])
            load = sum(item.load for item in goods)
            leave = stop.start + site.service_min + site.service_min_per_unit * (load + stop.returns)
            carried += stop.returns + (-load if delivering else load)
            stops.append(StopFigures(site, now, stop.start, leave, load, stop.returns, carried))
            carried_kg += (-1 if delivering else 1) * sum(item.weight_kg for item in goods)
            here, now = site, leave
    chiller = vehicle.co2_kg_per_hour * (now - trip.depart) / 60
    is_plain = not (breaks or case.road_clock)
    driving = sum(free_minutes) if is_plain else sum(end - start for start, end in drives)
    return Journey(
        back=now,
        stops=tuple(stops),
        km=total_km,
        driving_min=driving,
        co2_kg=co2_kg + chiller,
        chiller_co2_kg=chiller,
        closed_legs=tuple(closed_legs),
        free_minutes=tuple(free_minutes),
        drives=tuple(drives),
        paused_min=0.0 if is_plain else on_the_road - driving,
    )


def _leg(case: Case, now: float, minutes: float, breaks: Sequence[Window]) -> list[Window]:
    """The truck sets off at once, and pauses for each break that comes before it has arrived."""
    clock, drives = case.road_clock, []
    for start, end in breaks:
        if end > now and max(start, now) < clock.arrive(now, minutes) - TOLERANCE:
            if start > now:
                drives.append((now, start))
                minutes -= clock.covered(now, start)
            now = end
    return [*drives, (now, clock.arrive(now, minutes))]


def _holding_its_door(figures: TripFigures, trips: dict[str, TripFigures]) -> TripFigures:
    if figures.trip.kind == "delivery" or figures.door_end is None:
        return figures
    loadings = [trips[item.lot.outbound].door_end for item in figures.cargo if not item.on_board]
    return replace(figures, door_leave=max([figures.door_end, *(e for e in loadings if e is not None)]))


def _lot_figures(
    case: Case, item: Cargo, trips: dict[str, TripFigures], starts: dict[tuple[str, str], float]
) -> LotFigures:
    settings, lot, rate = case.settings, item.lot, item.product.ageing_rate
    outbound = trips[lot.outbound].trip
    assert outbound.vehicle is not None and outbound.depart is not None
    delivered_at = starts[outbound.id, item.order.customer]
    rate_out = rate(case.vehicle[outbound.vehicle].keeps_cold(item.product))
    release: float | None = None
    transfer = holding = 0.0
    if item.on_board and lot.inbound is not None:
        aged = (delivered_at - starts[lot.inbound, lot.source]) * rate_out
    else:
        release, aged = settings.start, 0.0
        if lot.inbound is not None:
            inbound = trips[lot.inbound]
            release = inbound.back if inbound.door_end is None else inbound.door_end
            transfer = case.transfer_minutes(inbound.trip.door, outbound.door)
            if inbound.trip.vehicle is not None:
                picked_up_at = starts[lot.inbound, lot.source]
                aged = (release - picked_up_at) * rate(
                    case.vehicle[inbound.trip.vehicle].keeps_cold(item.product)
                )
            elif settings.ages_in_yard:
                aged = (release - inbound.back) * rate(case.arrival[lot.inbound].chilled)
        holding = outbound.depart - release
        aged += holding * rate(settings.chilled_dock) + (delivered_at - outbound.depart) * rate_out
    freshness = 1 - case.lost_beforehand(item.order, lot.source) - aged
    return LotFigures(
        lot,
        item.order,
        item.product,
        item.on_board,
        item.each,
        release,
        transfer,
        holding,
        delivered_at,
        freshness,
    )
