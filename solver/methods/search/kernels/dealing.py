"""Deals a supplier's lots among the trucks that call there: what is loaded first goes on the first truck in.

Without floor storage this is what lets an inbound truck empty, and give up its door.
"""

from solver.methods.search.kernels.compiling import kernel
from solver.methods.search.kernels.dice import uniform
from solver.methods.search.kernels.goods import (
    attach,
    detach,
    has_room,
    merge_with_twin,
    part_of,
    portion,
    trip_at,
)
from solver.methods.search.kernels.heaps import AT_ONCE, TO_PLACE, pop, push
from solver.methods.search.kernels.holds import room_on_trip
from solver.methods.search.kernels.journal import edit_site
from solver.methods.search.kernels.placing import place_stop
from solver.methods.search.kernels.routes import free_stop, new_stop
from solver.methods.search.kernels.tables import DELIVERY, NONE, PICKUP, Work

LOTS, STOPS = TO_PLACE, AT_ONCE
"""Two heaps that are idle between a recreate and the schedule."""


@kernel
def deal_lots(work: Work, site_id: int) -> None:
    first = work.sites[site_id].first_stop
    if first == NONE or work.stops[first].twin == NONE or not has_room(work):
        return
    site = edit_site(work, site_id)
    # A stop at a site that is not routed outlives its last lot.
    site.routed, pile = False, new_stop(work, site_id)
    _gather(work, first, pile)
    lot_id = pop(work, LOTS) if work.heap_sizes[LOTS] else NONE
    while work.heap_sizes[STOPS] > 0:
        stop_id = pop(work, STOPS)
        lot_id = _fill(work, stop_id, lot_id)
        if work.stops[stop_id].first_lot == NONE:
            free_stop(work, stop_id)
    site.routed, work.heap_sizes[LOTS] = True, 0
    if work.stops[pile].first_lot == NONE:
        free_stop(work, pile)
    else:
        place_stop(work, pile)


@kernel
def _gather(work: Work, stop_id: int, pile: int) -> None:
    while stop_id != NONE:
        stop = work.stops[stop_id]
        if not work.trips[stop.trip].locked:
            before = work.kept_trips[stop.trip]
            push(work, STOPS, (before.door_start if before.kind == PICKUP else 1e6) + uniform(work), stop_id)
            while stop.first_lot != NONE:
                lot_id = stop.first_lot
                trip_id = trip_at(work, work.lots[lot_id], DELIVERY)
                push(work, LOTS, work.trips[trip_id].begin + 1e-6 * trip_id, lot_id)
                detach(work, lot_id, PICKUP)
                attach(work, lot_id, PICKUP, pile)
        stop_id = stop.twin


@kernel
def _fill(work: Work, stop_id: int, lot_id: int) -> int:
    """Load lots in turn, from this one, until the truck is full. Returns the next to go, or NONE."""
    trip = work.trips[work.stops[stop_id].trip]
    while lot_id != NONE and has_room(work):
        lot = work.lots[lot_id]
        order = work.orders[lot.order]
        quantity = portion(order, lot.quantity, room_on_trip(work, order, trip))
        if quantity == 0:
            break
        part = part_of(work, lot_id, quantity)
        detach(work, part, PICKUP)
        attach(work, part, PICKUP, stop_id)
        merge_with_twin(work, part)
        if part == lot_id:
            lot_id = pop(work, LOTS) if work.heap_sizes[LOTS] else NONE
    return lot_id
