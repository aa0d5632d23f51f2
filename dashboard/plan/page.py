"""The Plan page: what should we do today, and is it good?"""

import streamlit as st

from dashboard import state
from dashboard.charts import show_chart
from dashboard.controls.headline import show_headline
from dashboard.controls.plan_map import show_map
from dashboard.first_sight import end_once_painted, first_sight, is_first_sight
from dashboard.plan.baseline import Baseline
from dashboard.plan.details import show_details
from dashboard.plan.heading import show_heading
from dashboard.plan.waiting import show_waiting
from dashboard.window import window_size
from solver.figures.dock_gantt import FLOOR_PIXELS, dock_gantt
from solver.figures.plan_view import PlanView
from solver.figures.share_bars import limits_used
from solver.figures.still_bars import still_bars
from solver.plan.topics import has_floor_rules

# Pixels of the window that the sidebar and margins take, and that lie above and below the map.
BESIDE, AROUND = 320, 345
MAP_SHARE = 0.52
SAVING_PIXELS = 60


def show() -> None:
    with first_sight():
        _show_plan()


def _show_plan() -> None:
    shown = state.current_plan()
    if shown is None:
        show_waiting(_map_size(), _show_overview)
        return
    highlight, baseline = show_heading(shown)
    view = PlanView(shown.case, shown.result, highlight)
    # Always there, so that the figures below keep their place and are not drawn afresh.
    with st.container(key="advice"):
        if shown.result.status == "infeasible":
            from dashboard.plan.advice import show_advice

            show_advice(shown.case, shown.result)
    if baseline:
        _show_against(view, baseline)
    else:
        _show_overview(view)
    if not is_first_sight():
        show_details(view)


def _map_size() -> tuple[int, int]:
    width, height = window_size()
    map_width = round(MAP_SHARE * max(width - BESIDE, 600))
    return map_width, max(min(height - AROUND, map_width, 760), 380)


def _show_overview(view: PlanView) -> None:
    show_headline(view)
    map_width, height = _map_size()
    left, right = st.columns([MAP_SHARE, 1 - MAP_SHARE])
    with left:
        show_map(view, (map_width, height))
    with right.container(gap="xxsmall"):
        _show_doors(view, height - _show_limits(view) - 4)


def _show_against(view: PlanView, baseline: Baseline) -> None:
    from dashboard.plan.savings import show_both_maps, show_saving

    show_saving(view, baseline)
    show_headline(view, baseline.result.measures)
    map_width, height = _map_size()
    show_both_maps(view, baseline, (round(map_width / MAP_SHARE / 2), height - SAVING_PIXELS))
    left, right = st.columns(2)
    with left.container(gap="xxsmall"):
        _show_limits(view)
    with right.container(gap="xxsmall"):
        _show_doors(view, 0)


def _show_limits(view: PlanView) -> int:
    """Returns the chart's height."""
    limits = limits_used(view)
    st.markdown("**Limits used**")
    show_chart(limits, "limits", toolbar=False)
    return limits.layout.height


def _show_doors(view: PlanView, height: int) -> None:
    st.markdown("**Dock doors**" if view.case.doors else "**At the dock** (no limit on doors)")
    room = max(height, 280 + FLOOR_PIXELS * has_floor_rules(view.case))
    gantt = dock_gantt(view, room)
    frame = st.container(height=room if gantt.layout.height > room else "content", border=False)
    with frame.container(key="doors", gap=None):
        show_chart(gantt, "gantt")
        # Once more after the first sight, for as long as the live chart takes to load.
        if is_first_sight() or st.session_state.get("had-still-gantt"):
            st.html(still_bars(gantt))
        st.session_state["had-still-gantt"] = is_first_sight()
        end_once_painted()
