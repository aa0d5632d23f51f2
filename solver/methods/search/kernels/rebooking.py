"""Times a large dock's changed plan. Trucks keep their places at the doors, so a change spreads little."""

from solver.methods.search.kernels.clock import first_work, handling_minutes, lateness_of
from solver.methods.search.kernels.compiling import kernel
from solver.methods.search.kernels.crews import crew_free_from, first_to_lack_a_crew
from solver.methods.search.kernels.doors import gather_goods_by_door, goods_at_door, transfer_minutes
from solver.methods.search.kernels.figures import JAMS, LATENESS, ROAD_FIGURES, TRIP_FIGURES
from solver.methods.search.kernels.goods import trip_at
from solver.methods.search.kernels.heaps import COMING, pop, push
from solver.methods.search.kernels.itineraries import confirm_breaks
from solver.methods.search.kernels.journal import TRIPS, edit_queue, edit_trip
from solver.methods.search.kernels.outlines import estimate_truck
from solver.methods.search.kernels.plan_records import TripRecord
from solver.methods.search.kernels.postponing import postpone_delivery, postpone_inbound
from solver.methods.search.kernels.pricing import price_times
from solver.methods.search.kernels.queues import choose_place, join_queue, leave_queue
from solver.methods.search.kernels.scheduler import drive_delivery, set_ready
from solver.methods.search.kernels.tables import (
    ARRIVAL,
    CHANGE,
    DELIVERY,
    DUST,
    FIRST_ARRIVAL,
    NEVER,
    NONE,
    PICKUP,
    REPRICE,
    STOCK_TRIP,
    Work,
)

PHASE = 1e8
"""Longer than any day. Inbound trips are timed first, and on each side those that need a place."""
MOST_RETIMINGS = 6
"""Without floor storage, a trip that is timed more often in one step is taken to wait for itself."""


@kernel
def note_bookings(work: Work) -> None:
    """Take over the order and the times that the list scheduler chose."""
    for door_id in range(len(work.doors)):
        edit_queue(work, door_id).first = NONE
    for trip_id in range(len(work.trips)):
        if work.trips[trip_id].queue != NONE:
            trip = edit_trip(work, trip_id)
            trip.queue = trip.ahead = trip.behind = NONE
    for job in range(work.run.jobs - 1, -1, -1):
        trip_id = work.job_order[job]
        trip = work.trips[trip_id]
        if trip.door != NONE:
            join_queue(work, trip_id, trip.door, NONE)
        if not work.rules.floor_storage and trip.kind != DELIVERY:
            trip.door_leave = _held_until(work, trip_id)
        _note_times(work, trip)


@kernel
def rebook(work: Work) -> None:
    """Sets `run.stuck` if trips are found to wait for each other in a circle, or the step gives up."""
    run = work.run
    run.jobs = 0
    for entry in range(work.journal_sizes[TRIPS]):
        _begin_with(work, work.journal[TRIPS, entry])
    most_jobs = min(len(work.job_order), work.heap_sizes[COMING] + run.most_ripple)
    while work.heap_sizes[COMING] > 0:
        trip_id = pop(work, COMING)
        trip = work.trips[trip_id]
        trip.retimings += not work.rules.floor_storage
        if run.stuck or run.jobs >= most_jobs or trip.retimings > MOST_RETIMINGS:
            work.heap_sizes[COMING], run.stuck = 0, True
            return
        trip.pending = False
        if trip.before == NONE or not work.trips[trip.before].pending:
            _retime(work, trip_id)
    run.stamp += 1
    for job in range(run.jobs - 1, -1, -1):
        trip_id = work.job_order[job]
        if work.seen[trip_id] != run.stamp:
            work.seen[trip_id] = run.stamp
            _postpone(work, trip_id)
    for job in range(run.jobs if work.rules.breaks else 0):
        confirm_breaks(work, work.job_order[job])
    for entry in range(work.journal_sizes[TRIPS]):
        trip_id = work.journal[TRIPS, entry]
        work.trips[trip_id].retimings = 0
        if work.trips[trip_id].unpriced:
            _price(work, trip_id)


