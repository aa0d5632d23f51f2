"""How good each of several fronts is: hypervolume, and the four measures of Hasani Goodarzi et al. (2020).

No true front is known, so each objective is scaled from the best figure of any front (0) to the worst (1).
The measures therefore hold only among the fronts that were measured together.
"""

from collections.abc import Sequence
from typing import NamedTuple

import moocore
import numpy as np
from numpy.typing import NDArray

from solver.plan.fronts import Vector

# A little beyond the worst figures, so that the ends of a front count too.
REFERENCE = 1.1


class FrontMeasures(NamedTuple):
    hypervolume: float
    """The share of the square from the ideal to the reference point that the front beats. More is better."""
    quality: float
    """The share that it has of the points which none of the fronts beats. More is better."""
    distance: float | None
    """Equations 25 and 26: the mean scaled distance of its points from the ideal. Less is better."""
    extent: float | None
    """Equations 27 and 28: the scaled diagonal of the box around it. More is better."""
    spacing: float | None
    """Equations 29 to 31: how much its points differ in their distance from the ideal. Less is better."""


NO_FRONT = FrontMeasures(0.0, 0.0, None, None, None)


def measure_fronts(fronts: Sequence[Sequence[Vector]]) -> list[FrontMeasures]:
    """Less is better on both axes. A point that several fronts have counts for each of them."""
    own = [np.array(front, dtype=float).reshape(-1, 2).round(6) for front in fronts]
    if not any(len(points) for points in own):
        return [NO_FRONT] * len(own)
    everything = np.concatenate(own)
    unbeaten = set(map(tuple, moocore.filter_dominated(everything)))
    ideal, spans = everything.min(axis=0), np.ptp(everything, axis=0)

    def measure(points: NDArray[np.float64]) -> FrontMeasures:
        scaled = (points - ideal) / np.where(spans > 0, spans, 1.0)
        return FrontMeasures(
            hypervolume=float(moocore.hypervolume(scaled, ref=[REFERENCE] * 2)) / REFERENCE**2,
            quality=len(unbeaten & set(map(tuple, points))) / len(unbeaten),
            distance=float(np.linalg.norm(scaled, axis=1).mean()),
            extent=float(np.linalg.norm(np.ptp(scaled, axis=0))),
            spacing=_spacing(points - ideal),
        )

    return [measure(points) if len(points) else NO_FRONT for points in own]


def _spacing(from_ideal: NDArray[np.float64]) -> float | None:
    """By the paper's formulas, in the objectives' own units. Its prose speaks of neighbours instead."""
    if len(from_ideal) < 2:
        return None
    distances = np.linalg.norm(from_ideal, axis=1)
    return float(np.abs(distances - distances.mean()).sum() / ((len(distances) - 1) * distances.mean()))
