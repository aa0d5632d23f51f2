"""The best times for a plan whose routes, lots, doors and sequences are fixed: a linear program.

What is not convex stays as given: each stop's window, each break's place, each drive's traffic periods,
and the loadings that make room on the floor.
"""

import math
import time
from dataclasses import astuple, replace

from solver.case.features import (
    DAY_UNDER_WAY,
    DOCK_RULES,
    DRIVERS_AND_CLOCK,
    GOODS_AND_TRUCKS,
    PAPERS_MODEL,
    Feature,
    Scope,
)
from solver.case.model import Case
from solver.case.schema import features
from solver.case.settings import OBJECTIVES
from solver.plan.begun import trip_has_begun
from solver.plan.draft import Draft
from solver.plan.evaluation import Evaluation, evaluate, rank
from solver.plan.goal import Goal, loss
from solver.plan.model import Break, Plan, Trip
from solver.plan.timeline import LotFigures, StopFigures, TripFigures
from solver.timing.breaks import settled_until, without_needless_breaks
from solver.timing.driver_times import DriverTimes
from solver.timing.forward import Style, schedule
from solver.timing.linear import LinearProgram, Sum, total, weighted
from solver.timing.network import Moment, Network, Wait, first_work
from solver.timing.road import closing, opening
from solver.timing.stretches import release_of, stretches

SCOPE = Scope(
    "The timing program", PAPERS_MODEL | GOODS_AND_TRUCKS | DRIVERS_AND_CLOCK | DOCK_RULES | DAY_UNDER_WAY
)
# Breaking any other rule has nothing to do with times, so no timing can mend it.
_TIMED_RULES = frozenset(
    {"travel", "window", "ready", "return", "unloading", "loading", "goods_ready", "door_hours", "door_clash"}
    | {"crews", "freshness", "budget", "max_shift_min", "max_off_window_min", "pin"}
    | {"shift", "driving", "break", "break_due", "booking", "floor", "dwell", "max_co2_kg"}
)
_TIMED_COSTS = ("holding", "waiting", "early", "late", "spoilage", "wages")
_NOT_CONVEX = frozenset({Feature.BREAKS, Feature.SEVERAL_WINDOWS, Feature.TRAFFIC, Feature.FLOOR_LIMIT})


def best_times(case: Case, plan: Plan, now: float | None = None, seconds: float | None = None) -> Plan | None:
    """`plan` with the times that rank best, or None if no times keep the rules.

    The given times need not keep the rules: they only give the order of each truck's trips (by `depart`) and
    of the work at each door and for each crew (by `door_start`). With `now`, what has begun keeps its
    times, and no other moves before it. If `seconds` run out, a plan within the rules comes back no worse.
    So it does, unchanged, in a case with a rule outside `SCOPE`. With breaks, lists of windows, traffic or a
    limit on the floor, the times are the best of those near the given ones, and None proves nothing.
    """
    return best_times_for(Goal({}), case, plan, now, seconds)


def best_times_for(
    goal: Goal, case: Case, plan: Plan, now: float | None = None, seconds: float | None = None
) -> Plan | None:
    """As `best_times`, but within the goal's caps, and with its weights ahead of the case's own ranking."""
    deadline = math.inf if seconds is None else time.monotonic() + seconds
    given = evaluate(case, plan)
    mendable = _TIMED_RULES | ({"quantity", "max_shortage"} if case.settings.cover_spoilage else set())
    if any(violation.rule not in mendable for violation in given.violations):
        return None
    used, options = features(case), {plan: given}

    def judged(option: Plan) -> Evaluation:
        if option not in options:
            options[option] = evaluate(case, option)
        return options[option]

    def standing(option: Plan) -> tuple[bool, float, tuple[float, ...]]:
        evaluation = judged(option)
        return not goal.admits(evaluation), round(goal.value(evaluation), 6), rank(case, evaluation)

    def timed(start: Plan) -> Plan | None:
        """None unless it was solved to the end. Whatever it finds becomes an option."""
        if time.monotonic() >= deadline:
            return None
        timing = Timing(case, start, judged(start), now)
        finished = timing.program.minimise(timing.aims(goal), deadline)
        if timing.program.has_values:
            judged(found := timing.timed_plan())
        return found if finished else None

    def best() -> Plan:
        # Of equals the last, which has the tidier times and the fewer breaks.
        return min(reversed(list(options)), key=standing)

    if plan.trips and not SCOPE.lacks(used):
        found = timed(plan)
        if not (_NOT_CONVEX.intersection(used) or plan.breaks):
            if found and goal.admits(options[found]):
                return found
        elif not given.feasible:
            # Times that do not fit together are a poor guide to windows, breaks and traffic.
            broken = {violation.trip or "" for violation in given.violations}
            forward = schedule(Draft(case, plan.with_day(now=now)), Style(broken, waits=False))
            timed(replace(forward, day=plan.day))
        for to_be_retimed in (True, False) if any(option.breaks for option in options) else ():
            for start in dict.fromkeys([best(), found or plan]):
                if (fewer := without_needless_breaks(case, start, now, None, to_be_retimed)) not in options:
                    timed(fewer)
    return best() if goal.admits(options[best()]) else None


