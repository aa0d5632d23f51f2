"""Turns a plan's figures into the one number that annealing lowers, and into its rank."""

import math

from solver.methods.search.kernels import figures as f
from solver.methods.search.kernels.compiling import kernel
from solver.methods.search.kernels.dice import below, chance, uniform
from solver.methods.search.kernels.drivers import shift_guide
from solver.methods.search.kernels.figures import LEVELS
from solver.methods.search.kernels.journal import TRIPS
from solver.methods.search.kernels.layout import Array
from solver.methods.search.kernels.plan_records import RETURNS
from solver.methods.search.kernels.tables import CHANGE, DUST, JUST_IN_TIME, NEVER, OWN_PACE, REPRICE, Work

TOLERANCE = 2e-7
"""Well inside the rules' own."""


@kernel
def tally(work: Work, first: int, end: int) -> None:
    """Carry the changed trips' figures, from `first` up to `end`, into the totals."""
    totals = work.totals.figures
    for figure in range(first, end):
        totals[figure] = work.kept_all_totals[0].figures[figure]
    for entry in range(work.journal_sizes[TRIPS]):
        trip_id = work.journal[TRIPS, entry]
        new, old = work.trips[trip_id].figures, work.kept_trips[trip_id].figures
        for figure in range(first, end):
            totals[figure] += new[figure] - old[figure]


@kernel
def recount(work: Work) -> None:
    """Sum the totals afresh, so that rounding errors do not gather."""
    totals = work.totals.figures
    for figure in range(f.FIGURES):
        totals[figure] = 0.0
    for trip_id in range(work.totals.end_trip):
        for figure in range(f.TRIP_FIGURES):
            totals[figure] += work.trips[trip_id].figures[figure]
    for order in work.orders:
        totals[f.SHORTAGE] += order.open * order.value
        totals[f.MISSING] += order.open * (order.size + order.bulk[RETURNS]) * order.needed


@kernel
def score(work: Work, with_times: bool) -> float:
    """Sets the score and its excess, and returns the energy. Without times, that is a lower bound."""
    aim, scored, excess = work.aim, work.run.score, work.run.excess
    for figure in range(f.FIGURES):
        timed = f.ROAD_FIGURES <= figure < f.SHORTAGE
        scored[figure] = work.totals.figures[figure] if with_times or not timed else 0.0
    scored[f.COST] += scored[f.TIME_COST] + scored[f.SHORTAGE]
    scored[f.CO2] += scored[f.TIME_CO2]
    scored[f.STALENESS] = scored[f.STALENESS] / scored[f.AGEING_LOAD] if scored[f.AGEING_LOAD] > 1e-7 else 0.0
    for figure in range(f.FIGURES):
        excess[figure] = scored[figure] - aim.cap[figure]
    if with_times and work.rules.shifts:
        excess[f.SHIFT] = 0.0
        for truck in work.trucks:
            scored[f.SHIFT] = max(scored[f.SHIFT], truck.shift)
            scored[f.SHIFT_GUIDE] += shift_guide(work, truck.shift)
            excess[f.SHIFT] += max(0.0, truck.shift - aim.cap[f.SHIFT])
    return energy_of(work, scored, excess)


@kernel
def energy_of(work: Work, scored: Array, excess: Array) -> float:
    aim, energy = work.aim, 0.0
    for figure in range(f.FIGURES):
        energy += aim.weight[figure] * scored[figure]
        if excess[figure] > TOLERANCE:
            energy += aim.penalty[figure] * (excess[figure] + aim.breach_fee[figure])
    return energy


@kernel
def outranks_best(work: Work) -> bool:
    """Sets the rank of the plan last scored."""
    aim, run = work.aim, work.run
    run.rank[0] = 0.0
    for figure in range(f.FIGURES):
        over = run.score[figure] - aim.limit[figure]
        if over > TOLERANCE:
            run.rank[0] += aim.rank_weight[figure] * (over / aim.scale[figure] + 0.01)
    for level in range(LEVELS):
        figure = aim.levels[level]
        run.rank[level + 1] = run.score[figure]
        if figure == aim.objective:
            run.rank[level + 1] += aim.change_price * run.score[f.CHANGES]
    for level in range(LEVELS + 1):
        difference = run.rank[level] - run.best_rank[level]
        if abs(difference) > TOLERANCE / 2 + 1e-12 * abs(run.rank[level]):
            return difference < 0
    return False


