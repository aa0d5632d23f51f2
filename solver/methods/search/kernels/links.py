"""Which trips hand goods to which, gathered once for the scheduler."""

from solver.methods.search.kernels.compiling import kernel
from solver.methods.search.kernels.goods import trip_at
from solver.methods.search.kernels.tables import DELIVERY, FIRST_ARRIVAL, NONE, PICKUP, STOCK_TRIP, Work


@kernel
def gather_links(work: Work) -> None:
    """One link for each pair of an inbound and a delivery trip, in a list at either end."""
    count = 0
    for trip_id in range(FIRST_ARRIVAL, work.totals.end_trip):
        work.first_link[trip_id] = NONE
    for trip_id in range(work.rules.first_trip, work.totals.end_trip):
        trip = work.trips[trip_id]
        if trip.kind != DELIVERY:
            continue
        stop_id = work.stops[trip_id].next
        while stop_id != trip_id:
            lot_id = work.stops[stop_id].first_lot
            while lot_id != NONE:
                lot = work.lots[lot_id]
                feeder_id, lot_id = trip_at(work, lot, PICKUP), lot.next[DELIVERY]
                if feeder_id == STOCK_TRIP or feeder_id == trip.partner:
                    continue
                newest = work.first_link[feeder_id]
                if newest == NONE or work.links[newest].trip[DELIVERY] != trip_id:
                    link = work.links[count]
                    link.trip[PICKUP], link.trip[DELIVERY] = feeder_id, trip_id
                    link.next[PICKUP], link.next[DELIVERY] = newest, work.first_link[trip_id]
                    work.first_link[feeder_id] = work.first_link[trip_id] = count
                    count += 1
            stop_id = work.stops[stop_id].next
    work.run.links = count
