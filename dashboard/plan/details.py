"""The lower half of the Plan page. Only the open tab is worked out."""

from collections.abc import Callable
from dataclasses import replace

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from dashboard.charts import show_chart
from dashboard.text import broken_rules, bullets, plain
from solver.advice.shortfalls import shortfall_reasons
from solver.figures import tables, topic_tables
from solver.figures.cost_breakdown import cost_breakdown
from solver.figures.cost_tables import HOW_SHARED, cost_tables
from solver.figures.driver_timeline import driver_timeline
from solver.figures.freshness_chart import freshness_chart
from solver.figures.goods_flow import goods_flow
from solver.figures.plan_view import PlanView
from solver.figures.share_bars import truck_fill
from solver.figures.shift_chart import shift_chart
from solver.figures.time_bars import TALL_PIXELS
from solver.plan.broken_rules import MOST_IN_FULL
from solver.plan.measures import MEASURES
from solver.plan.model import truck_label
from solver.plan.summary import CHILLERS, measure_lines
from solver.plan.topics import is_booked
from solver.wording import counted, percent

ROW_PIXELS, LETTER_PIXELS = 28, 7


@st.fragment
def show_details(view: PlanView) -> None:
    undelivered = _undelivered(view)
    if undelivered.rows:
        short = f"{len(undelivered.rows):,} of {counted(len(view.case.orders), 'order')}"
        st.markdown(f"**Not delivered in full** :red-badge[{short}]")
        _show_table(undelivered, most_rows=7)
    if view.result.notes:
        st.info(bullets(view.result.notes), icon=":material/info:")
    sections: dict[str, Callable[[PlanView], None]] = {
        "Drivers": _drivers,
        "Costs and measures": _costs,
        "Cost to serve": _cost_to_serve,
        "Freshness": _freshness,
        "Service and fill": _service,
        "Goods flow": _flow,
        "Stop list": _stops,
        "Door schedule": _doors,
    }
    if any(is_booked(view.case, figures.trip) for figures in view.trips.values()):
        sections["Bookings"] = _bookings
    if view.result.evaluation.violations:
        sections["Broken rules"] = _broken
    tabs = st.tabs(list(sections), key="details", on_change="rerun")
    for tab, draw in zip(tabs, sections.values(), strict=True):
        if tab.open:
            with tab:
                draw(view)


def _broken(view: PlanView) -> None:
    violations = view.result.evaluation.violations
    st.markdown(broken_rules(violations))
    if len(violations) > MOST_IN_FULL:
        st.caption(f"That is {len(violations):,} in all. The workbook and the plan file list each one.")


def _drivers(view: PlanView) -> None:
    if not view.trucks:
        st.caption("No truck goes out.")
        return
    _show_tall(driver_timeline(view), "drivers")
    if (shifts := topic_tables.shift_table(view.case, view.result.evaluation)).rows:
        st.markdown("**Shifts against their limits**")
        _show_tall(shift_chart(view), "shifts")
        _show_table(_of_highlight(view, shifts))


def _show_tall(chart: go.Figure, key: str) -> None:
    with st.container(height=TALL_PIXELS if chart.layout.height > TALL_PIXELS else "content", border=False):
        show_chart(chart, key)


def _bookings(view: PlanView) -> None:
    st.caption("Tell each supplier the time that its truck is booked for.")
    _show_table(topic_tables.booking_table(view.case, view.result.evaluation))


def _show_topic(table: tables.ShownTable) -> None:
    if table.rows:
        st.markdown(f"**{table.title}**")
        _show_table(table)


def _costs(view: PlanView) -> None:
    left, right = st.columns(2, gap="medium")
    with left:
        st.markdown("**Cost breakdown**")
        if view.result.measures["cost"]:
            show_chart(cost_breakdown(view), "costs", toolbar=False)
        else:
            st.caption("Nothing in this plan has a cost.")
    lines = measure_lines(view.case, view.result.evaluation)
    remark = "Limit or share" if any(line.measure == CHILLERS for line in lines) else "Limit"
    rows = [
        {"Measure": measure.label, "Value": measure.show(value, view.case.settings), remark: limit}
        for measure, value, limit in lines
    ]
    right.dataframe(rows, hide_index=True, height="content", row_height=ROW_PIXELS)
    _show_topic(topic_tables.hire_table(view.case, view.result.evaluation))


