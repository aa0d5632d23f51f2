"""Drives the whole dashboard without a browser: its frame, around any one page."""

from streamlit.testing.v1 import AppTest

from tests.support.data_page import run


def whole_app():
    from importlib import import_module

    import streamlit as st

    from dashboard import app, state

    def page():
        # What only a browser can do, such as a click on a chart or an edit in a grid.
        if step := st.session_state.pop("step", None):
            step()
            st.rerun()
        import_module(f"dashboard.{st.session_state['page']}.page").show()

    st.session_state["page"] = st.session_state.pop("go_to", st.session_state["page"]).lower()
    app.show_in_frame(page)
    st.session_state["seen"] = state.saved_case(), state.current_case(), state.current_plan()


def tab(page="data", **query):
    app = AppTest.from_function(whole_app, default_timeout=120)
    app.session_state["page"] = page
    app.query_params.update(query)
    return run(app)


def refreshed(app):
    """A new session of the same browser, at the same address."""
    again = AppTest.from_function(whole_app, default_timeout=120)
    for key in ("page", "browser"):
        again.session_state[key] = app.session_state[key]
    again.query_params["case"] = saved_of(app).id
    return run(again)


def on_page(app, page):
    app.session_state["page"] = page
    return run(app)


def do(app, step):
    app.session_state["step"] = step
    return run(app)


def saved_of(app):
    return app.session_state["seen"][0]


def case_of(app):
    return app.session_state["seen"][1]


def plan_of(app):
    return app.session_state["seen"][2]


def switch(app, key):
    return run(of_case(app.selectbox, "case-choice").set_value(key))


def set_budget(app, budget):
    return run(of_case(app.number_input, "setting-budget").set_value(budget))


def edit_first_order(app, quantity):
    def edit():
        from dashboard.data.work import current_work, try_draft
        from solver.files.drafts.mending import with_cells

        try_draft(with_cells(current_work().draft, "orders", {0: {"quantity": quantity}}))

    return do(app, edit)


def text_of(app):
    elements = (*app.markdown, *app.caption, *app.info, *app.warning, *app.error)
    return "\n".join(element.value for element in elements).replace("\\", "")


def of_case(widgets, key):
    """The sidebar's keys end in the open case's id."""
    return next(widget for widget in widgets if (widget.key or "").startswith(f"{key}--"))
