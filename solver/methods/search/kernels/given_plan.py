"""Builds the first plan: from the stops and lots of a start plan, if any, and then for all that is open."""

from solver.methods.search.kernels.compiling import kernel
from solver.methods.search.kernels.goods import draw_on, new_lot
from solver.methods.search.kernels.journal import edit_stop
from solver.methods.search.kernels.quantities import reopen_site
from solver.methods.search.kernels.routes import join_truck, link_stop, new_stop
from solver.methods.search.kernels.tables import DELIVERY, NEVER, NONE, PICKUP, Work


@kernel
def load_given_plan(work: Work) -> None:
    """The given trips are in the table already, in order of departure, but not yet on their trucks."""
    for trip_id in range(work.totals.end_trip - 1, work.rules.first_trip - 1, -1):
        join_truck(work, trip_id, work.trips[trip_id].truck, NONE)
    for given in work.given_stops:
        given.stop = new_stop(work, given.site)
        if given.start != NEVER:
            stop = work.stops[given.stop]
            stop.opens = stop.closes = stop.start = given.start
        if given.trip != NONE:
            link_stop(work, given.stop, work.stops[given.trip].prev)
    for lot in work.given_lots:
        lot_id = new_lot(work, lot.order, lot.quantity, work.given_stops[lot.stop[DELIVERY]].stop)
        if lot.stop[PICKUP] != NONE:
            draw_on(work, lot_id, lot.stock, work.given_stops[lot.stop[PICKUP]].stop)
        elif lot.stock != NONE:
            draw_on(work, lot_id, lot.stock, work.sites[work.stocks[lot.stock].site].first_stop)
    for site_id in range(len(work.sites)):
        if len(work.given_lots) == 0 or _owes_needed_goods(work, site_id):
            reopen_site(work, site_id)


@kernel
def take_up_loose_stops(work: Work) -> None:
    """A recreate places only the loose stops that its step has touched."""
    for stop_id in range(len(work.trips), len(work.stops)):
        if work.stops[stop_id].site != NONE and work.stops[stop_id].trip == NONE:
            edit_stop(work, stop_id)


@kernel
def _owes_needed_goods(work: Work, site_id: int) -> bool:
    site, owes = work.sites[site_id], False
    for order_id in range(site.first_order, site.end_order):
        owes |= work.orders[order_id].needed and work.orders[order_id].open > 0
    return owes
