"""The Plan page with a baseline: what the plan saves, and the two maps."""

from functools import partial

import streamlit as st

from dashboard import state
from dashboard.charts import show_deck
from dashboard.controls.plan_map import show_map
from dashboard.plan.baseline import Baseline
from dashboard.road_shapes import road_shapes_of
from dashboard.text import broken_rules, bullets, judged, plain
from solver.figures.plan_view import PlanView
from solver.figures.route_map import route_map
from solver.reports.before_and_after import compared
from solver.reports.savings import BeforeAndAfter, cost_in_words, like_for_like, savings_page
from solver.wording import counted

OTHER_DATA = (
    "That scenario has other orders, trucks, sites or doors, so it keeps its own figures and no saving is "
    "stated. The Scenarios page prints the two side by side."
)


def show_saving(view: PlanView, baseline: Baseline) -> None:
    if not baseline.is_repriced:
        st.markdown(f":orange[**Not like for like.**] {OTHER_DATA}")
        return
    days = [BeforeAndAfter(view.case.date, view.case, baseline.result, view.result)]
    cost, warnings = compared(days)["cost"], like_for_like(days)
    with st.container(key="saving", horizontal=True, vertical_alignment="center"):
        st.markdown(judged(cost_in_words(cost, days), cost.verdict))
        st.space("stretch")
        if warnings or baseline.result.notes:
            label = ":orange[Not like for like]" if warnings else "How it was priced"
            with st.popover(label, icon=":material/warning:" if warnings else ":material/info:"):
                st.markdown(bullets([*warnings, *baseline.result.notes]))
                if (broken := baseline.result.evaluation.violations)[1:]:
                    st.markdown(f"**Rules that the baseline breaks**\n{broken_rules(broken)}")
        st.download_button(
            "Savings page",
            partial(savings_page, days, state.plan_marks(), baseline.name),
            f"{state.file_stem()}-savings.html",
            "text/html",
            icon=":material/print:",
            on_click="ignore",
        )


def show_both_maps(view: PlanView, baseline: Baseline, size: tuple[int, int]) -> None:
    left, right = st.columns(2)
    with right:
        without = show_map(view, size, "After")
    with left.container(gap="xxsmall"):
        broken = len(baseline.result.evaluation.violations)
        badge = f" :red-badge[{counted(broken, 'broken rule')}]" * bool(broken)
        with st.container(horizontal=True, vertical_alignment="center", key="map-title-Before"):
            st.markdown(f"**Before:** {plain(baseline.name[:50])}{badge}")
        before = PlanView(baseline.case, baseline.result, view.highlight)
        shapes = road_shapes_of(baseline.case, baseline.result.plan, baseline.scenario)[0]
        deck = route_map(
            before,
            size=size,
            basemap=state.shows_streets(),
            dark=state.is_dark(),
            shapes=shapes,
            without=without,
        )
        show_deck(deck, size[1], "baseline-map")
        priced = "the same estimates as the plan" if baseline.is_repriced else "its own data"
        st.caption(f"Priced on {priced}. The cards show the change from this.")
