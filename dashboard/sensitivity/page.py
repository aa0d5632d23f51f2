"""The Sensitivity page: what if shelf life, the budget or the CO₂ cap moved?"""

import streamlit as st

from dashboard.sensitivity.sweep import show_sweep
from dashboard.sensitivity.tornado import show_tornado
from dashboard.studies.running import kept
from dashboard.workspace import preferred

VIEWS = {"Vary one input": show_sweep, "Which inputs matter most": show_tornado}
VIEW_KEY = "sensitivity:view"


def show() -> None:
    usual = preferred(VIEW_KEY) if preferred(VIEW_KEY) in VIEWS else next(iter(VIEWS))
    with st.container(horizontal=True, vertical_alignment="center"):
        st.subheader("What if an input moved?")
        view = st.segmented_control(
            "View", list(VIEWS), default=usual, key=VIEW_KEY, required=True, label_visibility="collapsed"
        )
    VIEWS[kept(VIEW_KEY, view)]()
