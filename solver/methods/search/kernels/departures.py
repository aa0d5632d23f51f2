"""Tries departures and breaks for the calls that are laid out, and notes the best walk."""

from solver.methods.search.kernels.clock import after_driving
from solver.methods.search.kernels.compiling import kernel
from solver.methods.search.kernels.plan_records import TripRecord
from solver.methods.search.kernels.tables import Work
from solver.methods.search.kernels.walking import PAUSES, energy_of_walk, latest_departure, walk_from

LEAST_GAIN = 1e-10
FEW_CALLS = 6


@kernel
def try_departure(work: Work, depart: float) -> None:
    """A break that holds the truck up may cost less where it waits anyway."""
    walk, rests, breaks = work.walk, 0, work.walk.breaks
    least = weigh_walk(work, depart, rests)
    while walk.cheap_rests and (walk.was_stopped or (walk.breaks > breaks and walk.cheap_rests & PAUSES)):
        untried, before = walk.cheap_rests, rests
        while untried:
            bit = untried & -untried
            untried ^= bit
            energy = weigh_walk(work, depart, before | bit)
            if energy < least - LEAST_GAIN:
                least, rests = energy, before | bit
        walk_from(work, depart, rests)
        if rests == before:
            return


@kernel
def weigh_walk(work: Work, depart: float, rests: int) -> float:
    walk = work.walk
    walk_from(work, depart, rests)
    energy = energy_of_walk(work, depart)
    if energy < walk.best_energy - LEAST_GAIN:
        walk.best_energy, walk.best_depart = energy, depart
        walk.best_rests, walk.best_follows_wishes = rests, walk.follows_wishes
    return energy


@kernel
def _try_and_later(work: Work, depart: float) -> None:
    """Leaving later, to be back at the same time, saves waiting: with the same breaks, or with new ones."""
    walk = work.walk
    try_departure(work, depart)
    if walk.missed > 0:
        return
    back = walk.clock if walk.ends_shift else max(walk.clock, min(walk.due, walk.next_due))
    keeping = dropping = at_any_price = latest_departure(work, back, True, True)
    if walk.breaks > 0:
        dropping = latest_departure(work, back, False, True)
    if work.rules.drivers and not walk.hasty:
        at_any_price = latest_departure(work, back, True, False)
    if keeping > depart + 1e-6:
        try_departure(work, keeping)
    if dropping > keeping + 1e-6:
        try_departure(work, dropping)
    if at_any_price > keeping + 1e-6:
        try_departure(work, at_any_price)


@kernel
def _try_other_hours(work: Work, earliest: float) -> None:
    """Leaving when the traffic changes, or for any window to open. A larger case leaves these to wishes."""
    walk, day = work.walk, work.periods[len(work.periods) - 1].start
    for index in range(len(work.periods) - 1 if work.rules.traffic else 0):
        change = earliest + (work.periods[index].start - earliest) % day
        if change < walk.due:
            _try_and_later(work, change)
    for index in range(walk.calls - 1 if walk.calls <= FEW_CALLS else 1):
        site = work.sites[work.stops[work.calls[index].stop].site]
        for window_id in range(site.first_window, site.end_window):
            depart = after_driving(work, work.windows[window_id].opens, -work.calls[index].leg)
            for earlier in range(index - 1, -1, -1):
                depart = after_driving(work, depart - work.calls[earlier].service, -work.calls[earlier].leg)
            if depart > earliest:
                _try_and_later(work, depart)


@kernel
def choose_walk(work: Work, trip: TripRecord, earliest: float) -> None:
    """Sets the best walk of the calls that are laid out."""
    walk = work.walk
    walk.best_energy, walk.follows_wishes, walk.breaks = 1e300, False, 0
    _try_and_later(work, earliest)
    rested = max(walk.free_from, work.rules.now) + work.vehicles[walk.vehicle].break_min
    if walk.breaks > 0 and not walk.opens_shift and rested > earliest:
        _try_and_later(work, rested)
    if work.tuning.walks_every_place and (work.rules.traffic or work.rules.several_windows):
        _try_other_hours(work, earliest)
    if trip.has_wishes:
        walk.follows_wishes, depart = True, earliest
        if trip.wished_depart > earliest:
            walk_from(work, earliest, 0)
            depart = max(earliest, min(trip.wished_depart, latest_departure(work, walk.due, True, False)))
        _try_and_later(work, depart)


@kernel
def walk_the_best(work: Work) -> None:
    work.walk.follows_wishes = work.walk.best_follows_wishes
    walk_from(work, work.walk.best_depart, work.walk.best_rests)
