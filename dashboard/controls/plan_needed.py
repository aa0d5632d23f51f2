"""What a page that works on the plan shows until there is one."""

import streamlit as st

from dashboard import state
from dashboard.job_slots import current_job


def show_plan_needed(page_title: str) -> None:
    st.subheader(page_title)
    job = current_job(state.SOLVE_SLOT)
    if job and job.active:
        st.info("This page needs a plan, and one is on its way.", icon="spinner")
    else:
        st.info("This page needs a plan. Press **Solve** in the sidebar.", icon=":material/route:")
