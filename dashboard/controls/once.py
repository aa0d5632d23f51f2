"""Buttons that act once, on what the page's fields hold when they are clicked.

    st.text_input("Name", key="name")
    st.button("Rename", **once("rename", partial(rename, case_id), "name"))   # rename(case_id, "New name")

A value that is typed just before a click reaches the server with that click. Whatever `args=` or a closure
took from the field in the run before is then out of date, so name the field's key instead.
"""

import math
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

DOUBLE_CLICK_SECONDS = 0.6
_LAST_CLICK = "once:last"


def once(key: str, act: Callable[..., object], *fields: str) -> dict[str, Any]:
    """Arguments for a button that calls `act` with the values of the widgets whose keys are `fields`.

    A second click straight after the first does nothing, even if the first has changed those values.
    The clock here times a click when it is handled, which can be long after it was made. So the browser
    also holds back the second click of a mouse's double click: see `dashboard.window`.
    """
    # A double click lasts until the button has been drawn again, however slow that is, and a moment more.
    if st.session_state.get(_LAST_CLICK) == (key, math.inf):
        st.session_state[_LAST_CLICK] = key, time.monotonic()

    def on_click() -> None:
        with uninterrupted():
            last, redrawn = st.session_state.get(_LAST_CLICK, (None, 0.0))
            if key != last or time.monotonic() - redrawn >= DOUBLE_CLICK_SECONDS:
                act(*(st.session_state.get(field) for field in fields))
                st.session_state[_LAST_CLICK] = key, math.inf

    return {"key": key, "on_click": on_click}


@contextmanager
def uninterrupted() -> Iterator[None]:
    """For a callback that must not be left half done. It also serves as a decorator: `@uninterrupted()`.

    Streamlit ends a run at its next use of the session state once another click has come in, and has no
    public way to put that off.
    """
    context = get_script_run_ctx()
    own = vars(context.session_state) if context else {}
    usual = own.get("_yield_callback")
    own["_yield_callback"] = lambda: None
    try:
        yield
    finally:
        own["_yield_callback"] = usual
