"""Clicks and polls that arrive as a job ends, or after the page has moved on."""

from dataclasses import replace

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx
from streamlit.testing.v1 import AppTest

from dashboard.data.work import answer
from solver.store.jobs import Job
from tests.support.data_page import run, upload
from tests.support.small_files import files
from tests.support.workspace import do, tab

RUNNING = Job("job", "A job", "running", 0.5, "", "", False, 0, 0)


def test_a_job_that_ends_while_the_page_is_drawn_does_not_swallow_a_click(monkeypatch):
    def page():
        import streamlit as st

        from dashboard.job_slots import follow_job

        follow_job("slot")
        st.session_state["was_clicked"] = st.button("Go", key="go")

    readings = []
    monkeypatch.setattr("dashboard.job_slots.current_job", lambda _: readings.pop() if readings else None)
    app = run(AppTest.from_function(page))
    readings += [replace(RUNNING, state="done"), RUNNING]

    assert run(app.button("go").click()).session_state["was_clicked"]


def test_a_poll_from_before_a_switch_of_page_names_no_fragment_of_the_new_one(monkeypatch):
    def page():
        import streamlit as st

        from dashboard.job_slots import follow_job, ignore_earlier_polls

        if st.session_state.get("switches"):
            ignore_earlier_polls()
        follow_job("slot")

    polled = []

    def current_job(_):
        polled.append(get_script_run_ctx().shared.new_fragment_ids.snapshot())
        return RUNNING

    monkeypatch.setattr("dashboard.job_slots.current_job", current_job)
    app, ids = AppTest.from_function(page), []
    for switches in (False, False, True):
        app.session_state["switches"] = switches
        run(app)
        ids.append(polled[-1])

    assert ids[0] == ids[1] != ids[2]


def test_a_whole_run_straight_after_a_poll_is_not_drawn_inside_the_poll(monkeypatch):
    def after_a_poll():
        import streamlit as st

        from dashboard.app import main

        st.container().__enter__()
        main()

    monkeypatch.setattr("dashboard.app.show_in_frame", lambda _: st.text("The page"))
    left_over, page = run(AppTest.from_function(after_a_poll, default_timeout=120)).main.children.values()

    assert not left_over.children and page.value == "The page"


def test_a_late_answer_does_not_reopen_the_import():
    app = do(upload(tab(), files()), lambda: answer(windows="wished"))
    assert any(button.label == "Plan it" for button in app.button)
