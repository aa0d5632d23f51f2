"""The figures of a baseline and of a plan, side by side, over one day or several."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from solver.case.model import Case
from solver.plan.evaluation import Evaluation
from solver.plan.violation import TOLERANCE
from solver.reports import rule_of_thumb
from solver.result import Result
from solver.wording import counted, measured, percent

Verdict = Literal["better", "worse", ""]
Amount = tuple[float, float]
"""A sum, and what it is divided by if it is a share."""

LEAST_CHANGE = {"money": 0.005, "share": 5e-4, "min": 0.05}


@dataclass(frozen=True)
class BeforeAndAfter:
    """Both results are evaluated on `case`. `label` names the day."""

    label: str
    case: Case
    before: Result
    after: Result


class Line(NamedTuple):
    label: str
    brief: str
    missing: str
    """Why the case has nothing to say on this; empty where it has."""
    before: str
    after: str
    change: str
    relative: str
    in_brief: str
    verdict: Verdict


class _Figure(NamedTuple):
    label: str
    brief: str
    unit: str
    amount: Callable[[Case, Evaluation], Amount]
    when_missing: str = ""


def current_routes_name(case: Case) -> str:
    """What the case's `current_routes` are called wherever they are the baseline."""
    return rule_of_thumb.NAME if rule_of_thumb.has_rule_of_thumb(case) else "the current routes"


def baseline_label(days: Sequence[BeforeAndAfter]) -> str:
    """Made-up routes are named wherever a saving is stated. Empty for any other baseline."""
    made_up = [rule_of_thumb.is_rule_of_thumb(day.case, day.before) for day in days]
    if all(made_up):
        return rule_of_thumb.NAME
    return "a baseline that is partly a rule of thumb" * any(made_up)


def orders_in_full(case: Case, evaluation: Evaluation) -> Amount:
    return sum(evaluation.delivered[o.id] >= o.quantity - TOLERANCE for o in case.orders), len(case.orders)


def _stops_on_time(case: Case, evaluation: Evaluation) -> Amount:
    """A baseline may miss opening hours too, which the measures of wanted windows do not count."""
    shut = {(broken.trip, broken.site) for broken in evaluation.violations if broken.rule == "window"}
    on_time = [
        stop.early_min + stop.late_min <= TOLERANCE and (name, stop.site.id) not in shut
        for name, figures in evaluation.timeline.trips.items()
        for stop in figures.stops
    ]
    return sum(on_time), len(on_time)


def _freshness(case: Case, evaluation: Evaluation) -> Amount:
    load = sum(lot.load for lot in evaluation.timeline.lots if lot.product.ages)
    return evaluation.measures["mean_freshness"] * load, load


def _measure(key: str) -> Callable[[Case, Evaluation], Amount]:
    return lambda case, evaluation: (evaluation.measures[key], 1.0)


_FIGURES = {
    "cost": _Figure("Cost", "Cost", "money", _measure("cost")),
    "km": _Figure("Distance", "Distance", "km", _measure("distance_km")),
    "co2": _Figure("CO₂", "CO₂", "kg", _measure("co2_kg"), "The trucks have no emission figures."),
    "hours": _Figure("Drivers' hours", "Hours", "min", _measure("shift_min")),
    "trucks": _Figure("Trucks", "Trucks", "", _measure("vehicles_used")),
    "on_time": _Figure("Stops on time", "On time", "share", _stops_on_time, "One side makes no stop."),
    "freshness": _Figure(
        "Mean freshness", "Freshness", "share", _freshness, "There are no perishable goods to compare."
    ),
    "in_full": _Figure(
        "Orders delivered in full", "In full", "share", orders_in_full, "There are no orders."
    ),
}


def compared(days: Sequence[BeforeAndAfter]) -> dict[str, Line]:
    """Amounts add up over the days. Shares are taken over all their stops, load or orders."""
    lines = {key: _line(figure, days) for key, figure in _FIGURES.items()}
    if days[1:]:
        lines["trucks"] = lines["trucks"]._replace(label="Truck-days")
    return lines


def change_in_words(
    before: float, after: float, unit: str, currency: str, more_is_better: bool
) -> tuple[str, str, Verdict]:
    """The change as a figure, and as a percentage where it has one."""
    size, sign = abs(after - before), "+" if after > before else "−"
    if size < LEAST_CHANGE.get(unit, 0.005):
        return "no change", "", ""
    text = counted(round(100 * size, 1), "point") if unit == "share" else measured(size, unit, currency)
    relative = sign + percent(size / before, finer=2 * (size < before / 1000)) if before > TOLERANCE else ""
    return sign + text, relative, "better" if (after > before) == more_is_better else "worse"


def _line(figure: _Figure, days: Sequence[BeforeAndAfter]) -> Line:
    currency, is_share = days[0].case.settings.currency, figure.unit == "share"
    sides = (
        [figure.amount(day.case, day.before.evaluation) for day in days],
        [figure.amount(day.case, day.after.evaluation) for day in days],
    )
    sums = [sum(amount for amount, _ in side) for side in sides]
    wholes = [sum(whole for _, whole in side) if is_share else 1.0 for side in sides]
    if figure.when_missing and not (all(wholes) if is_share else any(sums)):
        return Line(figure.label, figure.brief, figure.when_missing, "", "", "", "", "", "")
    before, after = (amount / whole for amount, whole in zip(sums, wholes, strict=True))
    change, relative, verdict = change_in_words(before, after, figure.unit, currency, is_share)
    in_brief = change.replace("point", "pt") if is_share or not figure.unit else relative or change
    shown = (measured(value, figure.unit, currency) for value in (before, after))
    return Line(
        figure.label,
        figure.brief,
        "",
        next(shown),
        next(shown),
        change,
        relative,
        in_brief if verdict else "=",
        verdict,
    )
