"""What the Sensitivity and Trade-offs pages share: running a study, following it, and opening its plans."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from dashboard import state
from dashboard.charts import show_chart
from dashboard.jobs import follow_job, start_job
from dashboard.text import plain
from dashboard.workspace import recall, remember
from solver.case.model import Case
from solver.files.plans.export import EXPORTS
from solver.files.plans.summary import OUT_OF_DATE, title
from solver.store.scenarios import save_scenario
from solver.studies.jobs import Effort
from solver.studies.point_files import points_bytes
from solver.studies.sweep import SweepPoint
from solver.studies.variations import Variation

DEFAULT_SECONDS = 20
MOST_SECONDS = 3600
DOWNLOADS = {".xlsx": "Figures (Excel)", ".csv": "Figures (CSV)", ".json": "Every plan (JSON)"}


@dataclass(frozen=True)
class Study:
    id: str
    arguments: dict[str, Any]
    outcome: Any
    """The result or, until there is one, the latest partial result. None before the first."""
    finished: bool

    @property
    def case(self) -> Case:
        return self.arguments["case"]

    @property
    def is_out_of_date(self) -> bool:
        return not state.same_inputs(self.case, state.current_case())


def kept(key: str, value: Any) -> Any:
    """Note a control's value for when the planner comes back to the page, and return it."""
    if recall(key) != value:
        remember(key, value)
    return value


def choose_seconds(slot: str) -> float:
    key = f"{slot}:seconds"
    st.session_state.setdefault(key, recall(key, DEFAULT_SECONDS))
    about = "For the whole study. More time gives better plans."
    return float(
        kept(key, st.number_input("Seconds", 1, MOST_SECONDS, step=5, key=key, help=about, width=130))
    )


def start_study(slot: str, function: str, name: str, case: Case, seconds: float, **arguments: Any) -> None:
    """The plan on screen gives a study of the same case a head start."""
    shown = state.current_plan()
    start = shown.result.plan if shown and shown.case.orders == case.orders else None
    effort = Effort(seconds, state.solve_options().seed, start)
    start_job(slot, f"solver.studies.jobs:{function}", name, case=case, effort=effort, **arguments)


def follow_study(slot: str, stop_label: str = "Stop and keep these") -> Study | None:
    # Always there, so that the charts below keep their place when the progress bar goes.
    with st.container():
        job = follow_job(slot, stop_label)
    if job is None:
        return None
    stamp = job.id, job.state, job.published
    if st.session_state.get(f"{slot}:loaded", (None,))[0] != stamp:
        st.session_state[f"{slot}:loaded"] = (
            stamp,
            Study(job.id, job.arguments(), job.outcome(), not job.active),
        )
    return st.session_state[f"{slot}:loaded"][1]


def show_subject(study: Study, question: str) -> None:
    other = " :orange-badge[Not the inputs now in the sidebar]" * study.is_out_of_date
    st.markdown(f"**{plain(title(study.case))}: {plain(question)}**{other}")


def show_clickable(figure: go.Figure, key: str, points: Sequence[SweepPoint], names: Sequence[str]) -> None:
    """Each mark's `customdata` is an index of `points`; a click opens that plan."""
    clicked = show_chart(figure, key, on_select="rerun", selection_mode="points").selection.points
    index = clicked[0].get("customdata") if clicked else None
    if isinstance(index, int) and index < len(points):
        _open(points[index], names[index])


def show_actions(
    study: Study, key: str, points: Sequence[SweepPoint], names: Sequence[str], variation: Variation | None
) -> None:
    """Opens a plan without a mouse, and downloads the study."""
    with st.container(horizontal=True, vertical_alignment="bottom"):
        index = st.selectbox(
            "Plan", range(len(points)), format_func=names.__getitem__, key=f"{key}-plan", width=340
        )
        if st.button("Open plan", key=f"{key}-open", icon=":material/route:"):
            _open(points[index], names[index])
        with st.popover("Download", icon=":material/download:"), st.container(gap="xsmall"):
            for ending, label in DOWNLOADS.items():
                make = partial(points_bytes, points, variation, ending, [OUT_OF_DATE] * study.is_out_of_date)
                st.download_button(
                    label, make, key + ending, EXPORTS[ending].mime, on_click="ignore", width="stretch"
                )


def _open(point: SweepPoint, name: str) -> None:
    scenario = save_scenario(point.case, point.result, f"{title(point.case)}: {name}")
    state.open_what_if(point.case, point.result, name, scenario, scenario)
    state.go_to("Plan")
