"""Changes to lots: making, dividing, moving between stops, and dropping."""

import math

from solver.methods.search.kernels.clock import service_for
from solver.methods.search.kernels.compiling import kernel
from solver.methods.search.kernels.dice import uniform
from solver.methods.search.kernels.figures import MISSING, SHORTAGE
from solver.methods.search.kernels.holds import quantity_within, use_room
from solver.methods.search.kernels.journal import edit_lot, edit_order, edit_stock, edit_stop, reshape
from solver.methods.search.kernels.plan_records import BULKS, RETURNS, LotRecord, OrderRecord, StopRecord
from solver.methods.search.kernels.routes import free_stop, new_stop
from solver.methods.search.kernels.tables import AGELESS, DELIVERY, DUST, NEVER, NONE, PICKUP, Work

LEAST_QUANTITY = 1e-5


@kernel
def has_room(work: Work) -> bool:
    """Whether the tables can take a few more stops and lots."""
    return work.totals.free_stops > 2 and work.totals.free_lots > 2


@kernel
def trip_at(work: Work, lot: LotRecord, side: int) -> int:
    """The trip at one end of a lot, or NONE."""
    stop_id = lot.stop[side]
    return NONE if stop_id == NONE else work.stops[stop_id].trip


@kernel
def is_locked(work: Work, lot: LotRecord, side: int) -> bool:
    trip_id = trip_at(work, lot, side)
    return trip_id != NONE and work.trips[trip_id].locked


@kernel
def has_optional_load(stop: StopRecord) -> bool:
    return stop.load - stop.needed > 1e-7


@kernel
def portion(order: OrderRecord, quantity: float, most: float) -> float:
    """As much of `quantity` as can go in a lot of at most `most`."""
    if most >= quantity - DUST:
        return quantity
    most = float(math.floor(most + DUST)) if order.whole else min(most, quantity - LEAST_QUANTITY)
    return most if most >= LEAST_QUANTITY else 0.0


@kernel
def _count(work: Work, lot: LotRecord, side: int, quantity: float) -> None:
    """Add a quantity of the lot's goods to the stop and the trip at one end."""
    order, stop = work.orders[lot.order], edit_stop(work, lot.stop[side])
    load = quantity * order.size
    stop.load += load
    stop.weight += quantity * order.weight
    stop.service += service_for(work.sites[stop.site], load + quantity * order.bulk[RETURNS])
    for cold in range(AGELESS if order.ages else 0):
        stop.spoiling[cold] += quantity * order.spoil_cost * order.rate[cold]
        stop.fading[cold] += load * order.rate[cold]
    if order.needed:
        stop.needed += load
    else:
        stop.value += quantity * order.value
    if stop.trip >= work.rules.first_trip:
        reshape(work, stop.trip)
        work.trips[stop.trip].load += load
        work.trips[stop.trip].weight += quantity * order.weight
    for kind in range(BULKS if work.rules.bulky else 0):
        stop.bulk[kind] += quantity * order.bulk[kind]
        if stop.trip >= work.rules.first_trip:
            work.trips[stop.trip].bulk[kind] += quantity * order.bulk[kind]


@kernel
def attach(work: Work, lot_id: int, side: int, stop_id: int) -> None:
    lot, stop = edit_lot(work, lot_id), edit_stop(work, stop_id)
    lot.stop[side], lot.prev[side], lot.next[side] = stop_id, NONE, stop.first_lot
    if stop.first_lot != NONE:
        edit_lot(work, stop.first_lot).prev[side] = lot_id
    stop.first_lot = lot_id
    stop.chilled_lots += work.orders[lot.order].needs_chilled
    _count(work, lot, side, lot.quantity)
    # A delivery trip that only gets the same goods by another pickup trip hears of it in the rebooking.
    order = work.orders[lot.order]
    same_source = order.end_stock - order.first_stock == 1 and work.sites[stop.site].routed
    if not (work.rules.books and same_source and side == PICKUP) or work.rules.on_board:
        reshape(work, trip_at(work, lot, DELIVERY))


@kernel
def detach(work: Work, lot_id: int, side: int) -> None:
    """A stop that loses its last lot is freed."""
    lot = edit_lot(work, lot_id)
    stop_id, earlier, later = lot.stop[side], lot.prev[side], lot.next[side]
    stop = work.stops[stop_id]
    _count(work, lot, side, -lot.quantity)
    stop.chilled_lots -= work.orders[lot.order].needs_chilled
    if earlier == NONE:
        stop.first_lot = later
    else:
        edit_lot(work, earlier).next[side] = later
    if later != NONE:
        edit_lot(work, later).prev[side] = earlier
    lot.stop[side] = NONE
    if stop.first_lot == NONE and work.sites[stop.site].routed:
        free_stop(work, stop_id)


@kernel
def _change_open(work: Work, order_id: int, quantity: float) -> None:
    order, totals = edit_order(work, order_id), work.totals
    totals.open_orders -= order.open > 0
    order.open = order.open + quantity if order.open + quantity > DUST else 0.0
    totals.open_orders += order.open > 0
    totals.figures[SHORTAGE] += quantity * order.value
    if order.needed:
        totals.figures[MISSING] += quantity * (order.size + order.bulk[RETURNS])


