"""Colours and chart styling shared by every figure. All of it reads on light and dark pages."""

import html
from typing import TYPE_CHECKING

from solver.plan.model import Plan, Truck

if TYPE_CHECKING:
    import plotly.graph_objects as go

# Okabe and Ito's colours, then Paul Tol's, without those that vanish on white or on black.
SERIES = (
    "#0072B2",
    "#E69F00",
    "#009E73",
    "#CC79A7",
    "#56B4E9",
    "#D55E00",
    "#7B68C8",
    "#999933",
    "#44AA99",
    "#AA4499",
    "#A6761D",
    "#6699CC",
)
ACCENT = "#1F7AC4"
GOOD = "#009E73"
WARNING = "#E69F00"
BAD = "#D7263D"
NEUTRAL = "#8492A6"
FADED_OPACITY = 0.18


def series_colour(index: int) -> str:
    return SERIES[index % len(SERIES)]


def page_colours(dark: bool) -> tuple[str, str]:
    """The page's text and background, for maps, which do not follow the theme by themselves."""
    return ("#E6ECF3", "#0F1621") if dark else ("#17222F", "#FFFFFF")


def truck_colours(plan: Plan) -> dict[Truck, str]:
    """Each truck's one colour, for every view of this plan. Arrivals are NEUTRAL."""
    trucks = sorted({trip.truck for trip in plan.trips if trip.truck})
    return {truck: series_colour(index) for index, truck in enumerate(trucks)}


def rgba(colour: str, opacity: float = 1.0) -> list[int]:
    """`#0072B2` as pydeck wants it."""
    return [*bytes.fromhex(colour[1:]), round(255 * opacity)]


def translucent(colour: str, opacity: float) -> str:
    """`#0072B2` with an opacity, as plotly wants it."""
    red, green, blue, _ = rgba(colour)
    return f"rgba({red},{green},{blue},{opacity})"


def chart_text(text: str) -> str:
    """Users' text for a plotly label, legend or hover, which would otherwise read tags in it."""
    return html.escape(text, quote=False).replace("%{", "%&#123;").replace("$", "&#36;")


def styled(figure: "go.Figure", height: int = 340) -> "go.Figure":
    """The house style. Text and grid colours are left to the page's theme."""
    figure.update_layout(
        height=height,
        margin={"l": 8, "r": 16, "t": 32, "b": 8},
        paper_bgcolor="rgba(0,0,0,0)",
        plot_bgcolor="rgba(0,0,0,0)",
        colorway=SERIES,
        legend={"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "title": None},
        hoverlabel={"align": "left"},
    )
    figure.update_xaxes(automargin=True)
    figure.update_yaxes(automargin=True)
    return figure
