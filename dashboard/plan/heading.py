"""The top of the Plan page: what this plan is, whether it still holds, and how to take it away."""

from functools import partial
from typing import Literal

import streamlit as st

from dashboard import state
from dashboard.controls.deferred import deferred
from dashboard.links import scenario_link, scenario_on_screen
from dashboard.plan.baseline import Baseline, choose_baseline, current_baseline
from dashboard.road_shapes import road_shapes_of
from dashboard.text import plain
from solver.case.model import Case
from solver.methods.exact.layout import Choices
from solver.plan.model import Truck, truck_label
from solver.plan.summary import all_marks, standing, title
from solver.reports.export import export_bytes, exports_for
from solver.store.scenarios import LONGEST_NAME, find_scenario
from solver.studies.differences import case_differences

MOST_CHANGES_NAMED = 2
MODEL_FORMS: tuple[Literal["lp", "mps"], ...] = ("lp", "mps")


def show_heading(shown: state.ShownPlan) -> tuple[Truck | None, Baseline | None]:
    """Returns the truck that the planner has chosen to highlight, and the baseline."""
    with st.container(gap=None):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.subheader(plain(title(shown.case)), width="content")
            st.markdown(_badges(shown))
            st.space("stretch")
            highlight = _choose_truck(shown)
            choose_baseline(shown)
            _share(shown)
            downloads = st.container(width="content")
        with st.container(key="standing"):
            _show_standing(shown)
            baseline = current_baseline(shown.case)
    with downloads:
        _downloads(shown, baseline)
    return highlight, baseline


def _badges(shown: state.ShownPlan) -> str:
    badge = {
        "optimal": ":green-badge[:material/verified: Proved optimal]",
        "feasible": ":blue-badge[:material/check: Best found]",
        "infeasible": ":red-badge[:material/block: Breaks rules]",
    }[shown.result.status]
    if state.is_out_of_date():
        badge = ":orange-badge[:material/history: Out of date]"
    elif shown.result.edited and shown.result.evaluation.feasible:
        badge = ""
    return badge + " :violet-badge[:material/edit: Edited by hand]" * shown.result.edited


def _show_standing(shown: state.ShownPlan) -> None:
    if not state.is_out_of_date():
        name = shown.title.removeprefix(f"{title(shown.case)}: ")
        st.caption(plain(f"{standing(shown.case, shown.result)} Run: {name}."))
        return
    changes = case_differences(shown.case, state.current_case()) or ["The rows are in another order"]
    rest = len(changes) - MOST_CHANGES_NAMED
    named = "; ".join(changes[:MOST_CHANGES_NAMED]) + (f"; and {rest:,} more" if rest > 0 else "")
    st.markdown(f":small[:orange[The inputs have changed since this plan. {plain(named)}. Press **Solve**.]]")


def _choose_truck(shown: state.ShownPlan) -> Truck | None:
    trucks = {truck_label(truck): truck for truck in sorted(shown.result.evaluation.timeline.trucks)}
    chosen = st.selectbox(
        "Highlight a truck",
        list(trucks),
        index=None,
        key="highlight",
        placeholder="Highlight a truck",
        label_visibility="collapsed",
        width=185,
    )
    return trucks.get(chosen or "")


def _share(shown: state.ShownPlan) -> None:
    saved = find_scenario(shown.scenario) if shown.scenario else None
    with st.popover("Link" if saved else "Save", icon=":material/link:" if saved else ":material/save:"):
        if saved:
            st.caption(f"Saved under Scenarios as **{plain(saved.name)}**. This link opens it:")
            st.code(scenario_link(saved.id), language=None)
            return
        key = f"scenario-name-{hash(shown.title)}"
        st.text_input("Name", shown.title, max_chars=LONGEST_NAME, key=key)
        st.button("Save as a scenario", type="primary", on_click=deferred(_save, key))


def _save(name_key: str) -> None:
    scenario_on_screen(st.session_state[name_key])


def _downloads(shown: state.ShownPlan, baseline: Baseline | None) -> None:
    """Each file is made only when its button is pressed."""
    case, shapes = shown.case, road_shapes_of(shown.case, shown.result.plan)[0]
    stem = state.file_stem()
    marks = state.plan_marks()
    against = (baseline.result, baseline.name) if baseline and baseline.is_repriced else ()
    files = {
        ending: (
            export.label,
            export.mime,
            partial(export_bytes, case, shown.result, ending, shapes, marks, *against),
        )
        for ending, export in exports_for(case).items()
    }
    layout = Choices(case)
    refusal = layout.refusal
    for form in () if refusal else MODEL_FORMS:
        files[f".{form}"] = (f"Exact model ({form.upper()})", "text/plain", partial(_model_bytes, case, form))
    with st.popover("Download", icon=":material/download:"), st.container(gap="xsmall", width=240):
        if said := all_marks(shown.result, marks):
            st.caption(plain(f"{' '.join(said)} Each copy of the plan says so."))
        for ending, (label, mime, make) in files.items():
            st.download_button(label, make, stem + ending, mime, on_click="ignore", width="stretch")
        if caveat := refusal or layout.left_out:
            st.caption(plain(caveat))


def _model_bytes(case: Case, form: Literal["lp", "mps"]) -> bytes:
    from solver.methods.exact.export import model_bytes

    return model_bytes(case, form)
