"""What the search aims at, stage by stage.

Plans rank by several figures in turn. Each gets a stage of its own, in which the figures before it are held
to the best values found.
"""

import math
from typing import NamedTuple

import numpy as np

from solver.methods.search.kernels import figures as f
from solver.methods.search.kernels.figures import LEVELS
from solver.methods.search.kernels.layout import Array
from solver.methods.search.kernels.search_records import Aim
from solver.methods.search.kernels.tables import NEVER, NONE
from solver.methods.search.model import SearchModel
from solver.methods.search.roads import DOCK_ROW
from solver.methods.search.state import fill
from solver.methods.search.tuning import leans_on_rules

FIGURE_OF_OBJECTIVE = {
    "cost": f.COST,
    "distance": f.KM,
    "longest_shift": f.SHIFT,
    "off_window": f.OFF_WINDOW,
    "co2": f.CO2,
    "shortage": f.SHORTAGE,
    "freshness": f.STALENESS,
}
# Which breach a closest plan avoids first. A limit on a measure has a weight of 1.
RANK_WEIGHTS = {f.MISSING: 1e9, f.FAULTS: 1e7, f.JAMS: 1e6, f.OVERLOAD: 1e4, f.LATENESS: 1e4, f.SPOILED: 1e2}
PLATEAUS = (f.SHORTAGE, f.OFF_WINDOW, f.SHIFT)
"""Figures that most changes leave alone, so that short routes must guide the search."""
REPLAN_CHANGE, HABIT_CHANGE = 0.5, 1.0
"""The price of moving a site to another truck, in what a stop usually adds to the objective."""
KM_GUIDE, SHIFT_GUIDE = 0.03, 0.18
FIRST_PENALTY, LEAST_PENALTY, MOST_PENALTY, MISSING_PENALTY = 100.0, 0.05, 1e5, 1e8
SLOW_FIRST_PENALTY, SLOW_LEAST_FOR_FAULTS = 20.0, 1.0
"""Where penalties adapt slowly, they start nearer to where they settle."""


class Stage(NamedTuple):
    figure: int
    share: float
    """Of the effort that is left when the stage begins."""
    anneals: bool
    until_feasible: bool = False


def levels_of(model: SearchModel) -> list[int]:
    objective = FIGURE_OF_OBJECTIVE[model.case.settings.objective]
    optional = not all(demand.needed for demand in model.catalogue.demands)
    first = [f.SHORTAGE] if optional and objective != f.COST else []
    windows = [f.OFF_WINDOW] if model.ranks_windows else []
    return list(dict.fromkeys([*first, objective, f.COST, f.KM, *windows, f.WAITING, f.FINISH]))


def stages_of(model: SearchModel) -> list[Stage]:
    """Figures that follow the km leave few ties, so what ranks after them needs only a descent."""
    objective = FIGURE_OF_OBJECTIVE[model.case.settings.objective]
    pays_for_driving = any(
        v.cost_per_km or v.cost_per_min or v.cost_per_hour for v in model.catalogue.vehicles
    )
    stages, settled = [], False
    for figure in levels_of(model):
        if figure == f.WAITING or (figure == f.FINISH and not model.rules["timed"]):
            continue
        settles = figure in (f.KM, f.CO2) or (figure == f.COST and pays_for_driving)
        share = 0.5 if settled else 0.985 if settles else 0.85 if figure == objective else 0.4
        stages.append(Stage(figure, share, not settled))
        settled = settled or settles
    return [*stages[:-1], stages[-1]._replace(share=1.0)]


def limits_of(model: SearchModel) -> Array:
    settings, limits = model.case.settings, np.full(f.FIGURES, NEVER)
    limits[list(f.BREACHES)] = 0.0
    caps = [(name, 1 - cap if name == "freshness" else cap) for name, cap in model.request.caps.items()]
    for objective, limit in (
        *caps,
        ("cost", settings.budget),
        ("co2", settings.max_co2_kg),
        ("longest_shift", settings.max_shift_min),
        ("off_window", settings.max_off_window_min),
        ("shortage", settings.max_shortage),
    ):
        if limit is not None:
            figure = FIGURE_OF_OBJECTIVE[objective]
            limits[figure] = min(limits[figure], limit)
    return limits


