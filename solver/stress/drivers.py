"""Each driver's chance of going over the limit on the shift or on driving."""

import math
from dataclasses import dataclass

import numpy as np

from solver.case.model import Case
from solver.plan.evaluation import Evaluation
from solver.plan.model import Truck
from solver.plan.violation import TOLERANCE
from solver.timing.network import Moment, Network, Times


@dataclass(frozen=True)
class DriverRisk:
    """Shares of the simulated days."""

    truck: Truck
    over_shift: float
    over_driving: float


def driver_risks(
    case: Case, evaluation: Evaluation, network: Network, times: Times, slowdown: Times
) -> tuple[DriverRisk, ...]:
    """A shift begins as planned: the driver is there, even if the goods are not."""
    risks, cap = [], math.inf if case.settings.max_shift_min is None else case.settings.max_shift_min
    for truck, shift in evaluation.shifts.items():
        longest, rota = min(cap, shift.hours.max_shift_min), evaluation.timeline.trucks[truck]
        if math.isinf(min(longest, shift.hours.max_driving_min)):
            continue
        driven = np.zeros(times.shape[1])
        for wait in (
            wait for figures in rota for wait in network.within[figures.trip.id] if wait.driving > 0
        ):
            leaves = times[network.row[wait.first]] + wait.minutes
            paused = sum(r.minutes for r in network.on_legs.get(wait.then, ()) if r.after_road is not None)
            driven += network.leg_end(wait, leaves, slowdown) - leaves - paused
        minutes = times[network.row[Moment(rota[-1].trip.id, "back")]] - shift.begins
        over = minutes > longest + TOLERANCE, driven > shift.hours.max_driving_min + TOLERANCE
        risks.append(DriverRisk(truck, float(over[0].mean()), float(over[1].mean())))
    return tuple(sorted(risks, key=lambda risk: (-max(risk.over_shift, risk.over_driving), risk.truck)))
