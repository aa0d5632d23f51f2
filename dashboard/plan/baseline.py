"""What the Plan page measures its plan against: the planner's own routes, or any scenario."""

from concurrent.futures import Future, ThreadPoolExecutor, wait
from dataclasses import dataclass, replace

import streamlit as st

from dashboard import state
from dashboard.controls.binding import bound_to_case
from dashboard.controls.once import uninterrupted
from dashboard.job_slots import POLL_SECONDS
from dashboard.text import bullets, show_problems
from dashboard.workspace import or_else, recall, remember, tell
from solver.case.model import Case
from solver.case.problems import InputError, Problem
from solver.plan.evaluation import evaluate
from solver.plan.references import usable_part
from solver.reports.before_and_after import current_routes_name
from solver.reports.rule_of_thumb import RULE, has_rule_of_thumb, timed_already
from solver.result import Result
from solver.store.database import StoreError
from solver.store.scenarios import find_scenario, list_scenarios, load_scenario

CHOICE = "plan:baseline"
NONE, OWN_ROUTES = "none", "routes"
"""The choices that are not a scenario's id."""
PATIENCE_SECONDS = 1.5
SHEET_HELP = "A workbook or CSV file with the columns truck and site, and a row for each stop in order."


@dataclass(frozen=True)
class Baseline:
    name: str
    case: Case
    """The plan's own, but for a scenario that cannot be driven in it."""
    result: Result
    is_repriced: bool = True
    scenario: str | None = None


def choose_baseline(shown: state.ShownPlan) -> None:
    names = {NONE: "Nothing"}
    if shown.case.current_routes:
        name = current_routes_name(shown.case)
        names[OWN_ROUTES] = name[:1].upper() + name[1:]
    names |= {each.id: f"No. {each.number} · {each.name}" for each in or_else(list_scenarios, [])}
    choice = _choice(shown.case)
    with st.popover("Baseline", icon=":material/compare_arrows:"), st.container(width=380):
        st.selectbox(
            "Compare the plan with",
            list(names),
            format_func=lambda key: names.get(key, key),
            **bound_to_case(
                "baseline", choice if choice in names else NONE, lambda new: remember(CHOICE, new)
            ),
        )
        key = f"route-sheet-{st.session_state.get('route-sheets', 0)}"
        with st.container(key="route-sheet"):
            st.file_uploader(
                "Or upload the routes that you drive today", key=key, on_change=_upload, args=(key,)
            )
        st.caption(SHEET_HELP)


def current_baseline(case: Case) -> Baseline | None:
    """Priced once on `case`, the plan's own, so that both sides rest on the same estimates."""
    if problems := st.session_state.get("route-sheet-problems", {}).get(state.saved_case().id):
        show_problems(problems)
        st.button("Dismiss", "dismiss-route-sheet", on_click=st.session_state["route-sheet-problems"].clear)
    choice = _choice(case)
    scenario = None if choice in (NONE, OWN_ROUTES) else or_else(lambda: find_scenario(choice), None)
    if choice != OWN_ROUTES and scenario is None:
        return None
    if st.session_state.get("baseline-pricing", (None,))[0] != (choice, case):
        pricing = _pricer().submit(_priced, case, choice)
        st.session_state["baseline-pricing"] = (choice, case), pricing
        wait([pricing], PATIENCE_SECONDS)
    pricing = st.session_state["baseline-pricing"][1]
    if not pricing.done():
        _await(pricing)
        return None
    try:
        priced = pricing.result()
    except InputError as error:
        if isinstance(error, StoreError):
            del st.session_state["baseline-pricing"]
        st.warning(f"**The baseline cannot be priced.**\n{bullets(error.problems)}", icon=":material/block:")
        return None
    if not scenario:
        return priced
    return replace(priced, name=f"scenario {scenario.number}, {scenario.name}", scenario=scenario.id)


def _choice(case: Case) -> str:
    choice = recall(CHOICE, OWN_ROUTES)
    return NONE if choice == OWN_ROUTES and not case.current_routes else choice


@st.cache_resource(show_spinner=False)
def _pricer() -> ThreadPoolExecutor:
    """Apart from the queue of jobs, where a solve or a first compile would keep it waiting."""
    return ThreadPoolExecutor(2, "baseline")


def _priced(case: Case, choice: str) -> Baseline:
    if choice == OWN_ROUTES:
        return Baseline(current_routes_name(case), case, _priced_routes(case))
    its_case, saved = load_scenario(choice)
    plan = saved.plan.unbound
    # The evaluator leaves out trips of a truck type that `case` lacks, so the scenario would look cheap.
    if _demand(its_case) == _demand(case) and not usable_part(case, plan)[1]:
        return Baseline("", case, Result(plan, evaluate(case, plan)))
    if its_case.settings.currency != case.settings.currency:
        raise InputError(Problem("That scenario has other data and another currency.", "Choose another."))
    return Baseline("", its_case, saved, is_repriced=False)


def _priced_routes(case: Case) -> Result:
    if not (priced := timed_already(case)):
        from solver.studies.own_routes import priced_routes

        priced = priced_routes(case, case.current_routes)
    return replace(priced, notes=(RULE, *priced.notes)) if has_rule_of_thumb(case) else priced


def _demand(case: Case) -> set[tuple[str, str, float]]:
    return {(order.id, order.customer, order.quantity) for order in case.orders}


@st.fragment(run_every=POLL_SECONDS)
def _await(pricing: Future[Baseline]) -> None:
    if pricing.done():
        st.rerun()
    st.caption("Pricing the baseline…")


@uninterrupted()
def _upload(key: str) -> None:
    from solver.files.plans.routes import read_routes

    if not (file := st.session_state[key]):
        return
    st.session_state["route-sheets"] = st.session_state.get("route-sheets", 0) + 1
    st.session_state["route-sheet-problems"] = {}
    try:
        rows = read_routes(file.getvalue(), file.name, state.whole_case())
    except InputError as error:
        st.session_state["route-sheet-problems"] = {state.saved_case().id: error.problems}
        return
    state.edit_whole_case(replace(state.whole_case(), current_routes=rows), f"Uploading {file.name}")
    remember(CHOICE, OWN_ROUTES)
    if state.current_plan() is None or state.is_out_of_date():
        tell("Your routes are saved with the case. Press Solve to compare a plan with them.")
