"""The best times for a plan whose routes, lots, doors and sequences are fixed: a linear program."""

import math
import time
from dataclasses import replace

from solver.case.model import Case
from solver.case.settings import OBJECTIVES
from solver.plan.begun import trip_has_begun
from solver.plan.evaluation import Evaluation, evaluate, rank
from solver.plan.goal import Goal, loss
from solver.plan.model import Plan, Stop, Trip
from solver.plan.timeline import LotFigures, StopFigures, TripFigures
from solver.timing.linear import LinearProgram, Sum, total, weighted
from solver.timing.queues import crew_queues, door_queues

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
    if plan.trips and time.monotonic() < deadline:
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
        self.depart: dict[str, Sum] = {}
        self.back: dict[str, Sum] = {}
        self.start: dict[tuple[str, str], Sum] = {}
        self.door_start: dict[str, Sum] = {}
        self.door_end: dict[str, Sum] = {}
        self.door_leave: dict[str, Sum] = {}
        self.waits: list[Sum] = []
        self.off_window: list[Sum] = []
        self.ageing: list[tuple[float, Sum]] = []
        self.costs: list[tuple[float, Sum]] = []
        self.longest_shift = self.program.variable()
        for figures in given.timeline.trips.values():
            self._add_road(figures)
            self._add_handling(figures)
        self._add_transfers()
        self._add_queues()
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
        loadings = [t.id for t in self.plan.trips if t.kind == "delivery" and t.id in self.door_end]
        return [
            weighted((weight, losses[name]) for name, weight in goal.weights.items()),
            *(losses[name] for name in dict.fromkeys([settings.objective, "cost", "off_window"])),
            waiting,
            total(self.back.values()),
            total(self.depart[name] - self.door_end[name] for name in loadings),
        ]

    def timed_plan(self) -> Plan:
        return replace(self.plan, trips=tuple(self._retimed(trip) for trip in self.plan.trips))

    def _time(self, given: float, earliest: float, latest: float = math.inf, begun: bool = False) -> Sum:
        if self.now is not None:
            if begun or given < self.now:
                return self.program.variable(given, given)
            earliest = max(earliest, self.now)
        return self.program.variable(earliest, latest)

    def _add_road(self, figures: TripFigures) -> None:
        trip = figures.trip
        if trip.vehicle is None or trip.depart is None:
            self.back[trip.id] = Sum(figures.back)
            return
        opens, closes = self.case.vehicle_hours(self.case.vehicle[trip.vehicle])
        begun = trip_has_begun(trip, self.now)
        leave = self.depart[trip.id] = self._time(trip.depart, opens, begun=begun)
        given_leave = trip.depart
        for stop in figures.stops:
            start = self.start[trip.id, stop.site.id] = self._add_stop(stop, opens, begun)
            arrive = leave + (stop.arrive - given_leave)
            self.program.in_order(arrive, start)
            self.waits.append(start - arrive)
            leave, given_leave = start + (stop.leave - stop.start), stop.leave
        self.back[trip.id] = leave + (figures.back - given_leave)
        self.program.cap(self.back[trip.id], closes)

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

    def _add_handling(self, figures: TripFigures) -> None:
        case, trip = self.case, figures.trip
        if trip.door_start is None or figures.door_end is None:
            return
        opens, closes = case.door_hours(case.door[trip.door]) if trip.door else case.day
        start = self.door_start[trip.id] = self._time(trip.door_start, opens)
        leave = end = self.door_end[trip.id] = start + (figures.door_end - trip.door_start)
        if trip.kind == "delivery":
            self.program.in_order(end, self.depart[trip.id])
        else:
            in_yard = self.back[trip.id] + case.settings.yard_min
            self.program.in_order(in_yard, start)
            self.waits.append(start - in_yard)
            if not case.settings.floor_storage:
                leave = self.program.variable(opens)
                self.program.in_order(end, leave)
        self.door_leave[trip.id] = leave
        self.program.cap(leave, closes)

    def _add_transfers(self) -> None:
        transfers = {
            (item.lot.inbound, item.lot.outbound): item.transfer_min
            for item in self.given.timeline.lots
            if item.lot.inbound is not None and not item.on_board
        }
        for (inbound, outbound), minutes in transfers.items():
            self.program.in_order(self.door_end[inbound] + minutes, self.door_start[outbound])
            if not self.case.settings.floor_storage:
                self.program.in_order(self.door_end[outbound], self.door_leave[inbound])

    def _add_queues(self) -> None:
        changeover = self.case.settings.changeover_min
        for first, second in door_queues(self.given.timeline):
            self.program.in_order(self.door_leave[first] + changeover, self.door_start[second])
        for first, second in crew_queues(self.case, self.given.timeline):
            self.program.in_order(self.door_end[first], self.door_start[second])

    def _add_rota(self, rota: tuple[TripFigures, ...]) -> None:
        case, trips = self.case, [figures.trip for figures in rota]
        ready = begins = Sum(case.vehicle_hours(case.vehicle[trips[0].vehicle or ""])[0])
        if case.settings.shift_from == "first_work":
            begins = self._first_work(trips[0])
        for trip in trips:
            self.program.in_order(ready, self._first_work(trip))
            ready = self.back[trip.id] + case.settings.yard_min
            if trip.kind == "pickup":
                ready = self.door_leave.get(trip.id, ready)
        self.program.in_order(self.back[trips[-1].id] - begins, self.longest_shift)

    def _first_work(self, trip: Trip) -> Sum:
        depart = self.depart[trip.id]
        return self.door_start.get(trip.id, depart) if trip.kind == "delivery" else depart

    def _add_lot(self, item: LotFigures) -> None:
        settings, lot = self.case.settings, item.lot
        if not (settings.holding_cost or item.product.ages):
            return
        release = Sum(settings.start) if lot.inbound is None else self.door_end.get(lot.inbound, Sum())
        if settings.holding_cost and not item.on_board:
            self.costs.append((settings.holding_cost * item.load, self.depart[lot.outbound] - release))
        if item.product.ages:
            aged = self._aged(item, release)
            self.program.cap(aged, 1 - self.case.freshness_floor(item.order))
            self.ageing.append((item.load, aged))
            self.costs.append((item.product.spoil_cost * lot.quantity, aged))

    def _aged(self, item: LotFigures, release: Sum) -> Sum:
        """The freshness that a lot loses."""
        case, lot, rate = self.case, item.lot, item.product.ageing_rate
        depart, served = self.depart[lot.outbound], self.start[lot.outbound, item.order.customer]
        rate_out = rate(self._chilled(lot.outbound))
        if item.on_board and lot.inbound is not None:
            return weighted([(rate_out, served), (-rate_out, self.start[lot.inbound, lot.source])])
        stretches = [(rate(case.settings.chilled_dock), release, depart), (rate_out, depart, served)]
        if lot.inbound in case.arrival:
            if case.settings.ages_in_yard:
                stretches.append((rate(case.arrival[lot.inbound].chilled), self.back[lot.inbound], release))
        elif lot.inbound is not None:
            stretches.append((rate(self._chilled(lot.inbound)), self.start[lot.inbound, lot.source], release))
        return weighted(part for rate, since, until in stretches for part in ((rate, until), (-rate, since)))

    def _chilled(self, trip: str) -> bool:
        return self.case.vehicle[self.plan.trip[trip].vehicle or ""].chilled

    def _retimed(self, trip: Trip) -> Trip:
        return replace(
            trip,
            depart=self._clean(self.depart[trip.id]) if trip.id in self.depart else None,
            stops=tuple(Stop(site, self._clean(self.start[trip.id, site])) for site in trip.sites),
            door_start=self._clean(self.door_start[trip.id]) if trip.id in self.door_start else None,
        )

    def _clean(self, moment: Sum) -> float:
        """Drops the solver's dust, but keeps a time such as 1/3 in full: a binding budget depends on it."""
        value = self.program.value(moment)
        rounded = round(value, 4)
        return rounded + 0.0 if abs(rounded - value) < 1e-8 else value