def times_despite_faults(case: Case, plan: Plan, given: Evaluation) -> Plan | None:
    """The best times near those of `plan`, whatever rules it breaks that no timing can mend."""
    timing = Timing(case, plan, given, None)
    timing.program.minimise(timing.aims(Goal({})))
    return timing.timed_plan() if timing.program.has_values else None


class Timing:
    def __init__(self, case: Case, plan: Plan, given: Evaluation, now: float | None) -> None:
        self.case, self.plan, self.given, self.now = case, plan, given, now
        self.program = LinearProgram()
        self.promised = {pin.site: pin.time for pin in plan.pins if pin.time is not None}
        self.network = Network.of(case, given.timeline)
        self.at: dict[Moment, Sum] = {}
        self.waits: list[Sum] = []
        self.off_window: list[Sum] = []
        self.ageing: list[tuple[float, Sum]] = []
        self.costs: list[tuple[float, Sum]] = []
        self.chillers: list[tuple[float, Sum]] = []
        self.covered: dict[str, list[Sum]] = {order.id: [] for order in case.orders}
        self.longest_shift = self.program.variable()
        self.drivers = DriverTimes(self.program, case.road_clock, self._break_start)
        for figures in given.timeline.trips.values():
            self._add_trip(figures)
        for wait in (*self.network.between, *self.network.for_room):
            self._keep(wait)
        for gap in reversed(self.network.gaps):
            begins = Sum(given.shifts[gap.rests[0].given.truck].begins)
            since = self.at[gap.first] if gap.first else begins
            self.drivers.at_dock(gap.trip, since, gap.rests, self.at[gap.then])
        for rota in given.timeline.trucks.values():
            self._add_rota(rota)
        for item in given.timeline.lots:
            self._add_lot(item)

    def aims(self, goal: Goal) -> list[Sum]:
        """Adds the limits, and gives what to minimise in order of rank."""
        settings, waiting = self.case.settings, total(self.waits)
        fixed = sum(amount for part, amount in self.given.costs.items() if part not in _TIMED_COSTS)
        losses = {name: Sum(loss(name, self.given)) for name in OBJECTIVES}
        if settings.cover_spoilage:
            losses["shortage"] = self._shortage()
        costs = [*self.costs, (settings.wait_cost_per_min, waiting), (1.0, losses["shortage"])]
        losses["cost"] = weighted(costs) + (fixed - self.given.costs["shortage"])
        losses["co2"] = weighted([(1.0, losses["co2"]), *self.chillers])
        losses["longest_shift"], losses["off_window"] = self.longest_shift, total(self.off_window)
        if ageing_load := sum(load for load, _ in self.ageing):
            losses["freshness"] = weighted((load / ageing_load, aged) for load, aged in self.ageing) + -1.0
        for name, limit in goal.limits(self.case).items():
            # A figure that times cannot change is left to the evaluator, which has its own tolerance.
            if losses[name].weights:
                self.program.cap(losses[name], limit)
        # Last of all, a truck is loaded just before it leaves, and a break is not moved for nothing.
        loaded = [
            t.id for t in self.plan.trips if t.kind == "delivery" and Moment(t.id, "door_end") in self.at
        ]
        return [
            weighted((weight, losses[name]) for name, weight in goal.weights.items()),
            Sum() if settings.objective == "cost" else losses["shortage"],
            *(losses[name] for name in dict.fromkeys([settings.objective, "cost", "off_window"])),
            waiting,
            total(self.at[Moment(name, "back")] for name in self.given.timeline.trips),
            total(self.at[Moment(name, "depart")] - self.at[Moment(name, "door_end")] for name in loaded),
            total(self._distance(start, rest.start) for rest, start in self.drivers.starts.items()),
        ]

    def _distance(self, moment: Sum, given: float) -> Sum:
        minutes = self.program.variable()
        self.program.in_order(moment + -given, minutes)
        self.program.in_order(Sum(given) - moment, minutes)
        return minutes

    def _shortage(self) -> Sum:
        """Where lots count by their freshness. Each order's least quantity is covered."""
        costs = []
        for order in self.case.orders:
            short = self.program.variable(0.0, order.quantity - order.least_quantity)
            self.program.in_order(Sum(order.quantity) - total(self.covered[order.id]), short)
            costs.append((order.shortage_cost or 0.0, short))
        return weighted(costs)

    def timed_plan(self) -> Plan:
        breaks = (replace(rest, start=self._clean(start)) for rest, start in self.drivers.starts.items())
        trips = tuple(self._retimed(trip) for trip in self.plan.trips)
        return replace(self.plan, trips=trips, breaks=tuple(sorted(breaks, key=astuple)))

    def _break_start(self, rest: Break) -> Sum:
        settled = settled_until(self.given.timeline.trucks[rest.truck], self.now)
        return self._time(rest.start, 0.0, begun=rest.start < settled)

    def _time(self, given: float, earliest: float, latest: float = math.inf, begun: bool = False) -> Sum:
        if self.now is not None:
            if begun or given < self.now:
                return self.program.variable(given, given)
            earliest = max(earliest, self.now)
        return self.program.variable(earliest, latest)

    def _add_trip(self, figures: TripFigures) -> None:
        case, trip = self.case, figures.trip
        begun, stops = trip_has_begun(trip, self.now), iter(figures.stops)
        hours = case.vehicle_hours(case.vehicle[trip.vehicle]) if trip.vehicle else case.day
        door_hours = case.door_hours(case.door[trip.door]) if trip.door else case.day
        if trip.depart is None:
            first, last = case.booking_window(trip.id)
            booked = min(max(first, figures.back), last)
            self.at[Moment(trip.id, "back")] = self._time(booked, first, last) if first < last else Sum(first)
        else:
            self.at[Moment(trip.id, "depart")] = self._time(trip.depart, hours[0], begun=begun)
        driven = []
        for wait in self.network.within[trip.id]:
            for moment in (wait.first, wait.then):
                if moment.what == "door_start" and moment not in self.at:
                    self.at[moment] = self._time(self.network.planned[moment], door_hours[0])
            if wait.then.what == "serve":
                self.at[wait.then] = self._add_stop(wait.then, next(stops), hours[0], begun)
            elif (
                wait.then.what == "door_leave" and trip.kind != "delivery" and not case.settings.floor_storage
            ):
                self.at[wait.then] = self.program.variable(door_hours[0])
            after = self.at[wait.first] + wait.minutes
            standing_from = after
            if wait.then.what in ("serve", "back"):
                leaves = self.network.planned[wait.first] + wait.minutes
                after, driving = self.drivers.leg(
                    wait, after, leaves, self.network.on_legs.get(wait.then, ())
                )
                standing_from = total([standing_from, driving])
                driven.append(driving)
            if wait.then in self.at:
                self.program.in_order(after, self.at[wait.then])
            else:
                # Nothing else holds it up, so it needs no variable of its own.
                self.at[wait.then] = after
            if wait.then.what in ("serve", "back", "door_start"):
                self.waits.append(self.at[wait.then] - standing_from)
            if wait.then.what in ("back", "door_leave"):
                self.program.cap(self.at[wait.then], (hours if wait.then.what == "back" else door_hours)[1])
        if trip.vehicle and trip.depart is not None:
            # Both are changes against the given plan's figures.
            vehicle, away = case.vehicle[trip.vehicle], figures.back - trip.depart
            self.costs.append((vehicle.cost_per_min, total(driven) + -figures.driving_min))
            longer = self.at[Moment(trip.id, "back")] - self.at[Moment(trip.id, "depart")] + -away
            self.chillers.append((vehicle.co2_kg_per_hour / 60, longer))

    def _keep(self, wait: Wait) -> None:
        self.program.in_order(self.at[wait.first] + wait.minutes, self.at[wait.then])

    def _add_stop(self, moment: Moment, stop: StopFigures, earliest: float, begun: bool) -> Sum:
        site, rates = stop.site, self.case.settings
        opens, closes = min(
            self.network.windows.get(moment) or [(opening(site), closing(site))],
            key=lambda window: (round(max(window[0] - stop.start, stop.start - window[1], 0), 5), -window[1]),
        )
        if site.id in self.promised:
            opens = closes = self.promised[site.id]
        start = self._time(stop.start, earliest if math.isinf(opens) else opens, closes, begun)
        if site.wanted_from is not None:
            self._add_off_window(Sum(site.wanted_from) - start, rates.early_cost * stop.load)
        if site.wanted_until is not None:
            self._add_off_window(start + -site.wanted_until, rates.late_cost * stop.load)
        return start

    def _add_off_window(self, excess: Sum, price: float) -> None:
        minutes = self.program.variable()
        self.program.in_order(excess, minutes)
        self.off_window.append(minutes)
        self.costs.append((price, minutes))

    def _add_rota(self, rota: tuple[TripFigures, ...]) -> None:
        case, first = self.case, rota[0]
        ready = Sum(case.vehicle_hours(case.vehicle[first.trip.vehicle or ""])[0])
        works_from = self.at[first_work(first.trip, first.door_end is not None)]
        self.program.in_order(ready, works_from)
        for later in rota[1:]:
            self._keep(self.network.for_truck[later.trip.id])
        begins = works_from if case.settings.shift_from == "first_work" else ready
        ends, hours = self.at[Moment(rota[-1].trip.id, "back")], case.vehicle[first.trip.vehicle or ""].hours
        self.program.in_order(ends - begins, self.longest_shift)
        self.drivers.limit(hours, [figures.trip.id for figures in rota], begins, ends)
        self.costs.append((hours.cost_per_hour / 60, ends - begins))
        if hours.overtime_after_min < math.inf:
            overtime = self.program.variable()
            self.program.in_order(ends - begins + -hours.overtime_after_min, overtime)
            self.costs.append(((hours.overtime_cost_per_hour - hours.cost_per_hour) / 60, overtime))

    def _add_lot(self, item: LotFigures) -> None:
        settings, lot = self.case.settings, item.lot
        aged = Sum(self.case.lost_beforehand(item.order, lot.source))
        if (settings.holding_cost or settings.max_dwell_min is not None) and not item.on_board:
            held = self.at[Moment(lot.outbound, "depart")] - self._since(release_of(item))
            self.costs.append((settings.holding_cost * item.load, held))
            self.program.cap(held, None if lot.inbound is None else settings.max_dwell_min)
        if item.product.ages:
            aged = (
                weighted(
                    part
                    for since, until, rate in stretches(self.case, self.given.timeline, item)
                    for part in ((rate, self.at[until]), (-rate, self._since(since)))
                )
                + aged.constant
            )
            self.program.cap(aged, 1 - self.case.freshness_floor(item.order))
            self.ageing.append((item.load, aged))
            self.costs.append((item.product.spoil_cost * lot.quantity, aged))
        if settings.cover_spoilage:
            self.covered[lot.order].append(weighted([(-lot.quantity, aged)]) + lot.quantity)

    def _since(self, moment: Moment | None) -> Sum:
        return Sum(self.case.settings.start) if moment is None else self.at[moment]

    def _retimed(self, trip: Trip) -> Trip:
        depart, door_start = (
            self.at.get(Moment(trip.id, "depart")),
            self.at.get(Moment(trip.id, "door_start")),
        )
        is_booked = trip.kind == "arrival" and self.case.arrival[trip.id].latest is not None
        return replace(
            trip,
            arrives=self._clean(self.at[Moment(trip.id, "back")]) if is_booked else None,
            depart=None if depart is None else self._clean(depart),
            stops=tuple(
                replace(s, start=self._clean(self.at[Moment(trip.id, "serve", s.site)])) for s in trip.stops
            ),
            door_start=None if door_start is None else self._clean(door_start),
        )

    def _clean(self, moment: Sum) -> float:
        """Drops the solver's dust, but keeps a time such as 1/3 in full: a binding budget depends on it."""
        value = self.program.value(moment)
        rounded = round(value, 4)
        return rounded + 0.0 if abs(rounded - value) < 1e-8 else value