class Aims:
    def __init__(self, model: SearchModel) -> None:
        self._model, self._levels, self._limits = model, levels_of(model), limits_of(model)
        self._objective = FIGURE_OF_OBJECTIVE[model.case.settings.objective]
        self._spacing = _spacing(model)
        self.scales, self._shift = self._scales(None)

    @property
    def supplier_spread(self) -> float:
        """How much further apart suppliers lie than sites in general."""
        return _spacing(self._model, len(self._model.catalogue.customers)) / (self._spacing or 1.0) or 1.0

    def learn_scales(self, score: Array | None) -> None:
        """Until there is a plan, the figures' sizes are guessed from the map."""
        self.scales, self._shift = self._scales(score)

    def _scales(self, score: Array | None) -> tuple[Array, float]:
        model, scales = self._model, np.ones(f.FIGURES)
        orders, vehicles = model.state["orders"], model.state["vehicles"]
        stops, rows = max(1, len(model.catalogue.routed)), model.roads.rows
        radius, drive = (
            _mean(np.sort(t[DOCK_ROW, rows])[: 1 + stops // 2]) for t in (model.roads.km, model.roads.minutes)
        )
        drive = min(drive * model.roads.minutes_scale, 1e4)
        km = radius
        if score is not None and score[f.KM] > 1e-6 and not model.roads.has_closed_legs:
            km = score[f.KM] / stops
        km = math.sqrt(km * self._spacing) or km
        minutes = max(1.0, km * drive / radius if radius else 1.0)
        driving = km * _mean(vehicles["cost_per_km"]) + minutes * _mean(
            vehicles["cost_per_min"] + vehicles["wage"]
        )
        scales[f.KM], scales[f.CO2], scales[f.COST] = km, km * _mean(vehicles["co2_per_km"]), driving
        scales[[f.LATENESS, f.SPOILED, f.WAITING, f.FINISH, f.OFF_WINDOW]] = minutes
        scales[[f.OVERLOAD, f.MISSING]] = model.rules["usual_load"]
        worth = (orders["open"] * orders["value"])[~orders["needed"]]
        scales[f.SHORTAGE] = 0.3 * _mean(worth)
        scales[f.STALENESS] = 3 * minutes * _mean(orders["rate"][orders["ages"], 0]) / stops
        shift = 3 * drive
        if score is not None:
            other_costs = 0.05 * (score[f.COST] - score[f.SHORTAGE]) / stops
            scales[f.COST] = max(driving + min(3 * driving, score[f.TIME_COST] / stops), other_costs)
            shift = min(score[f.SHIFT], 1e5)
        scales[f.SHIFT] = max(1.0, shift) / min(stops, 40) / 2
        return np.where(scales > 1e-10, scales, 1.0), max(1.0, shift)

    def worst_limit(self, score: Array) -> int | None:
        """The measure that is furthest over its limit, if any is."""
        over = (score - self._limits) / self.scales
        worst = max(FIGURE_OF_OBJECTIVE.values(), key=lambda figure: over[figure])
        return worst if over[worst] > 0 else None

    def set(
        self, aim: Aim, figure: int, best_score: Array | None, steps: int, lift_limit: bool = False
    ) -> None:
        """Aim at `figure`. With the best plan's score, hold the figures that rank before it."""
        rules, scales = self._model.rules, self.scales
        weights, caps = np.zeros(f.FIGURES), self._limits.copy()
        weights[self._levels] = 1e-4 * 0.1 ** np.arange(len(self._levels))
        if figure in PLATEAUS:
            weights[f.KM] = KM_GUIDE
        if best_score is not None:
            held = self._levels[: self._levels.index(figure)]
            weights[held], caps[held] = 1.0, np.minimum(caps, best_score)[held]
        weights[f.SHIFT], weights[figure] = 0.0, 1.0
        if lift_limit:
            caps[figure] = NEVER
        if figure == f.FINISH:
            weights[f.WAITING], caps[f.WAITING] = 10.0, NEVER
        weights /= scales
        if weights[f.SHIFT]:
            weights[f.SHIFT_GUIDE] = SHIFT_GUIDE * weights[f.SHIFT]
        weights[f.CHANGES] = REPLAN_CHANGE if rules["replanning"] else HABIT_CHANGE
        weights[f.CHANGES] *= rules["replanning"] or self._model.request.close_to is not None
        change_price = weights[f.CHANGES] * scales[self._objective]
        rank_weights, most = np.ones(f.FIGURES), np.full(f.FIGURES, MOST_PENALTY)
        rank_weights[list(RANK_WEIGHTS)] = list(RANK_WEIGHTS.values())
        first, least = np.full(f.FIGURES, FIRST_PENALTY), np.full(f.FIGURES, LEAST_PENALTY)
        if leans_on_rules(rules) and best_score is not None:
            first[:], least[f.FAULTS] = SLOW_FIRST_PENALTY, SLOW_LEAST_FOR_FAULTS
        first[[*FIGURE_OF_OBJECTIVE.values()]] = 3.0
        first[f.MISSING] = least[f.MISSING] = most[f.MISSING] = MISSING_PENALTY
        fill(aim, weight=weights, cap=caps, limit=self._limits, scale=scales, rank_weight=rank_weights)
        fill(aim, penalty=first / scales, least_penalty=least / scales, most_penalty=most / scales)
        fill(aim, breach_fee=0.02 * scales, levels=(self._levels + [f.FINISH] * LEVELS)[:LEVELS])
        fill(aim, objective=self._objective, change_price=change_price, shift_scale=self._shift)
        fill(aim, review_steps=min(100, 2 + steps // 200))


def _spacing(model: SearchModel, first_site: int = 0) -> float:
    """The km from a site to its fifth nearest: what a small change to a route is worth."""
    rows = model.roads.rows
    sites, near = np.arange(len(rows)), model.roads.neighbours[: len(rows), :6]
    fifth = near[sites, (near != NONE).sum(axis=1) - 1]
    return _mean(model.roads.km[rows, np.where(fifth == sites, DOCK_ROW, rows[fifth])][first_site:])


def _mean(values: Array) -> float:
    return float(values.mean()) if len(values) else 0.0
