"""What the Methods page shows of a comparison: the chart, the standings, and who had no plan and why."""

from collections.abc import Iterator, Sequence

import streamlit as st

from dashboard.charts import show_chart
from dashboard.studies import running as studies
from dashboard.studies.points import show_actions
from dashboard.text import bullets
from dashboard.window import window_size
from solver.case.model import Case
from solver.figures.method_charts import convergence_chart, overlaid_fronts
from solver.plan.evaluation import objective_value
from solver.plan.fronts import Objectives, mid_sentence
from solver.plan.measures import MEASURE_OF_OBJECTIVE
from solver.plan.summary import title
from solver.reports.study_page import Bar, Fronts, StudyPage
from solver.result import Result
from solver.store.studies import Study
from solver.studies import standings
from solver.studies.comparison import METHOD_NAMES, Trial
from solver.studies.standings import FrontStanding, PlanStanding, Standing
from solver.studies.sweep import SweepPoint
from solver.wording import counted, percent, running_time

# Pixels of the window above and below the chart.
AROUND = 440
BLANK = "–"
HELP = {
    "Plans": "Runs that found a plan within the rules.",
    "Behind the best": "How far the median lies from the best figure of any method.",
    "Gap to the bound": "How far the median lies from the proved bound, which no plan can pass.",
    "Found after": "The median time to a run's final figure.",
    "Hypervolume ↑": "The share of the chart that the front beats. More is better.",
    "Quality ↑": "Its share of the points that no method beats. More is better.",
    "Distance ↓": "The mean distance of its points from the best of both aims. Less is better.",
    "Extent ↑": "How much of both aims' range it spans, up to 1.41. More is better.",
    "Spacing ↓": "How unevenly far its points lie from the best of both aims. Less is better.",
}


def show_results(study: Study) -> None:
    case, trials, objectives = study.case, study.outcome, study.arguments["objectives"]
    aims = objectives or (case.settings.objective,)
    question = " against ".join(mid_sentence(MEASURE_OF_OBJECTIVE[name].label) for name in aims)
    studies.show_subject(study, f"{question}, {running_time(study.arguments['seconds'])} a run")
    height = min(max(window_size()[1] - AROUND, 300), 480)
    table: Sequence[Standing]
    bars: dict[str, list[Bar]] = {}
    named: dict[str, list[Result]] = {}
    if objectives:
        compared = standings.comparable(trials, objectives)
        table = fronts = standings.front_standings(objectives, trials)
        chart = overlaid_fronts(objectives, case.settings, compared, height)
        rows, findings = [_front_row(row) for row in fronts], _front_findings(fronts)
        for trial in compared:
            named.setdefault(METHOD_NAMES[trial.method], []).extend(trial.results)
    else:
        compared = standings.comparable_plans(case, trials)
        table = plans = standings.plan_standings(case, trials)
        chart = convergence_chart(case.settings, compared, study.arguments["seconds"], height)
        bound = standings.proved_bound(case, trials)
        rows, findings = [_plan_row(case, row) for row in plans], _plan_findings(case, plans, bound)
        bars[f"Median {question}"] = [
            Bar(cells["Method"], row.median, cells["Median"]) for row, cells in zip(plans, rows, strict=True)
        ]
    setbacks = list(_setbacks(table, trials))
    found = [*(findings if compared else ()), *setbacks]
    if compared:
        left, right = st.columns([0.68, 0.32])
        with left:
            show_chart(chart, "methods-chart")
        right.container(key="methods-findings").markdown(bullets(found))
        helped = {name: st.column_config.TextColumn(help=about) for name, about in HELP.items()}
        st.dataframe(rows, hide_index=True, column_config=helped, key="methods-table")
    else:
        st.warning(f"**No plan to compare{'' if study.finished else ' yet'}.**\n{bullets(setbacks)}")
    if study.finished:
        drawn = Fronts(objectives, case.settings, named) if any(named.values()) else None
        asked = f"methods compared on {question}, {running_time(study.arguments['seconds'])} a run"
        _show_actions(study, compared, objectives, StudyPage(title(case), asked, found, rows, bars, drawn))


def _plan_row(case: Case, row: PlanStanding) -> dict[str, str]:
    def shown(value: float | None) -> str:
        return BLANK if value is None else _figure(case, value)

    proved = " (proved optimal)" if row.best and row.best.proved else ""
    return _first_cells(row) | {
        "Best": shown(objective_value(case, row.best.evaluation) if row.best else None) + proved,
        "Median": shown(row.median),
        "Behind the best": BLANK if row.behind is None else percent(row.behind),
        "Gap to the bound": BLANK if row.gap is None else percent(row.gap),
        "Found after": BLANK if row.seconds is None else running_time(row.seconds),
    }


