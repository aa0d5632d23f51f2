"""Changes settings from text, as `--set key=value` does."""

from collections.abc import Mapping
from dataclasses import replace

from solver.case.cells import read_cell
from solver.case.model import Case
from solver.case.problems import InputError, Problem
from solver.case.schema import SETTINGS
from solver.case.spelling import CellError, did_you_mean, quoted, snake
from solver.case.times import with_day_changed


def apply_overrides(case: Case, overrides: Mapping[str, object]) -> Case:
    """A copy with these settings. An empty value clears a setting back to its default."""
    changes, problems = {}, []
    for given, cell in overrides.items():
        key = snake(given)
        if key not in SETTINGS:
            problems.append(Problem(f"There is no setting {quoted(given)}.", did_you_mean(given, SETTINGS)))
            continue
        try:
            changes[key] = read_cell(SETTINGS[key], cell)
        except CellError as error:
            problems.append(Problem(error.message, error.remedy, table=f"setting {key}"))
    if problems:
        raise InputError(problems)
    return with_day_changed(case, replace(case.settings, **changes))
