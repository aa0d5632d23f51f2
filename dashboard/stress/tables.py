"""The stress test's tables. Each row leads to its stop, or its truck's next one, on the Adjust page."""

from collections.abc import Sequence
from typing import Any

import pandas as pd
import streamlit as st

from dashboard import state
from solver.case.model import Case
from solver.figures.stress_tables import fleet_in_words
from solver.plan.model import Plan, Truck, truck_label
from solver.stress.risks import OrderRisk, StressReport
from solver.wording import clock

CHANCES = {"On time and fresh": "both", "On time": "on_time", "Fresh enough": "fresh"}
LEADS = "Tick a row to open it on Adjust."


def show_orders(case: Case, report: StressReport, labels: dict[str, str]) -> None:
    def table(risks: Sequence[OrderRisk], key: str) -> None:
        rows = [
            {
                "Order": risk.order,
                "Customer": case.site[case.order[risk.order].customer].label,
                "Truck": labels[risk.trip],
                **{heading: 100 * getattr(risk, name) for heading, name in CHANCES.items()},
                "Planned": clock(risk.planned),
                "Due": "" if risk.due is None else clock(risk.due),
                "By, 9 days in 10": clock(risk.likely_by),
            }
            for risk in risks
        ]
        _show_rows(rows, list(CHANCES), [(risk.trip, case.order[risk.order].customer) for risk in risks], key)

    if ahead := [risk for risk in report.orders if risk.sound_as_planned and not risk.served]:
        st.markdown(f"**Each order's chances**, the most at risk first. {LEADS}")
        if all(risk.due is None for risk in report.orders):
            st.caption("No order has a window or a promised time, so none can be late.")
        table(ahead, "stress-orders")
    if served := sum(risk.served and risk.sound_as_planned for risk in report.orders):
        st.caption(f"Already served on time and fresh, and not listed: {served:,}.")
    if report.lost:
        st.markdown(f"**Late or stale as planned**, even with no delay. {LEADS}")
        table(report.lost, "stress-lost")


def show_trucks(plan: Plan, report: StressReport) -> None:
    if risks := report.fleet.trucks:
        st.markdown("**Overflows and breakdowns**")
        st.caption(" ".join(fleet_in_words(report)))
        rows = [
            {
                "Truck": truck_label(risk.truck),
                "Overflows": 100 * risk.overflows,
                "Orders that a breakdown strands": round(risk.strands, 1),
                "At worst": risk.strands_at_worst,
            }
            for risk in risks
        ]
        _show_rows(rows, ["Overflows"], [_next_stop(plan, risk.truck) for risk in risks], "stress-trucks")


def show_drivers(plan: Plan, report: StressReport) -> None:
    if risks := report.drivers:
        st.markdown("**Each driver's chance of going over a limit**")
        chances = {"Shift too long": "over_shift", "Too much driving": "over_driving"}
        rows = [
            {
                "Truck": truck_label(risk.truck),
                **{h: 100 * getattr(risk, name) for h, name in chances.items()},
            }
            for risk in risks
        ]
        _show_rows(rows, list(chances), [_next_stop(plan, risk.truck) for risk in risks], "stress-drivers")


def _next_stop(plan: Plan, truck: Truck) -> tuple[str, str] | None:
    """Its last one, if none is left."""
    stops = sorted((stop.start, t.id, stop.site) for t in plan.trips if t.truck == truck for stop in t.stops)
    ahead = [stop for stop in stops if stop[0] >= (plan.day.now or 0.0)] or stops[-1:]
    return ahead[0][1:] if ahead else None


def _show_rows(
    rows: list[dict[str, Any]], chances: list[str], stops: Sequence[tuple[str, str] | None], key: str
) -> None:
    bar = st.column_config.ProgressColumn(format="%.0f%%", min_value=0, max_value=100)
    picked = st.dataframe(
        pd.DataFrame(rows),
        hide_index=True,
        column_config=dict.fromkeys(chances, bar),
        key=key,
        on_select="rerun",
        selection_mode="single-row",
    )
    for row in picked["selection"]["rows"]:
        if row < len(stops) and stops[row]:
            st.session_state["adjust:select"] = stops[row]
            state.go_to("Adjust")
