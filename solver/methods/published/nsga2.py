"""NSGA-II (Deb et al., 2002) on pymoo, as the perishables study and Hasani Goodarzi et al. (2020) use it.

Neither paper gives its representation, operators or parameters for NSGA-II. We use the Houston paper's
matrices with its crossover and its revolution as the mutation, and the population of 100 and crossover rate
of 0.9 that are pymoo's defaults. Every child is mutated once.
"""

from typing import Any

import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.crossover import Crossover
from pymoo.core.mutation import Mutation
from pymoo.core.problem import ElementwiseProblem
from pymoo.core.termination import NoTermination

from solver.case.model import Case
from solver.methods.published.front_run import FrontRun
from solver.methods.published.matrices import Genes
from solver.plan.fronts import Objectives
from solver.result import Request, Result

POPULATION = 100
CROSSOVER_RATE = 0.9


def nsga2(case: Case, objectives: Objectives, request: Request) -> list[Result]:
    run = FrontRun("nsga2", case, objectives, request)
    algorithm = NSGA2(
        pop_size=POPULATION,
        sampling=np.array([run.matrices.random(run.rng) for _ in range(POPULATION)]),
        crossover=_Crossover(run),
        mutation=_Revolution(run),
        eliminate_duplicates=False,
    )
    with run:
        algorithm.setup(_Planning(run), termination=NoTermination(), seed=int(run.rng.integers(2**31)))
        algorithm.run()
    return run.front()


class _Planning(ElementwiseProblem):
    def __init__(self, run: FrontRun) -> None:
        super().__init__(n_var=run.matrices.length, n_obj=2, n_ieq_constr=1, xl=0.0, xu=1.0)
        self.run = run

    def _evaluate(self, genes: Genes, out: dict[str, Any], *_: Any, **__: Any) -> None:
        solution = self.run.solution(genes)
        out["F"], out["G"] = list(solution.vector), [solution.handicap]


class _Crossover(Crossover):
    def __init__(self, run: FrontRun) -> None:
        super().__init__(n_parents=2, n_offsprings=2, prob=CROSSOVER_RATE)
        self.run = run

    def _do(self, problem: Any, parents: Genes, *_: Any, **__: Any) -> Genes:
        children = [self.run.matrices.crossover(self.run.rng, *pair) for pair in zip(*parents, strict=True)]
        return np.array(children).swapaxes(0, 1)


class _Revolution(Mutation):
    def __init__(self, run: FrontRun) -> None:
        super().__init__()
        self.run = run

    def _do(self, problem: Any, children: Genes, *_: Any, **__: Any) -> Genes:
        return np.array([self.run.matrices.revolution(self.run.rng, genes) for genes in children])
