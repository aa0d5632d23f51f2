"""The limits: a slider over a range that suits the case, beside a box for an exact figure."""

import math
from collections.abc import Iterable
from dataclasses import replace

import streamlit as st

from dashboard import state, workspace
from dashboard.controls.binding import bound_setting, bound_to_case
from dashboard.text import plain
from solver.case.checks import checked
from solver.case.problems import InputError
from solver.case.schema import SETTINGS
from solver.plan.measures import MEASURES
from solver.studies.differences import column_label
from solver.wording import AS_TYPED, measured

STEPS = 30
NO_RULE, BY_TRUCK = "none", "by truck"
HOURS_LABELS = {NO_RULE: "No rule", "eu": "EU rules", "us": "US rules", BY_TRUCK: "Differs by truck"}
_MEASURE_OF_LIMIT = {measure.limit: measure for measure in MEASURES.values() if measure.limit}


def limit_steps(usual: float, also: Iterable[float | None]) -> list[float]:
    """Round figures from about half of `usual` to twice it, those in `also`, and infinity for no limit."""
    steps = {0.0}
    if usual > 0:
        rough = 1.5 * usual / STEPS
        power = 10 ** math.floor(math.log10(rough))
        step = power * min((1, 2, 2.5, 5, 10), key=lambda factor: abs(factor * power - rough))
        turns = range(math.floor(usual / 2 / step), math.ceil(2 * usual / step) + 1)
        steps = {float(f"{turn * step:.12g}") for turn in turns}
    return sorted(steps | {float(value) for value in also if value is not None} | {math.inf})


def cap_control(name: str) -> None:
    settings, measure, label = state.current_case().settings, _MEASURE_OF_LIMIT[name], column_label(name)
    cap, as_loaded = getattr(settings, name), getattr(state.loaded_case().settings, name)
    first = state.first_measures()
    steps = limit_steps(first[measure.key] if first else as_loaded or 0.0, (cap, as_loaded))

    def shown(value: float) -> str:
        return (
            "No limit"
            if math.isinf(value)
            else plain(measured(value, measure.unit, settings.currency, AS_TYPED))
        )

    def store(value: float) -> None:
        state.change_settings(**{name: None if math.isinf(value) else value})

    slider, box = st.columns([5, 3], vertical_alignment="bottom", gap="xsmall")
    slider.select_slider(
        label,
        steps,
        format_func=shown,
        help=f"{SETTINGS[name].help} Type an exact figure in the box; empty it for no limit.",
        **bound_to_case(f"slider-{name}", math.inf if cap is None else cap, store),
    )
    box.number_input(
        f"{label}, exact figure",
        min_value=0.0,
        value=None,
        step=1.0,
        format="%.10g",
        placeholder="None",
        label_visibility="collapsed",
        **bound_setting(name),
    )


def hours_rule_control() -> None:
    rules = {vehicle.hours_rule or NO_RULE for vehicle in state.current_case().vehicles}
    shown = rules.pop() if len(rules) == 1 else BY_TRUCK
    st.selectbox(
        "Drivers' hours",
        [rule for rule in HOURS_LABELS if rule != BY_TRUCK or shown == BY_TRUCK],
        format_func=HOURS_LABELS.__getitem__,
        help="Sets hours_rule for all trucks: breaks, and limits on driving and the shift. A truck's own "
        "figures still hold. The rules cover one day, and are no legal advice.",
        **bound_to_case("hours-rule", shown, _set_hours_rule),
    )


def _set_hours_rule(rule: str) -> None:
    if rule == BY_TRUCK:
        return
    case, chosen = state.whole_case(), None if rule == NO_RULE else rule
    changed = replace(case, vehicles=tuple(replace(truck, hours_rule=chosen) for truck in case.vehicles))
    try:
        # A truck's own limit may lean on the rule's length of break.
        checked(changed)
    except InputError as error:
        workspace.tell(f"The drivers' hours stay as they were. {error.problems[0]}")
    else:
        state.edit_whole_case(changed, f"Drivers' hours: {HOURS_LABELS[rule]}")


def freshness_control() -> None:
    case = state.current_case()
    ages = any(product.ages for product in case.products)
    st.slider(
        column_label("min_freshness"),
        0,
        100,
        format="%d%%",
        disabled=not ages,
        help=SETTINGS["min_freshness"].help if ages else "No product of this case has a shelf life.",
        **bound_to_case(
            "setting-min_freshness",
            round(100 * case.settings.min_freshness),
            lambda value: state.change_settings(min_freshness=value / 100),
        ),
    )
