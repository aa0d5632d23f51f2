"""The Data page: is my data right?"""

from functools import partial

import streamlit as st

from dashboard import state
from dashboard.data.address_work import unplaced
from dashboard.data.addresses import show_addresses
from dashboard.data.findings import show_findings
from dashboard.data.guide import show_guide
from dashboard.data.map import show_preview
from dashboard.data.sources import show_sources
from dashboard.data.tables import show_tables
from dashboard.data.work import DataWork, current_work
from dashboard.text import plain
from solver.case.days import days_of
from solver.case.model import Case
from solver.files.cases.workbook import template_workbook
from solver.files.cases.write import CASE_FORMS, case_bytes
from solver.plan.summary import title
from solver.wording import counted


def show() -> None:
    work = current_work()
    if work.upload and work.is_guiding:
        with st.container(key="data-guide"):
            show_guide(work, work.upload)
        return
    with st.container(key="data-above"):
        if sites := unplaced(work):
            show_addresses(work, sites)
        else:
            _show_case(work)
    with st.container(key="data-tables"):
        show_tables(work)


def _show_case(work: DataWork) -> None:
    _show_heading(state.whole_case())
    left, right = st.columns([0.6, 0.4], gap="medium")
    with left:
        show_sources()
        # A place of its own for each part, so that the editor below keeps its state as they come and go.
        with st.container(key="data-findings"):
            show_findings(work)
    with right:
        show_preview(work)


def _show_heading(case: Case) -> None:
    stem = state.file_stem()
    marked = case.with_settings(name=f"A what-if: {title(case)}") if state.case_marks() else case
    with st.container(gap=None):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.subheader(plain(title(case)), width="content")
            st.space("stretch")
            st.download_button(
                "Template",
                template_workbook,
                "crossdock-template.xlsx",
                icon=":material/description:",
                help="A workbook to fill in, with help for each column and an example.",
                on_click="ignore",
            )
            with (
                st.popover("Download case", icon=":material/download:"),
                st.container(gap="xsmall", width=200),
            ):
                for ending, label in CASE_FORMS.items():
                    make = partial(case_bytes, marked, ending)
                    st.download_button(
                        label, make, f"{stem}-case{ending}", on_click="ignore", width="stretch"
                    )
        st.caption(plain(_size(case)))


def _size(case: Case) -> str:
    counts, load = case.counts | {"order": len(case.orders)}, case.ordered_load
    if len(days := days_of(case)) > 1:
        # Trucks and arrivals may differ from day to day.
        counts = {"day": len(days)} | counts | {"truck": 0, "arrival": 0}
    parts = [counted(count, thing) for thing, count in counts.items() if count]
    return " · ".join([*parts, f"{counted(load, case.settings.unit)} ordered"])