@kernel
def _begin_with(work: Work, trip_id: int) -> None:
    trip = work.trips[trip_id]
    if trip.kind == NONE:
        _vacate(work, trip_id)
    elif trip.reshaped or trip.requeued:
        is_new = trip.door == NONE and not trip.requeued
        if not trip.door_begun and (is_new or (trip.reshaped and work.run.vacating)):
            _vacate(work, trip_id)
        _disturb(work, trip_id)
    trip.requeued = False


@kernel
def _vacate(work: Work, trip_id: int) -> None:
    waiting = leave_queue(work, trip_id)
    if work.run.pulls:
        _disturb(work, waiting)


@kernel
def _disturb(work: Work, trip_id: int) -> None:
    if trip_id == NONE or work.trips[trip_id].pending or work.trips[trip_id].kind == NONE:
        return
    trip = edit_trip(work, trip_id)
    trip.pending, key = True, trip.booked_from
    if not work.rules.floor_storage:
        # Inbound trips wait for deliveries too, so all go by the clock.
        key = trip.begin if trip.queue == NONE else key
    elif trip.queue == NONE or (trip.reshaped and work.run.vacating):
        key = min(trip.latest_begin if trip.kind == DELIVERY else trip.awaited, PHASE / 2) - PHASE
    push(work, COMING, key + 2 * PHASE * (trip.kind == DELIVERY and work.rules.floor_storage), trip_id)


@kernel
def _retime(work: Work, trip_id: int) -> None:
    """As early as the trip's truck, its goods and its door allow."""
    trip, rules = work.trips[trip_id], work.rules
    work.job_order[work.run.jobs] = trip_id
    work.run.jobs += 1
    if trip.kind == DELIVERY:
        trip.goods = _goods_ready(work, trip_id)
    set_ready(work, trip_id)
    minutes = handling_minutes(work, int(trip.kind == DELIVERY), trip.handled)
    start, was_until = _take_place(work, trip_id, minutes), trip.booked_until
    takes_a_crew = rules.few_crews and minutes > 0 and not trip.door_begun
    if takes_a_crew:
        start = crew_free_from(work, trip_id, start)
    trip.door, trip.slot = trip.queue, start if start > trip.ready + DUST else -NEVER
    trip.door_start, trip.door_end, trip.door_leave = start, start + minutes, start + minutes
    if not rules.floor_storage and trip.kind != DELIVERY:
        trip.door_leave = _held_until(work, trip_id)
    _book(work, trip, was_until)
    while takes_a_crew:
        other_id = first_to_lack_a_crew(work, trip_id, trip.door_end)
        takes_a_crew = other_id != NONE and not work.trips[other_id].door_begun
        _disturb(work, other_id)
    if trip.kind == DELIVERY:
        drive_delivery(work, trip_id)
        if not trip.reshaped and work.run.task == CHANGE:
            late = trip.walked_late if rules.walks else lateness_of(trip, trip.depart)
            added = late - work.kept_trips[trip_id].figures[LATENESS]
            work.run.stuck = work.aim.penalty[LATENESS] * added > work.run.allowance
        if not rules.floor_storage:
            _tell_feeders(work, trip_id)
    else:
        trip.ready_after = trip.door_leave
        _tell_deliveries(work, trip_id)
    _disturb(work, trip.after)


@kernel
def _book(work: Work, trip: TripRecord, was_until: float) -> None:
    """The trip behind gets new times if it is now held up, or may have been."""
    trip.booked_from, trip.booked_until = trip.door_start, trip.door_leave + work.rules.changeover_min
    trip.unpriced = True
    if trip.behind != NONE:
        next_start = work.trips[trip.behind].booked_from
        is_freed = work.run.pulls and trip.booked_until + DUST < next_start <= was_until + DUST
        if trip.booked_until > next_start or is_freed:
            _disturb(work, trip.behind)


