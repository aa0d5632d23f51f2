"""What a sweep shows, in words: where there is no plan, and where a limit stops binding."""

import math
from collections.abc import Sequence

from solver.case.features import DOCK_RULES, Feature
from solver.case.model import Case
from solver.case.schema import features
from solver.plan.measures import MEASURE_OF_OBJECTIVE, MEASURES, Measure
from solver.result import Result
from solver.studies.sweep import SweepPoint
from solver.studies.variations import Variation
from solver.wording import counted

SAME_WITHIN = 1e-6
SLACK = 0.02
"""A limit that the best plan misses by more than this share is taken to have room."""
MEASURES_OF_INPUT = {
    "age": ("mean_freshness",),
    "wages": ("shift_min",),
    "rush_hours": ("longest_shift_min",),
    "max_floor_load": ("peak_floor_load",),
    "max_dwell_min": ("waiting_min",),
}
_DRIVERS = {Feature.WAGES, Feature.DRIVER_LIMITS, Feature.BREAKS}
FEATURES_OF_MEASURE = {
    "shift_min": _DRIVERS,
    "idle_min": _DRIVERS,
    "overtime_min": {Feature.WAGES},
    "peak_floor_load": set(DOCK_RULES - {Feature.COVER_SPOILAGE}),
}


def status_in_words(result: Result) -> str:
    if result.evaluation.feasible:
        return "edited by hand" if result.edited else "proved optimal" if result.proved else "best found"
    return "no plan: proved impossible" if result.proved else "no plan found in time"


def what_blocks(variation: Variation, points: Sequence[SweepPoint]) -> list[str]:
    failed = (point for point in points if not point.result.evaluation.feasible)
    return [f"{_shown(variation, point)}: {_why_no_plan(point.result)}" for point in failed]


def _why_no_plan(result: Result) -> str:
    """The first proof, or else the first rule that the closest plan breaks."""
    if result.proved and result.notes:
        return result.notes[0]
    first, *rest = result.evaluation.violations
    more = f" The closest plan breaks {counted(len(rest), 'more rule')}." if rest else ""
    return f"{first.message}{more}"


def telling_measures(case: Case, variation: Variation, points: Sequence[SweepPoint]) -> list[Measure]:
    """The objective first, then what the input bears on, and the measures that every plan is judged by."""
    keys = [MEASURE_OF_OBJECTIVE[point.case.settings.objective].key for point in points]
    keys = keys or [MEASURE_OF_OBJECTIVE[case.settings.objective].key]
    keys += [variation.limits.key] if variation.limits else []
    keys += MEASURES_OF_INPUT.get(variation.name, ())
    keys += ["shortage"] if any(point.result.measures["shortage"] for point in points) else []
    keys += ["cost", "mean_freshness" if variation.name == "shelf_life" else "distance_km", "vehicles_used"]
    return [MEASURES[key] for key in dict.fromkeys(keys)]


def offered_measures(cases: Sequence[Case]) -> list[str]:
    """Without those of drivers and the floor, unless one of the cases has such a rule."""
    used = frozenset().union(*map(features, cases))
    return [key for key in MEASURES if used & FEATURES_OF_MEASURE.get(key, used)]


def findings(variation: Variation, points: Sequence[SweepPoint]) -> list[str]:
    lines = []
    for proved, verdict in ((True, "No plan can exist"), (False, "No plan was found in time")):
        failed = [p for p in points if not p.result.evaluation.feasible and p.result.proved == proved]
        if failed:
            lines.append(f"{verdict} for: {', '.join(_shown(variation, p) for p in failed)}.")
    planned = [point for point in points if point.result.evaluation.feasible]
    if len(planned) > 1 and len({p.case.settings.objective for p in points}) == 1:
        lines.append(_span(variation, planned))
        if variation.looser:
            lines.append(_binding(variation, _tightest_first(variation, planned)))
    return lines


def stops_binding_at(variation: Variation, points: Sequence[SweepPoint]) -> float | None:
    """The value beyond which loosening gained nothing, if the sweep reaches it."""
    planned = _tightest_first(variation, [point for point in points if point.result.evaluation.feasible])
    if not variation.looser or len(planned) < 2:
        return None
    level = [point for point in planned if _as_good(point, planned[-1])]
    if limited := variation.limits:
        needs = [point.result.measures[limited.key] for point in level]
        need, loosest = min(needs) if variation.looser > 0 else max(needs), planned[-1].value
        has_room = loosest is None or abs(float(loosest) - need) > SLACK * abs(need)
        return need if len(level) > 1 or has_room else None
    return float(level[0].value) if len(level) > 1 and level[0].value is not None else None


def _span(variation: Variation, planned: Sequence[SweepPoint]) -> str:
    settings = planned[0].case.settings
    aim = MEASURE_OF_OBJECTIVE[settings.objective]
    ordered = sorted(planned, key=lambda point: point.result.measures[aim.key], reverse=aim.more_is_better)
    best, worst = (aim.show(point.result.measures[aim.key], settings) for point in (ordered[0], ordered[-1]))
    if best == worst:
        return f"{aim.label} is {best} wherever there is a plan."
    return (
        f"{aim.label} goes from {worst} ({_shown(variation, ordered[-1])}) "
        f"to {best} ({_shown(variation, ordered[0])})."
    )


def _binding(variation: Variation, planned: Sequence[SweepPoint]) -> str:
    value = stops_binding_at(variation, planned)
    if value is None:
        loosest = _shown(variation, planned[-1])
        return f"{variation.label}: still binding at {loosest}, so going further may gain more."
    shown = variation.show(value, planned[0].case.settings)
    side = "above" if variation.looser > 0 else "below"
    return f"{variation.label}: stops binding at {shown}. No better plan was found {side} that."


def _tightest_first(variation: Variation, points: Sequence[SweepPoint]) -> list[SweepPoint]:
    if not variation.looser:
        return list(points)
    return sorted(points, key=lambda p: math.inf if p.value is None else variation.looser * float(p.value))


def _as_good(point: SweepPoint, other: SweepPoint) -> bool:
    aim = MEASURE_OF_OBJECTIVE[point.case.settings.objective].key
    return all(
        math.isclose(point.result.measures[key], other.result.measures[key], abs_tol=SAME_WITHIN)
        for key in ((aim,) if aim == "cost" else (aim, "shortage"))
    )


def _shown(variation: Variation, point: SweepPoint) -> str:
    return variation.show(point.value, point.case.settings)
