"""The multi-objective evolutionary algorithm of Hasani Goodarzi et al. (2020), after imperialist competition.

The best solutions each lead a cluster of the others. In every round the members are crossed, drawn towards
their leader and mutated; a member that outdoes its leader takes its place; and the weakest cluster is
broken up. The parameters are those of the paper's Table A1.

Where the paper is silent or unclear, we chose:
- A case of more than 30 sites takes the values for large problems.
- Changed solutions join their cluster, which then keeps its size by front and crowding distance.
- An advance goes up to twice the distance to the leader. Each cell is turned by its own angle, up to 45°.
- The members' mean counts 0.1 in a cluster's evaluation, and each objective is scaled to its range.
- The members of the cluster that is broken up are drawn to the others by their power. The last cluster stays.
- The paper gives no count of rounds. The run goes on until the time is up.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import moocore
import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from solver.case.model import Case
from solver.methods.published.front_run import FrontRun, Solution, crowding_distances
from solver.methods.published.matrices import Genes
from solver.methods.published.operators import tournament
from solver.plan.fronts import Objectives
from solver.result import Request, Result


class Size(NamedTuple):
    population: int
    leaders: int


SMALL, LARGE = Size(193, 5), Size(327, 9)
MOST_SITES_OF_SMALL = 30
CROSSOVER_SHARE = 0.55
ABSORPTION_SHARE = 0.60
REVOLUTION_SHARE = 0.12
LONGEST_ADVANCE = 2.0
WIDEST_TURN = math.pi / 4
MEMBERS_WEIGHT = 0.1

SolutionCluster = list[Solution]
"""The leader, then its members from best to worst."""


def moea(case: Case, objectives: Objectives, request: Request) -> list[Result]:
    run = FrontRun("moea", case, objectives, request)
    size = SMALL if len(case.sites) - 1 <= MOST_SITES_OF_SMALL else LARGE
    with run:
        population = [run.solution(run.matrices.random(run.rng)) for _ in range(size.population)]
        clusters = _form_clusters(run, _ranked(population), size.leaders)
        while True:
            for cluster in clusters:
                offspring = [
                    *_crossover(run, cluster),
                    *_absorption(run, cluster),
                    *_revolution(run, cluster),
                ]
                # The exchange: whichever is now best leads.
                cluster[:] = _ranked(cluster + offspring)[: len(cluster)]
            break_up_weakest(run.rng, clusters)
    return run.front()


def _form_clusters(run: FrontRun, ranked: list[Solution], count: int) -> list[SolutionCluster]:
    """Each leader's share of the members follows its crowding distance."""
    leaders = ranked[:count]
    distances = crowding_distances(np.array([leader.vector for leader in leaders]))
    # An end of the front counts as the widest gap there can be: the whole range of both objectives.
    power = np.minimum(distances, 2.0) + 1e-9
    clusters = [[leader] for leader in leaders]
    for member in ranked[count:]:
        clusters[run.rng.choice(count, p=power / power.sum())].append(member)
    return clusters


def _crossover(run: FrontRun, cluster: SolutionCluster) -> list[Solution]:
    children: list[Genes] = []
    for _ in range(math.ceil(CROSSOVER_SHARE * len(cluster) / 2)):
        first, second = (cluster[tournament(run.rng, range(len(cluster)), 2)].genes for _ in range(2))
        children += run.matrices.crossover(run.rng, first, second)
    return [run.solution(genes) for genes in children]


def _absorption(run: FrontRun, cluster: SolutionCluster) -> list[Solution]:
    leader, moved = cluster[0], []
    for member in cluster[1:]:
        if run.rng.random() < ABSORPTION_SHARE:
            turn = np.tan(run.rng.uniform(-WIDEST_TURN, WIDEST_TURN, len(member.genes)))
            advance = run.rng.uniform(0, LONGEST_ADVANCE) * (leader.genes - member.genes) * (1 + turn)
            moved.append(run.solution(np.clip(member.genes + advance, 0.0, 1.0)))
    return moved


def _revolution(run: FrontRun, cluster: SolutionCluster) -> list[Solution]:
    chosen = run.rng.integers(len(cluster), size=math.ceil(REVOLUTION_SHARE * len(cluster)))
    return [run.solution(run.matrices.revolution(run.rng, cluster[index].genes)) for index in chosen]


def break_up_weakest(rng: Generator, clusters: list[SolutionCluster]) -> None:
    """Section 4.1.4: each solution of the weakest cluster goes to another, drawn by its power."""
    if len(clusters) < 2:
        return
    power = cluster_power(clusters) + 1e-9
    weakest = int(power.argmin())
    power = np.delete(power, weakest)
    for solution in clusters.pop(weakest):
        clusters[rng.choice(len(clusters), p=power / power.sum())].append(solution)
    clusters[:] = map(_ranked, clusters)


def cluster_power(clusters: Sequence[SolutionCluster]) -> NDArray[np.float64]:
    """Algorithm 2: how far each cluster's evaluation lies below the worst, summed over the objectives."""
    figures = [np.array([(*s.vector, s.handicap) for s in cluster]) for cluster in clusters]
    evaluations = np.array([own[0] + MEMBERS_WEIGHT * own.mean(axis=0) for own in figures])
    spans = np.ptp(evaluations, axis=0)
    power: NDArray[np.float64] = (evaluations.max(axis=0) - evaluations) / np.where(spans > 0, spans, 1.0)
    return power.sum(axis=1)


def _ranked(solutions: Sequence[Solution]) -> list[Solution]:
    """By handicap, then by front, then by crowding distance. Repeats of a point come last."""
    firsts = {(s.handicap, s.vector): s for s in reversed(solutions)}
    distinct = list(firsts.values())
    vectors, handicaps = np.array([s.vector for s in distinct]), np.array([s.handicap for s in distinct])
    fronts, room = np.zeros(len(distinct)), np.zeros(len(distinct))
    best = np.flatnonzero(handicaps == handicaps.min())
    fronts[best] = moocore.pareto_rank(vectors[best])
    for front in np.unique(fronts[best]):
        members = best[fronts[best] == front]
        room[members] = crowding_distances(vectors[members])
    repeats = [s for s in solutions if firsts[s.handicap, s.vector] is not s]
    return [distinct[index] for index in np.lexsort((-room, fronts, handicaps))] + repeats
