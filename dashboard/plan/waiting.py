"""The Plan page before it has a plan: the day to be planned, or a plain plan, while the first solve runs."""

from collections.abc import Callable

import streamlit as st

from dashboard import state
from dashboard.charts import show_deck
from dashboard.first_sight import end_once_painted
from dashboard.job_slots import POLL_SECONDS, current_job, job_status
from dashboard.text import plain
from solver.case.model import Case
from solver.figures.plan_view import PlanView
from solver.figures.site_map import site_map
from solver.figures.site_positions import site_positions
from solver.plan.summary import title
from solver.wording import counted


def show_waiting(map_size: tuple[int, int], show_plan: Callable[[PlanView], None]) -> None:
    case, job = state.current_case(), current_job(state.SOLVE_SLOT)
    if job and job.active and job.published and job.arguments()["case"] == case:
        _show_plain_plan(PlanView(case, job.partials()[-1]), show_plan)
        return
    st.subheader(plain(title(case)))
    if job and job.active:
        _show_status()
    else:
        st.info("There is no plan yet. Press **Solve** in the sidebar.", icon=":material/route:")
    with st.container(key="case-size"), st.grid(6, min_column_width=130, gap="xsmall"):
        for label, count in _counts(case).items():
            st.metric(label, f"{count:,}" if count else "none", border=True)
    size = 2 * map_size[0] - 60, map_size[1]
    basemap, dark = state.shows_streets(), state.is_dark()
    deck = site_map(case.site, site_positions(case), size=size, basemap=basemap, dark=dark)
    show_deck(deck, size[1], "sites")
    if not (job and job.active):
        end_once_painted()


def _show_plain_plan(view: PlanView, show_plan: Callable[[PlanView], None]) -> None:
    """It never becomes the current plan, so nothing can save, edit or export it."""
    broken = len(view.result.evaluation.violations)
    with st.container(gap=None):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.subheader(plain(title(view.case)), width="content")
            badge = ":orange-badge[:material/hourglass_top: Plain first plan]"
            st.markdown(badge + " :red-badge[:material/block: Breaks rules]" * bool(broken))
        verdict = f"has {counted(broken, 'fault')} against the rules" if broken else "keeps every rule"
        st.caption(
            f"This plan was built by rule of thumb, and {verdict}. "
            "The search is being compiled, which happens once, and its plan will replace this one."
        )
    show_plan(view)


def _counts(case: Case) -> dict[str, int]:
    return {
        "Orders": len(case.orders),
        "Customers": sum(site.kind == "customer" for site in case.sites),
        "Suppliers": sum(site.kind == "supplier" for site in case.sites),
        "Arriving trucks": len(case.arrivals),
        "Own trucks": sum(vehicle.count for vehicle in case.vehicles),
        "Doors listed": len(case.doors),
    }


@st.fragment(run_every=POLL_SECONDS)
def _show_status() -> None:
    job = current_job(state.SOLVE_SLOT)
    status = plain(job_status(job)) if job else ""
    st.info(f"**A first plan is on its way.** {status}", icon="spinner")
