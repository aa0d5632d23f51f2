"""How a stage's steps are spent: at which temperatures, in how many cycles, and whether on recombining."""

import math
from statistics import fmean
from typing import NamedTuple

from solver.methods.search.aims import Stage
from solver.methods.search.kernels import figures as f
from solver.methods.search.model import SearchModel
from solver.methods.search.tuning import has_tight_access, picks_customers

HOT, WARM, COLD = 1.5, 0.15, 0.035
"""Temperatures, in units of what one stop adds to the objective."""
BOOKED_HEAT = 2.0, 4.0
"""Where doors are booked, a step also moves other trips, so that it takes more heat to be kept."""
ACCESS_HEAT = 3.5, 4.0
OPTIONAL_HEAT = 6.7
"""At the start, where every order is optional."""
GENEROSITY = 2.0
"""Heat sheds optional stops, and a lost trip seldom returns. So they are worth this more, for each degree."""
AMPLE_STEPS_A_SITE = 3000
"""With fewer, a search starts cooler, since it has no time to recover from a great heat."""
CYCLE_STEPS = 50
"""Times the sites to the power 2.3: enough for one annealing to settle."""
RECOMBINING, ACCESS_RECOMBINING = 0.4, 0.2
"""The share of a stage that goes to recombining, if that allows a round."""
ROUND_STEPS, ACCESS_ROUND_STEPS = 2, 0.4
"""Times the sites squared: enough to choose pooled trips and complete them to a plan."""
LEAST_RECOMBINED_SITES = 30
SUMS_OVER_TRIPS = (f.COST, f.KM, f.CO2)


class Stretch(NamedTuple):
    """A `share` of a stage, annealed `cycles` times from `hot` to `cold`."""

    share: float
    hot: float
    cold: float
    cycles: int = 1
    from_best: bool = False
    """Whether the leading search, too, goes back to its best plan."""
    recombines: bool = False
    """Whether each cycle starts from a new choice of pooled trips."""
    is_generous: bool = False

    def premium(self, temperature: float) -> float:
        """The share by which the price of a shortage is raised."""
        return min(1.0, GENEROSITY * temperature) * self.is_generous


def legs_of(model: SearchModel, stage: Stage, steps: int) -> list[Stretch]:
    if not stage.anneals:
        return [Stretch(1.0, COLD, COLD / 10)]
    sites = len(model.catalogue.routed)
    size, is_tight = sites + len(model.catalogue.arrivals) / 2 + 1, has_tight_access(model.rules)
    heat = (
        BOOKED_HEAT if model.rules["books"] and model.rules["soft"] else ACCESS_HEAT if is_tight else (1, 1)
    )
    hot, cold = HOT * heat[0], COLD * heat[1]
    if picks_customers(model.rules) and stage.figure == f.COST:
        optional = fmean(not demand.needed for demand in model.catalogue.demands)
        legs = annealing_legs(1.0, hot * OPTIONAL_HEAT**optional, cold, steps, size)
        return [leg._replace(is_generous=True) for leg in legs]
    suits = model.rules["recombines"] and stage.figure in SUMS_OVER_TRIPS and not stage.until_feasible
    share, round_steps = (ACCESS_RECOMBINING, ACCESS_ROUND_STEPS) if is_tight else (RECOMBINING, ROUND_STEPS)
    rounds = int(share * steps / (round_steps * sites**2)) if suits and sites >= LEAST_RECOMBINED_SITES else 0
    if not rounds:
        return annealing_legs(1.0, hot, cold, steps, size)
    annealing = annealing_legs(1 - share, hot, cold, round((1 - share) * steps), size)
    return [*annealing, Stretch(share, WARM, COLD, rounds, recombines=True)]


def pickup_legs(model: SearchModel, spread: float, steps: int) -> list[Stretch]:
    """For the pickups alone, whose sites lie `spread` times as far apart as is usual."""
    return annealing_legs(1.0, HOT * spread, COLD * spread, steps, len(model.catalogue.suppliers) + 1)


def annealing_legs(share: float, hot: float, cold: float, steps: int, size: float) -> list[Stretch]:
    """A small case is annealed many times over. A large one pauses twice, for the searches to share."""
    haste = min(1.0, (1 + steps) / size / AMPLE_STEPS_A_SITE)
    hot, cold = hot * haste**0.6, cold * haste**0.3
    cycles = int(steps / (CYCLE_STEPS * size**2.3))
    if cycles > 1:
        return [
            Stretch(0.9 * share, 2 * hot, cold, cycles),
            Stretch(0.1 * share, math.sqrt(hot * cold), cold, from_best=True),
        ]
    marks = (0.0, 0.6, 0.8, 1.0)
    heats = [hot * (cold / hot) ** mark for mark in marks]
    return [Stretch((marks[n + 1] - marks[n]) * share, heats[n], heats[n + 1]) for n in range(3)]
