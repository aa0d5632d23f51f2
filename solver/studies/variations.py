"""What a sweep can vary: each input's name, label and values, and how it changes a case."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from difflib import get_close_matches
from functools import partial
from typing import Any

from solver.case.columns import Column, columns_of
from solver.case.features import PAPERS_MODEL, Feature
from solver.case.model import Case
from solver.case.problems import InputError, Problem
from solver.case.schema import features
from solver.case.settings import Settings
from solver.files.drafts.overrides import apply_overrides
from solver.plan.fronts import mid_sentence
from solver.plan.measures import MEASURE_OF_OBJECTIVE, MEASURES, Measure
from solver.studies import paper_inputs, what_ifs
from solver.wording import AS_TYPED, clock, measured, percent

Value = float | bool | str | None

TRUCKS = "trucks:"
THREE_LIMITS = "limits"
"""The input of a study of several limits. Its values are such as `budget=1200`."""
MOST_COUNTED = 1000
FACTOR_RANGE = (0.001, 1000.0)

LIMITS = {measure.limit: measure for measure in MEASURES.values() if measure.limit}
SETTING_LABELS = {
    "budget": "Budget",
    "max_co2_kg": "CO₂ cap",
    "min_freshness": "Minimum freshness",
    "max_shift_min": "Longest shift allowed",
    "max_off_window_min": "Time allowed outside windows",
    "max_shortage": "Shortage allowed",
    "start": "Start of the day",
    "end": "End of the day",
    "ages_in_yard": "Ageing in the yard",
    "shift_from": "Start of a shift",
    "yard_min": "Yard time",
    "unload_min": "Unloading time",
    "unload_min_per_unit": "Unloading time per unit",
    "transfer_min": "Transfer time",
    "load_min": "Loading time",
    "load_min_per_unit": "Loading time per unit",
    "changeover_min": "Changeover time",
    "transfer_cost_per_unit_min": "Transfer cost per unit and minute",
    "early_cost": "Cost of being early",
    "late_cost": "Cost of being late",
    "wait_cost_per_min": "Cost of waiting",
    "speed_kmh": "Speed",
    "co2_kg_per_litre": "CO₂ per litre",
    "kwh_per_litre": "Energy per litre",
    "max_floor_load": "Room on the floor",
    "max_dwell_min": "Time allowed on the dock",
    "windows_bound": "Part of service that windows bound",
    "cover_spoilage": "Loading extra to cover spoilage",
}
# Factors that only a case with one of these features has: the label, the change, and which way is looser.
FACTORS_OF_FEATURES = {
    "age": ("Age of the goods", what_ifs.with_age, -1, {Feature.AGE}),
    "volume": ("Volume of the goods", what_ifs.with_volume, -1, {Feature.VOLUME}),
    "returns": ("Returns", what_ifs.with_returns, 0, {Feature.RETURNS}),
    "carrier_rates": (
        "Carriers' rates",
        what_ifs.with_carrier_rates,
        0,
        {Feature.CARRIER_RATES, Feature.ONE_WAY},
    ),
    "wages": ("Wages", what_ifs.with_wages, 0, {Feature.WAGES}),
    "rush_hours": ("Rush-hour delay", what_ifs.with_rush_hours, 0, {Feature.TRAFFIC}),
}
_SEVERAL_SIZES = {Feature.VOLUME, Feature.TEMPERATURES, Feature.NO_CAPACITY}
_LOOSER = dict.fromkeys(LIMITS, 1) | {"min_freshness": -1, "crews": 1, "end": 1}
_LOOSER |= {"max_floor_load": 1, "max_dwell_min": 1}


@dataclass(frozen=True)
class Variation:
    name: str
    label: str
    kind: str
    """A column's kind, or `factor`."""
    change: Callable[[Case, Any], Case]
    current: Value
    unit: str = ""
    choices: tuple[str, ...] = ()
    looser: int = 0
    """1 if a larger value only allows more plans, -1 if a smaller one does."""
    is_setting: bool = False
    offered: bool = True
    """False where the case does not use its rule. It can still be varied by name."""

    @property
    def limits(self) -> Measure | None:
        return LIMITS.get(self.name)

    @property
    def numeric(self) -> bool:
        return self.kind not in ("yes_no", "choice")

    def applied(self, case: Case, given: Value) -> tuple[Value, Case]:
        """The value as it was understood, and the case with it. `given` may be text."""
        if self.is_setting:
            changed = self.change(case, given)
            return getattr(changed.settings, self.name), changed
        value = self._number(given) if self.numeric else given
        return value, self.change(case, value)

    def show(self, value: Value, settings: Settings) -> str:
        if value is None:
            return "no limit" if self.looser else "not set"
        if isinstance(value, bool):
            return "yes" if value else "no"
        if isinstance(value, str):
            aim = MEASURE_OF_OBJECTIVE.get(value)
            return aim.label if aim else value.replace("_", " ")
        shown = {"time": clock, "share": percent, "factor": lambda factor: f"×{factor:g}"}.get(self.kind)
        if shown:
            return shown(value)
        unit = settings.unit if self.unit == "units" else self.unit
        return measured(value, unit, settings.currency, AS_TYPED)

    def change_in_words(self, value: Value, settings: Settings) -> str:
        """Such as `demand × 0.5`."""
        return f"{mid_sentence(self.label)} {self.show(value, settings).replace('×', '× ')}"

    def typed(self, value: Value) -> str:
        """A number as a planner would type it."""
        number = float(value or 0)
        return {"time": clock, "share": percent}.get(self.kind, "{:.12g}".format)(number)

    def _number(self, given: Value) -> float:
        text = str(given).strip().strip("×x")
        try:
            number = float(text[:-1]) / 100 if text.endswith("%") else float(text)
        except ValueError:
            number = math.nan
        if self.kind == "factor" and FACTOR_RANGE[0] <= number <= FACTOR_RANGE[1]:
            return number
        if (
            self.kind == "count"
            and 0 <= number <= max(MOST_COUNTED, 10 * float(self.current or 0))
            and not number % 1
        ):
            return int(number)
        remedy = "Give a whole number of a size that a dock could have, such as 3."
        if self.kind == "factor":
            remedy = "Give a factor from 0.001 to 1000, such as 0.8 or 1.25; 1 is the case as it is."
        raise InputError(Problem(f"{self.label} cannot be {str(given)!r}.", remedy))


