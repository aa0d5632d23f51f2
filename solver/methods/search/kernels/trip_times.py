"""The best times along one trip, where waiting, windows and ageing have prices.

Each time is written as an offset from driving without a pause, so offsets may only grow along the trip, and
each has a convex cost. Such a chain is solved exactly by carrying the bends of its cost function forward.
"""

from solver.methods.search.kernels.clock import back_at, driving_minutes, lateness_of, served
from solver.methods.search.kernels.compiling import kernel
from solver.methods.search.kernels.drivers import minute_of_shift
from solver.methods.search.kernels.figures import COST, LATENESS, SHIFT, SHIFT_GUIDE, SPOILED
from solver.methods.search.kernels.floor import leave_by
from solver.methods.search.kernels.freshness import ageing_worth
from solver.methods.search.kernels.itineraries import schedule_walk
from solver.methods.search.kernels.journal import edit_stop
from solver.methods.search.kernels.outlines import other_ends
from solver.methods.search.kernels.plan_records import StopRecord, TripRecord
from solver.methods.search.kernels.soft_costs import FINISH_TIE, WAITING_TIE, time_price, window_prices
from solver.methods.search.kernels.tables import (
    CLOSED_MINUTES,
    DELIVERY,
    DUST,
    EAGER,
    JUST_IN_TIME,
    NEVER,
    NONE,
    PICKUP,
    Work,
)

POSITION, RISE = range(2)


@kernel
def drive(work: Work, trip_id: int, earliest: float, due: float) -> None:
    """Set a trip's departure and return, by `due` if it can; and with `rules.soft`, its stops' times."""
    trip = work.trips[trip_id]
    if work.rules.walks:
        schedule_walk(work, trip_id, earliest, due)
        return
    earliest = trip.depart if trip.departed else earliest
    trip.depart, trip.back = earliest, back_at(trip, earliest)
    if not work.rules.soft:
        return
    if trip.departed or lateness_of(trip, earliest) > DUST:
        _drive_without_pause(work, trip_id)
    else:
        time_chain(work, trip_id, earliest, max(due, trip.back), False)


@kernel
def _drive_without_pause(work: Work, trip_id: int) -> None:
    """A plan to be shown runs late; inside the search, the clock is put back to the window's end."""
    trip, final = work.trips[trip_id], work.rules.final
    vehicle, clock, stop_id = work.vehicles[trip.vehicle], trip.depart, work.stops[trip_id].next
    while True:
        stop = edit_stop(work, stop_id)
        if not (final and stop.minutes_in >= CLOSED_MINUTES):
            clock += driving_minutes(vehicle, stop.minutes_in)
        if stop_id == trip_id:
            trip.back = clock
            return
        stop.start = max(clock, stop.opens) if final else served(stop, clock)[0]
        clock, stop_id = stop.start + stop.service, stop.next


@kernel
def _bend(work: Work, position: float, rise: float) -> None:
    """The chain's cost gains max(0, offset - position) × rise."""
    run, bends = work.run, work.bends
    if rise <= 0 or position > NEVER / 2:
        return
    run.slope += rise
    hole = run.bends
    run.bends += 1
    while hole > 0 and bends[hole - 1, POSITION] > position:
        bends[hole, POSITION], bends[hole, RISE] = bends[hole - 1, POSITION], bends[hole - 1, RISE]
        hole -= 1
    bends[hole, POSITION], bends[hole, RISE] = position, rise


@kernel
def _close_link(work: Work, most: float) -> float:
    """The best offset, up to `most`, for the chain so far. Later links see the cost as flat beyond it."""
    run, bends = work.run, work.bends
    while run.bends > 0 and (
        bends[run.bends - 1, POSITION] > most or bends[run.bends - 1, RISE] <= run.slope
    ):
        run.bends -= 1
        run.slope -= bends[run.bends, RISE]
    slope, best = run.slope, -NEVER
    if slope < 0:
        bends[run.bends, POSITION], bends[run.bends, RISE], best = most, -slope, most
        run.bends += 1
    elif run.bends > 0:
        bends[run.bends - 1, RISE] -= slope
        best = bends[run.bends - 1, POSITION]
    run.slope = 0.0
    return best