@kernel
def review_penalties(work: Work) -> None:
    """A limit that is broken for too much of the time gets dearer; one that is not gets cheaper."""
    aim, run = work.aim, work.run
    for figure in range(f.FIGURES):
        run.breached[figure] += run.kept_excess[figure] > TOLERANCE
    if run.steps % aim.review_steps:
        return
    for figure in range(f.FIGURES):
        share, run.breached[figure] = run.breached[figure] / aim.review_steps, 0.0
        penalty = aim.penalty[figure] * math.exp(
            work.tuning.penalty_rate * (share - work.tuning.breach_share)
        )
        aim.penalty[figure] = min(max(penalty, aim.least_penalty[figure]), aim.most_penalty[figure])
    run.energy = energy_of(work, run.kept_score, run.kept_excess)


@kernel
def draw_prices(work: Work) -> None:
    """Set what each figure is worth to this step's choices. Rough guesses are drawn at random."""
    aim, run, rules, price = work.aim, work.run, work.rules, work.run.price
    for figure in range(f.FIGURES):
        price[figure] = aim.weight[figure]
        if aim.cap[figure] <= DUST or (figure >= f.SHIFT and aim.cap[figure] < NEVER):
            price[figure] += aim.penalty[figure]
        elif run.kept_excess[figure] > -3 * aim.scale[figure]:
            price[figure] += aim.penalty[figure] * (uniform(work) ** 3 if chance(work, 0.7) else 1.0)
    price[f.STALENESS] /= rules.ageing_load
    run.opening_discount = uniform(work) if chance(work, work.tuning.discount_chance) else 0.0
    run.jitter = 10 * math.exp(-5 * uniform(work)) if chance(work, work.tuning.jitter_chance) else 0.0
    run.slack_min = work.tuning.slack_min * (1.0 if run.building else max(0.0, 2 * uniform(work) - 1))
    if rules.books:
        run.queue_delay_weight, run.booking_grace_min = (
            math.exp(4 * uniform(work) - 1),
            work.tuning.booking_grace_min * uniform(work),
        )
        run.pulls = work.tuning.pull_chance >= 1 or chance(work, work.tuning.pull_chance)
        is_limited = work.tuning.usual_ripple > 0 and run.task == CHANGE
        run.most_ripple = work.tuning.usual_ripple / (1 - uniform(work)) if is_limited else NEVER
        run.vacating = run.task != REPRICE and chance(work, work.tuning.vacate_chance)
    run.reopened = work.tuning.reopened_sites
    if rules.flexible:
        run.split_price, run.noise = math.exp(-4 * uniform(work)), math.exp(-5 * uniform(work))
        run.least_worth = 0.0
        if len(work.orders) and not run.building and chance(work, work.tuning.valuable_only_chance):
            order = work.orders[below(work, len(work.orders))]
            run.least_worth = order.worth
        run.shared_trip_credit = 2 * uniform(work) if chance(work, 0.5) else 0.0
        run.on_trial = work.tuning.cluster_chance > 0
        if run.on_trial:
            _draw_trial(work)
    if rules.soft or rules.shifts:
        longest = (
            run.kept_score[f.SHIFT] if aim.weight[f.SHIFT] > 0 and run.kept_score[f.SHIFT] > 0 else NEVER
        )
        run.shift_target = min(aim.cap[f.SHIFT], longest * (1 - 0.03 * uniform(work)))
        per_load = price[f.COST] * (rules.late_cost + rules.holding_cost) * rules.usual_load
        run.delay_price = (price[f.SHIFT] + price[f.OFF_WINDOW] + per_load) * uniform(work) ** 2
        run.waits_for_window, run.leaves_later = chance(work, 0.5), chance(work, 0.5)
        run.pace = JUST_IN_TIME if run.leaves_later else OWN_PACE
        run.floor_price = math.exp(-9 * uniform(work) ** 0.3) * 10 / rules.usual_load


@kernel
def _draw_trial(work: Work) -> None:
    """Mostly a few stops on little credit; now and then, and in a first plan, a whole cluster on ample."""
    run, tuning = work.run, work.tuning
    run.least_worth, run.shared_trip_credit = 0.0, 0.0
    run.trial_credit = tuning.trial_credit * uniform(work) ** 2
    if run.building or chance(work, tuning.cluster_chance):
        run.shared_trip_credit = 1.0 if run.building else uniform(work)
        run.reopened = tuning.cluster_sites
