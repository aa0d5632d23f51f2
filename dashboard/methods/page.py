"""The Methods page: can I trust the optimiser? Several methods run on the same case for the same time."""

from collections.abc import Callable, Sequence

import streamlit as st

from dashboard import state
from dashboard.methods.results import show_results
from dashboard.studies import running as studies
from dashboard.studies.kept import show_studies
from dashboard.workspace import preferred
from solver.case.model import Case
from solver.plan.fronts import Objectives, mid_sentence
from solver.plan.measures import MEASURE_OF_OBJECTIVE
from solver.solving import METHODS
from solver.studies.aims import aims_for
from solver.studies.comparison import METHOD_NAMES
from solver.studies.pareto import FRONT_METHODS
from solver.wording import counted, running_time

KINDS = ("Best plan", "Fronts")
DEFAULT_SECONDS, MOST_SECONDS, MOST_SEEDS = 10, 600, 10
ABOUT = """
| Method | From | How it works |
| --- | --- | --- |
| Search | This planner | What Solve uses: it takes out part of a plan and rebuilds it, over and over |
| Exact | This planner | Proves a bound on small cases, starting from a short search |
| MGA | Shahrabi et al. (2024) | Evolves doors, loads and routes. With MIP, a model orders each route |
| GRASP | Al Theeb et al. (2019) | Builds routes by priority; a model sets the loads for least shortage |
| GA | Gnanapragasam and Daundasekera | Evolves the pickup routes and the delivery routes |
| MOEA | Hasani Goodarzi et al. (2020) | Clusters of plans that move towards their leaders |
| NSGA-II, PAES | Their two baselines | A population sorted into fronts; one plan with an archive |
| Weighted sums | The Houston and Alborz papers | The exact model on weighted sums of the two aims |
"""


def show() -> None:
    st.subheader("Can I trust the optimiser?")
    _show_controls(state.current_case())
    study = show_studies("comparison")
    if study is None:
        st.info(
            "Press **Compare** to run the search, the exact model and the papers' own algorithms on this "
            "case. They take turns, each with the same time and one core.",
            icon=":material/science:",
        )
    elif study.outcome:
        show_results(study)
    elif not study.finished:
        st.skeleton(height=300)
    else:
        st.info("No run had ended, so there is nothing to compare.")
    with st.expander("About the methods", expanded=study is None):
        st.markdown(ABOUT)


def _show_controls(case: Case) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        kind = _choose("Compare on", "kind", KINDS, KINDS[0], str)
        objectives = _choose_aims(case) if kind == KINDS[1] else None
        seeds = studies.choose_number("Seeds", "methods-seeds", 1, MOST_SEEDS)
        seconds = studies.choose_number("Seconds a run", "methods-seconds", DEFAULT_SECONDS, MOST_SECONDS)
    with st.container(horizontal=True, vertical_alignment="center"):
        methods = _choose_methods(for_fronts=objectives is not None)
        if st.button(
            "Compare", key="compare", type="primary", icon=":material/play_arrow:", disabled=not methods
        ):
            first = state.solve_options().seed
            aims = " against ".join(
                mid_sentence(MEASURE_OF_OBJECTIVE[name].label)
                for name in objectives or (case.settings.objective,)
            )
            studies.start_study(
                "comparison",
                f"{counted(len(methods), 'method')} on {aims}",
                case,
                methods=methods,
                seeds=list(range(first, first + seeds)),
                seconds=float(seconds),
                objectives=objectives,
            )
        total = running_time(len(methods) * seeds * seconds)
        st.caption(f"Up to {total}" if methods else "Choose a method.", width="content")


def _choose_aims(case: Case) -> Objectives:
    def label(objective: str) -> str:
        return MEASURE_OF_OBJECTIVE[objective].label

    first = _choose("One aim", "first", aims_for(case), "cost", label)
    others = [name for name in aims_for(case) if name != first]
    windows = any(site.wanted_until is not None for site in case.sites)
    likely = (case.settings.objective, "off_window" if windows else "longest_shift", "cost")
    return first, _choose("Against", "second", others, next(name for name in likely if name in others), label)


def _choose_methods(for_fronts: bool) -> list[str]:
    offered = [name for name in METHOD_NAMES if name in (FRONT_METHODS if for_fronts else METHODS)]
    key = f"methods-for-{'fronts' if for_fronts else 'plans'}"
    chosen = st.pills(
        "Methods",
        offered,
        selection_mode="multi",
        default=preferred(key, offered),
        format_func=METHOD_NAMES.__getitem__,
        key=key,
        label_visibility="collapsed",
    )
    return studies.kept(key, [name for name in offered if name in chosen])


def _choose(label: str, name: str, options: Sequence[str], usual: str, shown: Callable[[str], str]) -> str:
    return studies.choose(label, f"methods-{name}", options, usual, shown, width=200)
