"""Scenarios side by side: what changed in the input, in the measures, and in who serves whom."""

from collections.abc import Callable, Sequence
from functools import partial

import streamlit as st

from dashboard import state
from dashboard.charts import show_chart, show_deck
from dashboard.controls.headline import change_text
from dashboard.text import bullets, plain
from dashboard.window import window_size
from solver.editing.changes import list_changes
from solver.figures.dock_gantt import dock_gantt
from solver.figures.plan_view import PlanView
from solver.figures.route_map import route_map
from solver.plan.measures import MEASURES, Measure
from solver.plan.summary import all_marks, measure_lines, title
from solver.reports.before_and_after import change_in_words
from solver.reports.study_page import StudyPage, study_page
from solver.roads.shapes import Shapes, kept_shapes, line_keys
from solver.store.scenarios import Scenario, load_scenario, road_lines_of
from solver.studies.differences import case_differences

MOST_COMPARED = 4
MOST_CHANGES_LISTED, MOST_CHANGES_PRINTED = 200, 5


def show_comparison(scenarios: Sequence[Scenario]) -> None:
    """The first is the base that the others are measured against."""
    views = [_view(scenario.id) for scenario in scenarios]
    names = [plain(_name(each)) for each in scenarios]
    with st.container(key="comparison"):
        tabs = st.tabs(
            ["Measures and input", "Who serves whom", "Maps and doors"], key="compare", on_change="rerun"
        )
        parts: list[Callable[..., None]] = [_measures_and_input, _plan_changes, partial(_figures, scenarios)]
        for tab, draw in zip(tabs, parts, strict=True):
            if tab.open:
                with tab:
                    draw(names, views)


def comparison_page(scenarios: Sequence[Scenario]) -> bytes:
    views = {_name(each): PlanView(*load_scenario(each.id)) for each in scenarios}
    (first, base), *others = views.items()
    rows = [
        {"Measure": measure.label}
        | {name: _printed_cell(measure, view, base) for name, view in views.items()}
        for measure in _telling(list(views.values()))
    ]
    found = []
    for name, view in others:
        changes = case_differences(base.case, view.case)
        rest = len(changes) - MOST_CHANGES_PRINTED
        listed = "; ".join(changes[:MOST_CHANGES_PRINTED]) + f"; and {rest:,} more" * (rest > 0)
        found.append(f"The input of {name} " + (f"differs. {listed}." if changes else "is the same."))
    marks = [f"{name}: {mark}" for name, view in views.items() for mark in all_marks(view.result)]
    shapes = {_name(each): _shapes(each, views[_name(each)]) for each in scenarios}
    page = StudyPage(title(base.case), f"scenarios against {first}", found, rows, maps=views, shapes=shapes)
    return study_page(page, marks)


def _shapes(scenario: Scenario, view: PlanView) -> Shapes:
    lines = road_lines_of(scenario.id)
    return kept_shapes(line_keys(view.case, view.result.plan), lines) if lines else {}


def _name(scenario: Scenario) -> str:
    return f"No. {scenario.number} · {scenario.name}" + " (breaks rules)" * (scenario.status == "infeasible")


def _telling(views: list[PlanView]) -> list[Measure]:
    keys = {line.measure.key for view in views for line in measure_lines(view.case, view.result.evaluation)}
    return [measure for measure in MEASURES.values() if measure.key in keys]


def _printed_cell(measure: Measure, view: PlanView, base: PlanView) -> str:
    value, currency = view.result.measures[measure.key], view.case.settings.currency
    change, relative, verdict = change_in_words(
        base.result.measures[measure.key], value, measure.unit, currency, measure.more_is_better
    )
    shown = measure.show(value, view.case.settings)
    if not verdict or (measure.unit == "money" and currency != base.case.settings.currency):
        return shown
    return f"{shown} ({', '.join(filter(None, (change, relative, verdict)))})"


@st.cache_resource(max_entries=2 * MOST_COMPARED, show_spinner=False)
def _view(scenario_id: str) -> PlanView:
    return PlanView(*load_scenario(scenario_id))


def _measures_and_input(names: list[str], views: list[PlanView]) -> None:
    left, right = st.columns([2, 1], gap="medium")
    rows = [
        {"Measure": measure.label}
        | {name: _cell(measure, view, views[0]) for name, view in zip(names, views, strict=True)}
        for measure in _telling(views)
    ]
    left.table(rows, border="horizontal", hide_index=True)
    for name, view in zip(names[1:], views[1:], strict=True):
        with right.container(border=True, gap="xsmall"):
            st.markdown(f"**What changed in the input** :gray[of {name}]")
            differences = case_differences(views[0].case, view.case)
            st.markdown(bullets(differences) or "Nothing: the case and settings are the same.")


def _cell(measure: Measure, view: PlanView, base: PlanView) -> str:
    value, settings = view.result.measures[measure.key], view.case.settings
    shown, change = plain(measure.show(value, settings)), value - base.result.measures[measure.key]
    text = change_text(measure, change, settings)
    other_money = measure.unit == "money" and settings.currency != base.case.settings.currency
    if text == "no change" or other_money:
        return shown
    return f"{shown} :{'green' if (change > 0) == measure.more_is_better else 'red'}-badge[{plain(text)}]"


def _plan_changes(names: list[str], views: list[PlanView]) -> None:
    for column, name, view in zip(st.columns(len(views) - 1), names[1:], views[1:], strict=True):
        changes = list_changes(view.case, views[0].result.plan, view.result.plan)
        column.markdown(f"**{name}** :gray[against {names[0]}]")
        column.markdown(bullets(changes, MOST_CHANGES_LISTED) or "The plans are the same.")


def _figures(scenarios: Sequence[Scenario], names: list[str], views: list[PlanView]) -> None:
    size = (max(window_size()[0] - 380, 600) // len(views), 320)
    for place, (column, name, view) in enumerate(zip(st.columns(len(views)), names, views, strict=True)):
        with column:
            st.markdown(f"**{name}**")
            shapes = _shapes(scenarios[place], view)
            deck = route_map(
                view, size=size, shapes=shapes, basemap=state.shows_streets(), dark=state.is_dark()
            )
            show_deck(deck, size[1], f"compared-map-{place}")
            show_chart(dock_gantt(view, 300), f"compared-gantt-{place}")
