"""The case and the plan that this browser tab is working on. Every page goes through these functions.

    case = current_case()                        # with the sidebar's settings applied
    add_case(case)                               # an upload: a new saved case
    edit_case(case, "Editing the orders")        # a new version of the open one; a sample is copied first
    change_settings(budget=900)                  # the sidebar follows
    shown = current_plan()                       # None, or .result, .title, and the .case it was made for
    set_plan(case, result, "Edited by hand")     # the open case's plan, and its tables and limits with it
    open_what_if(case, result, "demand × 0.5")   # beside the open case, which stays as it is

All of it is saved with the case: see `dashboard.workspace`. A change made while a page is drawn reaches the
sidebar on the next run: follow it with `st.rerun()`, or make it in a widget's callback. `go_to` reruns by
itself. To solve, see `dashboard.solving`; for other long work, `dashboard.jobs`.
"""

import hashlib
from dataclasses import asdict, dataclass, replace
from typing import Any

import streamlit as st

from dashboard import workspace
from dashboard.jobs import clear_job
from dashboard.workspace import CASE_PARAMETER, or_else, prefer, preferred, recall, remember
from solver.case.model import Case
from solver.case.settings import Settings
from solver.cli.first_case import FIRST_SAMPLE, first_case
from solver.files.cases.json_form import case_to_dict
from solver.files.plans.summary import OUT_OF_DATE, title
from solver.result import Result
from solver.store import cases
from solver.store.cases import SavedCase, ShownPlan
from solver.store.scenarios import load_scenario

SOLVE_SLOT = "solve"


@dataclass(frozen=True)
class SolveOptions:
    method: str = "search"
    seconds: float = 10.0
    seed: int = 0
    from_plan: bool = True
    """Whether a solve starts from the plan on screen."""


def saved_case() -> SavedCase:
    """The open case's name and kind. A new tab opens the one in its address, or else the first sample."""
    if workspace.open_case() is None:
        wanted = st.query_params.get(CASE_PARAMETER)
        if saved := wanted and or_else(lambda: cases.find_case(wanted), None):
            workspace.switch_to(saved)
        if workspace.open_case() is None or recall("case") is None:
            open_sample(FIRST_SAMPLE, first_case())
    saved = workspace.open_case()
    assert saved is not None
    return saved


def open_sample(name: str, case: Case) -> None:
    """With the limits and the plan that this browser last had for it."""
    contents = hashlib.sha256(repr(case_to_dict(case)).encode()).hexdigest()[:16]
    origin = f"sample {name} {contents} {workspace.browser_id()}"
    if saved := or_else(lambda: cases.case_from(origin), None):
        workspace.switch_to(saved)
    else:
        workspace.start(title(case), "sample", {"case": case, "sample": name}, origin=origin)


def add_case(case: Case) -> None:
    name = or_else(lambda: cases.free_name(title(case)), title(case))
    workspace.start(name, "own", {"case": case})


def edit_case(case: Case, note: str, **also: Any) -> None:
    """Its settings become the sidebar's. The plan on screen stays, marked as out of date."""
    values = {"case": case, "settings": None} | also
    if (saved := saved_case()).kind == "own":
        workspace.change(values, note)
    else:
        workspace.continue_in_copy(f"{saved.name} (copy)" if saved.kind == "sample" else saved.name, values)


def open_what_if(case: Case, result: Result, label: str, origin: str, scenario: str | None = None) -> None:
    """`case` is a changed copy that still has its own name. One `origin` gives one what-if."""
    before, name = saved_case(), f"{title(case)}, {label}" if label else title(case)
    parent = before.parent if before.kind == "what_if" else before.id
    origin = f"what-if {origin} {parent}"
    if saved := or_else(lambda: cases.case_from(origin), None):
        workspace.switch_to(saved)
    else:
        case = case.with_settings(name=name)
        shown = ShownPlan(case, result, name, scenario)
        values = {"case": case, "plan": shown, "first_measures": result.measures}
        workspace.start(name, "what_if", values, parent, origin)


