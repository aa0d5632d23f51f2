"""On the Plan page, when the plan breaks rules: what is in the way, and a button for a change that works."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from dashboard import state
from dashboard.controls.once import once, uninterrupted
from dashboard.job_slots import current_job, follow_job, start_job
from dashboard.studies import running as studies
from dashboard.studies.points import save_once
from dashboard.text import broken_rules, bullets, plain
from dashboard.workspace import recall, remember
from solver.advice.advise import Advice, outcome_in_words, remedy_in_words
from solver.advice.remedies import Remedy
from solver.case.model import Case
from solver.plan.summary import title
from solver.proofs.quick import as_violations, quick_proofs
from solver.result import Result
from solver.store.scenarios import LONGEST_NAME

SLOT = "advice"
MOST_REASONS = 4
FIRST_SECONDS = 5.0
LONGER_SECONDS = 30.0


def show_advice(case: Case, result: Result) -> None:
    with st.container(border=True, gap="xsmall"):
        heading = st.container()
        advice = None if state.is_out_of_date() else _follow(case, result)
        with heading:
            _show_reasons(case, result, advice.blockers if advice else ())
        if advice:
            _show_remedies(case, result, advice)


def _show_reasons(case: Case, result: Result, blockers: Sequence[str]) -> None:
    proofs = as_violations(quick_proofs(case))
    if proofs or result.proved:
        verdict = "Proved impossible: no plan keeps every rule.** The closest one found is shown below."
    elif result.edited:
        verdict = "This plan breaks rules.** It was edited by hand: undo that under Adjust, or re-optimise."
    else:
        verdict = "This plan breaks rules.** None within them was found in time, which is not a proof."
    reasons = (
        broken_rules(proofs, 1)
        or bullets(blockers, MOST_REASONS)
        or broken_rules(result.evaluation.violations, 1)
    )
    st.markdown(f":red[:material/block:] **{verdict}\n{reasons}")


def _follow(case: Case, result: Result) -> Advice | None:
    """Starts the search for a remedy when a plan is first seen."""
    subject = case.settings, result.plan, result.evaluation.violations
    if recall("advice:subject") != subject or current_job(SLOT) is None:
        remember("advice:subject", subject)
        _start(case, result, FIRST_SECONDS + len(case.orders) / 100)
    with st.container():
        job = follow_job(SLOT, "Stop")
    if job is None or job.state != "done":
        return None
    if st.session_state.get("advice:loaded", (None,))[0] != job.id:
        st.session_state["advice:loaded"] = job.id, job.result()
    return st.session_state["advice:loaded"][1]


def _start(case: Case, result: Result, seconds: float) -> None:
    target, effort = "solver.jobs.study_jobs:advice_job", studies.effort_for(case, seconds)
    start_job(SLOT, target, "The search for a remedy", case=case, effort=effort, closest=result)


def _show_remedies(case: Case, result: Result, advice: Advice) -> None:
    for index, remedy in enumerate(advice.remedies):
        with st.container(horizontal=True, vertical_alignment="center"):
            label = "Apply" if remedy.changes else "Use that plan"
            if st.button(label, key=f"apply-{index}", type="secondary" if index else "primary"):
                _apply(remedy)
            lead = "Or: " if index else "The simplest change found that works: " * bool(remedy.changes)
            words, outcome = plain(remedy_in_words(remedy)), plain(outcome_in_words(remedy))
            st.markdown(f"{lead}**{words}** {outcome}", width="stretch")
    if not advice.remedies:
        with st.container(horizontal=True, vertical_alignment="center"):
            longer = partial(_start, case, result, LONGER_SECONDS + len(case.orders) / 20)
            st.button("Look longer", **once("look-longer", longer))
            st.markdown("No change that gives a plan was found in time.")


@uninterrupted()
def _apply(remedy: Remedy) -> None:
    change = remedy_in_words(remedy).rstrip(".") if remedy.changes else "within the rules"
    name = f"{title(remedy.case)}: {change}"[:LONGEST_NAME]
    scenario = save_once(f"{st.session_state['advice:loaded'][0]} {change}", remedy.case, remedy.result, name)
    state.set_plan(remedy.case, remedy.result, name, scenario, note="Applying a remedy")
    st.rerun()
