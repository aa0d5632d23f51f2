"""Sweeps that find their own values: from the tightest with a plan to where a limit stops binding."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

from solver.case.model import Case
from solver.plan.model import Plan
from solver.result import Request, Result
from solver.studies.searches import Searches, Task, open_searches
from solver.studies.sweep import SweepPoint, sweep_with, varied_cases
from solver.studies.variations import THREE_LIMITS, Value, Variation, aimed_under, variations

RANGE_SHARE = 0.3
"""Of a study's time."""
HALVINGS = 5
PLACES = (0.0, 0.08, 0.2, 0.35, 0.55, 0.75, 1.0, 1.25)
"""From the tight end at 0 to the loose one at 1. Most happens near the tight end."""
FEWER_PLACES = (0.0, 0.15, 0.35, 0.65, 1.0, 1.25)
"""For each of several curves that share one study's time."""
AMPLE_LIFE = 1.2
"""Times the case's own shelf lives, or times the shortest with a plan if that is longer."""
LONGEST_LIFE = 4.0
LEAST_SPAN = 0.001
"""A range that is narrower than this share of its ends is no range."""

Range = tuple[list[Value], list[Plan]]


def finds_its_range(variation: Variation) -> bool:
    return variation.limits is not None or variation.name == "shelf_life"


def limits_to_draw(case: Case) -> list[str]:
    """Of the freshness floor, the budget and the CO₂ cap, those that the case has the data for."""
    emits = any(v.co2_kg_per_km or v.co2_kg_per_hour or v.empty_weight_kg for v in case.vehicles)
    ages = any(product.ages for product in case.products)
    return ["min_freshness"] * ages + ["budget"] + ["max_co2_kg"] * emits


def points_by_limit(case: Case, points: Sequence[SweepPoint]) -> list[tuple[Variation, list[SweepPoint]]]:
    """The points of a study of several limits, as a sweep of each."""
    known = variations(case)
    sweeps: dict[str, list[SweepPoint]] = {}
    for point in points:
        name, _, value = str(point.value).partition("=")
        sweeps.setdefault(name, []).append(replace(point, value=float(value) if value else None))
    return [(known[name], own) for name, own in sweeps.items()]


def run_found_sweep(
    case: Case,
    variation: Variation,
    request: Request,
    scheduler: str | None = None,
    on_points: Callable[[list[SweepPoint]], None] = lambda points: None,
) -> list[SweepPoint]:
    with open_searches(case, request, scheduler) as searches:
        values: list[Value] = []
        plans = [request.start] if request.start else []
        if variation.name == THREE_LIMITS:
            names, known = limits_to_draw(case), variations(case)
            for name in names:
                finder = _Finder(searches, RANGE_SHARE / len(names), request.start, FEWER_PLACES)
                own, found = finder.range_of(aimed_under(case, name), known[name])
                values += [f"{name}={'' if value is None else value}" for value in own]
                plans += found
        else:
            values, found = _Finder(searches, RANGE_SHARE, request.start, PLACES).range_of(case, variation)
            plans += found
        # Three curves leave each search too little time to catch up with the plans that are known.
        afresh = variation.name != THREE_LIMITS
        return sweep_with(searches, varied_cases(case, variation, values), plans, on_points, afresh)


class _Finder:
    def __init__(self, searches: Searches, share: float, start: Plan | None, places: Sequence[float]) -> None:
        self._searches, self._share, self._places = searches, share, places
        self._plans = [start.unbound] if start else []

    def range_of(self, case: Case, variation: Variation) -> Range:
        """With plans for both ends. Where even the loosest has no plan, that is the only value."""
        values = self._limits(case, variation) if variation.limits else self._lives(case, variation)
        return values, self._plans

    def _plan(self, case: Case, part: float) -> Result | None:
        task = Task(case, self._plans[-1] if self._plans else None)
        for _, result in self._searches.round([task], lambda task: task, self._share * part):
            if result.evaluation.feasible:
                self._plans.append(result.plan)
                return result
        return None

    def _limits(self, case: Case, variation: Variation) -> list[Value]:
        measure = variation.limits
        assert measure
        cleared, free = variation.applied(case, None)
        if not (best := self._plan(free, 0.4)):
            return [cleared]
        loose = tight = best.measures[measure.key]
        if measure.objective is None:
            tight = self._tightest(free, variation, loose, 1.0)
        elif end := self._plan(free.with_settings(objective=measure.objective), 0.6):
            tight = min(loose, end.measures[measure.key])
        if abs(loose - tight) <= LEAST_SPAN * max(loose, tight):
            # Nothing to trade, so a few looser values are enough to show that.
            return _spread(tight, tight + variation.looser * (0.2 * tight or 0.1), (0.0, 0.5, 1.0))
        return _spread(tight, loose, self._places)

    def _lives(self, case: Case, variation: Variation) -> list[Value]:
        if self._plan(case, 0.4):
            tight = self._tightest(case, variation, 1.0, 0.2)
        elif self._plan(variation.change(case, LONGEST_LIFE), 0.2):
            tight = self._tightest(case, variation, LONGEST_LIFE, 1.0)
        else:
            return [1.0, LONGEST_LIFE]
        return _spread(tight, tight + (AMPLE_LIFE * max(1.0, tight) - tight) / PLACES[-1], PLACES)

    def _tightest(self, case: Case, variation: Variation, planned: float, beyond: float) -> float:
        """By halving the stretch between a value with a plan and one without."""
        limited = variation.limits
        for _ in range(HALVINGS):
            # A floor seldom rises far, so its first steps are short.
            value = round(planned + (beyond - planned) * (0.25 if limited else 0.5), 4)
            if result := self._plan(variation.change(case, value), 0.6 / HALVINGS):
                planned = result.measures[limited.key] if limited else value
            else:
                beyond = value
        return planned


def _spread(tight: float, loose: float, places: Sequence[float]) -> list[Value]:
    """Round figures, each on its loose side so that the ends keep their plans."""
    digits = -math.floor(math.log10(abs(loose - tight) / 15))
    outwards = math.ceil if loose > tight else math.floor
    exact = (max(0.0, tight + place * (loose - tight)) for place in places)
    rounded = (round(outwards(round(value * 10.0**digits, 6)) / 10.0**digits, digits) for value in exact)
    return [*sorted(set(rounded))]
