"""A shake for walked trips: a later time, or a break, that no walk would try by itself."""

from solver.methods.search.kernels.compiling import kernel
from solver.methods.search.kernels.dice import below, chance, uniform
from solver.methods.search.kernels.journal import edit_stop, reshape
from solver.methods.search.kernels.shakes import random_trip
from solver.methods.search.kernels.tables import NEVER, NONE, Work


@kernel
def change_wish(work: Work) -> None:
    rules, trip_id = work.rules, random_trip(work, work.rules.first_trip)
    if trip_id == NONE or work.trips[trip_id].departed:
        return
    reshape(work, trip_id)
    trip, stop_id, choice = work.trips[trip_id], work.stops[trip_id].next, uniform(work)
    for _ in range(below(work, trip.stops)):
        stop_id = work.stops[stop_id].next
    stop = edit_stop(work, stop_id)
    site, trip.has_wishes = work.sites[stop.site], True
    if rules.breaks and rules.rotas and choice < 0.15:
        trip.rests_first = not trip.rests_first
    elif rules.breaks and rules.rotas and choice < 0.3:
        stop.rests = not stop.rests
    elif rules.several_windows and chance(work, 0.4):
        stop.wished_start = work.windows[
            site.first_window + below(work, site.end_window - site.first_window)
        ].opens
    elif rules.traffic and chance(work, 0.8):
        change = _change_of_speed(work, trip.earliest)
        if chance(work, 0.5):
            trip.wished_depart = change
        else:
            stop.wished_start = (change - stop.service) * chance(work, 0.8)
    else:
        trip.wished_depart = NEVER if chance(work, 0.3) else trip.depart + 120 * (uniform(work) - 0.4)


@kernel
def _change_of_speed(work: Work, after: float) -> float:
    """The start of any period, in the 24 hours from then."""
    day = work.periods[len(work.periods) - 1].start
    return after + (work.periods[below(work, len(work.periods) - 1)].start - after) % day
