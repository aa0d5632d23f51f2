"""This browser tab's memory. Unlike `st.session_state`, it survives a refresh and a restart.

`remember(key, value)` and `recall(key, default)` take anything that pickles. Start keys with the page's name.
"""

from typing import Any

import streamlit as st

from solver.runs.tabs import fork_tab, save_tab_value

TAB_PARAMETER = "tab"


def recall(key: str, default: Any = None) -> Any:
    return _tab()[1].get(key, default)


def remember(key: str, value: Any) -> None:
    tab, values = _tab()
    save_tab_value(tab, key, value)
    values[key] = value


def tab_id() -> str:
    """`dashboard.window` keeps it in the page's address, where a refresh finds it."""
    return _tab()[0]


def _tab() -> tuple[str, dict[str, Any]]:
    if "tab" not in st.session_state:
        # Taken out, or Streamlit would send the parent's id again when it reconnects after a restart.
        st.session_state["tab"] = fork_tab(st.query_params.pop(TAB_PARAMETER, None))
    return st.session_state["tab"]
