"""The Trade-offs page: what does fairness, punctuality or less CO₂ cost?"""

from functools import partial

import streamlit as st

from dashboard import state
from dashboard.job_slots import adopt_job, follow_job
from dashboard.studies import running as studies
from dashboard.studies.kept import choose_overlay, last_study, marked_name, show_studies
from dashboard.studies.limit_curves import is_of_limits, show_limit_curves, show_offer
from dashboard.studies.papers import printed, show_paper_findings
from dashboard.studies.points import show_actions, show_clickable
from dashboard.text import bullets, plain
from dashboard.window import window_size
from solver.case.model import Case
from solver.figures.front_chart import front_chart
from solver.files.cases.load import load_case
from solver.plan import summary
from solver.plan.fronts import Objectives, front_in_words, front_notes, knee, mid_sentence, step_in_words
from solver.plan.measures import MEASURE_OF_OBJECTIVE
from solver.proofs.quick import listed, quick_proofs
from solver.reports.study_page import Fronts, StudyPage
from solver.result import Result
from solver.store.studies import Study
from solver.studies.aims import aims_for
from solver.studies.paired_fronts import WITH_SPLITS, WITHOUT_SPLITS, PairedFronts
from solver.studies.paper_studies import PAPER_FRONTS, SPLITTING, splitting_findings
from solver.studies.sweep import SweepPoint

METHODS = {"search": "Search", "exact": "Exact (small cases)"}
PAIRED = ", with and without splitting"
# Pixels of the window above and below the chart.
AROUND = 450


def show() -> None:
    st.subheader("What does one aim cost in another?")
    seconds = _show_controls(state.current_case())
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.caption("The papers' trade-offs:", width="content")
        for title, (sample, objectives) in PAPER_FRONTS.items():
            if st.button(title, help=f"It runs on the sample `{sample}`."):
                _start(load_case(sample), objectives, "search", seconds, paired=title == SPLITTING)
    study = show_studies("front")
    if study and _front_of(study):
        _show_front(study, study.arguments["objectives"], _front_of(study))
    elif study and not study.finished:
        st.skeleton(height=300)
    elif study and study.outcome is not None and not study.saved.is_partial:
        _show_no_front(study.case)
    else:
        _show_limits(seconds)


def _show_limits(seconds: float) -> None:
    """What the page shows until it has a front."""
    study = last_study("sweep", is_of_limits)
    if study is None or (study.finished and not study.outcome):
        show_offer(
            seconds, "Or choose any two aims above and press **Run**, or pick one of the papers' trade-offs."
        )
        return
    with st.container():
        if not study.finished:
            adopt_job(studies.SLOTS["sweep"], study.saved.id)
            follow_job(studies.SLOTS["sweep"], "Stop and keep these")
        studies.show_if_partial(study)
    if study.outcome:
        show_limit_curves(study)
    else:
        st.skeleton(height=300)


def _front_of(study: Study) -> list[Result]:
    return study.outcome.front if isinstance(study.outcome, PairedFronts) else study.outcome or []


def _show_controls(case: Case) -> float:
    own = case.settings.objective
    with st.container(horizontal=True, vertical_alignment="bottom"):
        first = studies.choose("One aim", "front-first", aims_for(case), "cost", _label)
        others = [name for name in aims_for(case) if name != first]
        usual = next(name for name in (own, "longest_shift", "cost") if name in others)
        second = studies.choose("Against", "front-second", others, usual, _label)
        method = studies.choose("Method", "front-method", list(METHODS), "search", METHODS.__getitem__)
        seconds = studies.choose_seconds("front")
        if st.button("Run", key="run-front", type="primary", icon=":material/play_arrow:"):
            _start(case, (first, second), method, seconds)
    return seconds


def _question(objectives: Objectives) -> str:
    return " against ".join(mid_sentence(_label(name)) for name in objectives)


def _label(objective: str) -> str:
    return MEASURE_OF_OBJECTIVE[objective].label


