"""Opening a study's plans, by a click or from a list, and downloading them."""

import hashlib
from collections.abc import Callable, Sequence
from functools import partial

import plotly.graph_objects as go
import streamlit as st

from dashboard import state, workspace
from dashboard.charts import show_chart
from dashboard.controls.once import uninterrupted
from dashboard.job_slots import adopt_job
from dashboard.studies import running as studies
from solver.case.model import Case
from solver.files.plans.json_form import plan_to_dict
from solver.plan.fronts import Objectives, mid_sentence
from solver.plan.measures import MEASURE_OF_OBJECTIVE
from solver.plan.summary import OUT_OF_DATE, title
from solver.reports.export import EXPORTS
from solver.reports.point_files import PARTIAL, points_bytes
from solver.reports.study_page import StudyPage, study_page
from solver.result import Result
from solver.store.scenarios import restore_scenarios, save_scenario
from solver.store.studies import Study
from solver.studies.holding import hold
from solver.studies.sweep import SweepPoint

DOWNLOADS = {".xlsx": "Figures (Excel)", ".csv": "Figures (CSV)", ".json": "Every plan (JSON)"}


def show_clickable(
    study: Study, figure: go.Figure, key: str, points: Sequence[SweepPoint], names: Sequence[str]
) -> None:
    """Each mark's `customdata` is an index of `points`; a click opens that plan."""
    # A chart keeps its selection, so each click, study and set of points has a new one.
    turn = st.session_state.get("points-opened", 0)
    with st.container(key=key):
        own_key = f"{key}-{study.saved.id}-{len(points)}-{turn}"
        clicked = show_chart(figure, own_key, on_select="rerun", selection_mode="points").selection.points
    index = next((mark["customdata"] for mark in clicked if "customdata" in mark), None)
    if isinstance(index, int) and index < len(points):
        st.session_state["points-opened"] = turn + 1
        _open(study, points[index], names[index])


def show_actions(
    study: Study, key: str, points: Sequence[SweepPoint], names: Sequence[str], page: Callable[[], StudyPage]
) -> None:
    """Opens a plan without a mouse, and downloads the printed `page` and the figures."""
    with st.container(horizontal=True, vertical_alignment="bottom"):
        index = st.selectbox(
            "Plan", range(len(points)), format_func=names.__getitem__, key=f"{key}-plan", width=340
        )
        if st.button("Open plan", key=f"{key}-open", icon=":material/route:"):
            _open(study, points[index], names[index])
        _show_downloads(study, key, points, page)


def save_once(source: str, case: Case, result: Result, name: str) -> str:
    """The same plan from the same `source` is one scenario, however often it is chosen."""
    scenario = hashlib.sha256(repr((source, plan_to_dict(result.plan))).encode()).hexdigest()[:12]
    restore_scenarios([save_scenario(case, result, name, scenario_id=scenario)])
    return scenario


def _show_downloads(
    study: Study, key: str, points: Sequence[SweepPoint], page: Callable[[], StudyPage]
) -> None:
    variation = study.arguments.get("variation")
    marks = [f"A what-if: {title(study.case)}, varying {mid_sentence(variation.label)}."] if variation else []
    marks += state.case_marks() * (not studies.is_out_of_date(study))
    marks += [PARTIAL] * (study.saved.is_partial or not study.finished)
    marks += [OUT_OF_DATE] * studies.is_out_of_date(study)
    with st.popover("Download", icon=":material/download:"), st.container(gap="xsmall"):
        st.download_button(
            "Printed page",
            lambda: study_page(page(), marks),
            f"{key}.html",
            "text/html",
            on_click="ignore",
            width="stretch",
        )
        for ending, label in DOWNLOADS.items() if study.saved.kind != "tornado" else ():
            make = partial(points_bytes, points, variation, ending, marks)
            st.download_button(
                label, make, key + ending, EXPORTS[ending].mime, on_click="ignore", width="stretch"
            )


@uninterrupted()
def _open(study: Study, point: SweepPoint, name: str) -> None:
    if (objectives := study.arguments.get("objectives")) and point.result.evaluation.feasible:
        _open_trade_off(study, objectives, point.result)
    else:
        _open_what_if(study, point.case, point.result, name)
    # So that the page shows the same study on coming back from the what-if.
    adopt_job(studies.SLOTS[study.saved.kind], study.saved.id)
    state.go_to("Plan")


def _open_trade_off(study: Study, objectives: Objectives, result: Result) -> None:
    measures = [MEASURE_OF_OBJECTIVE[name] for name in objectives]
    if held := hold(study.case, objectives, result):
        case, result, label = held.case, held.result, held.words
    else:
        case, settings = study.case, study.case.settings
        label = ", ".join(
            f"{mid_sentence(m.label)} {m.show(result.measures[m.key], settings)}" for m in measures
        )
        aims = " against ".join(mid_sentence(measure.label) for measure in measures)
        workspace.tell(f"No limit can hold {aims}, so Solve will not keep this trade-off. Its plan is saved.")
    if _is_of_open_case(study):
        case = case.with_settings(name=state.current_case().settings.name)
        name = f"{title(case)}: {label}"
        scenario = save_once(study.saved.id, case, result, name)
        state.set_plan(case, result, name, scenario, note="Choosing a trade-off")
    else:
        _open_what_if(study, case, result, label)


def _is_of_open_case(study: Study) -> bool:
    is_named_alike = study.case.settings.name == state.current_case().settings.name
    return (study.saved.case_id == state.saved_case().id or is_named_alike) and not studies.is_out_of_date(
        study
    )


def _open_what_if(study: Study, case: Case, result: Result, label: str) -> None:
    name = f"{title(case)}, {label}"
    scenario = save_once(f"{study.saved.id} {label}", case.with_settings(name=name), result, name)
    state.open_what_if(case, result, label, f"point {scenario}", scenario)
