"""The stress test: each order's chances over many simulated days, and the inbound trucks that matter most."""

import math
from collections import defaultdict
from dataclasses import dataclass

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
from solver.plan.model import Plan
from solver.plan.violation import TOLERANCE
from solver.stress.ageing import Ageing
from solver.stress.drivers import DriverRisk, driver_risks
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


def stress_test(case: Case, plan: Plan, delays: Delays | None = None) -> StressReport:
    """Replay `plan` with its sequences kept and nothing done earlier than planned. A seed repeats."""
    SCOPE.check(features(case))
    delays = delays or Delays()
    evaluation = evaluate(case, plan)
    _check(evaluation, delays)
    judge = _Judge(case, plan, evaluation, delays.grace_min)
    earliest, slowdown = draw_days(case, judge.network, delays)
    times = judge.network.replay(earliest, slowdown)
    served, on_time, fresh = judge.orders(times)
    sound, likely_by = on_time & fresh, np.quantile(served, 0.9, axis=1)
    planned, on_time_as_planned, fresh_as_planned = judge.orders(judge.network.as_planned(1))
    orders = [
        OrderRisk(
            order,
            float(planned[row, 0]),
            None if math.isinf(judge.due[row]) else float(judge.due[row]),
            on_time=float(on_time[row].mean()),
            fresh=float(fresh[row].mean()),
            both=float(sound[row].mean()),
            likely_by=float(likely_by[row]),
        )
        for row, order in enumerate(judge.lots_of)
    ]
    inbound = _probe(judge, times[:, :PROBED_DAYS], slowdown[:, :PROBED_DAYS], delays.probe_min)
    return StressReport(
        delays,
        tuple(sorted(orders, key=lambda risk: (risk.both, risk.order))),
        tuple(sorted(inbound, key=lambda risk: (-risk.orders_lost, -risk.added_delay_min, risk.trip))),
        int((on_time_as_planned & fresh_as_planned).sum()),
        tuple(sound.sum(axis=0).tolist()),
        driver_risks(case, evaluation, judge.network, times, slowdown),
    )


def draw_days(case: Case, network: Network, delays: Delays) -> tuple[Times, Times]:
    """The planned times with the arrivals made late, and each leg's slowdown."""
    random = np.random.default_rng(delays.seed)
    earliest = network.as_planned(delays.days)
    for arrival in sorted(case.arrival):
        lateness = delays.arrival_min * random.standard_exponential(delays.days)
        if (moment := Moment(arrival, "back")) in network.row:
            earliest[network.row[moment]] += lateness
    return earliest, 1 + delays.travel_share * random.standard_exponential((len(network.legs), delays.days))


def _check(evaluation: Evaluation, delays: Delays) -> None:
    amounts = delays.travel_share, delays.arrival_min, delays.grace_min, delays.probe_min, delays.seed
    if delays.days < 1 or not all(0 <= amount < math.inf for amount in amounts):
        raise InputError("Delays and the seed cannot be negative, and at least one day must be simulated.")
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


def _probe(judge: _Judge, times: Times, slowdown: Times, minutes: float) -> list[InboundRisk]:
    """The same days with and without the further delay, so that luck does not tell trucks apart."""
    served, on_time, fresh = judge.orders(times)
    risks = []
    for name, figures in judge.timeline.trips.items():
        if figures.trip.kind == "delivery":
            continue
        later, back = times.copy(), Moment(name, "back")
        later[judge.network.row[back]] += minutes
        then_served, then_on_time, then_fresh = judge.orders(judge.network.replay(later, slowdown, back))
        lost = int((on_time & fresh).sum() - (then_on_time & then_fresh).sum()) / times.shape[1]
        risks.append(InboundRisk(name, lost, float((then_served - served).sum()) / max(served.size, 1)))
    return risks