def open_scenario(scenario_id: str, name: str) -> None:
    """In the open case if it has the same tables, and otherwise beside it."""
    case, result = load_scenario(scenario_id)
    if same_tables(case, loaded_case()):
        set_plan(case, result, name, scenario_id, note=f"Opening {name}")
    else:
        open_what_if(case, result, "", f"scenario {scenario_id}", scenario_id)
        replace_plan(ShownPlan(current_case(), result, name, scenario_id))


def loaded_case() -> Case:
    """The case before any change of settings in the sidebar."""
    return _with_settings("loaded_case", None)


def current_case() -> Case:
    saved_case()
    return _with_settings("current_case", recall("settings"))


def _with_settings(key: str, settings: Settings | None) -> Case:
    saved, case = saved_case(), recall("case")
    settings = settings or case.settings
    if saved.kind == "own":
        settings = replace(settings, name=saved.name)
    # Kept, because a Case caches its look-ups and travel table.
    if st.session_state.get(f"{key}:from") is not case or st.session_state[key].settings != settings:
        st.session_state[f"{key}:from"] = case
        st.session_state[key] = case if case.settings == settings else replace(case, settings=settings)
    return st.session_state[key]


def same_tables(first: Case, second: Case) -> bool:
    return replace(first, settings=second.settings) == second


def same_inputs(first: Case, second: Case) -> bool:
    """A new name changes no plan."""
    return first.with_settings(name=second.settings.name) == second


def set_settings(settings: Settings) -> None:
    saved_case()
    remember("settings", settings)


def change_settings(**changes: Any) -> None:
    """None clears a limit."""
    set_settings(replace(current_case().settings, **changes))


def current_plan() -> ShownPlan | None:
    saved_case()
    return recall("plan")


def previous_measures() -> dict[str, float] | None:
    """The measures of the plan that the current one replaced."""
    return recall("previous_measures")


def first_measures() -> dict[str, float] | None:
    """The measures of this case's first plan: a yardstick that stays put while the planner experiments."""
    return recall("first_measures")


def is_out_of_date() -> bool:
    shown = current_plan()
    return shown is not None and not same_inputs(shown.case, current_case())


def plan_marks() -> list[str]:
    """What a download of the plan on screen must say, beyond what the result itself records."""
    saved = saved_case()
    return [f"A what-if: {saved.name}."] * (saved.kind == "what_if") + [OUT_OF_DATE] * is_out_of_date()


def replace_plan(shown: ShownPlan) -> None:
    """Put a plan on screen and leave the controls as they are."""
    workspace.change(_with_plan(shown))


def set_plan(
    case: Case, result: Result, title: str, scenario: str | None = None, note: str | None = None
) -> None:
    """The planner's choice, which no solve under way may replace. A `note` keeps a version first."""
    saved_case()
    clear_job(SOLVE_SLOT)
    values = _with_plan(ShownPlan(case, result, title, scenario))
    if same_tables(loaded_case(), case):
        workspace.change(values | {"settings": case.settings}, note)
    else:
        tables = replace(case, settings=loaded_case().settings)
        edit_case(tables, note or title, **values, settings=case.settings)


def _with_plan(shown: ShownPlan) -> dict[str, Any]:
    before = current_plan()
    values: dict[str, Any] = {"plan": shown, "first_measures": first_measures() or shown.result.measures}
    if before is None or before.result is not shown.result:
        values["previous_measures"] = before.result.measures if before else None
    return values


def go_to(page_title: str) -> None:
    st.session_state["go_to"] = page_title
    st.rerun()


def solve_options() -> SolveOptions:
    return SolveOptions(**preferred("solve_options", {}))


def change_solve_options(**changes: Any) -> None:
    prefer("solve_options", asdict(replace(solve_options(), **changes)))


def road_server() -> str | None:
    """The address of the OSRM server that the user has named, if any."""
    return recall("road_server")


def set_road_server(url: str | None) -> None:
    remember("road_server", url or None)


def shows_streets() -> bool:
    """Whether maps have a street basemap, which the browser fetches from the internet."""
    return preferred("streets", True)


def set_shows_streets(shown: bool) -> None:
    prefer("streets", shown)


def is_dark() -> bool:
    return st.context.theme.type == "dark"
