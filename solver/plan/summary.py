"""What every summary of a result says: its standing, measures, limits and cost parts."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from solver.case.model import Case
from solver.case.travel import Travel
from solver.plan.evaluation import Evaluation, objective_value
from solver.plan.measures import MEASURE_OF_OBJECTIVE, MEASURES, Measure
from solver.plan.model import Day, truck_label
from solver.plan.topics import unused_keys
from solver.plan.violation import TOLERANCE
from solver.result import Result
from solver.wording import apart, clock, percent

EDITED = "This plan was edited by hand."
OUT_OF_DATE = "Out of date: the inputs have changed since this was planned."
ALWAYS_SHOWN = ("cost", "distance_km", "longest_shift_min", "vehicles_used", "on_time_in_full")
CHILLERS = Measure("chiller_co2_kg", "CO₂ from chillers", "kg")
COST_LABELS = {
    "vehicles": "Trucks",
    "driving": "Driving",
    "wages": "Wages",
    "stops": "Stops",
    "doors": "Doors",
    "transfers": "Transfers",
    "holding": "Holding",
    "waiting": "Waiting",
    "early": "Earliness",
    "late": "Lateness",
    "spoilage": "Spoilage",
    "shortage": "Shortage",
}


class MeasureLine(NamedTuple):
    measure: Measure
    value: float
    limit: str
    """The limit and how much of it is used; empty where there is none."""


def title(case: Case) -> str:
    """With its day, if it has one that the name does not give."""
    name = case.settings.name or "Cross-dock plan"
    return f"{name}, {case.date}" if case.date and f", {case.date}," not in f", {name}," else name


def standing(case: Case, result: Result) -> str:
    """One sentence on how good the plan is known to be."""
    if result.status == "infeasible":
        if result.proved:
            return "Proved: no plan keeps every rule. This is the closest one found."
        return "This plan breaks the rules."
    aim, value = MEASURE_OF_OBJECTIVE[case.settings.objective], objective_value(case, result.evaluation)
    reached = f"{aim.label}: {aim.show(value, case.settings)}"
    if result.edited:
        return f"Edited by hand, and within the rules. {reached}."
    if result.proved:
        return f"Proved optimal. {reached}."
    text = f"Best found, not proved optimal. {reached}"
    if result.bound is not None and abs(result.bound) < float("inf"):
        gap = abs(value - result.bound) / max(abs(value), abs(result.bound), TOLERANCE)
        text += f"; no plan can beat {aim.show(result.bound, case.settings)} (gap {percent(gap)})"
    return f"{text}."


def all_marks(result: Result, marks: Sequence[str] = ()) -> list[str]:
    """What whoever holds a copy of the plan must be told: the given sentences, any editing, and its day."""
    return list(dict.fromkeys([*marks, *[EDITED] * result.edited, *day_marks(result.plan.day)]))


def day_marks(day: Day) -> list[str]:
    marks = [] if day.now is None else [f"The day as it stood at {clock(day.now)}."]
    if day.out:
        marks.append(f"Trucks out: {', '.join(map(truck_label, sorted(day.out)))}.")
    if day.events:
        marks.append(f"Reported: {'; '.join(f'{event.text} ({clock(event.time)})' for event in day.events)}.")
    return marks


def measure_lines(case: Case, evaluation: Evaluation, everything: bool = False) -> list[MeasureLine]:
    """Unless `everything`, leaves out the measures that have nothing to say about this plan."""
    ageing = any(item.product.ages for item in evaluation.timeline.lots)
    two_sided = evaluation.measures["pickup_km"] > 0
    lines, unused = [], unused_keys(case)
    for key, measure in MEASURES.items():
        if key in unused:
            continue
        value = evaluation.measures[key]
        measure = replace(measure, limit="max_floor_load") if key == "peak_floor_load" else measure
        limit = _limit(case, measure, value)
        telling = {"mean_freshness": ageing, "lowest_freshness": ageing, "delivery_km": two_sided}.get(
            key, value > TOLERANCE or key in ALWAYS_SHOWN
        )
        if everything or telling or limit or measure.objective == case.settings.objective:
            lines.append(MeasureLine(measure, value, limit))
        if (
            key == "co2_kg"
            and (chillers := sum(t.chiller_co2_kg for t in evaluation.timeline.trips.values())) > 0
        ):
            lines.append(MeasureLine(CHILLERS, chillers, f"{percent(chillers / value)} of all CO₂"))
    return lines


def cost_lines(evaluation: Evaluation) -> list[tuple[str, float]]:
    """The parts that cost anything, dearest first."""
    parts = [
        (COST_LABELS[key], amount) for key, amount in evaluation.costs.items() if abs(amount) > TOLERANCE
    ]
    return sorted(parts, key=lambda part: -part[1])


def caveats(case: Case, result: Result) -> list[str]:
    """How the plan was found, and what in it rests on an estimate."""
    estimated = case.travel == Travel() and any(site.lat is not None for site in case.sites)
    return [*result.notes, *["Travel times and distances are straight-line estimates."] * estimated]


def shortage_reason(case: Case) -> str:
    if case.settings.objective == "cost":
        return "The aim is cost: an order is left short where it does not fit, or where that saves money."
    return "No plan was found that delivers more within the rules."


def _limit(case: Case, measure: Measure, value: float) -> str:
    limit = getattr(case.settings, measure.limit) if measure.limit else None
    if limit is None or (measure.more_is_better and not limit):
        return ""
    shown = measure.show(limit, case.settings)
    if measure.more_is_better:
        return f"at least {shown}"
    name = "budget" if measure.limit == "budget" else "limit"
    if not limit:
        return f"the {name} is {shown}"
    used = apart(percent, value / limit, 1.0)[0] if value > limit + TOLERANCE else percent(value / limit)
    return f"{used} of the {shown} {name}" if measure.unit else f"{used} of the {name} of {shown}"
