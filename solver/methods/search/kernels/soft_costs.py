"""Estimates what a trip's times cost: windows, waiting, holding and ageing."""

from solver.methods.search.kernels.clock import driving_minutes
from solver.methods.search.kernels.compiling import kernel
from solver.methods.search.kernels.figures import CO2, COST, LATENESS, OFF_WINDOW, SPOILED
from solver.methods.search.kernels.freshness import (
    ageing_price,
    freshness_worth,
    lost_by_departure,
    minutes_spoiled,
)
from solver.methods.search.kernels.goods import trip_at
from solver.methods.search.kernels.plan_records import StopRecord, VehicleRecord
from solver.methods.search.kernels.tables import DELIVERY, NONE, PICKUP, STOCK_TRIP, Work

# Ties go to less waiting, and then to an earlier finish.
WAITING_TIE, FINISH_TIE = 1e-7, 1e-9


@kernel
def window_prices(work: Work, load: float) -> tuple[float, float]:
    """The energy of a minute early, and of a minute late."""
    price, rules = work.run.price, work.rules
    money = price[COST] * load
    return price[OFF_WINDOW] + money * rules.early_cost, price[OFF_WINDOW] + money * rules.late_cost


@kernel
def time_price(work: Work, vehicle: VehicleRecord) -> float:
    """The energy of a minute of a trip, whatever the truck does in it."""
    return work.run.price[CO2] * vehicle.co2_per_min


@kernel
def dock_price(work: Work, stop: StopRecord) -> float:
    """The energy of a minute that a stop's goods spend on the dock."""
    holding = work.run.price[COST] * work.rules.holding_cost * stop.load
    return holding + ageing_price(work, stop, work.rules.dock_cold)


@kernel
def soft_cost(work: Work, trip_id: int, vehicle_id: int, depart: float, added: int, place: int) -> float:
    """For the trip with the loose stop `added` after the stop `place`; as it stands, if both are NONE."""
    vehicle = work.vehicles[vehicle_id]
    waiting_price = work.run.price[COST] * work.rules.wait_cost + time_price(work, vehicle)
    here, clock, cost, ageing_on_board = trip_id, depart, 0.0, 0.0
    postponed = 0.0
    while True:
        stop_id = added if here == place else work.stops[place if here == added else here].next
        stop = work.stops[stop_id]
        leg = driving_minutes(vehicle, work.minutes[work.stops[here].row, stop.row])
        clock, cost = clock + leg, cost + ageing_on_board * leg
        if stop_id == trip_id:
            return cost
        site = work.sites[stop.site]
        start = max(
            clock, stop.opens, min(site.wanted_from, stop.closes) if work.run.waits_for_window else clock
        )
        early_price, late_price = window_prices(work, stop.load)
        cost += early_price * max(0.0, site.wanted_from - start)
        cost += late_price * max(0.0, start - site.wanted_until)
        if here != trip_id:
            cost += (waiting_price + ageing_on_board) * (start - clock)
        elif work.run.leaves_later:
            # The trip can leave later, and perhaps its goods can come later too.
            postponed = start - clock
        if site.side == PICKUP:
            ageing_on_board += ageing_price(work, stop, vehicle.cold)
        elif stop_id != added:
            cost += carried_goods_cost(work, stop, vehicle.cold, depart, start - postponed)
        elif work.rules.timed_goods:
            cost += added_goods_cost(work, stop, vehicle.cold, depart, start - postponed)
        here, clock = stop_id, start + stop.service


@kernel
def carried_goods_cost(work: Work, stop: StopRecord, cold: int, depart: float, start: float) -> float:
    """For goods already on the trip, where only a change in the cost counts."""
    cost = dock_price(work, stop) * depart + ageing_price(work, stop, cold) * (start - depart)
    return cost + work.run.price[SPOILED] * max(0.0, start - stop.fresh_until)


@kernel
def added_goods_cost(work: Work, stop: StopRecord, cold: int, depart: float, start: float) -> float:
    price, partner = work.run.price, work.terms.partner
    holding_price, lot_id, cost = price[COST] * work.rules.holding_cost, stop.first_lot, 0.0
    while lot_id != NONE:
        lot = work.lots[lot_id]
        order = work.orders[lot.order]
        if order.ages:
            lost = lost_by_departure(work, lot, depart, partner) + order.rate[cold] * (start - depart)
            cost += freshness_worth(work, lot) * lost + price[SPOILED] * minutes_spoiled(order, lost)
        if holding_price > 0:
            feeder_id = trip_at(work, lot, PICKUP)
            if feeder_id != NONE and feeder_id != partner:
                held = abs(depart - work.trips[feeder_id].door_end)
                cost += holding_price * lot.quantity * order.size * held
        if work.rules.dwell_limit and not work.run.leaves_later:
            feeder_id = trip_at(work, lot, PICKUP)
            if feeder_id > STOCK_TRIP and feeder_id != partner:
                cost += price[LATENESS] * max(
                    0.0, depart - work.trips[feeder_id].door_end - work.rules.max_dwell
                )
        lot_id = lot.next[DELIVERY]
    return cost
