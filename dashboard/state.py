"""The case and the plan that this browser tab is working on. Every page goes through these functions.

    case = current_case()                        # with the sidebar's settings applied
    whole_case()                                 # the same with all its days, where it has several
    add_case(case)                               # an upload: a new saved case
    edit_case(case, "Editing the orders")        # a new version of the open one; a sample is copied first
    change_settings(budget=900)                  # the sidebar follows
    shown = current_plan()                       # None, or .result, .title, and the .case it was made for
    set_plan(case, result, "Edited by hand")     # the open case's plan, and its tables and limits with it
    open_what_if(case, result, "demand × 0.5")   # beside the open case, which stays as it is

All of it is saved with the case: see `dashboard.workspace`. A change made while a page is drawn reaches the
sidebar on the next run: follow it with `st.rerun()`, or make it in a widget's callback. `go_to` reruns by
itself. To solve, see `dashboard.solving`; for other long work, `dashboard.job_slots`.
"""

import hashlib
import re
from dataclasses import asdict, dataclass, replace
from typing import Any

import streamlit as st

from dashboard import workspace
from dashboard.job_slots import clear_job
from dashboard.workspace import CASE_PARAMETER, or_else, prefer, preferred, recall, remember
from sample_data import SAMPLES
from solver.case.days import days_of, on_day, sole_day, with_day_edited
from solver.case.model import Case
from solver.case.settings import Settings
from solver.files.cases.json_form import case_to_dict
from solver.files.cases.load import load_case
from solver.jobs.first_case import first_case, first_sample
from solver.plan.summary import OUT_OF_DATE, title
from solver.result import Result
from solver.store import cases
from solver.store.cases import SavedCase, ShownPlan
from solver.store.database import StoreError

SOLVE_SLOT = "solve"
TAB_PARAMETER = "tab"
"""In addresses from before cases were saved by name."""
OF_A_DAY = (
    *("plan", "road_lines", "previous_measures", "first_measures", "adjust:history", "adjust:scenario"),
    *(f"job:{slot}" for slot in (SOLVE_SLOT, "sweep", "tornado", "front", "methods", "sturdier")),
)
"""The values that each day of a case has its own of. Those of the other days wait under `key@day`."""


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
        _open_address()
    if recall("case") is None:
        open_sample(first_sample())
    saved = workspace.open_case()
    assert saved is not None
    return saved


def _open_address() -> None:
    wanted, tab = st.query_params.get(CASE_PARAMETER), st.query_params.get(TAB_PARAMETER)
    st.session_state["plain-address"] = not st.query_params
    if not wanted and not tab:
        return
    try:
        if saved := cases.find_case(wanted) if wanted else cases.case_from(f"tab {tab}"):
            workspace.switch_to(saved)
        else:
            workspace.tell("The case in this address is not saved here, so a sample is open instead.")
    except StoreError as error:
        workspace.tell(f"The case in this address cannot be opened just now. {error}")


def sample_case(name: str) -> Case:
    return first_case() if name == first_sample() else _loaded_sample(name)


@st.cache_resource(show_spinner=False)
def _loaded_sample(name: str) -> Case:
    return load_case(SAMPLES[name].folder)


def open_sample(name: str, case: Case | None = None) -> None:
    """With the limits and the plan that this browser last had for it."""
    case = case or sample_case(name)
    contents = hashlib.sha256(repr(case_to_dict(case)).encode()).hexdigest()[:16]
    origin = f"sample {name} {contents} {workspace.browser_id()}"
    if saved := or_else(lambda: cases.case_from(origin), None):
        workspace.switch_to(saved)
    if not saved or recall("case") is None:
        workspace.start(title(case), "sample", {"case": case, "sample": name}, origin=origin)


def add_case(case: Case, **also: Any) -> None:
    name = title(replace(case, date=""))
    workspace.start(or_else(lambda: cases.free_name(name), name), "own", {"case": case} | also)


