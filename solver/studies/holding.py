"""The aim and the limit under which Solve keeps a point of a front."""

import math
from dataclasses import dataclass

from solver.case.model import Case
from solver.plan.evaluation import evaluate
from solver.plan.fronts import Objectives, mid_sentence
from solver.plan.measures import MEASURE_OF_OBJECTIVE
from solver.plan.violation import TOLERANCE
from solver.result import Result
from solver.studies.variations import SETTING_LABELS


@dataclass(frozen=True)
class Held:
    case: Case
    result: Result
    words: str
    """Such as `budget $60.00, best on CO₂`."""


def hold(case: Case, objectives: Objectives, result: Result) -> Held | None:
    """One axis becomes the objective and the other is capped. None if no such pair keeps the point."""
    pairs = [pair for pair in (objectives, objectives[::-1]) if _can_hold(*pair)]
    if not pairs:
        return None
    # Under any other aim, Solve would first spend the room on delivering more.
    wanted = "cost" if result.measures["shortage"] > TOLERANCE else case.settings.objective
    aim, capped = next((pair for pair in pairs if pair[0] == wanted), pairs[0])
    measure = MEASURE_OF_OBJECTIVE[capped]
    assert measure.limit
    steps = 100 if measure.unit == "money" else 10
    cap = math.ceil(round(result.measures[measure.key] * steps, 6)) / steps
    before = getattr(case.settings, measure.limit)
    cap = cap if before is None else min(cap, before)
    held = case.with_settings(objective=aim, **{measure.limit: cap})
    limit = f"{mid_sentence(SETTING_LABELS[measure.limit])} {measure.show(cap, held.settings)}"
    words = f"{limit}, best on {mid_sentence(MEASURE_OF_OBJECTIVE[aim].label)}"
    # A proof or a bound was for the front's question, not for this one.
    return Held(held, Result(result.plan, evaluate(held, result.plan), notes=result.notes), words)


def apart_from_hold(case: Case, like: Case, objectives: Objectives) -> Case:
    """`case` with the settings that holding a point may change put back as in `like`."""
    names = ["objective", *filter(None, (MEASURE_OF_OBJECTIVE[name].limit for name in objectives))]
    return case.with_settings(**{name: getattr(like.settings, name) for name in names})


def _can_hold(aim: str, capped: str) -> bool:
    # Every aim but cost puts the least shortage first, so a cap on shortage would leave it no room.
    return bool(MEASURE_OF_OBJECTIVE[capped].limit) and (capped != "shortage" or aim == "cost")
