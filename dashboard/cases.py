"""What the planner does to a case as a whole, and which case a scenario opens in."""

from contextlib import suppress
from dataclasses import replace

import streamlit as st

from dashboard import state, workspace
from dashboard.workspace import or_else
from sample_data import SAMPLES
from solver.case.days import days_of, on_day
from solver.case.model import Case
from solver.case.problems import InputError
from solver.jobs.first_case import first_sample
from solver.store import cases
from solver.store.cases import SavedCase
from solver.store.scenarios import load_scenario
from solver.store.values import UnreadableValueError, get_value


def open_saved(case_id: str | None) -> None:
    """The first sample stands in for one that is gone."""
    if saved := saved_with(case_id):
        workspace.switch_to(saved)
    else:
        state.open_sample(first_sample())


def saved_with(case_id: str | None) -> SavedCase | None:
    unsaved = next((saved for saved in workspace.unsaved_cases() if saved.id == case_id), None)
    return unsaved or (or_else(lambda: cases.find_case(case_id), None) if case_id else None)


def rename(name: str) -> None:
    """A sample or a what-if stays as it is, and its copy takes the name."""
    if (saved := state.saved_case()).kind != "own":
        workspace.continue_in_copy(name)
        return
    try:
        cases.rename_case(saved.id, name)
        workspace.reload()
    except InputError as error:
        workspace.tell(str(error))


def duplicate() -> None:
    workspace.continue_in_copy(f"{state.saved_case().name} (copy)")


def keep_what_if() -> None:
    workspace.continue_in_copy(state.saved_case().name)


def delete() -> None:
    saved = state.saved_case()
    cases.delete_case(saved.id)
    st.session_state["deleted-case"] = saved.id
    open_saved(next((other.id for other in cases.list_cases()), None))


def restore(case_id: str) -> None:
    cases.restore_case(case_id)
    open_saved(case_id)


def go_back_to(version: int) -> None:
    cases.restore_version(state.saved_case().id, version)
    workspace.reload()


def open_scenario(scenario_id: str, name: str) -> None:
    """In the saved case or the sample that has its tables, and otherwise beside the open case."""
    case, result = load_scenario(scenario_id)
    if _open_home_of(case):
        if days := _days_with(state.loaded_whole_case(), case):
            # Days with the same tables differ only in the scenario's name.
            in_name = [day for day in days if f", {day}:" in name]
            state.pick_day(next(day for day in (*in_name, state.current_case().date, *days) if day in days))
        state.show_again(replace(case, date=state.current_case().date), result, name, scenario_id)
    else:
        # A scenario called "Monday" must still say whose Monday it is.
        own = case.settings.name
        named = f"{own}, {name}" if own and own not in name else name
        state.open_beside(case, result, named, f"scenario {scenario_id}", scenario_id)


def _open_home_of(case: Case) -> bool:
    """Of several with the same tables, the one of the same name comes first, and then the open one."""
    opened, own = state.saved_case(), cases.list_cases()
    if _open_first([saved for saved in own if saved.name == case.settings.name], case):
        return True
    if opened.kind != "what_if" and not opened.deleted and _holds(state.loaded_whole_case(), case):
        return True
    for name in SAMPLES:
        if state.same_tables(case, sample := state.sample_case(name)):
            state.open_sample(name, sample)
            return True
    return _open_first(own, case)


def _holds(whole: Case, case: Case) -> bool:
    return state.same_tables(case, whole) or bool(_days_with(whole, case))


def _days_with(whole: Case, case: Case) -> list[str]:
    """Those that have the tables of `case`."""
    days = days_of(whole) if whole.dates and whole.travel == case.travel else ()
    return [day for day in days if state.same_tables(case, on_day(whole, day))]


def _open_first(candidates: list[SavedCase], case: Case) -> bool:
    for saved in candidates:
        with suppress(UnreadableValueError, KeyError):
            if _holds(get_value(cases.digests_of(saved.id)["case"]), case):
                workspace.switch_to(saved)
                return True
    return False
