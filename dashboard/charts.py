"""Draws a plotly figure the same way on every page."""

from typing import Any

import plotly.graph_objects as go
import streamlit as st

_CONFIG = {"displaylogo": False, "modeBarButtons": [["toImage", "resetScale2d"]]}


def show_chart(figure: go.Figure, key: str, **options: Any) -> Any:
    """Browser tests find it as `.st-key-<key>`. `options` go to `st.plotly_chart`, such as `on_select`."""
    return st.plotly_chart(figure, key=key, config=_CONFIG, **options)
