"""The Adjust page: change the plan by hand, pin what must stay, and replan during the day."""

from collections.abc import Callable
from functools import partial
from typing import Literal

import streamlit as st

from dashboard import adjusting, state
from dashboard.adjust.board import show_board, take_drop
from dashboard.adjust.day import NOW, set_time, show_day
from dashboard.adjust.fleet import show_doors, show_trucks
from dashboard.adjust.pins import show_pins
from dashboard.adjust.stops import show_stops
from dashboard.controls.headline import show_headline
from dashboard.controls.once import once
from dashboard.controls.plan_needed import show_plan_needed
from dashboard.job_slots import current_job
from dashboard.text import broken_rules, bullets, plain, show_problems
from solver.editing.changes import list_changes
from solver.editing.history import History
from solver.editing.retiming import retime
from solver.editing.unserved import unserved_orders
from solver.figures.plan_view import PlanView
from solver.plan.draft import Draft
from solver.wording import clock, counted

TOOLS = {
    "Stops": show_stops,
    "Doors": show_doors,
    "Trucks": show_trucks,
    "Pins": show_pins,
    "During the day": show_day,
}
MOST_CHANGES = 200
LINES_UNSCROLLED = 4


def show() -> None:
    shown = state.current_plan()
    if shown is None:
        show_plan_needed("Adjust")
        return
    job = current_job(state.SOLVE_SLOT)
    solving = bool(job and job.active)
    take_drop(solving)
    history, draft = adjusting.current_history(), adjusting.current_draft()
    fits = state.same_tables((state.current_plan() or shown).case, draft.case)
    _show_heading(history, draft, solving, editable=fits and not solving)
    if not fits:
        st.warning("The data has changed since this plan was made. Re-optimise it before adjusting it.")
        return
    show_headline(PlanView(draft.case, draft.result))
    show_board(history, draft, solving)
    left, right = st.columns(2, gap="medium")
    # First, so that the last step's outcome does not wait while places are priced.
    with right:
        _show_outcome(history, draft, solving)
    with left:
        _show_tools(draft, solving)


def _show_heading(history: History, draft: Draft, solving: bool, editable: bool) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.subheader("Adjust", width="content")
        st.markdown(_badges(draft), width="stretch")
        can_undo, can_redo = editable and history.previous, editable and history.can_redo
        st.button("Undo", key="undo", icon=":material/undo:", disabled=not can_undo, on_click=adjusting.undo)
        st.button("Redo", key="redo", icon=":material/redo:", disabled=not can_redo, on_click=adjusting.redo)
        st.button(
            "Re-time",
            icon=":material/schedule:",
            help="Keep every route and door, and look for better times.",
            disabled=not editable,
            **once("retime", partial(_at_time, partial(adjusting.edit, "Re-timed", retime)), NOW),
        )
        st.button(
            "Re-optimise" if draft.now is None else "Replan",
            type="primary",
            icon=":material/auto_fix_high:",
            disabled=solving,
            **once("replan", partial(_at_time, adjusting.start_replan), NOW),
        )


def _at_time(act: Callable[[], None], now: str | None) -> None:
    if set_time(now):
        act()


def _badges(draft: Draft) -> str:
    broken, pins, out = len(draft.evaluation.violations), len(draft.plan.pins), len(draft.out)
    badges = [
        f":red-badge[:material/block: Breaks {counted(broken, 'rule')}]"
        if broken
        else ":green-badge[:material/check: Within the rules]"
    ]
    if pins:
        badges.append(f":blue-badge[:material/push_pin: {counted(pins, 'pin')}]")
    if out:
        badges.append(f":orange-badge[{counted(out, 'truck')} out]")
    if draft.now is not None:
        badges.append(f":violet-badge[:material/schedule: Now {clock(draft.now)}]")
    return " ".join(badges)


def _show_tools(draft: Draft, solving: bool) -> None:
    st.session_state.setdefault("tool", "Stops")
    tool = st.segmented_control("Tool", list(TOOLS), required=True, key="tool", label_visibility="collapsed")
    with st.container(key="refusal"):
        if refusal := adjusting.last_refusal():
            show_problems(refusal.problems)
    if solving:
        st.info("A new plan is on its way. Wait for it, or stop it in the sidebar.", icon="spinner")
        return
    with st.container(key="tools"):
        TOOLS[tool or "Stops"](draft)


def _show_outcome(history: History, draft: Draft, solving: bool) -> None:
    step, before = history.current, history.baseline
    with st.container(key="broken"):
        if broken := [violation.message for violation in draft.evaluation.violations]:
            with st.container(height=_list_height(broken), border=False):
                st.error(broken_rules(draft.evaluation.violations), icon=":material/block:")
            if step.kind == "solve" and draft.now is not None and (reasons := unserved_orders(draft)):
                st.warning(bullets(reasons, LINES_UNSCROLLED), icon=":material/help:")
    with st.container(key="changes", border=True, gap="xxsmall"):
        if before is None:
            st.caption(
                "Nothing has been adjusted yet. Each step's changes are listed here, and can be undone."
            )
            _show_hand_out(disabled=solving)
            return
        changes = list_changes(draft.case, before.draft.plan, draft.plan)
        count = f" :gray-badge[{counted(len(changes), 'change')}]" if changes or step.kind == "solve" else ""
        st.markdown(f"**{plain(step.title)}**{count}")
        if lines := [*step.notes, *changes]:
            with st.container(height=_list_height(lines), border=False):
                st.markdown(bullets(lines, MOST_CHANGES))
        if step.kind != "handout":
            with st.container(horizontal=True, vertical_alignment="center"):
                against = "the drivers' plan" if before is history.with_drivers else "the plan before"
                st.caption(f"Compared with {against}.", width="stretch")
                _show_hand_out(disabled=solving)


def _show_hand_out(disabled: bool) -> None:
    st.button(
        "The drivers have this plan",
        icon=":material/assignment_turned_in:",
        type="tertiary",
        help="Later changes are then listed against it.",
        disabled=disabled,
        **once("hand-out", adjusting.hand_out),
    )


def _list_height(lines: list[str]) -> int | Literal["content"]:
    # It cuts a line in half, which shows that the list scrolls.
    return 140 if len(lines) > LINES_UNSCROLLED else "content"
