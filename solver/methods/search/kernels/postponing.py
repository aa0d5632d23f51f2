"""The backward pass: moves door work and pickups later, where that saves holding, ageing or shift time."""

from solver.methods.search.kernels.clock import first_work, lateness_of
from solver.methods.search.kernels.compiling import kernel
from solver.methods.search.kernels.doors import transfer_minutes
from solver.methods.search.kernels.figures import COST
from solver.methods.search.kernels.floor import keep_on_the_floor
from solver.methods.search.kernels.itineraries import postpone_walk
from solver.methods.search.kernels.plan_records import TripRecord
from solver.methods.search.kernels.soft_costs import WAITING_TIE
from solver.methods.search.kernels.tables import ARRIVAL, DELIVERY, DUST, NEVER, NONE, PICKUP, Work
from solver.methods.search.kernels.trip_times import keeping_prices, time_chain


@kernel
def postpone_jobs(work: Work) -> None:
    """Every job keeps its door, its crew and its turn."""
    for door in work.doors:
        door.latest_leave = door.closes
    for crew in range(len(work.crews)):
        work.crews[crew] = NEVER
    for job in range(work.run.jobs - 1, -1, -1):
        trip_id = work.job_order[job]
        trip = work.trips[trip_id]
        latest_end = min(_latest_leave(work, trip), NEVER if trip.crew == NONE else work.crews[trip.crew])
        if trip.kind == DELIVERY:
            postpone_delivery(work, trip_id, min(latest_end, _feeders_leave(work, trip_id)))
            _tell_feeders(work, trip_id)
        else:
            postpone_inbound(work, trip_id, min(latest_end, trip.latest_release))
        if trip.door != NONE:
            work.doors[trip.door].latest_leave = trip.door_start - work.rules.changeover_min
        if trip.crew != NONE:
            work.crews[trip.crew] = trip.door_start


@kernel
def _latest_leave(work: Work, trip: TripRecord) -> float:
    latest = work.rules.day_end if trip.door == NONE else work.doors[trip.door].latest_leave
    if trip.kind == PICKUP and trip.after != NONE:
        return min(latest, first_work(work.trips[trip.after]))
    return latest


@kernel
def _move_door_work(trip: TripRecord, end: float) -> None:
    if end > trip.door_end and not trip.door_begun:
        trip.door_start += end - trip.door_end
        trip.door_end, trip.door_leave = end, max(trip.door_leave, end)


@kernel
def _put_off(work: Work, trip_id: int, due: float) -> None:
    """Time a trip's road part again, now that all after it is fixed."""
    trip, rules = work.trips[trip_id], work.rules
    if not rules.walks:
        time_chain(work, trip_id, trip.earliest, max(due, trip.back), True)
        return
    saving = 0.0
    if trip.kind == PICKUP and trip.handled > DUST:
        saving = keeping_prices(work, trip_id)[1]
        if trip.door_start - rules.yard_min >= due - DUST:
            saving += work.run.price[COST] * rules.wait_cost + WAITING_TIE
    postpone_walk(work, trip_id, due, -saving)


@kernel
def _may_retime(work: Work, trip: TripRecord) -> bool:
    lateness = trip.walked_late if work.rules.walks else lateness_of(trip, trip.earliest)
    return not trip.departed and lateness <= DUST


@kernel
def postpone_delivery(work: Work, trip_id: int, latest_end: float) -> None:
    trip, rules = work.trips[trip_id], work.rules
    if trip.after != NONE and _may_retime(work, trip):
        due = first_work(work.trips[trip.after]) - rules.yard_min
        _put_off(work, trip_id, due)
    end, minutes = min(latest_end, trip.depart), trip.door_end - trip.door_start
    if rules.floor_limit and end > trip.door_end and not trip.door_begun:
        end = keep_on_the_floor(work, trip, end - minutes) + minutes
    # Moved part of the way, a loading could leave room for a break on neither side.
    if not (rules.breaks and trip.rested_at_dock and trip.before != NONE and end < trip.depart - DUST):
        _move_door_work(trip, end)


@kernel
def _feeders_leave(work: Work, trip_id: int) -> float:
    """Without floor storage, loading must end while its feeders can still be at their doors."""
    latest, rules = NEVER, work.rules
    link_id = work.first_link[trip_id] if rules.coupled and not rules.floor_storage else NONE
    while link_id != NONE:
        link = work.links[link_id]
        latest, link_id = min(latest, _latest_leave(work, work.trips[link.trip[PICKUP]])), link.next[DELIVERY]
    return latest


@kernel
def _tell_feeders(work: Work, trip_id: int) -> None:
    trip, link_id = work.trips[trip_id], work.first_link[trip_id] if work.rules.coupled else NONE
    while link_id != NONE:
        link = work.links[link_id]
        feeder, link_id = work.trips[link.trip[PICKUP]], link.next[DELIVERY]
        needed_at = trip.door_start - transfer_minutes(work, feeder, trip)
        feeder.latest_release = min(feeder.latest_release, needed_at)
        feeder.least_release = max(feeder.least_release, trip.depart - work.rules.max_dwell)


@kernel
def postpone_inbound(work: Work, trip_id: int, latest_end: float) -> None:
    trip, rules = work.trips[trip_id], work.rules
    minutes = trip.door_end - trip.door_start
    latest_end = trip.door_end if trip.door_begun else max(latest_end, trip.door_end)
    if trip.kind == PICKUP and _may_retime(work, trip):
        due = min(work.vehicles[trip.vehicle].end, latest_end - minutes - rules.yard_min)
        _put_off(work, trip_id, due)
        _move_door_work(trip, trip.back + rules.yard_min + minutes)
    if trip.kind == ARRIVAL and trip.latest_arrival > trip.back and trip.latest_release < NEVER:
        _move_door_work(trip, min(latest_end, trip.latest_arrival + rules.yard_min + minutes))
    if rules.dwell_limit:
        _move_door_work(trip, min(latest_end, trip.least_release))
    if rules.breaks and trip.after != NONE:
        return
    if rules.timed_goods and latest_end > trip.door_end + DUST and trip.latest_release < NEVER:
        in_the_truck, on_the_dock = keeping_prices(work, trip_id)
        if in_the_truck + work.run.price[COST] * rules.wait_cost < on_the_dock:
            _move_door_work(trip, latest_end)
