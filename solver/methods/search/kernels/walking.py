"""Times one trip stop by stop from a given departure, and prices those times."""

from solver.methods.search.kernels.clock import (
    after_driving,
    first_start,
    free_flow_minutes,
    last_start,
    service_for,
)
from solver.methods.search.kernels.compiling import kernel
from solver.methods.search.kernels.drivers import driver_cost
from solver.methods.search.kernels.figures import COST, LATENESS
from solver.methods.search.kernels.freshness import ageing_worth
from solver.methods.search.kernels.resting import ARRIVED, break_due, drive_leg, wait_until
from solver.methods.search.kernels.soft_costs import (
    FINISH_TIE,
    WAITING_TIE,
    added_goods_cost,
    carried_goods_cost,
    time_price,
    window_prices,
)
from solver.methods.search.kernels.tables import DUST, NEVER, NONE, PICKUP, Work
from solver.methods.search.kernels.walk_records import Call

CHOSEN_RESTS = 31
"""The calls with bits in a choice of rests: one for a break before service, one for a pause on the way."""
PAUSES = (2**CHOSEN_RESTS - 1) << CHOSEN_RESTS


@kernel
def lay_out(work: Work, trip_id: int, added: int, place: int) -> None:
    """The trip with the loose stop `added` after `place`, on `work.terms`; or, with NONE, as it is."""
    walk, vehicle, here = work.walk, work.vehicles[work.walk.vehicle], trip_id
    walk.trip, walk.added, walk.calls = trip_id, added, 0
    while True:
        stop_id = added if here == place else work.stops[place if here == added else here].next
        stop, call = work.stops[stop_id], work.calls[walk.calls]
        walk.calls += 1
        call.stop, call.service, call.joined, leg = stop_id, stop.service, False, stop.minutes_in
        if added in (stop_id, here):
            leg = work.minutes[work.stops[here].row, stop.row]
        if stop_id == added:
            site, call.joined = work.sites[stop.site], work.terms.twin != NONE
            handled = work.terms.take + work.terms.takes_back
            call.service = site.service_min * (not call.joined) + service_for(site, handled)
        call.leg = free_flow_minutes(vehicle, leg)
        if stop_id == trip_id:
            return
        here = stop_id


@kernel
def walk_from(work: Work, depart: float, rests: int) -> None:
    """`rests` has a bit for each break that the driver takes by choice."""
    walk = work.walk
    walk.clock, walk.driven, walk.rested_at = walk.free_from, walk.driven_before, walk.rested_before
    if walk.opens_shift:
        walk.clock, walk.rested_at = depart, depart - walk.loading
    walk.late, walk.missed, walk.driving = walk.late_before, 0.0, 0.0
    walk.was_stopped, walk.cheap_rests = False, 0
    wait_until(work, depart)
    for index in range(walk.calls):
        call, walk.paused = work.calls[index], 0.0
        bit = 1 << index if index < CHOSEN_RESTS else 0
        if rests & bit << CHOSEN_RESTS:
            wait_until(work, walk.clock + work.vehicles[walk.vehicle].break_min)
        driving = walk.driving
        drive_leg(work, call.leg)
        if walk.driving - driving > call.leg + 1e-6 and not walk.hasty:
            # A break in the rush hour gives up less road.
            walk.cheap_rests |= (bit << CHOSEN_RESTS) & ~rests
        if index < walk.calls - 1 and not call.joined:
            _wait_for_service(work, call, bit, rests)
        call.start, call.paused = walk.clock, walk.paused
        walk.clock += call.service
    walk.late += max(0.0, walk.clock - break_due(work) - ARRIVED)


@kernel
def _wait_for_service(work: Work, call: Call, bit: int, rests: int) -> None:
    walk, stop, minutes = work.walk, work.stops[call.stop], work.vehicles[work.walk.vehicle].break_min
    start, missed = first_start(work, stop, call.service, walk.clock)
    wished = stop.start if walk.keeps_starts else stop.wished_start * walk.follows_wishes
    if walk.patient:
        wished = max(wished, min(work.sites[stop.site].wanted_from, stop.closes))
    if wished > start and missed == 0:
        later, missed_then = first_start(work, stop, call.service, wished)
        start = start if missed_then > 0 else later
    if minutes < NEVER and start - walk.clock < minutes - DUST:
        is_due = start + call.service > break_due(work) + ARRIVED
        if is_due or rests & bit or (stop.rests and not walk.ends_shift and not walk.keeps_starts):
            walk.was_stopped |= is_due
            wait_until(work, walk.clock + minutes)
            start, missed = first_start(work, stop, call.service, max(start, walk.clock))
        elif start > walk.clock + DUST:
            walk.cheap_rests |= bit
    wait_until(work, start)
    walk.missed += missed


@kernel
def energy_of_walk(work: Work, depart: float) -> float:
    """Of all that depends on the times of the last walk. Only differences mean anything."""
    walk, rules, price = work.walk, work.rules, work.run.price
    vehicle, back, waiting = work.vehicles[walk.vehicle], walk.clock, walk.clock - depart - walk.driving
    energy = price[LATENESS] * (walk.late + walk.missed + max(0.0, back - walk.due))
    for index in range(walk.calls - 1):
        energy += _energy_of_call(work, work.calls[index], depart)
        waiting -= work.calls[index].service
    energy += price[COST] * (vehicle.cost_per_min * walk.driving + rules.wait_cost * waiting)
    energy += time_price(work, vehicle) * (back - depart) + WAITING_TIE * waiting
    energy += work.run.delay_price * max(0.0, back - walk.push_from) + (walk.return_price + FINISH_TIE) * back
    end = back if walk.ends_shift else walk.later_end + max(0.0, back - walk.next_due)
    shift = end - (depart - walk.loading if walk.opens_shift else walk.origin)
    return energy + driver_cost(work, vehicle, shift, walk.other_driving + walk.driving)


@kernel
def _energy_of_call(work: Work, call: Call, depart: float) -> float:
    walk, stop, cold = work.walk, work.stops[call.stop], work.vehicles[work.walk.vehicle].cold
    site = work.sites[stop.site]
    early_price, late_price = window_prices(work, stop.load)
    energy = early_price * max(0.0, site.wanted_from - call.start)
    energy += late_price * max(0.0, call.start - site.wanted_until)
    if not work.rules.timed_goods:
        return energy
    if walk.side == PICKUP:
        return energy + ageing_worth(work, stop, cold) * (walk.clock - call.start)
    put_off = 0.0 if walk.goods_wait else depart - walk.free_from
    if call.stop == walk.added:
        return energy + added_goods_cost(work, stop, cold, depart - put_off, call.start - put_off)
    return energy + carried_goods_cost(work, stop, cold, depart - put_off, call.start - put_off)


@kernel
def latest_departure(work: Work, back: float, keeps_breaks: bool, punctual: bool) -> float:
    """Back from the last walk's calls. If `punctual`, no stop gets later than it is wanted or fresh."""
    time = back
    for index in range(work.walk.calls - 1, -1, -1):
        call = work.calls[index]
        if index < work.walk.calls - 1:
            stop, time = work.stops[call.stop], time - call.service
            if punctual:
                time = min(time, work.sites[stop.site].wanted_until)
                time = min(time, stop.fresh_until) if work.walk.goods_wait else time
            time = max(call.start, time if call.joined else last_start(work, stop, call.service, time))
        time = after_driving(work, time - call.paused * keeps_breaks, -call.leg)
    return min(time, work.walk.leave_by)
