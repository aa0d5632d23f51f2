"""Drives the Data page without a browser."""

from streamlit.testing.v1 import AppTest


def data_page():
    import streamlit as st

    from dashboard import state
    from dashboard.controls.deferred import run_deferred
    from dashboard.data.page import show

    run_deferred()
    # As the sidebar would set them.
    if limits := st.session_state.pop("limits", None):
        state.change_settings(**limits)
    show()


def new_tab():
    return run(AppTest.from_function(data_page, default_timeout=120))


def run(step):
    app = step.run()
    assert not app.exception, app.exception
    return app


def upload(app, uploads):
    return run(app.file_uploader[0].set_value([(name, data, "text/csv") for name, data in uploads.items()]))


def labelled(widgets, label):
    return next(widget for widget in widgets if label in widget.label)


def press(app, label):
    return run(labelled(app.button, label).click())


def select(app, label, option):
    return run(labelled(app.selectbox, label).set_value(option))


def case_of(app):
    return app.session_state["current_case"][1]
