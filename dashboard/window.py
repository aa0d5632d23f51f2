"""The browser's window: its size, for figures that fit it, and the tab's id in its address."""

import secrets

import streamlit as st

from dashboard.tab import TAB_PARAMETER, tab_id

SMALL_LAPTOP = (1366, 768)

# `st.query_params` would add a step to the history for each page, and so break the Back button.
_SCRIPT = """
export default function ({ data, setStateValue }) {
  const address = new URL(window.location.href)
  address.searchParams.set(data.parameter, data.tab)
  window.history.replaceState(window.history.state, "", address)

  const report = () => {
    const size = [window.innerWidth, window.innerHeight]
    if (size.some((pixels, axis) => Math.abs(pixels - data.size[axis]) > 40)) setStateValue("size", size)
  }
  report()
  window.onresize = () => {
    clearTimeout(window.crossdockResize)
    window.crossdockResize = setTimeout(report, 400)
  }
}
"""


def watch_window() -> None:
    watcher = st.components.v2.component("window", js=_SCRIPT)
    # The script runs when its data changes, and has to after every move to another page.
    data = {"parameter": TAB_PARAMETER, "tab": tab_id(), "size": window_size(), "run": secrets.token_hex(4)}
    watcher(key="window", data=data, on_size_change=lambda: None)


def window_size() -> tuple[int, int]:
    """Width and height in pixels."""
    width, height = st.session_state.get("window", {}).get("size") or SMALL_LAPTOP
    return int(width), int(height)