def edit_case(case: Case, note: str, **also: Any) -> None:
    """`case` is the current day, changed."""
    edit_whole_case(with_other_days(case), note, **also)


def with_other_days(case: Case) -> Case:
    whole = whole_case()
    return case if current_case() is whole else with_day_edited(whole, current_case().date, case)


def edit_whole_case(case: Case, note: str, **also: Any) -> None:
    """`case` is the whole one, changed. The plan on screen stays, marked as out of date.

    Only the settings that the edit changes become the case's own: the sidebar's can still be reset.
    """
    own = replace(loaded_case().settings, **settings_changed(current_case().settings, case.settings))
    values = {"case": replace(case, settings=own), "settings": case.settings} | also
    if (saved := saved_case()).kind == "own":
        workspace.change(values, note)
    else:
        name = f"{saved.name} ({'copy' if saved.kind == 'sample' else 'edited'})"
        workspace.continue_in_copy(name, values)


def settings_changed(before: Settings, after: Settings) -> dict[str, Any]:
    """Apart from the name, which is the saved case's."""
    old, new = asdict(before), asdict(after)
    return {name: getattr(after, name) for name in new if name != "name" and new[name] != old[name]}


def open_what_if(case: Case, result: Result, label: str, origin: str, scenario: str | None = None) -> None:
    """`case` is a changed copy that still has its own name. One `origin` gives one what-if."""
    open_beside(case, result, f"{title(case)}, {label}" if label else title(case), origin, scenario)


def open_beside(case: Case, result: Result, name: str, origin: str, scenario: str | None) -> None:
    """As a what-if called `name`."""
    before, case = saved_case(), case.with_settings(name=name)
    parent = before.parent if before.kind == "what_if" else before.id
    origin = f"what-if {origin} {parent}"
    if saved := or_else(lambda: cases.case_from(origin), None):
        workspace.switch_to(saved)
        show_again(case, result, name, scenario)
    else:
        shown = ShownPlan(case, result, name, scenario)
        values = {"case": case, "plan": shown, "first_measures": result.measures}
        if case.travel == whole_case().travel:
            values |= {key: source for key in ("road_server", "road_map") if (source := recall(key))}
        workspace.start(name, "what_if", values, parent, origin)


def show_again(case: Case, result: Result, name: str, scenario: str | None) -> None:
    """Puts an earlier plan on screen with its limits. What it replaces is kept as a version."""
    shown = current_plan()
    is_there = shown and (shown.scenario, shown.result.plan) == (scenario, result.plan)
    if is_there and same_inputs(case, current_case()):
        clear_job(SOLVE_SLOT)
    else:
        set_plan(case, result, name, scenario, note=f"Opening {name}")


def loaded_case() -> Case:
    """The case before any change of settings in the sidebar."""
    return _of_the_day("loaded_day", loaded_whole_case())


def current_case() -> Case:
    return _of_the_day("current_day", whole_case())


def loaded_whole_case() -> Case:
    return _with_settings("loaded_case", None)


def whole_case() -> Case:
    saved_case()
    return _with_settings("current_case", recall("settings"))


def days() -> tuple[str, ...]:
    return days_of(whole_case())


def pick_day(day: str) -> None:
    # Another tab may have picked one since, which is no reason to part into a copy.
    or_else(workspace.reload, set())
    if day in days() and day != (left := current_case().date):
        kept = {f"{key}@{left}": recall(key) for key in OF_A_DAY} | {f"{key}@{day}": None for key in OF_A_DAY}
        workspace.change(kept | {key: recall(f"{key}@{day}") for key in OF_A_DAY} | {"day": day})


def _of_the_day(key: str, whole: Case) -> Case:
    if not (whole.dates or whole.site_days):
        return whole
    source, day, made = st.session_state.get(key, (None, None, None))
    if source is not whole or day != recall("day"):
        day, known = recall("day"), days_of(whole)
        made = on_day(whole, day if day in known else known[0]) if known else sole_day(whole)
        st.session_state[key] = whole, day, made
    return made


