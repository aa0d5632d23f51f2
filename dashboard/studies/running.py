"""What the study pages share: their choices, starting a study, and saying what one is about."""

from collections.abc import Callable, Sequence
from typing import Any

import streamlit as st

from dashboard import state
from dashboard.controls.once import uninterrupted
from dashboard.job_slots import adopt_job
from dashboard.text import plain
from dashboard.workspace import prefer, preferred
from solver.case.model import Case
from solver.plan.summary import title
from solver.reports.point_files import PARTIAL
from solver.store import studies as store
from solver.store.studies import Study, StudyKind
from solver.studies.holding import apart_from_hold
from solver.studies.searches import Effort

DEFAULT_SECONDS = 20
MOST_SECONDS = 3600
SLOTS: dict[StudyKind, str] = {
    "sweep": "sweep",
    "tornado": "tornado",
    "front": "front",
    "comparison": "methods",
}
"""Each holds the study that its page shows for the open case."""


def kept(key: str, value: Any) -> Any:
    """Note a control's value for when the planner comes back to the page, and return it."""
    if preferred(key) != value:
        prefer(key, value)
    return value


# What a control had is given as its default: a value set in the session can miss a page still loading.
def choose(
    label: str, key: str, options: Sequence[str], usual: str, shown: Callable[[str], str], **more: Any
) -> str:
    """Only the planner's own choice is noted, so that `usual` can follow the case until there is one."""
    index = options.index(preferred(key) if preferred(key) in options else usual)
    return st.selectbox(
        label, options, index, shown, key=key, on_change=lambda: prefer(key, st.session_state[key]), **more
    )


def choose_number(label: str, key: str, usual: int, most: int, **more: Any) -> int:
    return kept(key, st.number_input(label, 1, most, preferred(key, usual), key=key, width=130, **more))


def choose_seconds(kind: StudyKind) -> float:
    about = "For the whole study. More time gives better plans."
    return float(
        choose_number("Seconds", f"{kind}-seconds", DEFAULT_SECONDS, MOST_SECONDS, step=5, help=about)
    )


def effort_for(case: Case, seconds: float) -> Effort:
    """The plan on screen gives a study of the same case a head start."""
    shown = state.current_plan()
    start = shown.result.plan if shown and shown.case.orders == case.orders else None
    return Effort(seconds, state.solve_options().seed, start)


@uninterrupted()
def start_study(kind: StudyKind, question: str, case: Case, **arguments: Any) -> str:
    """Earlier studies carry on, and stay in the list."""
    case_id = state.saved_case().id if case == state.current_case() else None
    study_id = store.start_study(kind, f"{title(case)}: {question}", case_id, case=case, **arguments)
    adopt_job(SLOTS[kind], study_id)
    return study_id


def has_inputs_of(study: Study, case: Case) -> bool:
    """Choosing one point of a front does not outdate the others."""
    if objectives := study.arguments.get("objectives"):
        case = apart_from_hold(case, study.case, objectives)
    return state.same_inputs(study.case, case)


def is_out_of_date(study: Study) -> bool:
    return not has_inputs_of(study, state.current_case())


def show_subject(study: Study, question: str) -> None:
    other = " :orange-badge[Not the inputs now in the sidebar]" * is_out_of_date(study)
    st.markdown(f"**{plain(title(study.case))}: {plain(question)}**{other}")


def show_what_is_ignored() -> None:
    shown = state.current_plan()
    if shown and (shown.result.plan.pins or shown.result.plan.day):
        st.caption(
            "Studies plan the whole day afresh. They ignore the open plan's pins and the state of its day, "
            "such as the time now and trucks that are out."
        )


def show_if_partial(study: Study) -> None:
    if study.saved.is_partial and study.finished:
        nothing = " It has no results." * (not study.outcome)
        st.container(key="partial-study").warning(PARTIAL + nothing, icon=":material/stop_circle:")
