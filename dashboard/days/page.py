"""The Days page: what does the whole week cost? It is there only for a case of several days."""

from functools import partial

import streamlit as st

from dashboard import state
from dashboard.controls.deferred import deferred
from dashboard.job_slots import clear_job, follow_job, start_job
from dashboard.studies.running import DEFAULT_SECONDS, MOST_SECONDS, choose, choose_number
from dashboard.text import bullets, judged, plain
from solver.case.model import Case
from solver.case.problems import InputError
from solver.plan.summary import OUT_OF_DATE, title
from solver.reports.before_and_after import BeforeAndAfter, compared, current_routes_name
from solver.reports.days import ENDINGS, days_bytes, savings_bytes
from solver.reports.export import EXPORTS
from solver.reports.savings import cost_in_words, like_for_like
from solver.result import Result
from solver.studies.days import CURRENT_ROUTES, PlannedDay, closeness_in_words, totals_by_day
from solver.studies.own_routes import own_baseline
from solver.studies.searches import Effort

SLOT = "days"
AFRESH = "afresh"


def show() -> None:
    case = state.whole_case()
    st.subheader(plain(f"{title(case)}: every day"))
    if len(state.days()) < 2:
        st.info("This case has one day. Give its orders a column headed date to plan several.")
        return
    _show_controls(case)
    job = follow_job(SLOT)
    if not job:
        st.caption(f"Each of the {len(state.days())} days is planned on its own, and the totals appear here.")
    if not job or job.state != "done":
        return
    days: list[PlannedDay] = job.result()
    marks = state.case_marks()
    # The savings shown are against the routes that the case had then.
    if not state.same_apart_from_name(job.arguments()["case"], case):
        marks.append(OUT_OF_DATE)
        st.warning("The case or its limits have changed since these days were planned.")
    elif len(days) < len(state.days()):
        marks.append(f"Stopped after {len(days)} of {len(state.days())} days.")
        st.warning(marks[-1])
    saving = st.container(key="days-saving")
    _show_totals(days)
    if lines := closeness_in_words(days):
        st.markdown(bullets(lines))
    _show_downloads(job.id, days, marks)
    # Last, as pricing the routes may take a while.
    if any(day.case.current_routes for day in days):
        with saving:
            _show_saving(job.id, days)


def _show_controls(case: Case) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        options = [AFRESH, *[CURRENT_ROUTES] * bool(case.current_routes), *state.days()]
        label = partial(_close_to_label, case)
        about = "Each site stays on the truck that it has there, unless moving it saves enough."
        choose("Stay close to", "days-close-to", options, AFRESH, label, help=about, width=240)
        choose_number("Seconds", "days-seconds", DEFAULT_SECONDS, MOST_SECONDS, help="For all days together.")
        st.button(
            "Plan every day",
            "plan-days",
            type="primary",
            icon=":material/play_arrow:",
            on_click=deferred(_start),
        )


def _close_to_label(case: Case, option: str) -> str:
    if option == CURRENT_ROUTES:
        return current_routes_name(case).capitalize()
    return "Nothing: plan afresh" if option == AFRESH else f"The plan for {option}"


def _start() -> None:
    case, close_to = state.whole_case(), st.session_state["days-close-to"]
    effort = Effort(float(st.session_state["days-seconds"]), state.solve_options().seed)
    target, name = "solver.jobs.study_jobs:days_job", f"{title(case)}: every day"
    start_job(SLOT, target, name, case=case, effort=effort, close_to=None if close_to == AFRESH else close_to)


def _show_totals(days: list[PlannedDay]) -> None:
    headings, *rows = totals_by_day(days)
    st.dataframe([dict(zip(headings, row, strict=True)) for row in rows], hide_index=True, key="days-totals")
    st.caption("In all, the trucks are those of the day that uses the most.")
    with st.container(horizontal=True):
        for day in (day for day in days if day.day in state.days()):
            st.button(f"Open {plain(day.day)}", f"open-day-{day.day}", on_click=deferred(_open, day))


def _open(day: PlannedDay) -> None:
    state.pick_day(day.day)
    clear_job(state.SOLVE_SLOT)
    state.replace_plan(state.ShownPlan(day.case, day.result, f"{title(day.case)}: planned with every day"))
    state.go_to("Plan")


@st.cache_resource(max_entries=4, show_spinner=False)
def _priced(job_id: str, _days: list[PlannedDay]) -> dict[str, Result]:
    return {day.day: found for day in _days if (found := own_baseline(day.case))}


def _show_saving(job_id: str, days: list[PlannedDay]) -> None:
    try:
        with st.spinner("Pricing the baseline…"):
            baselines = _priced(job_id, days)
    except InputError as error:
        st.warning(f"**The baseline cannot be priced.**\n{bullets(error.problems)}")
        return
    pairs = [BeforeAndAfter(d.day, d.case, baselines[d.day], d.result) for d in days if d.day in baselines]
    cost = compared(pairs)["cost"]
    doubt = " :orange[Not like for like: see the savings page.]" * bool(like_for_like(pairs))
    st.markdown(judged(cost_in_words(cost, pairs), cost.verdict) + doubt)


def _show_downloads(job_id: str, days: list[PlannedDay], marks: list[str]) -> None:
    baselines = partial(_priced, job_id, days)

    def export(ending: str) -> bytes:
        return days_bytes(days, ending, baselines() if ending in (".html", ".json") else {}, marks)

    stem = state.file_stem(state.whole_case())
    with st.container(horizontal=True):
        if any(day.case.current_routes for day in days):
            st.download_button(
                "Savings page",
                lambda: savings_bytes(days, baselines(), marks),
                f"{stem}-savings.html",
                "text/html",
                key="days-savings",
                icon=":material/savings:",
                on_click="ignore",
            )
        for ending in ENDINGS:
            label, mime = EXPORTS[ending]
            name, key = f"{stem}-days{ending}", f"days-download{ending}"
            st.download_button(label, partial(export, ending), name, mime, key=key, on_click="ignore")