def _front_row(row: FrontStanding) -> dict[str, str]:
    def shown(value: float | None) -> str:
        return BLANK if value is None else f"{value:.2f}"

    return _first_cells(row) | {
        "Points": f"{row.points:g}",
        "Hypervolume ↑": percent(row.measures.hypervolume),
        "Quality ↑": percent(row.measures.quality),
        "Distance ↓": shown(row.measures.distance),
        "Extent ↑": shown(row.measures.extent),
        "Spacing ↓": shown(row.measures.spacing),
    }


def _first_cells(row: Standing) -> dict[str, str]:
    broken = f", {row.broken} breaking rules" if row.broken else ""
    return {"Method": METHOD_NAMES[row.method], "Plans": f"{row.planned} of {row.runs}{broken}"}


def _plan_findings(case: Case, table: Sequence[PlanStanding], bound: float | None) -> Iterator[str]:
    ranked = [(row.behind, row.median, row) for row in table if row.median is not None]
    least, figure, leader = min(ranked, key=lambda entry: entry[0] or 0.0)
    leaders = [row for behind, _, row in ranked if round(behind or 0, 6) == round(least or 0, 6)]
    median = " in the median" if leader.runs > 1 else ""
    yield f"Best{median}: {_names(leaders)}, with {_figure(case, figure)}."
    if bound is None:
        yield "No bound is proved. Exact can prove one, given a small case and enough time."
    elif any(row.best and row.best.proved for row in table):
        yield f"{_figure(case, bound)} is proved optimal."
    else:
        yield f"No plan can do better than {_figure(case, bound)}. The optimum is not proved."


def _front_findings(table: Sequence[FrontStanding]) -> Iterator[str]:
    most = max(row.measures.hypervolume for row in table)
    leaders = [row for row in table if row.measures.hypervolume >= most - 1e-6]
    yield f"Largest hypervolume: {_names(leaders)}, with {percent(most)}."
    yield "The nearer a front lies to the best of both aims, the larger its hypervolume."
    if any(row.runs > 1 for row in table):
        yield "The fronts of each seed are measured together; the table has the medians."


def _setbacks(table: Sequence[Standing], trials: Sequence[Trial]) -> Iterator[str]:
    for row in table:
        name = METHOD_NAMES[row.method]
        if row.planned < row.runs:
            yield f"{name} found no plan within the rules in time{_in_runs(row.runs - row.planned, row)}."
        if row.short:
            yield f"{name} is left out{_in_runs(row.short, row)}: it delivers less than another method."
    for trial in trials:
        for result in trial.broken:
            broken = result.evaluation.violations
            rules = counted(len(broken), "rule")
            yield f"{_run(trial)} ended on a plan that breaks {rules}. {broken[0].message}"
        if trial.refusal:
            name = METHOD_NAMES[trial.method]
            named = trial.refusal.replace(f"The method {trial.method}", name)
            yield named if named != trial.refusal else f"{name}: {named}"


def _run(trial: Trial) -> str:
    return f"{METHOD_NAMES[trial.method]}, seed {trial.seed}"


def _in_runs(count: int, row: Standing) -> str:
    return f" in {count} of {row.runs} runs" if row.runs > 1 else ""


def _names(rows: Sequence[Standing]) -> str:
    *others, last = (METHOD_NAMES[row.method] for row in rows)
    return f"{', '.join(others)} and {last}" if others else last


def _figure(case: Case, value: float) -> str:
    return MEASURE_OF_OBJECTIVE[case.settings.objective].show(value, case.settings)


def _show_actions(
    study: Study, trials: Sequence[Trial], objectives: Objectives | None, page: StudyPage
) -> None:
    points, names = [], []
    for trial in trials:
        for number, result in enumerate(trial.results, start=1):
            points.append(SweepPoint(None, study.case, result))
            names.append(_run(trial) + f", plan {number}" * bool(objectives))
    for trial in study.outcome:
        for result in trial.broken:
            points.append(SweepPoint(None, study.case, result))
            names.append(f"{_run(trial)} (breaks rules)")
    if points:
        show_actions(study, "methods", points, names, lambda: page)
