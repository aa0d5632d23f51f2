"""The dock's list scheduler: whenever a door is free, the most urgent truck that is ready takes it."""

from solver.methods.search.kernels.clock import handling_minutes
from solver.methods.search.kernels.compiling import kernel
from solver.methods.search.kernels.doors import HELD, leave_door, side_free_at, take_door
from solver.methods.search.kernels.figures import JAMS, LATENESS, ROAD_FIGURES, TRIP_FIGURES
from solver.methods.search.kernels.floor import floor_load, has_room_for, note_floor_levels, wait_for_room
from solver.methods.search.kernels.heaps import AT_ONCE, COMING, NO_ROOM, QUEUING, pop, push
from solver.methods.search.kernels.journal import edit_trip
from solver.methods.search.kernels.links import gather_links
from solver.methods.search.kernels.outlines import latest_back
from solver.methods.search.kernels.plan_records import TripRecord
from solver.methods.search.kernels.resting import rested_for_door
from solver.methods.search.kernels.tables import (
    ARRIVAL,
    DELIVERY,
    DUST,
    FIRST_ARRIVAL,
    NEVER,
    NONE,
    PICKUP,
    Work,
)
from solver.methods.search.kernels.trip_times import drive


@kernel
def schedule_dock(work: Work) -> None:
    """Time every trip as early as the dock allows, and leave their order in `work.job_order`."""
    _prepare(work)
    while True:
        trip_id = _next_job(work)
        if trip_id != NONE and _lacks_room(work, trip_id):
            push(work, NO_ROOM, work.trips[trip_id].urgency, trip_id)
        elif trip_id != NONE:
            _do_job(work, trip_id)
        elif work.heap_sizes[NO_ROOM] > 0:
            _do_job(work, pop(work, NO_ROOM))
        elif not _break_deadlock(work):
            break
    if work.rules.floor_limit:
        note_floor_levels(work)


@kernel
def _lacks_room(work: Work, trip_id: int) -> bool:
    trip = work.trips[trip_id]
    unloads = work.rules.floor_limit and trip.kind != DELIVERY and trip.handled > DUST and not trip.door_begun
    return unloads and not has_room_for(work, trip_id)


@kernel
def _use_floor(work: Work, trip_id: int) -> None:
    trip = work.trips[trip_id]
    if trip.kind != DELIVERY and trip.handled > DUST and not trip.door_begun:
        wait_for_room(work, trip_id)
    work.run.on_the_floor += floor_load(work, trip_id)
    while trip.kind == DELIVERY and work.heap_sizes[NO_ROOM] > 0:
        waiting_id = pop(work, NO_ROOM)
        push(work, COMING + PICKUP, work.trips[waiting_id].ready, waiting_id)


@kernel
def keep_schedule(work: Work) -> None:
    """Drive each trip again between its present times. A new schedule could differ, and be late.

    That is because a truck's urgency depends on the schedule before.
    """
    gather_links(work)
    for trip_id in range(FIRST_ARRIVAL, work.totals.end_trip):
        if work.trips[trip_id].kind != NONE:
            trip = edit_trip(work, trip_id)
            clear_times(trip)
            if trip.kind != ARRIVAL:
                drive(work, trip_id, trip.earliest, trip.back)
            work.job_order[trip.job] = trip_id
            work.run.jobs += 1
    if work.rules.floor_limit:
        note_floor_levels(work)


@kernel
def schedule_truck(work: Work, truck_id: int) -> None:
    """Where trucks cannot affect each other, only those that changed need new times."""
    trip_id = work.trucks[truck_id].first
    while trip_id != NONE:
        trip = edit_trip(work, trip_id)
        clear_times(trip)
        set_ready(work, trip_id)
        take_door(work, trip_id)
        _send_off(work, trip_id)
        work.job_order[work.run.jobs] = trip_id
        work.run.jobs += 1
        trip_id = trip.after


