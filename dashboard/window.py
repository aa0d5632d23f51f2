"""The browser's window: its size and theme, for figures that suit it, and the open case in its address."""

import re
import secrets

import streamlit as st

from dashboard.state import TAB_PARAMETER, saved_case
from dashboard.workspace import BROWSER_COOKIE, CASE_PARAMETER, browser_id

SMALL_LAPTOP = (1366, 768)
COOKIE = "crossdock_window"
"""Holds the last size seen, so that a new tab's first drawing already fits."""

_SCRIPT = """
export default function ({ data, setStateValue }) {
  // Back moves between pages and keeps the case. Streamlit would add a step for each change of the query.
  window.history.pushState = (state, title, url) => {
    const isSamePage = new URL(url, window.location.href).pathname === window.location.pathname
    History.prototype[isSamePage ? "replaceState" : "pushState"].call(window.history, state, title, url)
  }
  const address = new URL(window.location.href)
  address.searchParams.set(data.parameter, data.case)
  document.cookie = `${data.browser}; path=/; max-age=31536000; samesite=strict`
  window.history.replaceState(window.history.state, "", address)

  const report = () => {
    const size = [window.innerWidth, window.innerHeight]
    document.cookie = `${data.cookie}=${size.join("x")}; path=/; max-age=31536000; samesite=strict`
    if (size.some((pixels, axis) => Math.abs(pixels - data.size[axis]) > 40)) setStateValue("size", size)
  }
  report()

  // Maps and some chart text are coloured by the server, which Streamlit does not tell of a new theme.
  const app = document.querySelector(".stApp")
  const isDark = () => getComputedStyle(app).colorScheme === "dark"
  const wasDark = isDark()
  window.crossdockTheme?.disconnect()
  window.crossdockTheme = new MutationObserver(() => isDark() !== wasDark && setStateValue("dark", isDark()))
  window.crossdockTheme.observe(app, { attributeFilter: ["class"] })

  // Only the browser knows for sure that a click is a double click's second: a busy server may get it late.
  window.crossdockClicks ??= (event) => {
    const holder = event.target.closest?.('[data-testid="stButton"]')?.parentElement
    const actsOnce = holder && !/st-key-\\S*(undo|redo)/.test(holder.className)
    if (event.detail > 1 && actsOnce) event.stopPropagation()
  }
  window.addEventListener("click", window.crossdockClicks, true)

  window.onresize = () => {
    clearTimeout(window.crossdockResize)
    window.crossdockResize = setTimeout(report, 400)
  }
}
"""


def watch_window() -> None:
    _rerun_on_reconnecting()
    case = saved_case().id
    if st.query_params.pop(TAB_PARAMETER, None) or st.query_params.get(CASE_PARAMETER, case) != case:
        # Or Streamlit would send the case that was left when it reconnects after a restart.
        st.query_params[CASE_PARAMETER] = case
    watcher = st.components.v2.component("window", js=_SCRIPT)
    # The script runs when its data changes, and has to after every move to another page.
    data = {"parameter": CASE_PARAMETER, "case": case, "size": window_size(), "run": secrets.token_hex(4)}
    data["browser"] = f"{BROWSER_COOKIE}={browser_id()}"
    watcher(
        key="window", data=data | {"cookie": COOKIE}, on_size_change=lambda: None, on_dark_change=lambda: None
    )


@st.fragment(run_every=3600)
def _rerun_on_reconnecting() -> None:
    """Only a page with a timer runs again when a restarted server is back, and so finds its tab's values."""


def window_size() -> tuple[int, int]:
    """Width and height in pixels."""
    last_seen = re.fullmatch(r"(\d{3,4})x(\d{3,4})", str(st.context.cookies.get(COOKIE)))
    assumed = last_seen.groups() if last_seen else SMALL_LAPTOP
    width, height = st.session_state.get("window", {}).get("size") or assumed
    return int(width), int(height)
