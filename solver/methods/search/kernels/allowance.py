"""What a step may spend on its loose stops and still be kept, so that a hopeless one ends early."""

from solver.methods.search.kernels.compiling import kernel
from solver.methods.search.kernels.figures import LATENESS, ROAD_FIGURES, SHIFT
from solver.methods.search.kernels.journal import TRIPS
from solver.methods.search.kernels.outlines import refresh_changed
from solver.methods.search.kernels.pricing import price_route
from solver.methods.search.kernels.tables import NONE, Work


@kernel
def set_allowance(work: Work, threshold: float) -> None:
    """After a ruin."""
    run = work.run
    if work.rules.timed:
        refresh_changed(work)
    run.gives_up, run.saved_by_ruin = True, _saved_by_ruin(work)
    run.allowance = threshold - run.energy + run.saved_by_ruin


@kernel
def _saved_by_ruin(work: Work) -> float:
    price, saved = work.run.price, 0.0
    for entry in range(work.journal_sizes[TRIPS]):
        trip_id = work.journal[TRIPS, entry]
        trip, old = work.trips[trip_id], work.kept_trips[trip_id]
        if trip.kind != NONE:
            price_route(work, trip_id)
            truck = work.trucks[trip.truck]
            saved -= price[LATENESS] * trip.lateness
            saved -= _overrun(work, truck.end - truck.origin) * (trip.after == NONE)
        if old.kind != NONE:
            saved += price[LATENESS] * old.figures[LATENESS]
            saved += _overrun(work, work.kept_trucks[old.truck].shift) * (old.after == NONE)
        for figure in range(ROAD_FIGURES):
            saved += price[figure] * (old.figures[figure] - trip.figures[figure])
    return saved


@kernel
def _overrun(work: Work, shift: float) -> float:
    return work.run.price[SHIFT] * max(0.0, shift - work.aim.cap[SHIFT])
