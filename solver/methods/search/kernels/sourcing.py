"""Finds a source, and a stop there, for a lot that has none."""

from solver.methods.search.kernels.compiling import kernel
from solver.methods.search.kernels.dice import uniform
from solver.methods.search.kernels.figures import COST, LATENESS, SPOILED
from solver.methods.search.kernels.freshness import freshness_worth, minutes_spoiled
from solver.methods.search.kernels.goods import (
    draw_on,
    drop_lot,
    has_room,
    merge_with_twin,
    part_of,
    portion,
    trip_at,
)
from solver.methods.search.kernels.holds import room_on_trip
from solver.methods.search.kernels.plan_records import LotRecord, OrderRecord
from solver.methods.search.kernels.routes import new_stop, stop_at, unlink_stop
from solver.methods.search.kernels.tables import COLD, DELIVERY, NONE, PICKUP, STOCK_TRIP, Work
from solver.methods.search.kernels.terms import km_price


@kernel
def source_lot(work: Work, lot_id: int) -> None:
    """Divides the lot among sources where it must. What none can give is dropped."""
    lot, offer = work.lots[lot_id], work.offer
    while lot.order != NONE and lot.stock == NONE:
        order = work.orders[lot.order]
        offer.cost, offer.stock = 1e300, NONE
        for stock_id in range(order.first_stock, order.end_stock):
            quantity = portion(order, lot.quantity, work.stocks[stock_id].left)
            if quantity > 0:
                _try_source(work, lot, stock_id, quantity)
        if offer.stock == NONE or not has_room(work):
            drop_lot(work, lot_id)
            return
        stop_id = offer.place
        if stop_id == NONE:
            stop_id = _loose_stop_at(work, work.stocks[offer.stock].site)
        part = part_of(work, lot_id, offer.take)
        draw_on(work, part, offer.stock, stop_id)
        merge_with_twin(work, part)


@kernel
def _loose_stop_at(work: Work, site_id: int) -> int:
    site, stop_id = work.sites[site_id], stop_at(work, site_id, NONE)
    if stop_id != NONE:
        return stop_id
    if site.splits or site.first_stop == NONE:
        return new_stop(work, site_id)
    unlink_stop(work, site.first_stop)
    return site.first_stop


@kernel
def _try_source(work: Work, lot: LotRecord, stock_id: int, quantity: float) -> None:
    order, site_id = work.orders[lot.order], work.stocks[stock_id].site
    site = work.sites[site_id]
    handling = work.run.price[COST] * site.stop_cost_per_unit * lot.quantity * order.size
    lost = work.stocks[stock_id].lost_before
    if lost > 0 and order.lost_before < 0:
        handling += freshness_worth(work, lot) * lost + work.run.price[SPOILED] * minutes_spoiled(order, lost)
    stop_id, may_add_stop = site.first_stop, site.routed
    while stop_id != NONE:
        trip_id = work.stops[stop_id].trip
        if trip_id != NONE and site.routed and work.trips[trip_id].locked:
            may_add_stop = may_add_stop and site.splits
        elif trip_id != NONE:
            fitting = portion(order, quantity, _room_for(work, order, trip_id)) if site.routed else quantity
            if fitting > 0:
                _weigh(work, lot, stock_id, stop_id, fitting, handling + _feeding_cost(work, lot, trip_id))
        stop_id = work.stops[stop_id].twin
    if may_add_stop:
        _weigh(work, lot, stock_id, NONE, quantity, handling + _calling_cost(work, site_id))


@kernel
def _weigh(work: Work, lot: LotRecord, stock_id: int, stop_id: int, quantity: float, cost: float) -> None:
    """The costs are rough, so noise lets every choice be tried in time."""
    offer, noise = work.offer, work.run.noise
    cost = cost * (0.5 + uniform(work)) + noise * (3 * uniform(work) + (quantity < lot.quantity))
    if cost < offer.cost:
        offer.cost, offer.stock, offer.place, offer.take = cost, stock_id, stop_id, quantity


@kernel
def _room_for(work: Work, order: OrderRecord, trip_id: int) -> float:
    trip = work.trips[trip_id]
    return 0.0 if order.needs_chilled and trip.cold != COLD else room_on_trip(work, order, trip)


@kernel
def _calling_cost(work: Work, site_id: int) -> float:
    """Roughly what a further stop at a supplier costs: a detour from the nearest place visited."""
    site, near = work.sites[site_id], work.neighbours[site_id]
    if stop_at(work, site_id, NONE) != NONE:
        return work.run.noise
    km = work.km[site.row, work.rules.dock_row]
    for rank in range(1, len(near)):
        if near[rank] != NONE and work.sites[near[rank]].first_stop != NONE:
            km = min(km, work.km[site.row, work.sites[near[rank]].row])
            break
    vehicle = work.vehicles[work.rules.largest_vehicle[PICKUP]]
    return work.run.noise + km_price(work, vehicle) * km + work.run.price[COST] * site.stop_cost


@kernel
def _feeding_cost(work: Work, lot: LotRecord, feeder_id: int) -> float:
    """Roughly what it costs for the lot's delivery trip to get it from this inbound trip."""
    trip_id, rules, price = trip_at(work, lot, DELIVERY), work.rules, work.run.price
    order, feeder = work.orders[lot.order], work.trips[feeder_id]
    at_door = feeder.release + (0.0 if feeder_id == STOCK_TRIP else rules.transfer_min)
    if trip_id == NONE:
        return price[LATENESS] * max(0.0, at_door - order.latest)
    trip, load = work.trips[trip_id], lot.quantity * order.size
    if feeder_id == trip.partner:
        return 0.0
    cost = price[LATENESS] * max(0.0, at_door - max(trip.begin, trip.latest_begin))
    cost += work.run.delay_price * max(0.0, at_door - trip.begin)
    keeping = (
        price[COST] * rules.holding_cost * load + freshness_worth(work, lot) * order.rate[rules.dock_cold]
    )
    cost += keeping * max(0.0, trip.begin - at_door)
    if feeder_id != STOCK_TRIP:
        cost += price[COST] * rules.transfer_cost_per_unit * load
        if not rules.floor_storage and not _feeds(work, feeder_id, trip_id):
            cost += 1 + abs(trip.begin - feeder.door_leave) / 60
    return cost


@kernel
def _feeds(work: Work, feeder_id: int, trip_id: int) -> bool:
    stop_id = work.stops[trip_id].next
    while stop_id != trip_id:
        lot_id = work.stops[stop_id].first_lot
        while lot_id != NONE:
            if trip_at(work, work.lots[lot_id], PICKUP) == feeder_id:
                return True
            lot_id = work.lots[lot_id].next[DELIVERY]
        stop_id = work.stops[stop_id].next
    return False