@kernel
def _held_until(work: Work, feeder_id: int) -> float:
    """Without floor storage. Loadings that await new times will speak up then."""
    stop_id, until = work.stops[feeder_id].next, work.trips[feeder_id].door_end
    while stop_id != feeder_id:
        lot_id = work.stops[stop_id].first_lot
        while lot_id != NONE:
            lot = work.lots[lot_id]
            trip, lot_id = work.trips[trip_at(work, lot, DELIVERY)], lot.next[PICKUP]
            if trip.partner != feeder_id and not trip.pending:
                until = max(until, trip.door_end)
        stop_id = work.stops[stop_id].next
    return until


@kernel
def _tell_feeders(work: Work, trip_id: int) -> None:
    """Without floor storage, they keep their doors until this loading ends."""
    trip, stop_id = work.trips[trip_id], work.stops[trip_id].next
    while stop_id != trip_id:
        lot_id = work.stops[stop_id].first_lot
        while lot_id != NONE:
            lot = work.lots[lot_id]
            feeder_id, lot_id = trip_at(work, lot, PICKUP), lot.next[DELIVERY]
            feeder = work.trips[feeder_id]
            if feeder_id not in (STOCK_TRIP, trip.partner) and feeder.door_leave < trip.door_end:
                edit_trip(work, feeder_id).door_leave = feeder.ready_after = trip.door_end
                _book(work, feeder, feeder.booked_until)
                _disturb(work, feeder.after)
        stop_id = work.stops[stop_id].next


@kernel
def _take_place(work: Work, trip_id: int, minutes: float) -> float:
    """Returns when its work can start. A trip that has missed its turn looks for another, once."""
    trip = work.trips[trip_id]
    if trip.door_begun:
        return trip.door_start
    missed = (
        trip.ready > trip.booked_from + work.run.booking_grace_min
        and not trip.unpriced
        and work.run.task != REPRICE
    )
    if missed or trip.handled <= DUST:
        _vacate(work, trip_id)
    if trip.handled <= DUST:
        return trip.ready
    if work.rules.door_transfers and trip.kind == DELIVERY:
        gather_goods_by_door(work, trip_id)
    if trip.queue == NONE:
        choose_place(work, trip_id, minutes)
    if trip.queue == NONE:
        return trip.ready
    free = work.doors[trip.queue].opens if trip.ahead == NONE else work.trips[trip.ahead].booked_until
    return max(trip.ready, free, goods_at_door(work, trip, trip.queue)[0])


@kernel
def _goods_ready(work: Work, trip_id: int) -> float:
    partner, stop_id, latest = work.trips[trip_id].partner, work.stops[trip_id].next, -NEVER
    while stop_id != trip_id:
        lot_id = work.stops[stop_id].first_lot
        while lot_id != NONE:
            lot = work.lots[lot_id]
            feeder_id, lot_id = trip_at(work, lot, PICKUP), lot.next[DELIVERY]
            if feeder_id != STOCK_TRIP and feeder_id != partner:
                latest = max(latest, work.trips[feeder_id].door_end + work.rules.least_transfer)
        stop_id = work.stops[stop_id].next
    return latest


@kernel
def _tell_deliveries(work: Work, feeder_id: int) -> None:
    """Those that the feeder delays, or may have been delaying, get new times; all get a new price."""
    feeder, stop_id = work.trips[feeder_id], work.stops[feeder_id].next
    was_released = work.kept_trips[feeder_id].door_end
    while stop_id != feeder_id:
        lot_id = work.stops[stop_id].first_lot
        while lot_id != NONE:
            lot = work.lots[lot_id]
            trip_id, lot_id = trip_at(work, lot, DELIVERY), lot.next[PICKUP]
            trip = edit_trip(work, trip_id)
            needed = trip.booked_from - transfer_minutes(work, feeder, trip)
            is_freed = work.run.pulls and feeder.door_end + DUST < needed < was_released + DUST
            if feeder.door_end > needed or is_freed:
                _disturb(work, trip_id)
            elif work.rules.timed_goods and not trip.pending:
                trip.unpriced = True
        stop_id = work.stops[stop_id].next


