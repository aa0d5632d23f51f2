"""The Scenarios page's queue, import and bin."""

import streamlit as st

from dashboard.controls.deferred import deferred
from dashboard.job_slots import job_status
from dashboard.text import plain, show_problems
from solver.case.problems import InputError
from solver.store.jobs import active_jobs, core_count, stop_job
from solver.store.scenario_file import import_scenarios
from solver.store.scenarios import deleted_scenarios, restore_scenarios
from solver.store.tidying import KEPT_DAYS


def show_queue() -> None:
    """Every tab's jobs. The page runs again when one comes or goes, to list what it saved."""
    _queue([job.id for job in active_jobs()])


@st.fragment(run_every=1.5)
def _queue(listed: list[str]) -> None:
    jobs = active_jobs()
    if set(listed) - {job.id for job in jobs}:
        st.rerun()
    listed[:] = [job.id for job in jobs]
    if not jobs:
        return
    with st.container(border=True, key="queue", gap="xsmall"):
        st.markdown(f"**Running and queued** :gray[· {core_count()} can run at once]")
        for job in jobs:
            with st.container(horizontal=True, vertical_alignment="center"):
                st.progress(job.share_done, plain(f"{job.title} · {job_status(job)}"))
                st.button(
                    "Stop", f"stop-{job.id}", disabled=job.stop_asked, on_click=stop_job, args=(job.id,)
                )


def show_import() -> None:
    with st.popover("Import", icon=":material/upload:"):
        st.file_uploader("A file made by Export", type="json", key="scenario-file", on_change=_import)
        outcome = st.session_state.get("import_outcome")
        if isinstance(outcome, InputError):
            show_problems(outcome.problems)
        elif outcome:
            st.success(outcome)


def _import() -> None:
    file, outcome = st.session_state["scenario-file"], None
    try:
        if file:
            added, known = import_scenarios(file.getvalue(), file.name)
            outcome = f"Imported {added}." + (f" Already here: {known}." if known else "")
        st.session_state["import_outcome"] = outcome
    except InputError as error:
        st.session_state["import_outcome"] = error


def show_deleted() -> None:
    deleted = deleted_scenarios()
    if not deleted:
        return
    with st.expander(f"Deleted scenarios, kept for {KEPT_DAYS} days"):
        names = {scenario.id: f"{scenario.number}. {scenario.name}" for scenario in deleted}
        with st.container(horizontal=True, vertical_alignment="bottom"):
            ids = st.multiselect(
                "Scenarios to restore", list(names), format_func=names.__getitem__, key="to-restore"
            )
            st.button(
                "Restore",
                disabled=not ids,
                on_click=deferred(lambda: restore_scenarios(st.session_state["to-restore"])),
            )
