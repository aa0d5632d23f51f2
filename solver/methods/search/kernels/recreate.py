"""Puts back all that a ruin left loose, one side of the dock after the other."""

from solver.methods.search.kernels.compiling import kernel
from solver.methods.search.kernels.dealing import deal_lots
from solver.methods.search.kernels.dice import below, chance, uniform
from solver.methods.search.kernels.heaps import TO_PLACE, pop, push
from solver.methods.search.kernels.journal import LOTS, STOPS, TRIPS
from solver.methods.search.kernels.outlines import refresh_changed
from solver.methods.search.kernels.placing import place_stop
from solver.methods.search.kernels.plan_records import RETURNS, StopRecord, TripRecord
from solver.methods.search.kernels.routes import join_truck, leave_truck, swap_trucks
from solver.methods.search.kernels.sourcing import source_lot
from solver.methods.search.kernels.tables import DELIVERY, DUST, NEVER, NONE, PICKUP, Work
from solver.methods.search.kernels.terms import hosting_cost
from solver.methods.search.kernels.timing import time_plan
from solver.methods.search.kernels.trials import drop_what_does_not_pay


@kernel
def recreate(work: Work, inbound_first: bool) -> None:
    for turn in range(2):
        side = PICKUP if (turn == 0) == inbound_first else DELIVERY
        if side == PICKUP:
            _queue_lots(work)
            while work.heap_sizes[TO_PLACE] > 0:
                source_lot(work, pop(work, TO_PLACE))
        if work.rules.timed:
            refresh_changed(work)
        if side == PICKUP or not work.run.pickups_only:
            _queue_stops(work, side)
        every = max(32, work.heap_sizes[TO_PLACE] // 32)
        if work.run.gives_up and work.heap_sizes[TO_PLACE] > 0:
            _place_within_allowance(work)
        if work.run.stuck:
            return
        while work.heap_sizes[TO_PLACE] > 0:
            # A first plan's deliveries must learn of the queues at the doors as these grow.
            learning = work.run.building and work.rules.queued and side == DELIVERY
            if learning and work.heap_sizes[TO_PLACE] % every == 0:
                time_plan(work)
            place_stop(work, pop(work, TO_PLACE))
    if work.run.on_trial:
        drop_what_does_not_pay(work)
        if work.rules.timed:
            refresh_changed(work)
    suppliers = work.rules.routed_sites - work.rules.customers
    if suppliers > 0 and chance(work, work.tuning.deal_chance):
        deal_lots(work, work.rules.customers + below(work, suppliers))
    if work.rules.mixed_fleet and chance(work, 0.7):
        refit_trucks(work)


@kernel
def _place_within_allowance(work: Work) -> None:
    run, loose = work.run, work.heap_sizes[TO_PLACE]
    set_aside = work.tuning.expected_refill * max(0.0, run.saved_by_ruin) / loose
    while loose > 0 and not run.stuck:
        loose -= 1
        run.most_offered = run.allowance - set_aside * loose
        place_stop(work, pop(work, TO_PLACE))
        run.allowance -= work.offer.cost
    work.heap_sizes[TO_PLACE] = 0


@kernel
def _queue_lots(work: Work) -> None:
    """What is needed gets its source first, and then what is worth most."""
    for entry in range(work.journal_sizes[LOTS]):
        lot_id = work.journal[LOTS, entry]
        lot = work.lots[lot_id]
        if lot.order != NONE and lot.stock == NONE:
            order = work.orders[lot.order]
            worth = NEVER if order.needed else order.worth
            push(work, TO_PLACE, -worth * (1 + work.run.noise * uniform(work)), lot_id)


@kernel
def _queue_stops(work: Work, side: int) -> None:
    sorting = below(work, 15 if work.rules.timed else 11)
    by_worth = work.rules.flexible and chance(work, 0.6)
    for entry in range(work.journal_sizes[STOPS]):
        stop_id = work.journal[STOPS, entry]
        stop = work.stops[stop_id]
        if stop.trip == NONE and stop.site != NONE and work.sites[stop.site].side == side:
            key = _sort_key(work, stop, sorting)
            if by_worth and stop.needed + stop.bulk[RETURNS] <= DUST:
                key = NEVER / 1000 * stop.load / (stop.load + stop.value)
            push(work, TO_PLACE, key, stop_id)


@kernel
def _sort_key(work: Work, stop: StopRecord, sorting: int) -> float:
    """Random, largest, farthest or nearest first, at odds of 4:4:2:1; or by the window."""
    if sorting < 4:
        return uniform(work)
    if sorting < 8:
        return -max(stop.load, stop.bulk[RETURNS])
    if sorting < 11:
        return work.km[work.rules.dock_row, stop.row] * (1 if sorting == 10 else -1)
    if sorting < 13:
        return stop.closes - stop.opens + uniform(work)
    return uniform(work) + (stop.opens if sorting == 13 else -stop.closes)


@kernel
def _is_movable(trip: TripRecord) -> bool:
    return (
        trip.reshaped and trip.kind != NONE and trip.before == NONE and trip.after == NONE and not trip.locked
    )


@kernel
def refit_trucks(work: Work) -> None:
    """Move each changed trip to a type that suits it better: an idle truck, or another changed trip's."""
    changed = work.journal_sizes[TRIPS]
    for entry in range(changed):
        trip_id = work.journal[TRIPS, entry]
        trip = work.trips[trip_id]
        if not _is_movable(trip):
            continue
        for vehicle_id in range(len(work.vehicles)):
            vehicle = work.vehicles[vehicle_id]
            if vehicle.spare < vehicle.end_truck and _saving(work, trip_id, vehicle_id) > DUST:
                leave_truck(work, trip_id)
                join_truck(work, trip_id, vehicle.spare, NONE)
        for other_entry in range(entry + 1, min(changed, entry + 8)):
            other_id = work.journal[TRIPS, other_entry]
            other = work.trips[other_id]
            if not _is_movable(other) or other.kind != trip.kind or other.vehicle == trip.vehicle:
                continue
            if _saving(work, trip_id, other.vehicle) + _saving(work, other_id, trip.vehicle) > DUST:
                swap_trucks(work, trip_id, other_id)


@kernel
def _saving(work: Work, trip_id: int, vehicle_id: int) -> float:
    trip = work.trips[trip_id]
    if work.vehicles[vehicle_id].allowed[trip.kind] == 0:
        return -NEVER
    return hosting_cost(work, trip_id, trip.vehicle) - hosting_cost(work, trip_id, vehicle_id)
