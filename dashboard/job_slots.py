"""Long work from a page: a worker process, a progress bar, Stop, the queue, and no loss on a refresh.

    if st.button("Look longer"):
        start_job("advice", "solver.jobs.study_jobs:advice_job", "The search for a remedy", case=case, ...)
    job = follow_job("advice")         # draws progress and Stop while it runs, and the error if it fails
    if job:
        advice = job.result()          # job.arguments() has what it was started with

A slot ("advice") holds the open case's latest job of a kind. The page runs again when the job publishes a
partial result or ends. `solver.jobs.context` shows how to write the function.
"""

from typing import Any

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from dashboard.text import bullets, plain
from dashboard.workspace import recall, remember
from solver.store.jobs import Job, core_count, find_job, stop_job, submit

POLL_SECONDS = 0.5
_SWITCHES = "page-switches"


def start_job(slot: str, target: str, title: str, /, **arguments: Any) -> None:
    """Run `target`, named as `module:function`. The slot's earlier job is stopped."""
    clear_job(slot)
    adopt_job(slot, submit(target, title, **arguments))


def adopt_job(slot: str, job_id: str) -> None:
    remember(f"job:{slot}", job_id)


def current_job(slot: str) -> Job | None:
    job_id = recall(f"job:{slot}")
    return find_job(job_id) if job_id else None


def clear_job(slot: str) -> None:
    """Forget the slot's job, and stop it if it is still going."""
    if job := current_job(slot):
        stop_job(job.id)
        remember(f"job:{slot}", None)


def follow_job(slot: str, stop_label: str = "Stop and keep best") -> Job | None:
    job = current_job(slot)
    if job and job.active:
        show_progress(slot, job.published, stop_label)
    elif job and job.state == "failed":
        show_failure(job)
    return job


def show_failure(job: Job) -> None:
    lines = job.error.splitlines()
    why = f" {plain(lines[0])}" if len(lines) == 1 else f"\n{bullets(lines)}"
    st.error(f"**{plain(job.title)}** did not finish.{why}", icon=":material/error:")


def job_status(job: Job) -> str:
    if job.stop_asked:
        return "Stopping…"
    if job.state == "queued" and job.ahead >= core_count():
        return f"Queued: {job.ahead} ahead, waiting for a free core"
    return job.message or "Starting…"


def ignore_earlier_polls() -> None:
    """Before a switch of page. A poll names the page that the browser is on, so a late one would undo it."""
    st.session_state[_SWITCHES] = st.session_state.get(_SWITCHES, 0) + 1
    if context := get_script_run_ctx():
        context.fragment_storage.clear()


def show_progress(slot: str, published: int, stop_label: str) -> None:
    def poll() -> None:
        job, context = current_job(slot), get_script_run_ctx()
        has_news = job is None or not job.active or job.published != published
        # A whole run leaves the news to the next poll: starting again would lose the click that it serves.
        if has_news and context and context.fragment_ids_this_run:
            st.rerun()
        if job:
            _show_bar(slot, job, stop_label)

    # Streamlit knows a fragment by its name and place, and the sidebar's has one place on every page.
    poll.__qualname__ += str(st.session_state.get(_SWITCHES, 0))
    st.fragment(poll, run_every=POLL_SECONDS)()


def _show_bar(slot: str, job: Job, stop_label: str) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.progress(job.share_done, plain(job_status(job)))
        st.button(
            stop_label,
            key=f"stop:{slot}",
            icon=":material/stop_circle:",
            disabled=job.stop_asked,
            on_click=stop_job,
            args=(job.id,),
        )
