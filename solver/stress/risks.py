"""The stress test: each order's chances over many simulated days, and the inbound trucks that matter most."""

import math
from collections import defaultdict
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import NDArray

from solver.case.features import (
    DAY_UNDER_WAY,
    DOCK_RULES,
    DRIVERS_AND_CLOCK,
    GOODS_AND_TRUCKS,
    PAPERS_MODEL,
    Scope,
)
from solver.case.model import Case
from solver.case.problems import InputError, Problem
from solver.case.schema import features
from solver.plan.evaluation import Evaluation, evaluate
from solver.plan.model import Day, Plan
from solver.plan.violation import TOLERANCE
from solver.stress.ageing import Ageing
from solver.stress.drivers import DriverRisk, driver_risks
from solver.stress.trucks import FleetRisk, fleet_risk
from solver.timing.network import Moment, Network, Times

SCOPE = Scope(
    "The stress test", PAPERS_MODEL | GOODS_AND_TRUCKS | DRIVERS_AND_CLOCK | DOCK_RULES | DAY_UNDER_WAY
)
# A plan that breaks one of these could not be carried out even on a day with no delay.
_UNWORKABLE = frozenset(
    {
        "plan",
        "travel",
        "closed_leg",
        "ready",
        "unloading",
        "loading",
        "goods_ready",
        "door",
        "door_clash",
        "crews",
        "break",
    }
)
# Each inbound truck needs a replay of its own, so those use only the first days.
PROBED_DAYS = 200
SAFE_CHANCE = 0.9


@dataclass(frozen=True)
class Delays:
    """Delays are exponential and independent: mostly short, now and then several times the mean."""

    travel_share: float = 0.1
    """The mean extra time of each leg, as a share of its planned time."""
    arrival_min: float = 10.0
    """How late each arrival is, on average."""
    grace_min: float = 0.0
    """How long after its due time an order still counts as on time."""
    probe_min: float = 30.0
    """The further delay given to each inbound truck in turn."""
    days: int = 1000
    seed: int = 0
    demand_share: float = 0.1
    """The standard deviation of each order's quantity, as a share of it."""
    breakdown_chance: float = 0.02
    """That a truck breaks down in its day."""


@dataclass(frozen=True)
class OrderRisk:
    """An order in several lots is as late and as stale as its worst one."""

    order: str
    planned: float
    due: float | None
    """The earliest of the soft window's end, the last start that the site allows, and a promised time."""
    on_time: float
    fresh: float
    both: float
    likely_by: float
    """It is served by then on nine days in ten."""
    trip: str
    """The trip that brings its last lot."""
    sound_as_planned: bool
    served: bool
    """Before the time now."""


@dataclass(frozen=True)
class InboundRisk:
    """What `probe_min` more on this trip alone does to an average day."""

    trip: str
    orders_lost: float
    """Fewer orders that are on time and fresh."""
    added_delay_min: float
    """Later service, on average over the orders."""


@dataclass(frozen=True)
class StressReport:
    delays: Delays
    orders: tuple[OrderRisk, ...]
    """Those that get any goods, the most at risk first."""
    inbound: tuple[InboundRisk, ...]
    """The most harmful first."""
    sound_as_planned: int
    """How many orders are on time and fresh with no delay."""
    sound_by_day: tuple[int, ...]
    drivers: tuple[DriverRisk, ...] = ()
    """Those with a limit on their shift or driving, the most at risk first."""
    fleet: FleetRisk = field(default_factory=FleetRisk)

    @property
    def late_or_stale(self) -> float:
        """Orders, on an average day."""
        return len(self.orders) - sum(self.sound_by_day) / len(self.sound_by_day)

    @property
    def lost(self) -> tuple[OrderRisk, ...]:
        """Late or stale as planned."""
        return tuple(risk for risk in self.orders if not risk.sound_as_planned)

    @property
    def at_risk(self) -> tuple[OrderRisk, ...]:
        """Sound as planned, but under `SAFE_CHANCE` with delays."""
        return tuple(risk for risk in self.orders if risk.sound_as_planned and risk.both < SAFE_CHANCE)


