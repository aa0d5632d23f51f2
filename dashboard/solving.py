"""The sidebar's Solve, and the first plan: starting them, and putting their outcome on screen."""

import streamlit as st

from dashboard import adjusting, state
from dashboard.job_slots import adopt_job, clear_job, current_job, show_failure, start_job
from dashboard.text import plain
from solver.case.model import Case
from solver.jobs.first_look import first_look
from solver.jobs.solve_job import OWN_METHODS, SOLVE_JOB, Solved
from solver.plan.model import Plan
from solver.plan.summary import title
from solver.store.scenarios import latest_run_of, load_scenario
from solver.studies.differences import changed_settings, column_label, setting_text


def _start_solve(case: Case, start: Plan | None) -> None:
    """With the sidebar's method, time and seed."""
    options, name = state.solve_options(), _run_name(case)
    job = current_job(state.SOLVE_SLOT)
    if job and job.active and job.title == name and job.arguments()["case"] == case:
        return
    run = {"method": options.method, "seconds": options.seconds, "seed": options.seed}
    start_job(state.SOLVE_SLOT, SOLVE_JOB, name, case=case, name=name, start=start, **run)


def solve_current_case() -> None:
    """A plan with pins or a day under way is always the start, so a method keeps them or declines."""
    shown, options = state.current_plan(), state.solve_options()
    warm = options.from_plan and options.method in OWN_METHODS
    plan = shown.result.plan if shown else None
    if plan and plan.day and options.method == "search":
        adjusting.start_replan()
    else:
        _start_solve(state.current_case(), start=plan if plan and (warm or plan.pins or plan.day) else None)


def ensure_plan() -> None:
    """With no plan on screen or on its way, show this case's latest run, or else start a short one."""
    if state.current_plan() or current_job(state.SOLVE_SLOT):
        return
    case = state.current_case()
    if saved := latest_run_of(case):
        state.replace_plan(state.ShownPlan(case, load_scenario(saved.id)[1], saved.name, saved.id))
    else:
        adopt_job(state.SOLVE_SLOT, first_look(case))


def collect_solve() -> None:
    """Put a finished solve's plan on screen."""
    job = current_job(state.SOLVE_SLOT)
    if job and job.state == "done":
        solved: Solved = job.result()
        had_plan = state.current_plan() is not None
        shown = state.ShownPlan(solved.case, solved.result, solved.name, solved.scenario)
        # In one write, so that another tab on this case cannot collect the solve a second time.
        state.replace_plan(shown, **{f"job:{state.SOLVE_SLOT}": None})
        if had_plan:
            st.toast(f"Solved and saved: {plain(solved.name)}", icon=":material/check_circle:")


def report_failed_solve() -> None:
    """Above the page: in the sidebar a long reason would cover the controls that mend it."""
    job = current_job(state.SOLVE_SLOT)
    if job and job.state == "failed":
        with st.container(key="failed-solve", horizontal=True, vertical_alignment="center"):
            show_failure(job)
            st.button("Dismiss", "dismiss-solve", on_click=clear_job, args=(state.SOLVE_SLOT,))


def _run_name(case: Case) -> str:
    """The aim, and the settings that the planner has changed."""
    settings = case.settings
    changed = [
        name for name in changed_settings(state.loaded_case().settings, settings) if name != "objective"
    ]
    parts = [f"{_in_a_sentence(column_label(name))} {setting_text(settings, name)}" for name in changed]
    return f"{title(case)}: " + ", ".join([_in_a_sentence(setting_text(settings, "objective")), *parts])


def _in_a_sentence(label: str) -> str:
    return label if label[:2].isupper() else label.lower()
