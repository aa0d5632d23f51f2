"""The (1+1) Pareto archived evolution strategy (Knowles and Corne, 1999), a baseline of the Houston paper.

Hasani Goodarzi et al. give no details of theirs. We mutate their matrices with their revolution, keep an
archive of 100, and divide each objective's range into 16 for the grid that measures crowding.
"""

import numpy as np
from numpy.typing import NDArray

from solver.case.model import Case
from solver.methods.published.front_run import FrontRun, Solution
from solver.plan.fronts import Objectives
from solver.result import Request, Result

GRID_DIVISIONS = 16


def paes(case: Case, objectives: Objectives, request: Request) -> list[Result]:
    run = FrontRun("paes", case, objectives, request, room=grid_room)
    with run:
        current = run.solution(run.matrices.random(run.rng))
        while True:
            mutant = run.solution(run.matrices.revolution(run.rng, current.genes))
            if _accepts(run.archive, current, mutant):
                current = mutant
    return run.front()


def _accepts(archive: list[Solution], current: Solution, mutant: Solution) -> bool:
    if mutant.dominates(current) or mutant.ties(current):
        return True
    if current.dominates(mutant) or any(kept.dominates(mutant) for kept in archive):
        return False
    others = [kept.vector for kept in archive if not (kept.ties(current) or kept.ties(mutant))]
    *_, for_current, for_mutant = grid_room(np.array([*others, current.vector, mutant.vector]))
    return bool(for_mutant >= for_current)


def grid_room(vectors: NDArray[np.float64]) -> NDArray[np.float64]:
    """For each vector, one over the number in its cell of a grid that spans them all."""
    spans = np.ptp(vectors, axis=0)
    shares = (vectors - vectors.min(axis=0)) / np.where(spans > 0, spans, 1.0)
    cells = np.minimum(shares * GRID_DIVISIONS, GRID_DIVISIONS - 1).astype(int)
    _, cell, counts = np.unique(cells, axis=0, return_inverse=True, return_counts=True)
    return 1 / counts[cell]
