"""`tornado`: which inputs move the result most, each taken a step down and a step up on its own."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from statistics import fmean

from solver.case.model import Case
from solver.case.problems import InputError
from solver.plan.violation import TOLERANCE
from solver.result import Request, Result
from solver.studies.aims import check_aims
from solver.studies.searches import open_searches
from solver.studies.shared_plans import SharedPlans
from solver.studies.sweep import SweepPoint
from solver.studies.variations import TRUCKS, Value, Variation, variations

MOST_TRUCK_TYPES = 4
SWING = 0.2
# Parts of the same physics or the same drive as inputs that are in.
PASSED_OVER = (
    "speed_kmh",
    "road_factor",
    "co2_kg_per_litre",
    "kwh_per_litre",
    "engine_efficiency",
    "drag",
    "rolling_resistance",
    "air_density",
)


@dataclass(frozen=True)
class Swing:
    variation: Variation
    points: tuple[SweepPoint, ...]
    """The step down, then the step up. A step that cannot be taken is left out."""


@dataclass(frozen=True)
class Tornado:
    case: Case
    base: Result
    swings: tuple[Swing, ...]

    @property
    def points(self) -> list[SweepPoint]:
        return [point for swing in self.swings for point in swing.points]

    def change(self, point: SweepPoint, measure: str) -> float | None:
        """None where the point has no plan."""
        if not point.result.evaluation.feasible:
            return None
        return point.result.measures[measure] - self.base.measures[measure]

    def ranked(self, measure: str) -> list[Swing]:
        """The inputs that can leave no plan at all come first, then the widest; none without an effect."""

        def weight(swing: Swing) -> tuple[bool, float]:
            changes = [self.change(point, measure) for point in swing.points]
            known = [0.0, *(change for change in changes if change is not None)]
            return None in changes, max(known) - min(known)

        moving = (swing for swing in self.swings if weight(swing) > (False, TOLERANCE))
        return sorted(moving, key=weight, reverse=True)


def tornado(
    case: Case,
    request: Request,
    swing: float = SWING,
    on_partial: Callable[[Tornado], None] = lambda partial: None,
) -> Tornado:
    """Amounts move by the share `swing`; counts by as much, and by one at least."""
    check_aims(case, [case.settings.objective])
    steps = [(v, *step) for v in _inputs(case) for step in _steps(case, v, swing)]
    cases = [case, *(changed for _, _, changed in steps)]

    def so_far() -> Tornado:
        results, swings = plans.results, dict[Variation, list[SweepPoint]]()
        for index, (variation, value, changed) in enumerate(steps, start=1):
            if index in results:
                swings.setdefault(variation, []).append(SweepPoint(value, changed, results[index]))
        return Tornado(case, results[0], tuple(Swing(v, tuple(points)) for v, points in swings.items()))

    with open_searches(case, request) as searches:
        # Plans pass through the unchanged case, so that a lucky search is not taken for an input's effect.
        plans = SharedPlans(cases, lambda index: range(len(cases)) if index == 0 else [0])
        if request.start:
            plans.offer(request.start)
        if 0 in plans.open:
            list(plans.search(searches, [0], 0.15, warm=True))
        else:
            plans.settle_impossible(searches, [0])
        if plans.results[0].evaluation.feasible:
            plans.settle_impossible(searches, plans.impossible)
            for share in (0.55, 1.0):
                for _ in plans.search(searches, [] if searches.out_of_time else plans.open, share, warm=True):
                    on_partial(so_far())
    return so_far()


def _inputs(case: Case) -> list[Variation]:
    in_use = [
        variation
        for variation in variations(case).values()
        if variation.offered and variation.numeric and variation.kind != "time" and variation.current
    ]
    roles = {door.role for door in case.doors}
    usual = fmean([truck.capacity for truck in case.vehicles if truck.capacity] or [1.0])
    by_size = sorted(case.vehicles, key=lambda truck: truck.count * (truck.capacity or usual), reverse=True)
    passed_over = {*PASSED_OVER, *(TRUCKS + truck.id for truck in by_size[MOST_TRUCK_TYPES:])}
    if "both" not in roles:
        passed_over.add("doors")
    return [variation for variation in in_use if variation.name not in passed_over]


def _steps(case: Case, variation: Variation, swing: float) -> list[tuple[Value, Case]]:
    now = float(variation.current or 0)
    move = max(1, round(now * swing)) if variation.kind == "count" else now * swing
    steps = []
    for value in (now - move, min(1.0, now + move) if variation.kind == "share" else now + move):
        # Such as a dock's last door, or its last crew.
        with suppress(InputError):
            steps.append(variation.applied(case, round(value, 9)))
    return steps
