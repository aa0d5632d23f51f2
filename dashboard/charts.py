"""Draws a chart or a map the same way on every page."""

from pathlib import Path
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from dashboard import first_sight
from dashboard.state import is_dark
from solver.figures.map_canvas import MapDeck
from solver.figures.palette import page_colours

ASSETS = Path(__file__).parent / "assets"
_CONFIG = {"displaylogo": False, "modeBarButtons": [["toImage", "resetScale2d"]]}


def show_chart(figure: go.Figure, key: str, toolbar: bool = True, **options: Any) -> Any:
    """Browser tests find it as `.st-key-<key>`. `options` go to `st.plotly_chart`, such as `on_select`."""
    if first_sight.is_first_sight():
        return st.space(figure.layout.height)
    first_sight.end_now()
    # Plotly picks the text's colour for a see-through bar as if the page were white.
    figure.update_traces(textfont_color=page_colours(is_dark())[0], selector=_has_text_without_colour)
    config = _CONFIG if toolbar else {"displayModeBar": False}
    return st.plotly_chart(figure, key=key, config=config, **options)


def _has_text_without_colour(trace: Any) -> bool:
    return trace.type == "bar" and trace.textposition == "inside" and not trace.textfont.color


def show_deck(deck: MapDeck, height: int, key: str) -> None:
    """Browser tests find it as `.st-key-<key>`."""
    # A map fits its view only when it is new, so its own key changes with what it has to fit.
    with st.container(key=key, gap=None):
        if first_sight.is_first_sight():
            st.space(height)
        else:
            st.pydeck_chart(deck, height=height, key=f"{key}-{hash(deck.initial_view_state.to_json())}")
        show_ground(deck, key, deck.still())


def show_ground(deck: MapDeck, key: str, still: dict[str, Any] | None = None) -> None:
    """Paints the backdrop, names and scale of the map that is in the same container."""
    script = asset_text("map/ground.js", "map/still.js", "map/follow.js")
    ground = st.components.v2.component("ground", js=script, isolate_styles=False)
    ground(key=f"ground-of-{key}", data=deck.ground | {"still": still, "holder": key})


def asset_text(*names: str) -> str:
    """Joined, as a component takes one script."""
    return "\n".join((ASSETS / name).read_text(encoding="utf-8") for name in names)
