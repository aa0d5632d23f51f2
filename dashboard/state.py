"""The case and the plan that this browser tab is working on. Every page goes through these functions.

    case = current_case()                     # with the sidebar's settings applied
    set_case(case)                            # an upload, a sample or an edited case
    change_settings(budget=900)               # the sidebar follows
    shown = current_plan()                    # None, or .result, .title, and the .case it was made for
    set_plan(case, result, "Edited by hand")  # replace the plan, and the case with it
    open_plan(case, result, "Budget $900")    # the same, then go to the Plan page
    solve_options()                           # the sidebar's .method, .seconds and .seed

All of it survives a refresh. A change made while a page is drawn reaches the sidebar on the next run: follow
it with `st.rerun()`, or make it in a widget's callback. `open_plan` and `go_to` rerun by themselves.
To solve, see `dashboard.solving`; for other long work, `dashboard.jobs`; to keep a value, `dashboard.tab`.
"""

from dataclasses import dataclass, replace
from typing import Any

import streamlit as st

from dashboard.jobs import clear_job
from dashboard.tab import recall, remember
from solver.case.model import Case
from solver.case.settings import Settings
from solver.cli.first_case import first_case
from solver.files.plans.summary import OUT_OF_DATE
from solver.result import Result

SOLVE_SLOT = "solve"


@dataclass(frozen=True)
class ShownPlan:
    case: Case
    """The case that the plan was made for, which the controls may since have left behind."""
    result: Result
    title: str
    scenario: str | None = None
    """Its id among the saved scenarios."""


@dataclass(frozen=True)
class SolveOptions:
    method: str = "search"
    seconds: float = 10.0
    seed: int = 0
    from_plan: bool = True
    """Whether a solve starts from the plan on screen."""


def loaded_case() -> Case:
    """The case as it was opened, before any change of settings."""
    if recall("case") is None:
        set_case(first_case())
    return recall("case")


def current_case() -> Case:
    loaded = loaded_case()
    # Kept, because a Case caches its look-ups and travel table.
    if "current_case" not in st.session_state:
        st.session_state["current_case"] = replace(loaded, settings=recall("settings"))
    return st.session_state["current_case"]


def set_case(case: Case) -> None:
    """For an edit of the same case the plan on screen stays, marked as out of date. Otherwise it goes."""
    before = recall("case")
    remember("case", case)
    remember("settings", case.settings)
    st.session_state["current_case"] = case
    if before is not None and (current_plan() is None or not _same_day(before, case)):
        clear_job(SOLVE_SLOT)
        for key in ("plan", "previous_measures", "first_measures"):
            remember(key, None)


def _same_day(before: Case, after: Case) -> bool:
    shared_sites = before.site.keys() & after.site.keys()
    alike = (before.settings.name, before.dock.id) == (after.settings.name, after.dock.id)
    return alike and 2 * len(shared_sites) > max(len(before.sites), len(after.sites))


def set_settings(settings: Settings) -> None:
    remember("settings", settings)
    st.session_state.pop("current_case", None)


def change_settings(**changes: Any) -> None:
    """None clears a limit."""
    set_settings(replace(current_case().settings, **changes))


def current_plan() -> ShownPlan | None:
    return recall("plan")


def previous_measures() -> dict[str, float] | None:
    """The measures of the plan that the current one replaced."""
    return recall("previous_measures")


def first_measures() -> dict[str, float] | None:
    """The measures of this case's first plan: a yardstick that stays put while the planner experiments."""
    return recall("first_measures")


def is_out_of_date() -> bool:
    shown = current_plan()
    return shown is not None and shown.case != current_case()


def plan_marks() -> list[str]:
    """What a download of the plan on screen must say, beyond what the result itself records."""
    return [OUT_OF_DATE] * is_out_of_date()


def replace_plan(shown: ShownPlan) -> None:
    """Put a plan on screen and leave the controls as they are."""
    before = current_plan()
    if before is None or before.result is not shown.result:
        remember("previous_measures", before and before.result.measures)
    if first_measures() is None:
        remember("first_measures", shown.result.measures)
    remember("plan", shown)


def set_plan(case: Case, result: Result, title: str, scenario: str | None = None) -> None:
    if current_plan() is None:
        # The first plan that is on its way must not replace one that the planner chose.
        clear_job(SOLVE_SLOT)
    if replace(loaded_case(), settings=case.settings) == case:
        set_settings(case.settings)
    else:
        set_case(case)
    replace_plan(ShownPlan(case, result, title, scenario))


def open_plan(case: Case, result: Result, title: str, scenario: str | None = None) -> None:
    set_plan(case, result, title, scenario)
    go_to("Plan")


def go_to(page_title: str) -> None:
    st.session_state["go_to"] = page_title
    st.rerun()


def solve_options() -> SolveOptions:
    return recall("solve_options", SolveOptions())


def change_solve_options(**changes: Any) -> None:
    remember("solve_options", replace(solve_options(), **changes))


def road_server() -> str | None:
    """The address of the OSRM server that the user has named, if any."""
    return recall("road_server")


def set_road_server(url: str | None) -> None:
    remember("road_server", url or None)


def shows_streets() -> bool:
    """Whether maps have a street basemap, which the browser fetches from the internet."""
    return recall("streets", True)


def set_shows_streets(shown: bool) -> None:
    remember("streets", shown)


def is_dark() -> bool:
    return st.context.theme.type == "dark"
