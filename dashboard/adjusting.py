"""This tab's adjustments to the plan on screen, with undo. Each step's plan is shown on every page."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import streamlit as st

from dashboard import state
from dashboard.jobs import start_job
from dashboard.workspace import recall, remember
from solver.case.problems import InputError
from solver.editing.draft import Draft, History, Step
from solver.files.plans.summary import title
from solver.wording import clock

REPLAN_JOB = "solver.jobs.replan_job:run_replan"
_HISTORY, _AWAITED, _REFUSAL = "adjust:history", "adjust:awaited", "adjust:refusal"


class _Awaited(NamedTuple):
    """A replan under way. Its plan is known by its name, and by being a new scenario."""

    draft: Draft
    name: str
    replaces: str | None


def current_history() -> History:
    """Needs a plan on screen. One that came from elsewhere becomes the latest step."""
    shown, history = state.current_plan(), recall(_HISTORY)
    assert shown is not None
    awaited = _Awaited(*recall(_AWAITED)) if recall(_AWAITED) else None
    replanned = awaited and awaited.name == shown.title and awaited.replaces != shown.scenario
    if history and not replanned and _is_on_screen(history.current.draft):
        return history
    name = shown.title.removeprefix(f"{title(shown.case)}: ")
    step = Step(
        name[:1].upper() + name[1:],
        Draft(shown.case, shown.result.plan, edited=shown.result.edited),
        kind="solve",
    )
    if history and awaited and replanned:
        history.add(replace(step, draft=replace(awaited.draft, plan=shown.result.plan, edited=False)))
    elif history and state.same_tables(history.current.draft.case, shown.case):
        history.add(step)
    else:
        history = History([step])
    remember(_AWAITED, None)
    remember(_HISTORY, history)
    return history


def current_draft() -> Draft:
    """The plan on screen, judged by the inputs on screen."""
    draft, case = current_history().current.draft, state.current_case()
    return draft if draft.case == case else replace(draft, case=case)


def take_step(make: Callable[[Draft], Step]) -> None:
    """For a widget's callback. A step that is refused changes nothing; `last_refusal` says why."""
    before = current_draft()
    try:
        step = make(before)
    except InputError as error:
        st.session_state[_REFUSAL] = error
    else:
        edited = before.edited or _decisions(before) != _decisions(step.draft)
        _change(lambda history: history.add(replace(step, draft=replace(step.draft, edited=edited))))


def _decisions(draft: Draft) -> tuple[object, ...]:
    """A pin, or the time of day, leaves the plan as it was found."""
    return draft.plan.trips, draft.plan.lots, draft.case


def edit(what: str, change: Callable[[Draft], Draft]) -> None:
    take_step(lambda draft: Step(what, change(draft)))


def last_refusal() -> InputError | None:
    return st.session_state.pop(_REFUSAL, None)


def undo() -> None:
    _change(History.undo)


def redo() -> None:
    _change(History.redo)


def holds_more_than_pins() -> bool:
    """Whether a solve must also respect the time of day or a truck that is out, which no plan records."""
    if recall(_HISTORY) is None or state.current_plan() is None:
        return False
    draft = current_draft()
    return draft.now is not None or bool(draft.out)


def start_replan() -> None:
    """It runs as the sidebar's solve, which shows its progress and puts its plan on screen."""
    draft, options, shown = current_draft(), state.solve_options(), state.current_plan()
    what = "re-optimised" if draft.now is None else f"replanned at {clock(draft.now)}"
    name = f"{title(draft.case)}: {what}"
    remember(_AWAITED, _Awaited(draft, name, shown.scenario if shown else None))
    run = {"method": "search", "seconds": options.seconds, "seed": options.seed}
    start_job(state.SOLVE_SLOT, REPLAN_JOB, name, draft=draft, name=name, **run)


def _is_on_screen(draft: Draft) -> bool:
    shown = state.current_plan()
    return shown is not None and shown.result.plan == draft.plan and state.same_tables(shown.case, draft.case)


def _change(change: Callable[[History], None]) -> None:
    history = current_history()
    change(history)
    remember(_HISTORY, history)
    draft, settings = history.current.draft, state.current_case().settings
    if _is_on_screen(draft):
        return
    # Undo takes back a step, not what has been set in the sidebar since.
    if draft.case.settings != settings:
        draft = replace(draft, case=replace(draft.case, settings=settings))
    state.set_plan(draft.case, draft.result, f"{title(draft.case)}: adjusted")