def _with_settings(key: str, settings: Settings | None) -> Case:
    saved, case = saved_case(), recall("case")
    settings = settings or case.settings
    settings = replace(settings, name=case.settings.name if saved.kind == "sample" else saved.name)
    # Kept, because a Case caches its look-ups and travel table.
    source, made = st.session_state.get(key, (None, None))
    if source is not case or made.settings != settings:
        made = case if case.settings == settings else replace(case, settings=settings)
        st.session_state[key] = case, made
    return made


def same_tables(first: Case, second: Case) -> bool:
    return replace(first, settings=second.settings) == second


def same_apart_from_name(first: Case, second: Case) -> bool:
    return first.with_settings(name=second.settings.name) == second


def same_inputs(first: Case, second: Case) -> bool:
    """Neither a new name nor the routes driven today change a plan."""
    return same_apart_from_name(replace(first, current_routes=second.current_routes), second)


def set_settings(settings: Settings) -> None:
    saved_case()
    remember("settings", settings)


def change_settings(**changes: Any) -> None:
    """None clears a limit."""
    set_settings(replace(current_case().settings, **changes))


def current_plan() -> ShownPlan | None:
    """Under the case's name of today and, unless it is out of date, with today's `current_routes`."""
    case, shown = current_case(), _renamed_plan()
    if shown is None or shown.case.current_routes == case.current_routes:
        return shown
    source, source_case, made = st.session_state.get("rerouted_plan", (None, None, None))
    if source is not shown or source_case is not case:
        rerouted = replace(shown.case, current_routes=case.current_routes)
        made = replace(shown, case=rerouted) if same_inputs(rerouted, case) else shown
        st.session_state["rerouted_plan"] = shown, case, made
    return made


def _renamed_plan() -> ShownPlan | None:
    name, shown = current_case().settings.name, recall("plan")
    if shown is None or shown.case.settings.name == name:
        return shown
    source, renamed = st.session_state.get("renamed_plan", (None, None))
    if source is not shown or renamed.case.settings.name != name:
        run = shown.title.removeprefix(f"{title(shown.case)}: ")
        renamed = replace(shown, case=shown.case.with_settings(name=name))
        renamed = renamed if run == shown.title else replace(renamed, title=f"{title(renamed.case)}: {run}")
        st.session_state["renamed_plan"] = shown, renamed
    return renamed


def previous_measures() -> dict[str, float] | None:
    """The measures of the plan that the current one replaced."""
    return recall("previous_measures")


def first_measures() -> dict[str, float] | None:
    """The measures of this case's first plan: a yardstick that stays put while the planner experiments."""
    return recall("first_measures")


def is_out_of_date() -> bool:
    shown = current_plan()
    return shown is not None and not same_inputs(shown.case, current_case())


def case_marks() -> list[str]:
    """What any download that is made from the open case must say."""
    saved = saved_case()
    return [f"A what-if: {saved.name}."] * (saved.kind == "what_if")


def plan_marks() -> list[str]:
    """What a download of the plan on screen must say, beyond what the result itself records."""
    return case_marks() + [OUT_OF_DATE] * is_out_of_date()


def file_stem(case: Case | None = None) -> str:
    """Starts the name of a download."""
    words = re.sub(r"\W+", "-", title(case or current_case()).lower()).strip("-")[:80] or "plan"
    return "what-if-" * (saved_case().kind == "what_if") + words


def replace_plan(shown: ShownPlan, **also: Any) -> None:
    """Put a plan on screen and leave the controls as they are."""
    workspace.change(_with_plan(shown) | also)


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


def road_map() -> dict[str, str] | None:
    """The `key` and `name` of the extract that gave the road times, and the `truck` that they are for."""
    return recall("road_map")


def shows_streets() -> bool:
    """Whether maps have a street basemap, which the browser fetches from the internet."""
    return preferred("streets", True)


def set_shows_streets(shown: bool) -> None:
    prefer("streets", shown)


def is_dark() -> bool:
    return st.context.theme.type == "dark"
