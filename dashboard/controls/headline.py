"""The headline measures, each with its change from a baseline or else from the plan before."""

import streamlit as st

from dashboard import state
from dashboard.text import plain
from solver.case.settings import Settings
from solver.figures.plan_view import PlanView
from solver.plan.measures import MEASURE_OF_OBJECTIVE, MEASURES, Measure
from solver.plan.summary import measure_lines
from solver.wording import counted

CARDS = 6
BY_INTEREST = (
    "cost",
    "shortage",
    "longest_shift_min",
    "on_time_in_full",
    "mean_freshness",
    "co2_kg",
    "distance_km",
    "delivery_fill",
    "vehicles_used",
)
UNSEEN_CHANGE, HALF_A_CENT = 5e-4, 0.005


def show_headline(view: PlanView, baseline: dict[str, float] | None = None) -> None:
    """The objective comes first. The Costs and measures tab has the rest."""
    settings, before = view.case.settings, baseline or state.previous_measures()
    aim = MEASURE_OF_OBJECTIVE[settings.objective].key
    telling = {line.measure.key for line in measure_lines(view.case, view.result.evaluation)}
    if view.result.measures["cost"] == view.result.measures["shortage"]:
        telling.discard("cost")
    keys = list(dict.fromkeys([aim, *(key for key in BY_INTEREST if key in telling)]))[:CARDS]
    with st.container(key="headline"), st.grid(CARDS, min_column_width=130, gap="xsmall"):
        for key in keys:
            measure, value = MEASURES[key], view.result.measures[key]
            change = change_text(measure, value - before[key], settings) if before else None
            if baseline and change and change != "no change" and measure.unit != "share" and baseline[key]:
                change += f" ({abs(value / baseline[key] - 1):.0%})"
            st.metric(
                f":primary[**{measure.label}**]" if key == aim else measure.label,
                plain(measure.show(value, settings)),
                change and change[0] + plain(change[1:]),
                delta_color="off"
                if change == "no change"
                else "normal"
                if measure.more_is_better
                else "inverse",
                delta_arrow="off" if change == "no change" else "auto",
                help="The objective." if key == aim else None,
                border=True,
            )


def change_text(measure: Measure, change: float, settings: Settings) -> str:
    """`+$12.50`, `-3 min`, `+1.5 points` or `no change`."""
    if abs(change) < (HALF_A_CENT if measure.unit == "money" else UNSEEN_CHANGE):
        return "no change"
    sign, size = "+" if change > 0 else "-", abs(change)
    return sign + (
        counted(round(100 * size, 1), "point") if measure.unit == "share" else measure.show(size, settings)
    )
