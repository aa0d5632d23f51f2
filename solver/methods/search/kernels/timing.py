"""Gives a changed plan its times, and prices them."""

from solver.methods.search.kernels.compiling import kernel
from solver.methods.search.kernels.figures import LATENESS
from solver.methods.search.kernels.itineraries import confirm_breaks
from solver.methods.search.kernels.journal import TRIPS, TRUCKS
from solver.methods.search.kernels.outlines import estimate_truck
from solver.methods.search.kernels.postponing import postpone_jobs
from solver.methods.search.kernels.pricing import price_times
from solver.methods.search.kernels.rebooking import note_bookings, rebook
from solver.methods.search.kernels.scheduler import clear_times, keep_schedule, schedule_dock, schedule_truck
from solver.methods.search.kernels.tables import DELIVERY, KEEP_SCHEDULE, NONE, PICKUP, Work
from solver.methods.search.kernels.trip_times import drive


@kernel
def time_plan(work: Work) -> None:
    if work.run.pickups_only:
        _estimate_lateness(work)
        return
    if work.rules.books and not work.run.building:
        rebook(work)
        return
    work.run.jobs = 0
    if work.run.task == KEEP_SCHEDULE:
        keep_schedule(work)
    elif work.rules.coupled:
        schedule_dock(work)
        for truck_id in range(len(work.trucks)):
            if work.trucks[truck_id].first != NONE:
                estimate_truck(work, truck_id)
    else:
        for entry in range(work.journal_sizes[TRUCKS]):
            schedule_truck(work, work.journal[TRUCKS, entry])
    if work.rules.soft:
        postpone_jobs(work)
    for job in range(work.run.jobs if work.rules.breaks else 0):
        confirm_breaks(work, work.job_order[job])
    for job in range(work.run.jobs):
        price_times(work, work.job_order[job])
    if work.rules.books:
        note_bookings(work)


@kernel
def _estimate_lateness(work: Work) -> None:
    for entry in range(work.journal_sizes[TRIPS]):
        trip = work.trips[work.journal[TRIPS, entry]]
        if trip.kind == PICKUP:
            trip.figures[LATENESS] = trip.lateness


@kernel
def rehearse(work: Work) -> float:
    """Price the changed deliveries as if no other trip moved, which on a large dock rules out most steps.

    Returns a guess at the energy that a full schedule might save beyond that.
    """
    margin = work.tuning.rehearsal_margin
    for entry in range(work.journal_sizes[TRIPS]):
        trip_id = work.journal[TRIPS, entry]
        trip = work.trips[trip_id]
        if trip.reshaped and trip.kind == DELIVERY:
            clear_times(trip)
            if work.rules.walks and not trip.door_begun:
                trip.door_start, trip.door_end = trip.begin, trip.early_depart
            drive(work, trip_id, trip.early_depart, work.vehicles[trip.vehicle].end)
            if not trip.door_begun:
                trip.door_start = trip.depart - (trip.early_depart - trip.begin)
            price_times(work, trip_id)
        elif trip.reshaped and trip.kind == PICKUP:
            less_late = work.kept_trips[trip_id].lateness - trip.lateness
            margin += work.tuning.pickup_margin + work.run.price[LATENESS] * less_late
    return margin
