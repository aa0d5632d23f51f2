"""Make it sturdier: plans with growing slack, found by a job, and adopted as a step that can be undone."""

from functools import partial

import streamlit as st

from dashboard import adjusting, state
from dashboard.controls.once import once
from dashboard.job_slots import current_job, follow_job, start_job
from dashboard.text import plain
from solver.editing.history import Step
from solver.figures.stress_tables import offer_name, offer_rows, why_no_offer
from solver.plan.draft import Draft
from solver.stress.risks import Delays
from solver.studies.searches import Effort
from solver.studies.sturdier import Offer

SLOT = "sturdier"
JOB = "solver.jobs.study_jobs:sturdier_job"
SOLVE_TIMES = 2
"""It runs several searches, so it gets this many times the sidebar's solve time."""


def show_sturdier(shown: state.ShownPlan, delays: Delays) -> None:
    job, stale = current_job(SLOT), state.is_out_of_date()
    with st.container(border=True, key="sturdier", gap="xsmall"):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.button(
                "Make it sturdier",
                type="primary",
                icon=":material/shield:",
                disabled=stale or bool(job and job.active),
                **once("make-sturdier", partial(_start, delays)),
            )
            st.caption(
                "Solve again first: the inputs have changed."
                if stale
                else "Looks for plans with more slack, and judges them on days that did not choose them."
            )
        if not (job := follow_job(SLOT)):
            return
        offers: list[Offer] = job.outcome() or []
        plans = [offer.result.plan for offer in offers]
        if stale or shown.result.plan not in plans or not state.same_inputs(offers[0].case, shown.case):
            return
        if len(offers) > 1:
            _show_offers(offers, plans.index(shown.result.plan), job.active)
        elif not job.active:
            st.info(why_no_offer(offers[0]))
        if job.arguments()["delays"] != delays:
            st.caption(":orange[These figures are for the delays as they were set before.]")


def _start(delays: Delays) -> None:
    if shown := state.current_plan():
        options = state.solve_options()
        effort = Effort(SOLVE_TIMES * options.seconds, options.seed)
        title = "The search for sturdier plans"
        start_job(SLOT, JOB, title, case=shown.case, effort=effort, given=shown.result, delays=delays)


def _show_offers(offers: list[Offer], on_screen: int, running: bool) -> None:
    rows = offer_rows(offers)
    widths = [1.5 if heading == "Extra cost" else 1.0 for heading in (*rows[0], "")]
    for column, heading in zip(st.columns(widths, vertical_alignment="bottom"), rows[0], strict=False):
        column.caption(heading)
    for number, (offer, row) in enumerate(zip(offers, rows, strict=True)):
        *cells, last = st.columns(widths, vertical_alignment="center")
        for column, text in zip(cells, row.values(), strict=True):
            column.markdown(f"**{plain(text)}**" if text and number == on_screen else plain(text))
        last.button(
            "In use" if number == on_screen else "Adopt" if number else "Go back",
            # While the list still changes, a click could land on another plan.
            disabled=running or number == on_screen,
            width="stretch",
            **once(f"adopt-{number}", partial(_adopt, offer, number)),
        )
    if on_screen:
        st.caption("Every page now shows this plan. **Adjust** lists what changed, and can undo it.")


def _adopt(offer: Offer, number: int) -> None:
    def step(draft: Draft) -> Step | None:
        if not state.same_inputs(draft.case, offer.case) or draft.plan == offer.result.plan:
            return None
        title = f"Adopted the plan {offer_name(number)}" if number else "Went back to the plan as given"
        return Step(title, Draft(draft.case, offer.result.plan))

    adjusting.take_step(step)
