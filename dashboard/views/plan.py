"""The Plan page: what should we do today, and is it good?"""

import streamlit as st

from dashboard import state
from dashboard.charts import show_chart
from dashboard.jobs import POLL_SECONDS, current_job, job_status
from dashboard.text import plain
from dashboard.views.plan_details import show_details
from dashboard.views.plan_heading import show_heading
from dashboard.views.plan_headline import show_headline
from dashboard.views.plan_map import show_map
from dashboard.window import window_size
from solver.figures.dock_gantt import dock_gantt
from solver.figures.plan_view import PlanView
from solver.figures.share_bars import limits_used
from solver.files.plans.summary import title

# Pixels of the window that the sidebar and margins take, and that lie above and below the map.
BESIDE, AROUND = 360, 345
MAP_SHARE = 0.52


def show() -> None:
    shown = state.current_plan()
    if shown is None:
        _show_no_plan_yet()
        return
    view = PlanView(shown.case, shown.result, highlight=show_heading(shown))
    # Always there, so that the figures below keep their place and are not drawn afresh.
    with st.container(key="advice"):
        if shown.result.status == "infeasible":
            from dashboard.views.advice import show_advice

            show_advice(shown.case, shown.result)
    show_headline(view)
    _show_overview(view)
    show_details(view)


def _show_overview(view: PlanView) -> None:
    width, height = window_size()
    height = min(max(height - AROUND, 380), 820)
    left, right = st.columns([MAP_SHARE, 1 - MAP_SHARE])
    with left:
        show_map(view, (round(MAP_SHARE * max(width - BESIDE, 600)), height))
    with right.container(gap="xxsmall"):
        limits = limits_used(view)
        st.markdown("**Limits used**")
        show_chart(limits, "limits", toolbar=False)
        st.markdown("**Dock doors**")
        room = max(height - limits.layout.height - 4, 280)
        gantt = dock_gantt(view, room)
        with st.container(height=room if gantt.layout.height > room else "content", border=False):
            show_chart(gantt, "gantt")


def _show_no_plan_yet() -> None:
    case, job = state.current_case(), current_job(state.SOLVE_SLOT)
    st.subheader(plain(title(case)))
    st.caption(f"{len(case.orders):,} orders · {sum(v.count for v in case.vehicles):,} trucks")
    if job and job.active:
        _show_status()
        for column in st.columns(6):
            column.skeleton(height=80)
        for column in st.columns([MAP_SHARE, 1 - MAP_SHARE]):
            column.skeleton(height=380)
    else:
        st.info("There is no plan yet. Press **Solve** in the sidebar.", icon=":material/route:")


@st.fragment(run_every=POLL_SECONDS)
def _show_status() -> None:
    job = current_job(state.SOLVE_SLOT)
    status = plain(job_status(job)) if job else ""
    st.info(f"**A first plan is on its way.** {status}", icon="spinner")