@kernel
def new_lot(work: Work, order_id: int, quantity: float, stop_id: int) -> int:
    """Part of an order's open quantity, to be delivered at a stop. It has no source yet."""
    work.totals.free_lots -= 1
    lot_id = work.free_lots[work.totals.free_lots]
    lot = edit_lot(work, lot_id)
    lot.order, lot.quantity, lot.stock, lot.stop[PICKUP] = order_id, quantity, NONE, NONE
    _change_open(work, order_id, -quantity)
    attach(work, lot_id, DELIVERY, stop_id)
    return lot_id


@kernel
def draw_on(work: Work, lot_id: int, stock_id: int, stop_id: int) -> None:
    work.lots[lot_id].stock = stock_id
    edit_stock(work, stock_id).left -= work.lots[lot_id].quantity
    attach(work, lot_id, PICKUP, stop_id)


@kernel
def give_back(work: Work, lot_id: int) -> None:
    """Leave a lot without a source."""
    lot = work.lots[lot_id]
    if lot.stock != NONE:
        detach(work, lot_id, PICKUP)
        edit_stock(work, lot.stock).left += lot.quantity
        lot.stock = NONE


@kernel
def drop_lot(work: Work, lot_id: int) -> None:
    lot = work.lots[lot_id]
    give_back(work, lot_id)
    detach(work, lot_id, DELIVERY)
    _change_open(work, lot.order, lot.quantity)
    lot.order = NONE


@kernel
def _resize(work: Work, lot_id: int, change: float) -> None:
    lot = edit_lot(work, lot_id)
    lot.quantity += change
    _change_open(work, lot.order, -change)
    _count(work, lot, DELIVERY, change)
    if lot.stock != NONE:
        edit_stock(work, lot.stock).left -= change
        _count(work, lot, PICKUP, change)


@kernel
def part_of(work: Work, lot_id: int, quantity: float) -> int:
    """The lot itself, if that is its quantity; else a new lot with the same ends, taken from it."""
    lot = work.lots[lot_id]
    if quantity >= lot.quantity:
        return lot_id
    _resize(work, lot_id, -quantity)
    part = new_lot(work, lot.order, quantity, lot.stop[DELIVERY])
    if lot.stock != NONE:
        draw_on(work, part, lot.stock, lot.stop[PICKUP])
    return part


@kernel
def merge_with_twin(work: Work, lot_id: int) -> None:
    """If another lot of the order has the same ends, it takes this one's quantity."""
    lot = work.lots[lot_id]
    other_id = work.stops[lot.stop[DELIVERY]].first_lot
    while other_id != NONE:
        other = work.lots[other_id]
        if other_id != lot_id and other.order == lot.order and other.stop[PICKUP] == lot.stop[PICKUP]:
            quantity = lot.quantity
            drop_lot(work, lot_id)
            _resize(work, other_id, quantity)
            return
        other_id = other.next[DELIVERY]


@kernel
def pour(work: Work, stop_id: int, into: int) -> None:
    """Move all of a stop's lots to another stop at its site."""
    stop = work.stops[stop_id]
    side = work.sites[stop.site].side
    while stop.first_lot != NONE:
        lot_id = stop.first_lot
        detach(work, lot_id, side)
        attach(work, lot_id, side, into)
        merge_with_twin(work, lot_id)


@kernel
def carve(work: Work, stop_id: int, load: float, weight: float, by_worth: bool) -> int:
    """Move lots within a load, a weight and `work.offer.room` into a new loose stop. NONE if nothing fits."""
    stop, carved = work.stops[stop_id], NONE
    site_id = stop.site
    side = work.sites[site_id].side
    while stop.first_lot != NONE and has_room(work):
        lot_id, quantity = _next_to_carve(work, stop_id, load, weight, by_worth)
        if lot_id == NONE:
            break
        order = work.orders[work.lots[lot_id].order]
        load, weight = load - quantity * order.size, weight - quantity * order.weight
        use_room(work.offer.room, order, quantity)
        part = part_of(work, lot_id, quantity)
        if carved == NONE:
            carved = new_stop(work, site_id)
        detach(work, part, side)
        attach(work, part, side, carved)
    return carved


@kernel
def _next_to_carve(work: Work, stop_id: int, load: float, weight: float, by_worth: bool) -> tuple[int, float]:
    stop = work.stops[stop_id]
    side, lot_id = work.sites[stop.site].side, stop.first_lot
    chosen, chosen_quantity, highest = NONE, 0.0, -1.0
    while lot_id != NONE:
        lot = work.lots[lot_id]
        order = work.orders[lot.order]
        quantity = portion(order, lot.quantity, quantity_within(work, order, load, weight, work.offer.room))
        # Whole lots go first, so that few are divided.
        worth = 1 + uniform(work) + (quantity == lot.quantity)
        if by_worth:
            must_go = order.needed or is_locked(work, lot, 1 - side)
            worth = (1 + work.run.noise * worth) * (NEVER if must_go else order.worth)
        if quantity > 0 and worth > highest:
            chosen, chosen_quantity, highest = lot_id, quantity, worth
        lot_id = lot.next[side]
    return chosen, chosen_quantity
