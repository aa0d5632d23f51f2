"""The objectives that a study of a case may have."""

from collections.abc import Iterable

from solver.case.model import Case
from solver.case.problems import InputError, Problem
from solver.case.settings import OBJECTIVES


def aims_for(case: Case) -> list[str]:
    return [name for name in OBJECTIVES if name != "freshness" or not case.settings.cover_spoilage]


def check_aims(case: Case, objectives: Iterable[str]) -> None:
    if "freshness" in objectives and "freshness" not in aims_for(case):
        message = "With cover_spoilage, freshness cannot be an aim: loading too much would raise it."
        raise InputError(Problem(message, "Choose another, or sweep min_freshness."))