def stress_test(
    case: Case, plan: Plan, delays: Delays | None = None, *, orders_only: bool = False
) -> StressReport:
    """Replay `plan` from its time now, with its sequences kept and nothing done earlier than planned.

    A seed repeats. `orders_only` saves time by leaving out the inbound trucks, the drivers and the fleet.
    """
    SCOPE.check(features(case))
    delays = delays or Delays()
    evaluation = evaluate(case, plan)
    _check(evaluation, delays)
    judge = _Judge(case, plan, evaluation, delays.grace_min)
    earliest, slowdown = draw_days(case, judge.network, delays, plan.day)
    times = judge.network.replay(earliest, slowdown)
    served, on_time, fresh = judge.orders(times)
    sound, likely_by = on_time & fresh, np.quantile(served, 0.9, axis=1)
    planned, on_time_as_planned, fresh_as_planned = judge.orders(judge.network.as_planned(1))
    sound_as_planned, now = on_time_as_planned & fresh_as_planned, plan.day.now
    lots = evaluation.timeline.lots
    orders = [
        OrderRisk(
            order,
            float(planned[row, 0]),
            None if math.isinf(judge.due[row]) else float(judge.due[row]),
            on_time=float(on_time[row].mean()),
            fresh=float(fresh[row].mean()),
            both=float(sound[row].mean()),
            likely_by=float(likely_by[row]),
            trip=max((lots[lot] for lot in rows), key=lambda item: item.delivered_at).lot.outbound,
            sound_as_planned=bool(sound_as_planned[row, 0]),
            served=now is not None and bool(planned[row, 0] < now),
        )
        for row, (order, rows) in enumerate(judge.lots_of.items())
    ]
    report = StressReport(
        delays,
        tuple(sorted(orders, key=lambda risk: (risk.both, risk.order))),
        (),
        int(sound_as_planned.sum()),
        tuple(sound.sum(axis=0).tolist()),
    )
    if orders_only:
        return report
    inbound = _probe(judge, times[:, :PROBED_DAYS], slowdown[:, :PROBED_DAYS], delays.probe_min, now)
    mishaps = delays.demand_share, delays.breakdown_chance, delays.days
    return replace(
        report,
        inbound=tuple(
            sorted(inbound, key=lambda risk: (-risk.orders_lost, -risk.added_delay_min, risk.trip))
        ),
        drivers=driver_risks(case, evaluation, judge.network, times, slowdown),
        fleet=fleet_risk(
            case, evaluation.timeline, plan.day, *mishaps, np.random.default_rng([delays.seed, 1])
        ),
    )


def due_times(case: Case, plan: Plan) -> dict[str, float]:
    """By order that gets any goods. Infinite for one that cannot be late."""
    judge = _Judge(case, plan, evaluate(case, plan), 0.0)
    return dict(zip(judge.lots_of, judge.due.tolist(), strict=True))


def draw_days(case: Case, network: Network, delays: Delays, day: Day | None = None) -> tuple[Times, Times]:
    """The planned times with the arrivals made late, and each leg's slowdown. The past is as planned."""
    day = day or Day()
    to_come, leg_shares = network.still_ahead(case, day.now)
    random = np.random.default_rng(delays.seed)
    earliest = network.as_planned(delays.days)
    for arrival in sorted(case.arrival):
        lateness = delays.arrival_min * random.standard_exponential(delays.days)
        if (moment := Moment(arrival, "back")) in to_come:
            earliest[network.row[moment]] += lateness
    for trip, minutes in day.late_back:
        if (moment := Moment(trip, "back")) in network.row:
            earliest[network.row[moment]] += minutes
    slower = delays.travel_share * random.standard_exponential((len(network.legs), delays.days))
    return earliest, 1 + leg_shares * slower