@kernel
def _postpone(work: Work, trip_id: int) -> None:
    """Within the room that the trips around it leave."""
    trip, rules = work.trips[trip_id], work.rules
    if rules.soft:
        latest_end = rules.day_end if trip.door == NONE else work.doors[trip.door].closes
        if trip.behind != NONE:
            latest_end = min(latest_end, work.trips[trip.behind].booked_from - rules.changeover_min)
        if trip.kind != DELIVERY:
            trip.latest_release = _first_needed(work, trip_id)
        elif not rules.floor_storage and trip.transferred > DUST:
            latest_end = trip.door_end
        wanted = min(latest_end, trip.depart if trip.kind == DELIVERY else trip.latest_release)
        if rules.few_crews and wanted > trip.door_end + DUST:
            other_id = first_to_lack_a_crew(work, trip_id, wanted)
            latest_end = wanted if other_id == NONE else work.trips[other_id].door_start
        elif rules.few_crews:
            latest_end = trip.door_end
        if trip.kind == DELIVERY:
            postpone_delivery(work, trip_id, latest_end)
        else:
            if trip.after != NONE:
                latest_end = min(latest_end, first_work(work.trips[trip.after]))
            postpone_inbound(work, trip_id, min(latest_end, trip.latest_release))
    _note_times(work, trip)


@kernel
def _first_needed(work: Work, feeder_id: int) -> float:
    feeder, stop_id, needed = work.trips[feeder_id], work.stops[feeder_id].next, NEVER
    feeder.least_release = -NEVER
    while stop_id != feeder_id:
        lot_id = work.stops[stop_id].first_lot
        while lot_id != NONE:
            lot = work.lots[lot_id]
            trip, lot_id = work.trips[trip_at(work, lot, DELIVERY)], lot.next[PICKUP]
            if trip.partner != feeder_id:
                needed = min(needed, trip.door_start - transfer_minutes(work, feeder, trip))
                feeder.least_release = max(feeder.least_release, trip.depart - work.rules.max_dwell)
        stop_id = work.stops[stop_id].next
    return needed


@kernel
def _note_times(work: Work, trip: TripRecord) -> None:
    """What later steps must reckon with, now that the trip's times are final."""
    trip.booked_from, trip.booked_until = trip.door_start, trip.door_leave + work.rules.changeover_min
    if trip.kind == DELIVERY:
        trip.ready_after = trip.back + work.rules.yard_min
    else:
        trip.slot, trip.release, trip.ready_after = trip.door_start, trip.door_end, trip.door_leave


@kernel
def _price(work: Work, trip_id: int) -> None:
    trip = work.trips[trip_id]
    trip.unpriced = False
    for figure in range(ROAD_FIGURES, TRIP_FIGURES):
        trip.figures[figure] = 0.0
    if trip.handled > DUST:
        closes = work.rules.day_end if trip.door == NONE else work.doors[trip.door].closes
        trip.figures[LATENESS] = max(0.0, trip.door_leave - closes)
        trip.figures[JAMS] = len(work.doors) > 0 and trip.door == NONE
    price_times(work, trip_id)
    if trip.kind != ARRIVAL and work.seen[trip_id] == work.run.stamp:
        estimate_truck(work, trip.truck)


@kernel
def requeue_all(work: Work) -> None:
    """Trips that were each put off for the other can only move earlier together."""
    for trip_id in range(FIRST_ARRIVAL, work.totals.end_trip):
        edit_trip(work, trip_id).requeued = True
