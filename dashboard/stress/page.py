"""The Stress test page: how does the plan fare when trucks run late?"""

from dataclasses import replace
from statistics import fmean
from typing import Any

import streamlit as st

from dashboard import state
from dashboard.charts import show_chart
from dashboard.controls.binding import bound
from dashboard.controls.plan_needed import show_plan_needed
from dashboard.stress.sturdier import show_sturdier
from dashboard.stress.tables import show_drivers, show_orders, show_trucks
from dashboard.text import plain
from dashboard.window import window_size
from dashboard.workspace import recall, remember
from solver.case.model import Case
from solver.editing.labels import trip_labels
from solver.figures.stress_charts import days_chart, inbound_chart
from solver.stress.risks import SAFE_CHANCE, Delays, StressReport, stress_test
from solver.wording import clock, figure, percent

DAYS = (200, 500, 1000, 2000, 5000)


def show() -> None:
    shown = state.current_plan()
    if shown is None:
        show_plan_needed("Stress test")
        return
    with st.container(gap=None):
        st.subheader("Stress test")
        stale = " :orange[The inputs have changed since this plan was made.]" * state.is_out_of_date()
        now = shown.result.plan.day.now
        since = "" if now is None else f" from {clock(now)}"
        st.caption(
            f"The plan is replayed{since} on {_delays().days:,} simulated days with random delays. "
            f"Every truck and door keeps its order of work.{stale}"
        )
    _show_controls(shown.case)
    report = _report(shown)
    if not report.orders:
        st.info("This plan delivers nothing, so no order is at risk.")
        return
    labels = trip_labels(shown.result.plan)
    _show_headline(report, labels)
    show_sturdier(shown, _delays())
    _show_charts(report, labels)
    show_orders(shown.case, report, labels)
    show_trucks(shown.result.plan, report)
    show_drivers(shown.result.plan, report)


def _delays() -> Delays:
    return recall("stress:delays", Delays())


def _bound(name: str, scale: int = 1) -> dict[str, Any]:
    def store(value: Any) -> None:
        remember("stress:delays", replace(_delays(), **{name: value if scale == 1 else value / scale}))

    return bound(f"stress-{name}", round(scale * getattr(_delays(), name)), store)


def _show_controls(case: Case) -> None:
    roads, arrivals, grace, more = st.columns([3, 3, 3, 1.3], gap="medium", vertical_alignment="center")
    spread = "An average. Most delays are shorter, and a few are several times as long."
    roads.slider("Driving takes longer by", 0, 100, format="%d%%", help=spread, **_bound("travel_share", 100))
    arrivals.slider(
        "Arrivals are late by",
        0,
        120,
        format="%d min",
        disabled=not case.arrivals,
        help=spread if case.arrivals else "This case has no arrivals.",
        **_bound("arrival_min"),
    )
    due = "An order is due by the end of its window, or at its promised time."
    grace.slider("Still on time if late by", 0, 60, format="%d min", help=due, **_bound("grace_min"))
    with more.popover("More", width="stretch"):
        st.number_input("Further delay tried on each inbound truck, min", 1, 1440, **_bound("probe_min"))
        st.slider("Each order's quantity varies by", 0, 100, format="%d%%", **_bound("demand_share", 100))
        st.slider(
            "Each truck's chance of breaking down", 0, 100, format="%d%%", **_bound("breakdown_chance", 100)
        )
        st.select_slider("Simulated days", DAYS, **_bound("days"))
        st.number_input("Seed of the delays", 0, 2**31 - 1, **_bound("seed"))


def _report(shown: state.ShownPlan) -> StressReport:
    asked = shown.case, shown.result.plan, _delays()
    if st.session_state.get("stress:report", (None,))[0] != asked:
        with st.spinner("Replaying the day…"):
            st.session_state["stress:report"] = asked, stress_test(*asked)
    return st.session_state["stress:report"][1]


def _show_headline(report: StressReport, labels: dict[str, str]) -> None:
    count, days = len(report.orders), report.sound_by_day
    worst = next((risk for risk in report.inbound if risk.orders_lost > 0 or risk.added_delay_min > 0), None)
    cards = {
        "On time and fresh, as planned": f"{report.sound_as_planned:,} of {count:,}",
        "On an average day": f"{figure(round(fmean(days), 1))} of {count:,}",
        f"Orders under {percent(SAFE_CHANCE)} through delays": f"{len(report.at_risk):,}",
        "Delay that hurts most": plain(labels[worst.trip]) if worst else "None",
    }
    with st.container(key="headline"):
        for column, (label, value) in zip(st.columns(len(cards), gap="xsmall"), cards.items(), strict=True):
            column.metric(label, value, border=True)


def _show_charts(report: StressReport, labels: dict[str, str]) -> None:
    height = min(max(round(0.3 * window_size()[1]), 230), 380)
    left, right = st.columns(2, gap="medium")
    with left.container(gap=None):
        st.markdown("**How the days went**")
        show_chart(days_chart(report, height), "stress-days-chart")
    with right.container(gap=None):
        st.markdown("**Whose delay hurts most**")
        if report.inbound:
            show_chart(inbound_chart(report, labels, height), "stress-inbound")
        else:
            st.caption("All goods are at the dock already, so no inbound truck can be late.")