class _Variations(dict[str, Variation]):
    def __missing__(self, name: str) -> Variation:
        """A study's own input is not offered, but a kept study finds it by its name."""
        label, change, choices = {
            "plant_aim": ("Objective", paper_inputs.with_plant_aim, paper_inputs.PLANT_AIMS),
            "chilled_fleet": ("Fleet", paper_inputs.with_fleet, paper_inputs.FLEETS),
            THREE_LIMITS: ("Limits", _with_limit, ()),
        }[name]
        return Variation(name, label, "choice", change, None, choices=choices)


def variations(case: Case) -> dict[str, Variation]:
    """Every input of this case that can be varied, the limits first."""
    settings = {v.name: v for v in _settings(case)}
    ordered = [*(settings[name] for name in LIMITS), *_tables(case), *settings.values()]
    return _Variations((variation.name, variation) for variation in ordered)


def find_variation(case: Case, name: str) -> Variation:
    known = variations(case)
    if name in known:
        return known[name]
    if name == "shelf_life":
        raise InputError(Problem("No product of this case has a shelf life.", "Give one in products."))
    if name in FACTORS_OF_FEATURES:
        lacking = " or ".join(sorted(FACTORS_OF_FEATURES[name][3]))
        raise InputError(Problem(f"This case has no {lacking}.", "Enter some, or vary another input."))
    if name in ("receiving_doors", "shipping_doors"):
        raise InputError(Problem("This case has no doors table.", "Add one, or vary doors."))
    if name.startswith("trucks"):
        remedy = f"Choose from {', '.join(key for key in known if key.startswith(TRUCKS))}."
    elif likely := get_close_matches(name.lower(), known, n=1):
        remedy = f"Did you mean {likely[0]}?"
    else:
        remedy = "Give a setting's key, or a name that crossdock sweep --help lists."
    raise InputError(Problem(f"{name!r} cannot be varied.", remedy))


def _settings(case: Case) -> list[Variation]:
    return [
        Variation(
            name,
            SETTING_LABELS.get(name, name.replace("_", " ").capitalize()),
            column.kind,
            partial(_with_setting, name=name),
            getattr(case.settings, name),
            column.unit,
            column.choices,
            _LOOSER.get(name, 0),
            is_setting=True,
            offered=_is_offered(column, getattr(case.settings, name)),
        )
        for name, column in columns_of(Settings).items()
        if column.kind != "text"
    ]


def _is_offered(column: Column, value: Value) -> bool:
    switches_on = column.feature.values() if isinstance(column.feature, Mapping) else [column.feature]
    return value != column.default or PAPERS_MODEL.issuperset(filter(None, switches_on))


def _with_setting(case: Case, value: Value, name: str) -> Case:
    if isinstance(value, bool):
        value = "yes" if value else "no"
    return apply_overrides(case, {name: "" if value is None else value})


def _tables(case: Case) -> list[Variation]:
    found = []
    if any(product.ages for product in case.products):
        found.append(Variation("shelf_life", "Shelf life", "factor", what_ifs.with_shelf_life, 1.0, looser=1))
    found.append(Variation("demand", "Demand", "factor", what_ifs.with_demand, 1.0))
    found.append(Variation("travel_time", "Travel time", "factor", what_ifs.with_travel_time, 1.0))
    used = features(case)
    for name, (label, scale, looser, needs) in FACTORS_OF_FEATURES.items():
        if used & needs:
            found.append(Variation(name, label, "factor", scale, 1.0, looser=looser))
    size = Variation("capacity", "Size of the trucks", "factor", what_ifs.with_capacity, 1.0, looser=1)
    found.append(replace(size, offered=bool(used & _SEVERAL_SIZES)))
    for truck in case.vehicles:
        change = partial(what_ifs.with_trucks, vehicle=truck.id)
        found.append(
            Variation(TRUCKS + truck.id, f"Trucks of type {truck.id}", "count", change, truck.count, looser=1)
        )
    found.append(Variation("doors", "Doors", "count", what_ifs.with_doors, len(case.doors) or None, looser=1))
    for role in ("receiving", "shipping") if case.doors else ():
        now, change = sum(door.role == role for door in case.doors), partial(what_ifs.with_doors, role=role)
        found.append(Variation(f"{role}_doors", f"{role.capitalize()} doors", "count", change, now, looser=1))
    return found


def aimed_under(case: Case, limit: str) -> Case:
    """A limit on the objective itself trades against nothing, so another aim then takes its place."""
    if LIMITS[limit].objective != case.settings.objective:
        return case
    return case.with_settings(objective="longest_shift" if limit == "budget" else "cost")


def _with_limit(case: Case, given: str) -> Case:
    limit, _, value = given.partition("=")
    return _with_setting(aimed_under(case, limit), value, limit)
