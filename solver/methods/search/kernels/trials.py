"""Optional stops were placed on credit, as several may pay for a detour that none would alone."""

from solver.methods.search.kernels.compiling import kernel
from solver.methods.search.kernels.figures import COST
from solver.methods.search.kernels.goods import is_locked
from solver.methods.search.kernels.journal import STOPS, TRIPS
from solver.methods.search.kernels.placing import drop_stop
from solver.methods.search.kernels.plan_records import StopRecord, TripRecord
from solver.methods.search.kernels.tables import DELIVERY, DUST, NEVER, NONE, PICKUP, Work
from solver.methods.search.kernels.terms import km_price, shortage_price


@kernel
def drop_what_does_not_pay(work: Work) -> None:
    _drop_stops(work)
    # A trip that is dropped seldom comes back, so each first gets time to become short.
    if work.run.steps < work.tuning.grace_steps * work.rules.routed_sites:
        return
    for entry in range(work.journal_sizes[TRIPS]):
        trip_id = work.journal[TRIPS, entry]
        if work.trips[trip_id].reshaped and work.trips[trip_id].kind != NONE and _loses(work, trip_id):
            while work.trips[trip_id].kind != NONE:
                drop_stop(work, work.stops[trip_id].next)


@kernel
def _loses(work: Work, trip_id: int) -> bool:
    """Whether a trip of optional stops costs more than they are all worth."""
    trip, stop_id = work.trips[trip_id], work.stops[trip_id].next
    loss = km_price(work, work.vehicles[trip.vehicle]) * trip.km + _truck_cost(work, trip)
    while stop_id != trip_id and loss > 0:
        stop = work.stops[stop_id]
        loss, stop_id = (
            loss - (shortage_price(work) * stop.value if _may_go(work, stop) else NEVER),
            stop.next,
        )
    return loss > 0


@kernel
def _truck_cost(work: Work, trip: TripRecord) -> float:
    is_alone = trip.before == NONE and trip.after == NONE
    return work.run.price[COST] * work.vehicles[trip.vehicle].fixed_cost * is_alone


@kernel
def _drop_stops(work: Work) -> None:
    """The worst first, since its neighbours may pay once it has gone."""
    while True:
        worst_id, worst_loss = NONE, DUST
        for entry in range(work.journal_sizes[STOPS]):
            stop_id = work.journal[STOPS, entry]
            stop = work.stops[stop_id]
            if stop.site != NONE and stop.trip >= work.rules.first_trip and stop.value > 0:
                loss = _detour_cost(work, stop) - shortage_price(work) * stop.value
                if loss > worst_loss and _may_go(work, stop):
                    worst_id, worst_loss = stop_id, loss
        if worst_id == NONE:
            return
        drop_stop(work, worst_id)


@kernel
def _detour_cost(work: Work, stop: StopRecord) -> float:
    before, after, trip = work.stops[stop.prev], work.stops[stop.next], work.trips[stop.trip]
    km = stop.km_in + after.km_in - work.km[before.row, after.row]
    return km_price(work, work.vehicles[trip.vehicle]) * km + _truck_cost(work, trip) * (trip.stops == 1)


@kernel
def _may_go(work: Work, stop: StopRecord) -> bool:
    side, lot_id = work.sites[stop.site].side, stop.first_lot
    while lot_id != NONE:
        lot = work.lots[lot_id]
        if work.orders[lot.order].needed or is_locked(work, lot, PICKUP) or is_locked(work, lot, DELIVERY):
            return False
        lot_id = lot.next[side]
    return True
