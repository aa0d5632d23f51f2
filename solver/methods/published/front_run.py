"""One run of a method for two objectives: it judges matrices and keeps an archive of the best."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.case.model import Case
from solver.methods.published.matrices import Genes, Matrices
from solver.methods.published.run import LAST_TIMING_SECONDS, PaperRun
from solver.methods.published.schedule import worth_waiting
from solver.methods.published.scope import refuse
from solver.plan.evaluation import evaluate
from solver.plan.fronts import Objectives, Vector, non_dominated, objective_vector, shortage_ranks_first
from solver.result import Request, Result
from solver.timing.best_times import best_times

ARCHIVE_SIZE = 100
MOST_GENES = 40_000
# The rest of the time goes to the best times for the archive's plans.
TIME_SHARE = 0.94

Crowding = Callable[[NDArray[np.float64]], NDArray[np.float64]]
"""How much room each of some vectors has: the least is dropped first."""


class Solution(NamedTuple):
    genes: Genes
    result: Result
    vector: Vector
    handicap: float
    """Nil within the rules. It grows with what is broken, and with any shortage that ranks first."""

    def dominates(self, other: "Solution") -> bool:
        """Deb's rule for constraints: the smaller handicap wins, and only then do the objectives count."""
        if self.handicap != other.handicap:
            return self.handicap < other.handicap
        no_worse = self.vector[0] <= other.vector[0] and self.vector[1] <= other.vector[1]
        return no_worse and self.vector != other.vector

    def ties(self, other: "Solution") -> bool:
        return self.handicap == other.handicap and self.vector == other.vector


def crowding_distances(vectors: NDArray[np.float64]) -> NDArray[np.float64]:
    """The gap between each point's neighbours, as a share of the range, summed over the objectives."""
    distances = np.zeros(len(vectors))
    for values in vectors.T:
        order = np.argsort(values, kind="stable")
        distances[order[1:-1]] += (values[order[2:]] - values[order[:-2]]) / (np.ptp(values) or 1.0)
        distances[order[[0, -1]]] = math.inf
    return distances


class FrontRun(PaperRun):
    def __init__(
        self,
        method: str,
        case: Case,
        objectives: Objectives,
        request: Request,
        room: Crowding = crowding_distances,
    ) -> None:
        super().__init__(case.with_settings(objective=objectives[0]), request, TIME_SHARE)
        self.objectives, self._room = objectives, room
        self.matrices = Matrices(case, trades_shortage=not shortage_ranks_first(objectives))
        refuse(method, case, request, self._too_large())
        self.archive: list[Solution] = []
        self._patient = worth_waiting(case, objectives)
        rations = self.matrices.goods.rations
        self._least_shortage = sum((o.shortage_cost or 0) * (o.quantity - rations[o.id]) for o in case.orders)

    def solution(self, genes: Genes) -> Solution:
        """Decodes and judges `genes`, and offers the outcome to the archive."""
        self.step()
        result = self.judge(self.matrices.plan(genes, self._patient))
        first, second = objective_vector(self.objectives, result.measures)
        solution = Solution(genes, result, (round(first, 6), round(second, 6)), self._handicap(result))
        self._offer(solution)
        return solution

    def front(self) -> list[Result]:
        """The archive's plans, each also with the best times for either objective while the time lasts."""
        found = [solution.result for solution in self.archive]
        found += self._retimed(found)
        if self.request.start is not None:
            found.append(self.judge(self.request.start))
        front = non_dominated(self.objectives, found) or [self.result()]
        return [Result(result.plan, result.evaluation, iterations=self.iterations) for result in front]

    def _retimed(self, results: Sequence[Result]) -> list[Result]:
        seconds = math.inf if self.request.iterations is not None else self.request.seconds
        ends = (
            min(seconds, self.elapsed if self.request.stop.is_set() else math.inf) + LAST_TIMING_SECONDS / 2
        )
        found: list[Result] = []
        for result in results:
            for objective in self.objectives:
                if self.elapsed >= ends:
                    return found
                left = None if math.isinf(ends) else ends - self.elapsed
                if plan := best_times(
                    self.case.with_settings(objective=objective), result.plan, seconds=left
                ):
                    found.append(Result(plan, evaluate(self.case, plan)))
        return found

    def _handicap(self, result: Result) -> float:
        breach = sum(1 + math.log1p(violation.excess) for violation in result.evaluation.violations)
        if shortage_ranks_first(self.objectives):
            short = max(0.0, result.measures["shortage"] - self._least_shortage)
            # Less than any one broken rule.
            breach += 1 - 1 / (1 + math.log1p(short))
        return round(breach, 9)

    def _offer(self, new: Solution) -> None:
        if any(kept.dominates(new) or kept.ties(new) for kept in self.archive):
            return
        self.archive = [*(kept for kept in self.archive if not new.dominates(kept)), new]
        if len(self.archive) > ARCHIVE_SIZE:
            del self.archive[int(self._room(np.array([kept.vector for kept in self.archive])).argmin())]

    def _too_large(self) -> Iterator[str]:
        if self.matrices.length > MOST_GENES:
            yield f"so many sites and trucks (its matrices would have {self.matrices.length:,} cells)"