def _start(case: Case, objectives: Objectives, method: str, seconds: float, paired: bool = False) -> None:
    effort, question = studies.effort_for(case, seconds), _question(objectives) + PAIRED * paired
    asked = {"objectives": objectives, "method": method} | ({"paired": True} if paired else {})
    studies.start_study("front", question, case, effort=effort, **asked)


def _misfit(objectives: Objectives, other: Study) -> str | None:
    axes = other.arguments["objectives"]
    return None if set(axes) == set(objectives) else f"it is of {_question(axes)}"


def _show_front(study: Study, objectives: Objectives, front: list[Result]) -> None:
    case, shown = study.case, state.current_plan()
    question = _question(objectives)
    points = [SweepPoint(None, case, result) for result in front]
    names = [f"Plan {number} of {question}" for number in range(1, len(front) + 1)]
    comparable = shown and studies.has_inputs_of(study, shown.case) and shown.result.evaluation.feasible
    current = shown.result.measures if shown and comparable else None
    height = min(max(window_size()[1] - AROUND, 320), 560)
    pair = study.outcome if isinstance(study.outcome, PairedFronts) else None
    with st.container(horizontal=True, vertical_alignment="center"):
        studies.show_subject(study, question + PAIRED * bool(pair))
        other = None if pair else choose_overlay(study, lambda other: _misfit(objectives, other))
    legend = marked_name(study.saved), marked_name((other or study).saved)
    overlaid = _front_of(other) if other else []
    if pair:
        legend, overlaid = (WITH_SPLITS, WITHOUT_SPLITS), pair.unsplit
    left, right = st.columns([0.58, 0.42] if pair else [0.68, 0.32])
    with left:
        chart = front_chart(objectives, case.settings, front, current, height, overlaid, legend)
        show_clickable(study, chart, "front-chart", points, names)
    if study.finished:
        with right.container(key="findings"):
            if pair:
                show_paper_findings(splitting_findings(case, pair))
            st.markdown(bullets(front_in_words(objectives, case.settings, front)))
            st.caption(plain(" ".join(front_notes(front))))
    st.dataframe(_rows(case, objectives, front), hide_index=True)
    show_actions(study, "front", points, names, partial(_page, case, objectives, front, pair))


def _page(
    case: Case, objectives: Objectives, front: list[Result], pair: PairedFronts | None = None
) -> StudyPage:
    found = [*front_in_words(objectives, case.settings, front), *front_notes(front)]
    found = printed(splitting_findings(case, pair)) + found if pair else found
    named = {WITH_SPLITS: front, WITHOUT_SPLITS: pair.unsplit} if pair else {"": front}
    fronts = Fronts(objectives, case.settings, named)
    return StudyPage(
        summary.title(case), _question(objectives), found, _rows(case, objectives, front), fronts=fronts
    )


def _rows(case: Case, objectives: Objectives, front: list[Result]) -> list[dict[str, str]]:
    settings, bend = case.settings, knee(objectives, front)
    short = ["shortage"] if any(result.measures["shortage"] for result in front) else []
    measures = [MEASURE_OF_OBJECTIVE[name] for name in (*objectives, *short)]
    return [
        {
            "Plan": f"{index + 1}{' (the knee)' * (index == bend)}",
            **{measure.label: measure.show(result.measures[measure.key], settings) for measure in measures},
            "The step from the plan before": (
                step_in_words(objectives, settings, front[index - 1], result) if index else ""
            ),
        }
        for index, result in enumerate(front)
    ]


def _show_no_front(case: Case) -> None:
    proofs = listed([proof.message for proof in quick_proofs(case)])
    verdict = (
        "Proved impossible: no plan keeps every rule."
        if proofs
        else "No plan within the rules was found in time."
    )
    advice = "Press **Solve**, and the Plan page suggests a change that works."
    st.warning(f"**{verdict}** {advice}\n{bullets(proofs)}", icon=":material/block:")
