"""Draws a chart or a map the same way on every page."""

from typing import Any

import plotly.graph_objects as go
import pydeck
import streamlit as st

from dashboard.state import is_dark
from solver.figures.palette import page_colours

_CONFIG = {"displaylogo": False, "modeBarButtons": [["toImage", "resetScale2d"]]}


def show_chart(figure: go.Figure, key: str, toolbar: bool = True, **options: Any) -> Any:
    """Browser tests find it as `.st-key-<key>`. `options` go to `st.plotly_chart`, such as `on_select`."""
    # Plotly picks the text's colour for a see-through bar as if the page were white.
    figure.update_traces(textfont_color=page_colours(is_dark())[0], selector=_has_text_without_colour)
    config = _CONFIG if toolbar else {"displayModeBar": False}
    return st.plotly_chart(figure, key=key, config=config, **options)


def _has_text_without_colour(trace: Any) -> bool:
    return trace.type == "bar" and trace.textposition == "inside" and not trace.textfont.color


def show_deck(deck: pydeck.Deck, height: int, key: str) -> None:
    """Browser tests find it as `.st-key-<key>`."""
    # A map fits its view only when it is new, so its own key changes with what it has to fit.
    with st.container(key=key):
        st.pydeck_chart(deck, height=height, key=f"{key}-{hash(deck.initial_view_state.to_json())}")
