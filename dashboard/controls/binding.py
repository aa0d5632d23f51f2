"""Ties a widget to a value that lives in `dashboard.state`, which other pages can also change."""

from collections.abc import Callable
from typing import Any

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from dashboard import state
from dashboard.controls.once import uninterrupted


def bound(key: str, value: Any, store: Callable[[Any], object]) -> dict[str, Any]:
    """Arguments for a widget that shows `value` and passes the user's change to `store`."""
    # On every run: a widget that the browser first draws in a later run would otherwise start at its
    # default, and send that back as the user's choice.
    st.session_state[key] = value

    @uninterrupted()
    def on_change() -> None:
        # A progress bar's poll carries the browser's values too, and those may be from before a page
        # changed the case. So a bound widget belongs outside any fragment.
        context = get_script_run_ctx()
        if st.session_state[key] != value and not (context and context.fragment_ids_this_run):
            store(st.session_state[key])

    return {"key": key, "on_change": on_change}


def bound_to_case(key: str, value: Any, store: Callable[[Any], object]) -> dict[str, Any]:
    """Each case has its own widget, as a second click still carries the values of the case just left."""
    return bound(f"{key}--{state.saved_case().id}", value, store)


def bound_setting(name: str) -> dict[str, Any]:
    value = getattr(state.current_case().settings, name)
    return bound_to_case(f"setting-{name}", value, lambda new: state.change_settings(**{name: new}))


def bound_option(name: str) -> dict[str, Any]:
    value = getattr(state.solve_options(), name)
    return bound(f"option-{name}", value, lambda new: state.change_solve_options(**{name: new}))
