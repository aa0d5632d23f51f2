"""The open case's adjustments to its plan, with undo. Each step's plan is shown on every page."""

from collections.abc import Callable
from dataclasses import replace

import streamlit as st

from dashboard import state
from dashboard.controls.once import uninterrupted
from dashboard.job_slots import start_job
from dashboard.workspace import recall, remember
from solver.case.problems import InputError
from solver.editing.history import History, Step
from solver.jobs.solve_job import SOLVE_JOB
from solver.plan.draft import Draft
from solver.plan.summary import title
from solver.wording import clock

_HISTORY, _SCENARIO, _REFUSAL = "adjust:history", "adjust:scenario", "adjust:refusal"


def current_history() -> History:
    """Needs a plan on screen. One that came from elsewhere becomes the latest step."""
    shown, history = state.current_plan(), recall(_HISTORY)
    assert shown is not None
    # A replan that changes nothing is a step too, and only its new scenario shows it.
    is_new_run = shown.scenario and recall(_SCENARIO, shown.scenario) != shown.scenario
    if history and not is_new_run and _is_on_screen(history.current.draft):
        return history
    name = shown.title.removeprefix(f"{title(shown.case)}: ")
    draft = Draft(shown.case, shown.result.plan, edited=shown.result.edited)
    step = Step(name[:1].upper() + name[1:], draft, kind="solve")
    if history and state.same_tables(history.current.draft.case, shown.case):
        history.add(step)
    else:
        history = History([step])
    with uninterrupted():
        remember(_SCENARIO, shown.scenario or "")
        remember(_HISTORY, history)
    return history


def current_draft() -> Draft:
    """The plan on screen, judged by the inputs on screen."""
    draft, case = current_history().current.draft, state.current_case()
    return draft if draft.case == case else replace(draft, case=case)


@uninterrupted()
def take_step(make: Callable[[Draft], Step | None]) -> bool:
    """For a widget's callback. A step that is refused changes nothing; `last_refusal` says why."""
    if state.current_plan() is None:
        # The click comes from a page that was drawn for another case.
        return False
    before = current_draft()
    try:
        step = make(before)
    except InputError as error:
        st.session_state[_REFUSAL] = error
        return False
    if step:
        edited = before.edited or _decisions(before) != _decisions(step.draft)
        _change(lambda history: history.add(replace(step, draft=replace(step.draft, edited=edited))))
    return True


def _decisions(draft: Draft) -> tuple[object, ...]:
    """A pin, or the time of day, leaves the plan as it was found."""
    return draft.plan.trips, draft.plan.lots, draft.case


def edit(what: str, change: Callable[[Draft], Draft]) -> None:
    take_step(lambda draft: Step(what, change(draft)))


def hand_out() -> None:
    take_step(lambda draft: Step("The drivers have this plan", draft, kind="handout"))


def last_refusal() -> InputError | None:
    return st.session_state.pop(_REFUSAL, None)


def undo() -> None:
    _change(History.undo)


def redo() -> None:
    _change(History.redo)


def start_replan() -> None:
    """It runs as the sidebar's solve, which shows its progress and puts its plan on screen."""
    draft, options = current_draft(), state.solve_options()
    what = "re-optimised" if draft.now is None else f"replanned at {clock(draft.now)}"
    name = f"{title(draft.case)}: {what}"
    run = {"method": "search", "seconds": options.seconds, "seed": options.seed}
    start_job(state.SOLVE_SLOT, SOLVE_JOB, name, case=draft.case, name=name, start=draft.plan, **run)


def _is_on_screen(draft: Draft) -> bool:
    shown = state.current_plan()
    return shown is not None and shown.result.plan == draft.plan and state.same_tables(shown.case, draft.case)


@uninterrupted()
def _change(change: Callable[[History], None]) -> None:
    before = current_history()
    history = replace(before, done=list(before.done), undone=list(before.undone))
    change(history)
    if not _is_on_screen(history.current.draft):
        _put_on_screen(history.current.draft, before)
    # Afterwards, so that it goes with the copy if an event has just copied a sample.
    remember(_HISTORY, history)


def _put_on_screen(draft: Draft, before: History) -> None:
    loaded, settings = state.loaded_case(), state.current_case().settings
    # Undo takes back a step, not what has been set in the sidebar since.
    if draft.case.settings != settings:
        draft = replace(draft, case=replace(draft.case, settings=settings))
    note = None
    if not state.same_tables(loaded, draft.case):
        earlier = (step.draft.case for step in (*before.done, *before.undone))
        if state.saved_case().kind != "own" or all(state.same_tables(loaded, case) for case in earlier):
            note = "Reporting the day's events"
        else:
            # One version holds the case as it was before the day. Undo covers the single events.
            remember("case", replace(state.with_other_days(draft.case), settings=loaded.settings))
    state.set_plan(draft.case, draft.result, f"{title(draft.case)}: adjusted", note=note)
