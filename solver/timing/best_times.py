"""The best times for a plan whose routes, lots, doors and sequences are fixed: a linear program."""

import math
import time
from dataclasses import replace

from solver.case.features import DAY_UNDER_WAY, PAPERS_MODEL, Scope
from solver.case.model import Case
from solver.case.schema import features
from solver.case.settings import OBJECTIVES
from solver.plan.begun import trip_has_begun
from solver.plan.evaluation import Evaluation, evaluate, rank
from solver.plan.goal import Goal, loss
from solver.plan.model import Plan, Stop, Trip
from solver.plan.timeline import LotFigures, StopFigures, TripFigures
from solver.timing.linear import LinearProgram, Sum, total, weighted
from solver.timing.network import Moment, Network, Wait, first_work
from solver.timing.stretches import release_of, stretches

SCOPE = Scope("The timing program", PAPERS_MODEL | DAY_UNDER_WAY)
# Breaking any other rule has nothing to do with times, so no timing can mend it.
_TIMED_RULES = frozenset(
    {"travel", "window", "ready", "return", "unloading", "loading", "goods_ready", "door_hours", "door_clash"}
    | {"crews", "freshness", "budget", "max_shift_min", "max_off_window_min", "pin"}
)
_TIMED_COSTS = ("holding", "waiting", "early", "late", "spoilage")


def best_times(case: Case, plan: Plan, now: float | None = None, seconds: float | None = None) -> Plan | None:
    """`plan` with the times that rank best, or None if no times keep the rules.

    The given times need not keep the rules: they only give the order of each truck's trips (by `depart`) and
    of the work at each door and for each crew (by `door_start`). With `now`, what has begun keeps its
    times, and no other moves before it. If `seconds` run out, a plan within the rules comes back no worse.
    So it does, unchanged, in a case with a rule outside `SCOPE`.
    """
    return best_times_for(Goal({}), case, plan, now, seconds)


def best_times_for(
    goal: Goal, case: Case, plan: Plan, now: float | None = None, seconds: float | None = None
) -> Plan | None:
    """As `best_times`, but within the goal's caps, and with its weights ahead of the case's own ranking."""
    deadline = math.inf if seconds is None else time.monotonic() + seconds
    given = evaluate(case, plan)
    if any(violation.rule not in _TIMED_RULES for violation in given.violations):
        return None
    options = {plan: given}
    if plan.trips and time.monotonic() < deadline and not SCOPE.lacks(features(case)):
        timing = _Timing(case, plan, given, now)
        finished = timing.program.minimise(timing.aims(goal), deadline)
        if timing.program.has_values:
            timed = timing.timed_plan()
            options[timed] = evaluate(case, timed)
            if finished and goal.admits(options[timed]):
                return timed
    admitted = [option for option in options if goal.admits(options[option])]
    return min(admitted, key=lambda p: (goal.value(options[p]), rank(case, options[p])), default=None)