@kernel
def clear_times(trip: TripRecord) -> None:
    for figure in range(ROAD_FIGURES, TRIP_FIGURES):
        trip.figures[figure] = 0.0
    trip.holds, trip.waits_for, trip.wanted, trip.awaited = 0, int(trip.before != NONE), NEVER, NEVER
    trip.latest_release, trip.least_release = NEVER, -NEVER


@kernel
def _prepare(work: Work) -> None:
    rules = work.rules
    gather_links(work)
    for door in work.doors:
        door.free = door.opens
    for crew in range(len(work.crews)):
        work.crews[crew] = -NEVER
    work.run.may_hold_last_door, work.run.on_the_floor = False, 0.0
    for trip_id in range(FIRST_ARRIVAL, work.totals.end_trip):
        if work.trips[trip_id].kind != NONE:
            trip = edit_trip(work, trip_id)
            clear_times(trip)
            trip.goods, trip.urgency = -NEVER, _own_urgency(work, trip_id)
    for link_id in range(work.run.links):
        link = work.links[link_id]
        feeder, trip = work.trips[link.trip[PICKUP]], work.trips[link.trip[DELIVERY]]
        trip.waits_for += 1
        feeder.holds += not rules.floor_storage
        feeder.wanted = min(feeder.wanted, trip.latest_begin - rules.transfer_min)
        if feeder.turn == NEVER:
            unloading = handling_minutes(work, PICKUP, feeder.handled)
            needed = trip.urgency if rules.floor_storage else trip.begin
            feeder.urgency = min(feeder.urgency, needed - rules.transfer_min - unloading)
    for trip_id in range(FIRST_ARRIVAL, work.totals.end_trip):
        if work.trips[trip_id].kind != NONE and work.trips[trip_id].waits_for == 0:
            _enqueue(work, trip_id)


@kernel
def _own_urgency(work: Work, trip_id: int) -> float:
    trip = work.trips[trip_id]
    if trip.turn != NEVER:
        return trip.turn
    if trip.kind == DELIVERY:
        return trip.latest_begin
    if trip.partner != NONE:
        return work.trips[trip.partner].latest_begin
    return NEVER / 1000


@kernel
def set_ready(work: Work, trip_id: int) -> None:
    """When a trip could be at a door. A pickup is driven first."""
    trip, rules = work.trips[trip_id], work.rules
    ready = trip.back + rules.yard_min
    if trip.kind != ARRIVAL:
        ready = (
            work.vehicles[trip.vehicle].start if trip.before == NONE else work.trips[trip.before].ready_after
        )
    if trip.kind == PICKUP:
        trip.figures[LATENESS] += max(0.0, ready - trip.depart - DUST) * trip.departed
        trip.earliest = max(ready, rules.now)
        due = latest_back(work, PICKUP, trip.vehicle, trip.after, trip.handled, trip.wanted)
        drive(work, trip_id, trip.earliest, due)
        ready = trip.back + rules.yard_min
    elif trip.kind == DELIVERY:
        ready = max(ready, trip.goods)
    if trip.door_begun or (trip.departed and trip.kind == DELIVERY):
        trip.ready = trip.door_start if trip.door_begun else trip.depart
        trip.figures[LATENESS] += max(0.0, ready - trip.ready - DUST)
    else:
        trip.ready = max(ready, rules.now, trip.not_before)
        if rules.breaks and trip.kind != ARRIVAL and trip.handled > DUST:
            trip.ready = rested_for_door(work, trip, trip.ready)


@kernel
def _enqueue(work: Work, trip_id: int) -> None:
    trip = work.trips[trip_id]
    set_ready(work, trip_id)
    if not work.rules.queued:
        push(work, AT_ONCE, 0.0, trip_id)
    elif trip.door_begun or trip.handled <= DUST:
        push(work, AT_ONCE, trip.ready, trip_id)
    elif trip.holds > 0:
        # A truck that will keep its door must not take it ahead of a more urgent one.
        push(work, QUEUING + PICKUP, trip.urgency, trip_id)
    else:
        push(work, COMING + (trip.kind == DELIVERY), trip.ready, trip_id)