@kernel
def time_chain(work: Work, trip_id: int, earliest: float, due: float, backward: bool) -> None:
    """For a trip that can keep its windows. `backward`: all that follows it is fixed already."""
    trip, run, rules, offsets = work.trips[trip_id], work.run, work.rules, work.best_offsets
    vehicle = work.vehicles[trip.vehicle]
    waiting = run.price[COST] * rules.wait_cost + WAITING_TIE + time_price(work, vehicle)
    goods_slope = _goods_slope(work, trip_id, backward)
    shift_slope = 0.0 if rules.shift_from_start else run.price[SHIFT] + run.price[SHIFT_GUIDE]
    if rules.drivers and not rules.shift_from_start:
        shift_slope += minute_of_shift(work, trip)
    run.bends, run.slope = 0, -waiting - shift_slope * (trip.before == NONE)
    if trip.kind == DELIVERY:
        run.slope += goods_slope
    if rules.dwell_limit:
        _bend(work, leave_by(work, trip_id), run.price[LATENESS])
    least, elapsed, links = earliest, 0.0, 1
    offsets[0] = max(least, _close_link(work, due))
    stop_id = work.stops[trip_id].next
    while stop_id != trip_id:
        stop = edit_stop(work, stop_id)
        stop.start = elapsed = elapsed + driving_minutes(vehicle, stop.minutes_in)
        _add_stop_costs(work, trip, stop, backward)
        least = max(least, stop.opens - elapsed)
        most = stop.closes - elapsed
        elapsed, stop_id = elapsed + stop.service, stop.next
        if stop_id == trip_id:
            elapsed += driving_minutes(vehicle, work.stops[trip_id].minutes_in)
            run.slope += waiting + FINISH_TIE
            _add_return_costs(work, trip, elapsed, goods_slope, backward)
            most = min(most, due - elapsed)
        offsets[links] = max(least, _close_link(work, most))
        links += 1
    offset = offsets[links - 1]
    trip.back, stop_id = offset + elapsed, work.stops[trip_id].prev
    while stop_id != trip_id:
        links -= 1
        offset = min(offset, offsets[links])
        work.stops[stop_id].start += offset
        stop_id = work.stops[stop_id].prev
    trip.depart = min(offset, offsets[0])


@kernel
def _goods_slope(work: Work, trip_id: int, backward: bool) -> float:
    """For the trip's goods, the energy of a later departure (deliveries) or of a later return (pickups)."""
    trip = work.trips[trip_id]
    if not work.rules.timed_goods:
        return 0.0
    on_the_road, on_the_dock = keeping_prices(work, trip_id)
    if trip.kind == PICKUP:
        return on_the_road - on_the_dock if backward else on_the_road
    return -on_the_road if trip.pace == JUST_IN_TIME else on_the_dock - on_the_road


@kernel
def keeping_prices(work: Work, trip_id: int) -> tuple[float, float]:
    """The energy of a minute for a trip's goods: in its truck, and between its truck and the other trips."""
    trip, rules = work.trips[trip_id], work.rules
    holding = work.run.price[COST] * rules.holding_cost
    on_the_road, on_the_dock, stop_id = 0.0, 0.0, work.stops[trip_id].next
    while stop_id != trip_id:
        stop = work.stops[stop_id]
        in_the_truck, crossing = ageing_worth(work, stop, trip.cold), 1.0
        if trip.partner != NONE:
            crossing = other_ends(work, stop_id, trip.partner)[0] / max(stop.load, DUST)
        on_the_road += in_the_truck
        on_the_dock += crossing * (ageing_worth(work, stop, rules.dock_cold) + holding * stop.load)
        on_the_dock, stop_id = on_the_dock + (1 - crossing) * in_the_truck, stop.next
    return on_the_road, on_the_dock


@kernel
def _add_stop_costs(work: Work, trip: TripRecord, stop: StopRecord, backward: bool) -> None:
    site, run, elapsed = work.sites[stop.site], work.run, stop.start
    early_price, late_price = window_prices(work, stop.load)
    if site.wanted_from > -NEVER and (trip.pace != EAGER or backward):
        run.slope -= early_price
        _bend(work, site.wanted_from - elapsed, early_price)
    _bend(work, site.wanted_until - elapsed, late_price)
    ageing = ageing_worth(work, stop, trip.cold)
    run.slope += ageing if trip.kind == DELIVERY else -ageing
    if trip.pace != JUST_IN_TIME and stop.fresh_until < stop.closes:
        _bend(work, stop.fresh_until - elapsed, run.price[SPOILED])


@kernel
def _add_return_costs(
    work: Work, trip: TripRecord, elapsed: float, goods_slope: float, backward: bool
) -> None:
    run, rules = work.run, work.rules
    if trip.kind == PICKUP:
        if backward and trip.handled > DUST:
            # Coming back before the unloading only moves the waiting to the yard.
            waiting = run.price[COST] * rules.wait_cost + WAITING_TIE
            run.slope -= waiting
            _bend(work, trip.door_start - rules.yard_min - elapsed, waiting + goods_slope)
        else:
            run.slope += goods_slope
    if backward and trip.after != NONE:
        return
    if rules.drivers:
        run.slope += minute_of_shift(work, trip)
    if not rules.shifts:
        return
    run.slope += run.price[SHIFT_GUIDE]
    if rules.shift_from_start:
        _bend(work, work.vehicles[trip.vehicle].start + run.shift_target - elapsed, run.price[SHIFT])
    else:
        run.slope += run.price[SHIFT]