def _cost_to_serve(view: PlanView) -> None:
    by_title = {table.title: table for table in cost_tables(view.case, view.result.evaluation)}
    chosen = st.radio(
        "Cost to serve", list(by_title), 1, key="cost-by", horizontal=True, label_visibility="collapsed"
    )
    _show_table(by_title[chosen])
    st.caption(HOW_SHARED)


def _freshness(view: PlanView) -> None:
    if any(item.product.ages for item in view.lots):
        show_chart(freshness_chart(view), "freshness")
        _show_topic(topic_tables.cover_table(view.case, view.result.evaluation))
    else:
        st.caption("Nothing in this plan has a shelf life.")


def _service(view: PlanView) -> None:
    left, right = st.columns(2, gap="medium")
    measures = view.result.measures
    with left:
        st.markdown(f"**On time in full:** {plain(percent(measures['on_time_in_full']))} of customers")
        if rows := _service_rows(view):
            st.dataframe(rows, hide_index=True)
        else:
            st.caption("Every stop is inside its window, with its goods in full, on one truck.")
    with right:
        fills = [key for key in ("pickup_fill", "delivery_fill") if measures[key]]
        st.markdown(
            " · ".join(f"**{MEASURES[key].label}:** {plain(percent(measures[key]))}" for key in fills)
        )
        chart = truck_fill(view)
        with st.container(height=400 if chart.layout.height > 400 else "content", border=False):
            show_chart(chart, "fill", toolbar=False)
    _show_topic(_of_highlight(view, topic_tables.load_table(view.case, view.result.evaluation)))


def _service_rows(view: PlanView) -> list[dict[str, str]]:
    """The sites that are served early, late, short, stale or by several trips."""
    rows = []
    for site in view.case.sites:
        trips = view.visitors.get(site.id, [])
        notes = [*view.troubles.get(site.id, ()), *view.early.get(site.id, ()), *["split"] * (len(trips) > 1)]
        if notes and (view.highlight is None or not all(map(view.is_faded, trips))):
            served_by = ", ".join(view.labels[trip] for trip in trips)
            rows.append({"Site": site.label, "Served by": served_by, "Note": "; ".join(notes)})
    return rows


def _flow(view: PlanView) -> None:
    if view.lots:
        st.caption(plain(f"From inbound trucks and stock to delivery trips, in {view.case.settings.unit}."))
        show_chart(goods_flow(view), "flow")
    else:
        st.caption("No goods move.")


def _stops(view: PlanView) -> None:
    _show_table(_of_highlight(view, tables.stop_table(view.case, view.result.evaluation.timeline)))


def _doors(view: PlanView) -> None:
    _show_table(_of_highlight(view, tables.door_table(view.case, view.result.evaluation.timeline)))


def _of_highlight(view: PlanView, table: tables.ShownTable) -> tables.ShownTable:
    if view.highlight is None:
        return table
    return replace(table, rows=[row for row in table.rows if row["truck"] == truck_label(view.highlight)])


def _undelivered(view: PlanView) -> tables.ShownTable:
    table = tables.undelivered_table(view.case, view.result.evaluation)
    reasons = shortfall_reasons(view.case, view.result.evaluation) if table.rows else {}
    rows = [row | {"why": reasons[row["order"]]} for row in table.rows]
    return replace(table, columns=(*table.columns, tables.ShownColumn("why", "Why")), rows=rows)


def _show_table(table: tables.ShownTable, most_rows: int = 20) -> None:
    if not table.rows:
        st.caption(table.when_empty)
        return
    columns = {
        column.heading: [row[column.key] if column.is_number else column.show(row) for row in table.rows]
        # The wide columns go last, where they push no time out of sight.
        for column in sorted(
            table.columns, key=lambda c: table.title == "Stops" and (c.key == "goods" or c.optional)
        )
        if any(row[column.key] for row in table.rows)
    }
    frame, height = pd.DataFrame(columns).round(2), 37 + ROW_PIXELS * min(len(table.rows), most_rows)
    formats = {
        c.heading: st.column_config.NumberColumn(format="%,.2f") for c in table.columns if c.kind == "money"
    }
    # Left to itself, the grid cuts off a list of windows.
    if lists := [row["window"] for row in table.rows if " or " in row.get("window", "")]:
        formats["Window"] = st.column_config.TextColumn(width=LETTER_PIXELS * max(map(len, lists)))
    st.dataframe(
        frame, height=height, hide_index=True, placeholder="", row_height=ROW_PIXELS, column_config=formats
    )
