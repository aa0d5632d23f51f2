"""The part of a ruin that concerns goods: reopening orders, and redrawing, dividing or dropping lots."""

from solver.methods.search.kernels.compiling import kernel
from solver.methods.search.kernels.dice import below, chance, uniform
from solver.methods.search.kernels.goods import (
    carve,
    drop_lot,
    give_back,
    has_room,
    is_locked,
    merge_with_twin,
    new_lot,
    part_of,
    portion,
    trip_at,
)
from solver.methods.search.kernels.holds import lift_room
from solver.methods.search.kernels.journal import STOPS
from solver.methods.search.kernels.plan_records import RETURNS, LotRecord
from solver.methods.search.kernels.routes import new_stop, stop_at, unlink_stop
from solver.methods.search.kernels.tables import DELIVERY, DUST, NEVER, NONE, PICKUP, Work


@kernel
def reopen_site(work: Work, site_id: int) -> None:
    """Make lots, at a loose stop, for what a customer is still owed."""
    site, stop_id = work.sites[site_id], NONE
    for order_id in range(site.first_order, site.end_order):
        order = work.orders[order_id]
        worth_a_try = order.needed or order.worth >= work.run.least_worth
        if order.open == 0 or not worth_a_try or not has_room(work):
            continue
        if stop_id == NONE:
            stop_id = stop_at(work, site_id, NONE)
        if stop_id == NONE and site.first_stop != NONE and not site.splits:
            stop_id = site.first_stop
            if work.trips[work.stops[stop_id].trip].locked:
                return
            unlink_stop(work, stop_id)
        if stop_id == NONE:
            stop_id = new_stop(work, site_id)
        new_lot(work, order_id, order.open, stop_id)


@kernel
def reopen_some(work: Work, site_id: int) -> None:
    """Try again for customers near a site, and for one anywhere."""
    near = work.neighbours[site_id]
    left, reach = 1 + below(work, work.run.reopened), work.tuning.reopened_reach
    for rank in range(min(len(near), reach if reach else left)):
        if near[rank] != NONE and left > 0:
            left -= work.sites[near[rank]].first_stop == NONE
            reopen_site(work, near[rank])
    count = len(work.orders)
    start = below(work, count)
    for offset in range(count if chance(work, 0.7) else 0):
        order = work.orders[(start + offset) % count]
        if order.open > 0:
            reopen_site(work, order.site)
            return


@kernel
def vary_loose_stops(work: Work) -> None:
    redraw = 0.0
    if work.rules.resourcing and chance(work, work.tuning.redraw_chance):
        redraw = 1.0 if chance(work, 0.6) else uniform(work)
    forgo = 0.3 * uniform(work) if chance(work, work.tuning.forgo_chance) else 0.0
    divide = 0.5 * uniform(work) if chance(work, work.tuning.divide_chance) else 0.0
    for entry in range(work.journal_sizes[STOPS]):
        stop_id = work.journal[STOPS, entry]
        stop = work.stops[stop_id]
        if stop.site == NONE or stop.trip != NONE:
            continue
        if redraw > 0 or forgo > 0:
            _vary_lots(work, stop_id, redraw, forgo)
        if stop.site != NONE and work.sites[stop.site].splits and chance(work, divide):
            lift_room(work.offer.room)
            if stop.bulk[RETURNS] > DUST:
                work.offer.room[RETURNS] = stop.bulk[RETURNS] * (3 * uniform(work) - 1)
            carve(work, stop_id, _some_load(work, stop_id), NEVER, False)


@kernel
def _some_load(work: Work, stop_id: int) -> float:
    """A random share of a stop's load, or the load of its first lot."""
    stop = work.stops[stop_id]
    lot = work.lots[stop.first_lot]
    return uniform(work) * stop.load if chance(work, 0.5) else lot.quantity * work.orders[lot.order].size


@kernel
def _has_a_choice(work: Work, lot: LotRecord, side: int) -> bool:
    """Whether taking a lot from its source could change anything."""
    order = work.orders[lot.order]
    if lot.stock == NONE or order.end_stock - order.first_stock > 1:
        return True
    stop = work.stops[lot.stop[PICKUP]]
    site = work.sites[stop.site]
    is_alone = lot.next[PICKUP] == NONE and lot.prev[PICKUP] == NONE
    has_twin = stop.twin != NONE or site.first_stop != lot.stop[PICKUP]
    return site.routed and (has_twin or (side == DELIVERY and (is_alone or not work.rules.rehearses)))


@kernel
def _vary_lots(work: Work, stop_id: int, redraw: float, forgo: float) -> None:
    side, following = work.sites[work.stops[stop_id].site].side, work.stops[stop_id].first_lot
    while following != NONE:
        lot_id, lot = following, work.lots[following]
        order, following, trip_id = work.orders[lot.order], lot.next[side], trip_at(work, lot, DELIVERY)
        if is_locked(work, lot, PICKUP) or (trip_id != NONE and work.trips[trip_id].departed):
            continue
        some = lot.quantity
        if has_room(work) and chance(work, 0.3):
            some = portion(order, some, uniform(work) * (some + 1))
        if not order.needed and not is_locked(work, lot, DELIVERY) and chance(work, forgo):
            if some > 0:
                drop_lot(work, part_of(work, lot_id, some))
        elif chance(work, redraw) and _has_a_choice(work, lot, side):
            part = part_of(work, lot_id, some) if some > 0 and forgo > 0 else lot_id
            give_back(work, part)
            merge_with_twin(work, part)
