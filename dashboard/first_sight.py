"""A tab's first plan is drawn without the map and chart libraries, which block the browser for seconds.

Within `first_sight`, maps and the Gantt are still pictures. Once the browser has painted them, the page runs
again with the live ones, and each picture stays until its live one is drawn.
"""

from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

_IS_ON, _IS_OVER = "first-sight:on", "first-sight:over"

# A hidden tab paints no frames, so this goes by timers.
_SCRIPT = """
export default function ({ setTriggerValue }) {
  const began = Date.now()
  const parts = [".map-still, .map-names", '[data-testid="stMetricValue"]']
  const isPainted = () => parts.every((part) => document.querySelector(part))
  const timer = setInterval(() => {
    if (!isPainted() && Date.now() - began < 3000) return
    clearInterval(timer)
    setTriggerValue("painted", true)
  }, 30)
  return () => clearInterval(timer)
}
"""


@contextmanager
def first_sight() -> Iterator[None]:
    # With no address there is no browser to say that it has painted.
    st.session_state[_IS_ON] = bool(st.context.url) and not st.session_state.get(_IS_OVER)
    try:
        yield
    finally:
        st.session_state[_IS_ON] = False


def is_first_sight() -> bool:
    return st.session_state.get(_IS_ON, False)


def end_once_painted() -> None:
    if is_first_sight():
        st.components.v2.component("first_sight", js=_SCRIPT)(key="first-sight", on_painted_change=end_now)


def end_now() -> None:
    """As when the browser has the libraries already."""
    st.session_state[_IS_OVER] = True