class _Timing:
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
        self.longest_shift = self.program.variable()
        for figures in given.timeline.trips.values():
            self._add_trip(figures)
        for wait in self.network.between:
            self._keep(wait)
        for rota in given.timeline.trucks.values():
            self._add_rota(rota)
        for item in given.timeline.lots:
            self._add_lot(item)

    def aims(self, goal: Goal) -> list[Sum]:
        """Adds the limits, and gives what to minimise in order of rank."""
        settings, waiting = self.case.settings, total(self.waits)
        fixed = sum(amount for part, amount in self.given.costs.items() if part not in _TIMED_COSTS)
        losses = {name: Sum(loss(name, self.given)) for name in OBJECTIVES}
        losses["cost"] = weighted([*self.costs, (settings.wait_cost_per_min, waiting)]) + fixed
        losses["longest_shift"], losses["off_window"] = self.longest_shift, total(self.off_window)
        if ageing_load := sum(load for load, _ in self.ageing):
            losses["freshness"] = weighted((load / ageing_load, aged) for load, aged in self.ageing) + -1.0
        for name, limit in goal.limits(self.case).items():
            # A figure that times cannot change is left to the evaluator, which has its own tolerance.
            if losses[name].weights:
                self.program.cap(losses[name], limit)
        # Last of all, a truck is loaded just before it leaves.
        loaded = [
            t.id for t in self.plan.trips if t.kind == "delivery" and Moment(t.id, "door_end") in self.at
        ]
        return [
            weighted((weight, losses[name]) for name, weight in goal.weights.items()),
            *(losses[name] for name in dict.fromkeys([settings.objective, "cost", "off_window"])),
            waiting,
            total(self.at[Moment(name, "back")] for name in self.given.timeline.trips),
            total(self.at[Moment(name, "depart")] - self.at[Moment(name, "door_end")] for name in loaded),
        ]

    def timed_plan(self) -> Plan:
        return replace(self.plan, trips=tuple(self._retimed(trip) for trip in self.plan.trips))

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
            self.at[Moment(trip.id, "back")] = Sum(figures.back)
        else:
            self.at[Moment(trip.id, "depart")] = self._time(trip.depart, hours[0], begun=begun)
        for wait in self.network.within[trip.id]:
            for moment in (wait.first, wait.then):
                if moment.what == "door_start" and moment not in self.at:
                    self.at[moment] = self._time(self.network.planned[moment], door_hours[0])
            if wait.then.what == "serve":
                self.at[wait.then] = self._add_stop(next(stops), hours[0], begun)
            elif (
                wait.then.what == "door_leave" and trip.kind != "delivery" and not case.settings.floor_storage
            ):
                self.at[wait.then] = self.program.variable(door_hours[0])
            if wait.then in self.at:
                self._keep(wait)
            else:
                # Nothing else holds it up, so it needs no variable of its own.
                self.at[wait.then] = self._after(wait)
            if wait.then.what in ("serve", "door_start"):
                self.waits.append(self.at[wait.then] - self._after(wait))
            elif wait.then.what in ("back", "door_leave"):
                self.program.cap(self.at[wait.then], (hours if wait.then.what == "back" else door_hours)[1])

    def _after(self, wait: Wait) -> Sum:
        return self.at[wait.first] + wait.minutes + wait.driving

    def _keep(self, wait: Wait) -> None:
        self.program.in_order(self._after(wait), self.at[wait.then])

    def _add_stop(self, stop: StopFigures, earliest: float, begun: bool) -> Sum:
        site, rates = stop.site, self.case.settings
        opens, closes = site.opens, site.closes
        if site.id in self.promised:
            opens = closes = self.promised[site.id]
        start = self._time(
            stop.start, earliest if opens is None else opens, math.inf if closes is None else closes, begun
        )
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
        self.program.in_order(self.at[Moment(rota[-1].trip.id, "back")] - begins, self.longest_shift)

    def _add_lot(self, item: LotFigures) -> None:
        settings, lot = self.case.settings, item.lot
        if settings.holding_cost and not item.on_board:
            held = self.at[Moment(lot.outbound, "depart")] - self._since(release_of(item))
            self.costs.append((settings.holding_cost * item.load, held))
        if item.product.ages:
            aged = weighted(
                part
                for since, until, rate in stretches(self.case, self.given.timeline, item)
                for part in ((rate, self.at[until]), (-rate, self._since(since)))
            )
            self.program.cap(aged, 1 - self.case.freshness_floor(item.order))
            self.ageing.append((item.load, aged))
            self.costs.append((item.product.spoil_cost * lot.quantity, aged))

    def _since(self, moment: Moment | None) -> Sum:
        return Sum(self.case.settings.start) if moment is None else self.at[moment]

    def _retimed(self, trip: Trip) -> Trip:
        depart, door_start = (
            self.at.get(Moment(trip.id, "depart")),
            self.at.get(Moment(trip.id, "door_start")),
        )
        return replace(
            trip,
            depart=None if depart is None else self._clean(depart),
            stops=tuple(Stop(s, self._clean(self.at[Moment(trip.id, "serve", s)])) for s in trip.sites),
            door_start=None if door_start is None else self._clean(door_start),
        )

    def _clean(self, moment: Sum) -> float:
        """Drops the solver's dust, but keeps a time such as 1/3 in full: a binding budget depends on it."""
        value = self.program.value(moment)
        rounded = round(value, 4)
        return rounded + 0.0 if abs(rounded - value) < 1e-8 else value
