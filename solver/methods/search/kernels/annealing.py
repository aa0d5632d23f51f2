"""The main loop: ruin and recreate, under simulated annealing."""

import math

from solver.methods.search.kernels.allowance import set_allowance
from solver.methods.search.kernels.compiling import entry_point, kernel
from solver.methods.search.kernels.dice import chance, uniform
from solver.methods.search.kernels.energy import (
    draw_prices,
    outranks_best,
    recount,
    review_penalties,
    score,
    tally,
)
from solver.methods.search.kernels.figures import FIGURES, LEVELS, ROAD_FIGURES, TRIP_FIGURES
from solver.methods.search.kernels.given_plan import load_given_plan, take_up_loose_stops
from solver.methods.search.kernels.itineraries import list_breaks
from solver.methods.search.kernels.journal import TRIPS, reshape, settle
from solver.methods.search.kernels.layout import Array
from solver.methods.search.kernels.outlines import refresh_changed
from solver.methods.search.kernels.pooling import impose_trips, pool_changed_trips
from solver.methods.search.kernels.pricing import price_route
from solver.methods.search.kernels.quantities import reopen_some, vary_loose_stops
from solver.methods.search.kernels.rebooking import requeue_all
from solver.methods.search.kernels.recreate import recreate, refit_trucks
from solver.methods.search.kernels.references import by_reference
from solver.methods.search.kernels.ruin import ruin_around
from solver.methods.search.kernels.seeds import site_on, troubled_site
from solver.methods.search.kernels.shakes import shake
from solver.methods.search.kernels.tables import CHANGE, DELIVER, IMPOSE, LIST_BREAKS, LOAD, NONE, Work
from solver.methods.search.kernels.tails import trade_tails
from solver.methods.search.kernels.timing import rehearse, time_plan
from solver.methods.search.kernels.wishes import change_wish

ANY_ENERGY = 1e300


@entry_point
def anneal(tables: Work, steps: int, temperature: float) -> None:
    """Take some steps. The first is `run.task`; any other task than a change is always kept."""
    work: Work = by_reference(tables)  # type: ignore[call-arg]
    run = work.run
    if run.task == LIST_BREAKS:
        list_breaks(work)
        return
    recount(work)
    run.energy = score(work, True)
    _keep(work)
    for _ in range(steps):
        run.building = run.task in (LOAD, DELIVER)
        draw_prices(work)
        if run.task == CHANGE:
            threshold = run.energy - temperature * math.log(1 - uniform(work))
            _change(work, threshold)
        else:
            threshold = ANY_ENERGY
            _do_task(work)
        _judge(work, _weigh_plan(work, threshold), threshold)
        run.task, run.building, run.gives_up, run.stuck = CHANGE, False, False, False
        run.steps += 1
        review_penalties(work)
    _save_best(work)


@kernel
def _do_task(work: Work) -> None:
    task = work.run.task
    if task == LOAD:
        load_given_plan(work)
    elif task == IMPOSE:
        impose_trips(work)
    else:
        for trip_id in range(work.rules.first_trip, work.totals.end_trip):
            reshape(work, trip_id)
    if task == DELIVER:
        take_up_loose_stops(work)
    if task in (LOAD, DELIVER, IMPOSE):
        recreate(work, True)


@kernel
def _change(work: Work, threshold: float) -> None:
    site_id = _shake_or_pick_site(work)
    if site_id != NONE:
        _ruin(work, site_id)
        if work.rules.additive and work.kept_all_totals[0].open_orders == 0:
            set_allowance(work, threshold)
        recreate(work, chance(work, 0.5))


@kernel
def _shake_or_pick_site(work: Work) -> int:
    """Returns the site to ruin around, or NONE where a shake is the whole step."""
    if work.rules.books and chance(work, work.tuning.compactions / work.totals.end_trip):
        work.run.shaken = True
        requeue_all(work)
        return NONE
    if work.rules.walks and chance(work, work.tuning.wish_chance):
        work.run.shaken = True
        change_wish(work)
        return NONE
    work.run.shaken = work.rules.routed_sites == 0 or chance(work, work.tuning.shake_chance)
    if not work.run.shaken:
        return troubled_site(work) if chance(work, work.tuning.focus_chance) else site_on(work, NONE)
    trip_id = shake(work)
    if work.rules.routed_sites == 0 or chance(work, work.tuning.lone_shake_share):
        return NONE
    if work.rules.queued:
        _weigh_plan(work, ANY_ENERGY)
    return NONE if work.run.stuck else site_on(work, trip_id)


@kernel
def _ruin(work: Work, site_id: int) -> None:
    if chance(work, work.tuning.trade_chance):
        trade_tails(work, site_id)
        if work.rules.mixed_fleet:
            refit_trucks(work)
    ruin_around(work, site_id)
    if work.totals.open_orders > 0:
        reopen_some(work, site_id)
    if work.rules.flexible:
        vary_loose_stops(work)


@kernel
def _weigh_plan(work: Work, threshold: float) -> float:
    """The changed plan's energy. Most plans fail on their routes alone, and are not timed."""
    rules = work.rules
    if work.run.stuck:
        return 2 * ANY_ENERGY
    if rules.timed:
        refresh_changed(work)
    for entry in range(work.journal_sizes[TRIPS]):
        trip_id = work.journal[TRIPS, entry]
        if work.trips[trip_id].reshaped and work.trips[trip_id].kind != NONE:
            price_route(work, trip_id)
    tally(work, 0, ROAD_FIGURES)
    energy = score(work, False)
    if energy > threshold:
        return 2 * ANY_ENERGY
    if not rules.timed:
        return energy
    if rules.rehearses and not work.run.pickups_only and threshold < ANY_ENERGY and not work.run.shaken:
        margin = rehearse(work)
        tally(work, ROAD_FIGURES, TRIP_FIGURES)
        energy = score(work, True)
        if energy - margin > threshold or abs(energy - work.run.energy) < 1e-9:
            return 2 * ANY_ENERGY
    work.run.allowance = max(0.0, threshold - energy) + work.tuning.late_margin
    time_plan(work)
    if work.run.stuck:
        return 2 * ANY_ENERGY
    tally(work, ROAD_FIGURES, TRIP_FIGURES)
    return score(work, True)


@kernel
def _judge(work: Work, energy: float, threshold: float) -> None:
    run = work.run
    is_best = energy <= ANY_ENERGY and outranks_best(work)
    if not is_best and energy > threshold:
        settle(work, False)
        return
    if is_best:
        run.at_best = True
        _copy(run.rank, run.best_rank, LEVELS + 1)
        _copy(run.score, run.best_score, FIGURES)
    else:
        _save_best(work)
    run.energy = energy
    if run.pooling:
        pool_changed_trips(work)
    _keep(work)


@kernel
def _keep(work: Work) -> None:
    _copy(work.run.score, work.run.kept_score, FIGURES)
    _copy(work.run.excess, work.run.kept_excess, FIGURES)
    settle(work, True)


@kernel
def _save_best(work: Work) -> None:
    """A best plan is copied only when the search is about to leave it."""
    if work.run.at_best:
        work.run.at_best = False
        _copy(work.kept, work.best, len(work.kept))


@kernel
def _copy(source: Array, target: Array, count: int) -> None:
    for index in range(count):
        target[index] = source[index]
