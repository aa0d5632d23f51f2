"""The Scenarios page: which of these do I take to the meeting?"""

from datetime import datetime
from functools import partial

import streamlit as st

from dashboard import state
from dashboard.cases import open_scenario
from dashboard.controls.deferred import deferred
from dashboard.links import scenario_link
from dashboard.scenarios.compare import MOST_COMPARED, comparison_page, show_comparison
from dashboard.scenarios.upkeep import show_deleted, show_import, show_queue
from dashboard.text import plain, show_problems
from solver.case.problems import InputError
from solver.case.settings import Settings
from solver.plan.measures import MEASURE_OF_OBJECTIVE, MEASURES
from solver.store import scenarios as store
from solver.store.scenario_file import export_scenarios
from solver.store.scenarios import Scenario
from solver.studies.comparison import METHOD_NAMES
from solver.wording import running_time

LISTED_MEASURES = ("cost", "longest_shift_min", "on_time_in_full")
STATUS_LABELS = {"optimal": "Proved optimal", "feasible": "Best found", "infeasible": "Breaks rules"}


def show() -> None:
    saved = store.list_scenarios()
    with st.container(gap=None):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.subheader("Scenarios")
            show_import()
            _export_button("Export all", saved)
        st.caption("Every run is kept. Tick one to open, rename or share it; tick several to compare them.")
    show_queue()
    with st.container(key="undo"):
        _show_undo()
    if saved:
        chosen = _choose(saved)
        _show_actions(chosen)
        if len(chosen) > 1:
            show_comparison(chosen[:MOST_COMPARED])
    else:
        st.info(
            "Nothing is saved yet. Press **Solve**, and the run appears here.", icon=":material/bookmarks:"
        )
    show_deleted()


def _choose(saved: list[Scenario]) -> list[Scenario]:
    """The ticked scenarios, oldest first. Ticks follow ids, as rows shift when another tab saves a run."""
    ids = [scenario.id for scenario in saved]
    of_newest_case = [scenario.id for scenario in saved if scenario.case_name == saved[0].case_name]
    ticked = st.session_state.setdefault("ticked_scenarios", of_newest_case[:2])
    key = f"scenario-list-{hash(tuple(ids))}"

    def tick() -> None:
        st.session_state["ticked_scenarios"] = [ids[row] for row in st.session_state[key].selection.rows]

    with st.container(key="scenario-list"):
        st.dataframe(
            [_row(scenario) for scenario in saved],
            key=key,
            on_select=tick,
            selection_default={"selection": {"rows": [row for row, one in enumerate(ids) if one in ticked]}},
            hide_index=True,
            row_height=30,
            height=37 + 30 * min(len(saved), 7),
            placeholder="",
        )
    return [scenario for scenario in reversed(saved) if scenario.id in ticked]


def _row(scenario: Scenario) -> dict[str, object]:
    money, run = Settings(currency=scenario.currency), scenario.run
    method = run.method and METHOD_NAMES.get(run.method, run.method)
    return {
        "No.": scenario.number,
        "Name": scenario.name,
        "Objective": MEASURE_OF_OBJECTIVE[scenario.objective].label,
        "Result": _standing(scenario),
        **{MEASURES[key].label: MEASURES[key].show(scenario.measures[key], money) for key in LISTED_MEASURES},
        "Run": f"{method}, {running_time(run.seconds or 0)}, seed {run.seed}" if method else "",
        "Saved": f"{datetime.fromtimestamp(scenario.created):%d %b %H:%M}",
    }


def _standing(scenario: Scenario) -> str:
    if scenario.edited:
        return "Edited by hand" + ", breaks rules" * (scenario.status == "infeasible")
    return STATUS_LABELS[scenario.status]


def _show_actions(chosen: list[Scenario]) -> None:
    one = chosen[0] if len(chosen) == 1 else None
    with st.container(horizontal=True, vertical_alignment="center"):
        if (
            st.button("Open", "open-scenario", type="primary", icon=":material/route:", disabled=not one)
            and one
        ):
            open_scenario(one.id, one.name)
            state.go_to("Plan")
        if st.button("Rename", icon=":material/edit:", disabled=not one) and one:
            _rename(one)
        with st.popover("Link", icon=":material/link:", disabled=not one):
            for label, page in (("Opens the plan", ""), ("Plays the day", "present")) if one else ():
                st.caption(label)
                st.code(scenario_link(chosen[0].id, page), language=None)
        _export_button("Export", chosen)
        st.download_button(
            "Printed page",
            partial(comparison_page, chosen[:MOST_COMPARED]),
            "comparison.html",
            "text/html",
            icon=":material/print:",
            disabled=len(chosen) < 2,
            on_click="ignore",
        )
        st.button(
            "Delete",
            "delete-scenarios",
            icon=":material/delete:",
            disabled=not chosen,
            on_click=deferred(_delete_ticked),
        )
        too_many = f"; the oldest {MOST_COMPARED} are compared" if len(chosen) > MOST_COMPARED else ""
        st.caption(f"{len(chosen)} ticked{too_many}")


@st.dialog("Rename the scenario")
def _rename(scenario: Scenario) -> None:
    with st.form("rename", border=False):
        name = st.text_input("Name", scenario.name, max_chars=store.LONGEST_NAME)
        if not st.form_submit_button("Save the name", type="primary"):
            return
    try:
        store.rename_scenario(scenario.id, scenario.name, name)
    except InputError as error:
        show_problems(error.problems)
    else:
        st.rerun()


def _export_button(label: str, scenarios: list[Scenario]) -> None:
    st.download_button(
        label,
        partial(export_scenarios, scenarios),
        "scenarios.json",
        "application/json",
        icon=":material/download:",
        disabled=not scenarios,
        on_click="ignore",
    )


def _delete_ticked() -> None:
    ticked = st.session_state["ticked_scenarios"]
    if scenarios := [scenario for scenario in store.list_scenarios() if scenario.id in ticked]:
        store.delete_scenarios([scenario.id for scenario in scenarios])
        st.session_state["just_deleted"] = scenarios


def _show_undo() -> None:
    still_deleted = {scenario.id for scenario in store.deleted_scenarios()}
    deleted = [one for one in st.session_state.get("just_deleted", ()) if one.id in still_deleted]
    if deleted:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.info(
                f"Deleted {plain(deleted[0].name) if len(deleted) == 1 else f'{len(deleted)} scenarios'}."
            )
            ids = [scenario.id for scenario in deleted]
            st.button("Undo", icon=":material/undo:", on_click=deferred(store.restore_scenarios, ids))