@kernel
def _next_job(work: Work) -> int:
    sizes, keys = work.heap_sizes, work.heap_keys
    if sizes[AT_ONCE] > 0:
        return pop(work, AT_ONCE)
    chosen, soonest = NONE, HELD
    for side in range(2):
        coming, queuing = COMING + side, QUEUING + side
        if sizes[coming] + sizes[queuing] == 0:
            continue
        time = side_free_at(work, side)
        if time == HELD:
            continue
        if sizes[queuing] == 0:
            time = max(time, keys[coming, 0])
        while sizes[coming] > 0 and keys[coming, 0] <= time + DUST:
            trip_id = pop(work, coming)
            push(work, queuing, work.trips[trip_id].urgency, trip_id)
        time = max(time, work.trips[work.heap_items[queuing, 0]].ready)
        if time < soonest - DUST or (time < soonest + DUST and keys[queuing, 0] < keys[chosen, 0]):
            chosen, soonest = queuing, time
    return NONE if chosen == NONE else pop(work, chosen)


@kernel
def _send_off(work: Work, trip_id: int) -> None:
    leave_door(work, work.trips[trip_id])
    drive_delivery(work, trip_id)


@kernel
def drive_delivery(work: Work, trip_id: int) -> None:
    trip = work.trips[trip_id]
    trip.earliest = trip.door_end
    drive(work, trip_id, trip.earliest, latest_back(work, DELIVERY, trip.vehicle, trip.after, 0.0, NEVER))
    trip.ready_after = trip.back + work.rules.yard_min


@kernel
def _do_job(work: Work, trip_id: int) -> None:
    trip, rules = work.trips[trip_id], work.rules
    if rules.floor_limit:
        _use_floor(work, trip_id)
    take_door(work, trip_id)
    trip.job, work.job_order[work.run.jobs] = work.run.jobs, trip_id
    work.run.jobs += 1
    side, link_id = int(trip.kind == DELIVERY), work.first_link[trip_id]
    if side == DELIVERY:
        _send_off(work, trip_id)
        _wake(work, trip.after)
    elif trip.holds == 0:
        _let_go(work, trip)
    elif trip.door != NONE:
        work.doors[trip.door].free = HELD
    if side == PICKUP:
        trip.release = trip.door_end
    while link_id != NONE:
        link = work.links[link_id]
        other_id, link_id = link.trip[1 - side], link.next[side]
        other = work.trips[other_id]
        if side == PICKUP:
            other.goods = max(other.goods, trip.door_end + rules.least_transfer)
            _wake(work, other_id)
            continue
        other.awaited = min(other.awaited, trip.door_start - rules.transfer_min)
        if other.holds > 0:
            other.door_leave, other.holds = max(other.door_leave, trip.door_end), other.holds - 1
            if other.holds == 0:
                _let_go(work, other)


@kernel
def _wake(work: Work, trip_id: int) -> None:
    if trip_id != NONE:
        work.trips[trip_id].waits_for -= 1
        if work.trips[trip_id].waits_for == 0:
            _enqueue(work, trip_id)


@kernel
def _let_go(work: Work, feeder: TripRecord) -> None:
    leave_door(work, feeder)
    feeder.ready_after = feeder.door_leave
    _wake(work, feeder.after)


@kernel
def _break_deadlock(work: Work) -> bool:
    """Without floor storage, trucks can wait for each other for ever. One then leaves, against the rules."""
    if work.rules.floor_storage:
        return False
    for job in range(work.run.jobs):
        feeder = work.trips[work.job_order[job]]
        if feeder.holds > 0:
            feeder.figures[JAMS] += 1 + 0.1 * feeder.holds
            feeder.holds = 0
            _let_go(work, feeder)
            return True
    tried, work.run.may_hold_last_door = work.run.may_hold_last_door, True
    return not tried