def _check(evaluation: Evaluation, delays: Delays) -> None:
    amounts = delays.travel_share, delays.arrival_min, delays.grace_min, delays.probe_min, delays.seed
    if delays.days < 1 or not all(0 <= amount < math.inf for amount in amounts):
        raise InputError("Delays and the seed cannot be negative, and at least one day must be simulated.")
    if not (0 <= delays.demand_share <= 1 and 0 <= delays.breakdown_chance <= 1):
        raise InputError("The spread of demand and the chance of a breakdown must be from 0 to 100%.")
    if faults := [broken for broken in evaluation.violations if broken.rule in _UNWORKABLE]:
        lead = Problem("This plan cannot be carried out even with no delay.", "Re-time it or solve again.")
        raise InputError([lead, *(Problem(fault.message) for fault in faults)])


class _Judge:
    """Says how each order fares on replayed days."""

    def __init__(self, case: Case, plan: Plan, evaluation: Evaluation, grace_min: float) -> None:
        self.timeline, self.grace_min = evaluation.timeline, grace_min
        self.network = Network.of(case, self.timeline)
        self.ageing = Ageing(case, self.timeline, self.network)
        self.lots_of: dict[str, list[int]] = defaultdict(list)
        for row, item in enumerate(self.timeline.lots):
            self.lots_of[item.order.id].append(row)
        self.stop_rows = [
            self.network.row[Moment(item.lot.outbound, "serve", item.order.customer)]
            for item in self.timeline.lots
        ]
        orders = [case.order[order] for order in self.lots_of]
        promised = {pin.site: pin.time for pin in plan.pins if pin.kind == "time"}
        self.due = np.array(
            [min(self._due(case, row, promised) for row in rows) for rows in self.lots_of.values()]
        )
        self.to_cover = [
            min(order.least_quantity, evaluation.delivered[order.id]) if case.settings.cover_spoilage else 0.0
            for order in orders
        ]
        self.floors = np.array([case.freshness_floor(order) for order in orders])

    def _due(self, case: Case, row: int, promised: dict[str | None, float | None]) -> float:
        item = self.timeline.lots[row]
        site = case.site[item.order.customer]
        windows = self.network.windows.get(Moment(item.lot.outbound, "serve", site.id), ())
        last = max((closes for _, closes in windows), default=math.inf)
        return min(t for t in (site.wanted_until, site.closes, promised.get(site.id), last) if t is not None)

    def orders(self, times: Times) -> tuple[Times, NDArray[np.bool_], NDArray[np.bool_]]:
        """By order and day: when it is served, whether that is on time, and whether it is fresh enough."""
        served = self._by_order(times[self.stop_rows], np.maximum)
        by_lot = self.ageing.freshness(times)
        fresh = self._by_order(by_lot, np.minimum) >= self.floors[:, None] - TOLERANCE
        if any(self.to_cover):
            counts = np.maximum(by_lot, 0.0) * [[item.lot.quantity] for item in self.timeline.lots]
            fresh &= self._by_order(counts, np.add) >= np.array(self.to_cover)[:, None] - TOLERANCE
        on_time = served <= self.due[:, None] + self.grace_min + TOLERANCE
        return served, on_time, fresh

    def _by_order(self, by_lot: Times, worst: np.ufunc) -> Times:
        by_order = by_lot[[rows[0] for rows in self.lots_of.values()]]
        for row, rows in enumerate(self.lots_of.values()):
            if len(rows) > 1:
                by_order[row] = worst.reduce(by_lot[rows])
        return by_order


def _probe(
    judge: _Judge, times: Times, slowdown: Times, minutes: float, now: float | None
) -> list[InboundRisk]:
    """The same days with and without the further delay, so that luck does not tell trucks apart."""
    served, on_time, fresh = judge.orders(times)
    risks = []
    for name, figures in judge.timeline.trips.items():
        if figures.trip.kind == "delivery" or (now is not None and figures.back < now):
            continue
        later, back = times.copy(), Moment(name, "back")
        later[judge.network.row[back]] += minutes
        then_served, then_on_time, then_fresh = judge.orders(judge.network.replay(later, slowdown, back))
        lost = int((on_time & fresh).sum() - (then_on_time & then_fresh).sum()) / times.shape[1]
        risks.append(InboundRisk(name, lost, float((then_served - served).sum()) / max(served.size, 1)))
    return risks
