"""Changes settings from text, as `--set key=value` does."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from solver.case.doubts import setting_doubts
from solver.case.faults import setting_faults
from solver.case.model import Case
from solver.case.places import Places
from solver.case.problems import InputError, Problem, abridged
from solver.case.schema import SETTINGS
from solver.case.spelling import CellError, did_you_mean, quoted, snake
from solver.case.times import with_day_changed
from solver.files.cells.clock import with_digits_as_clock
from solver.files.cells.reading import read_cell
from solver.files.drafts.bare_times import could_be_hours, hours_question


def apply_overrides(case: Case, overrides: Mapping[str, object]) -> Case:
    """A copy with these settings. An empty value puts a setting back to its default."""
    if not overrides:
        return case
    changed = with_day_changed(case, replace(case.settings, **_read(overrides)))
    if problems := list(setting_faults(changed, Places())):
        raise InputError(problems)
    return replace(changed, warnings=_warnings_after(case, changed))


def _read(overrides: Mapping[str, object]) -> dict[str, Any]:
    changes, problems = {}, []
    day = [key for key in overrides if snake(key) in ("start", "end")]
    overrides = {
        **overrides,
        **dict(zip(day, with_digits_as_clock([overrides[key] for key in day]), strict=True)),
    }
    for given, cell in overrides.items():
        key = snake(given)
        if key not in SETTINGS:
            remedy = did_you_mean(given, SETTINGS, f"The settings are: {', '.join(SETTINGS)}.")
            problems.append(Problem(f"There is no setting {quoted(given)}.", remedy))
            continue
        try:
            changes[key] = read_cell(SETTINGS[key], cell)
            if isinstance(cell, str) and could_be_hours(changes[key]):
                raise CellError(*hours_question(changes[key]))
        except CellError as error:
            problems.append(Places().in_setting(key, error.message, error.remedy))
    if problems:
        raise InputError(problems)
    return changes


def _warnings_after(old: Case, new: Case) -> tuple[Problem, ...]:
    before = {doubt.message for doubt in setting_doubts(old, Places())}
    after = {doubt.message: doubt for doubt in setting_doubts(new, Places())}
    kept = [warning for warning in old.warnings if warning.message not in before or warning.message in after]
    return (*kept, *abridged(doubt for message, doubt in after.items() if message not in before))
