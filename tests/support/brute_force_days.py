"""The cheapest plan of a tiny day with breaks, windows and traffic, by trying every step on a grid of times.

It knows deliveries from stock, one type of truck, one trip each, and wages without overtime. Of part-made
trips that are at one place at one time, it drops only those that another beats on cost, driving and rest.
"""

import heapq
from collections import defaultdict
from itertools import permutations
from typing import NamedTuple

from solver.plan.evaluation import evaluate
from solver.plan.model import Break, Lot, Plan, Stop, Trip

GRID = 10


class Trial(NamedTuple):
    cost: float
    now: float
    driven: float
    """Since `rested_at`, when the shift began or the last break ended."""
    rested_at: float
    depart: float
    stops: tuple = ()
    breaks: tuple = ()


def cheapest_plan(case):
    """By the evaluator, over every way to deal the customers out to one or two trucks. None if none fits."""
    (truck,) = case.vehicles
    starts = [Trial(truck.fixed_cost, t, 0, t, t) for t in range(int(case.day[0]), int(case.day[1]), GRID)]
    trips, judged = dict(_trips(case, (), starts)), []
    for route in permutations(order.customer for order in case.orders):
        for cut in range(len(route) if truck.count > 1 else 1):
            routes = [part for part in (route[:cut], route[cut:]) if part]
            if all(part in trips for part in routes):
                plan = _plan(case, [trips[part] for part in routes])
                evaluation = evaluate(case, plan)
                assert evaluation.violations == ()
                assert abs(evaluation.measures["cost"] - sum(trips[part].cost for part in routes)) < 1e-6
                judged.append((evaluation.measures["cost"], plan))
    return min(judged, key=lambda pair: pair[0], default=(None, None))[1]


def _plan(case, trials):
    truck, ordered = case.vehicles[0].id, {order.customer: order for order in case.orders}
    trips = [
        Trip(f"t{n}", "delivery", truck, n, t.depart, t.stops, None, t.depart)
        for n, t in enumerate(trials, 1)
    ]
    lots = [Lot(ordered[s].id, case.dock.id, None, t.id, ordered[s].quantity) for t in trips for s in t.sites]
    breaks = [Break(truck, n, start) for n, trial in enumerate(trials, 1) for start in trial.breaks]
    return Plan(tuple(trips), tuple(lots), breaks=tuple(breaks))


def _trips(case, route, trials):
    """Each route that begins with `route`, with its cheapest trip."""
    here = route[-1] if route else case.dock.id
    if route and (back := _drive(case, trials, here, case.dock.id)):
        yield route, min(back, key=lambda trial: trial.cost)
    room = case.vehicles[0].capacity - sum(order.quantity for order in case.orders if order.customer in route)
    for order in case.orders:
        if order.customer not in route and order.quantity <= room:
            arrived = _drive(case, trials, here, order.customer)
            if served := _serve(case, arrived, case.site[order.customer]):
                yield from _trips(case, (*route, order.customer), served)


def _drive(case, trials, origin, destination):
    truck, (minutes, km) = case.vehicles[0], case.leg(origin, destination)

    def steps(trial, left):
        factor = next((p.factor for p in case.traffic if p.since <= trial.now < p.until), 1)
        taken = min(GRID - trial.now % GRID, left * factor)
        driving = _after(case, trial, taken, truck.cost_per_min)._replace(driven=trial.driven + taken)
        return (driving, left - taken / factor), (_rested(case, trial), left)

    return _explore(case, [t._replace(cost=t.cost + km * truck.cost_per_km) for t in trials], minutes, steps)


def _serve(case, trials, site):
    inside = site.service_min if case.settings.windows_bound == "end" else 0

    def steps(trial, left):
        yield _after(case, trial, GRID - trial.now % GRID, case.settings.wait_cost_per_min), left
        yield _rested(case, trial), left
        if any(opens <= trial.now <= closes - inside for opens, closes in site.windows):
            stops = (*trial.stops, Stop(site.id, trial.now))
            yield _after(case, trial, site.service_min, 0)._replace(stops=stops), 0

    return _explore(case, trials, 1, steps)


def _after(case, trial, minutes, rate):
    cost = trial.cost + minutes * (rate + case.vehicles[0].cost_per_hour / 60)
    return trial._replace(cost=cost, now=trial.now + minutes)


def _rested(case, trial):
    later = _after(case, trial, case.vehicles[0].break_min, case.settings.wait_cost_per_min)
    return later._replace(driven=0, rested_at=later.now, breaks=(*trial.breaks, trial.now))


def _explore(case, trials, left, steps):
    """Takes every step within the rules, in order of time, until nothing is `left` to do."""
    hours, waiting, done = case.vehicles[0].hours, defaultdict(list), []
    for trial in trials:
        waiting[trial.now, left].append(trial)
    queue = sorted(waiting)
    while queue:
        _, left = place = heapq.heappop(queue)
        for trial in _unbeaten(waiting.pop(place)):
            if not left:
                done.append(trial)
                continue
            for step, still_left in steps(trial, left):
                in_time = step.now <= min(case.day[1], step.rested_at + hours.break_after_work_min)
                if in_time and step.driven <= hours.break_after_driving_min:
                    if (step.now, still_left) not in waiting:
                        heapq.heappush(queue, (step.now, still_left))
                    waiting[step.now, still_left].append(step)
    return done


def _unbeaten(trials):
    kept = []
    for trial in sorted(trials, key=lambda trial: (trial.cost, trial.driven, -trial.rested_at)):
        if not any(other.driven <= trial.driven and other.rested_at >= trial.rested_at for other in kept):
            kept.append(trial)
    return kept
