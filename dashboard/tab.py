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


def keep_tab_in_address() -> None:
    """Moving to another page clears the address's parameters, so each run puts the tab's id back."""
    tab = _tab()[0]
    if st.query_params.get(TAB_PARAMETER) != tab:
        st.query_params[TAB_PARAMETER] = tab


def _tab() -> tuple[str, dict[str, Any]]:
    if "tab" not in st.session_state:
        st.session_state["tab"] = fork_tab(st.query_params.get(TAB_PARAMETER))
    return st.session_state["tab"]
