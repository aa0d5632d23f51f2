"""The matheuristic genetic algorithm of Shahrabi et al. (2024), for the Tehran cross-dock.

A chromosome has four segments: the arrivals at the receiving doors, the customers in order of loading, the
trucks at the shipping doors, and the customers in order of visiting. In a door segment, genes beyond the
trucks divide one door from the next. Its fitness is that of the best times for those decisions. `mga_mip` is
the paper's variant without the fourth segment, in which a MIP orders each route.

Where the paper is silent, we chose:
- The rates are the shares of the population that are crossed and mutated in a generation.
- The paper's step 5 breeds from the best of the whole population. We read it so: mutants join the population,
  and the fittest 30 go on. A child of a crossover challenges its own parent, as section 3.4 has it.
- A slice of the roulette wheel is a chromosome's lead over the worst.
- A customer whose goods are on several arrivals is given a truck when the last of them comes up.
- The paper does not say when a truck has enough and the next takes over. Filling each to the brim leaves
  trucks idle, whatever the genes. So each founder has a fill, from an even spread over the fleet up to a
  full truck, and hands it down.
- A chromosome that no times can bring within the rules ranks below all others, by how much it breaks them.
- Every chromosome counts as an evaluation, even if its plan has been seen before.
- The run goes on until the time is up; the paper stops after 300 or 500 evaluations.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solver.case.model import Case
from solver.methods.published.goods import Goods
from solver.methods.published.operators import (
    Permutation,
    one_point_crossover,
    roulette,
    shuffled,
    swap_mutation,
)
from solver.methods.published.route_order import RouteOrderer
from solver.methods.published.routes import Route, fleet_slots, place
from solver.methods.published.run import PaperRun
from solver.methods.published.schedule import schedule
from solver.methods.published.scope import refuse
from solver.plan.evaluation import objective_value, rank
from solver.plan.model import Plan, TripKind
from solver.result import Request, Result
from solver.timing.dock import Dock

POPULATION = 30
CROSSOVER_RATE = 0.3
MUTATION_RATE = 0.5

Chromosome = tuple[Permutation, ...]


class Member(NamedTuple):
    chromosome: Chromosome
    fill: float
    result: Result
    fitness: tuple[float, ...]


def mga(case: Case, request: Request) -> Result:
    refuse("mga", case, request)
    run = PaperRun(case, request)
    return _evolve(run, _Decoder(run, orderer=None))


def mga_mip(case: Case, request: Request) -> Result:
    refuse("mga_mip", case, request)
    run = PaperRun(case, request)
    return _evolve(run, _Decoder(run, RouteOrderer(run)))


def _evolve(run: PaperRun, decoder: "_Decoder") -> Result:
    rng, lengths = run.rng, decoder.segment_lengths
    segments = [index for index, length in enumerate(lengths) if length > 1] or [0]
    fills = rng.permutation(np.linspace(decoder.even_fill, 1.0, POPULATION)).tolist()

    def member(chromosome: Chromosome, fill: float, to_beat: Result | None = None) -> Member:
        result = decoder.judge(chromosome, fill, to_beat)
        return Member(chromosome, fill, result, rank(run.case, result.evaluation))

    def offspring(parent: Member, segment: int, genes: Permutation, rival: Member) -> Member:
        chromosome = (*parent.chromosome[:segment], genes, *parent.chromosome[segment + 1 :])
        return member(chromosome, parent.fill, rival.result)

    def draw() -> int:
        return roulette(rng, [one.fitness for one in population])

    def cross() -> None:
        parents, segment = (draw(), draw()), rng.choice(segments)
        pair = [population[parent].chromosome[segment] for parent in parents]
        cut = int(rng.integers(1, max(2, lengths[segment])))
        for index, (own, mate) in zip(parents, (pair, pair[::-1]), strict=True):
            parent = population[index]
            child = offspring(parent, segment, one_point_crossover(own, mate, cut), rival=parent)
            if child.fitness <= parent.fitness:
                population[index] = child

    def mutant() -> Member:
        parent, segment = population[draw()], rng.choice(segments)
        worst = max(population, key=lambda one: one.fitness)
        return offspring(parent, segment, swap_mutation(rng, parent.chromosome[segment]), rival=worst)

    with run:
        population = [member(tuple(shuffled(rng, length) for length in lengths), fill) for fill in fills]
        while True:
            for _ in range(round(CROSSOVER_RATE * POPULATION / 2)):
                cross()
            mutants = [mutant() for _ in range(round(MUTATION_RATE * POPULATION))]
            population = survivors(population, mutants)
    return run.result()


def survivors(population: Sequence[Member], mutants: Sequence[Member]) -> list[Member]:
    """The fittest of both. Repeats of a fitness come last, or one plan's copies would take over."""
    firsts: dict[tuple[float, ...], Member] = {}
    everyone = [*mutants, *population]
    for one in everyone:
        firsts.setdefault(one.fitness, one)
    return sorted(everyone, key=lambda one: (firsts[one.fitness] is not one, one.fitness))[: len(population)]


def door_queues(genes: Permutation, trucks: int) -> list[tuple[int, int]]:
    """Each truck of a door segment with its door's place, in the segment's order."""
    door, queued = 0, []
    for gene in genes:
        if gene < trucks:
            queued.append((gene, door))
        else:
            door += 1
    return queued


class _Decoder:
    def __init__(self, run: PaperRun, orderer: RouteOrderer | None) -> None:
        self.run, self.case, self.orderer = run, run.case, orderer
        self.goods = goods = Goods(run.case)
        self.slots = fleet_slots(self.case, "delivery", goods.drops)
        room = sum(slot.capacity for slot in self.slots)
        self.even_fill = min(1.0, sum(drop.load for drop in goods.drops) / room) if room else 1.0
        kinds: tuple[TripKind, ...] = ("arrival", "delivery")
        self.receiving, self.shipping = (Dock(self.case).doors_for(kind) for kind in kinds)
        self.segment_lengths = [
            len(goods.arrivals) + len(self.receiving) - 1,
            len(goods.drops),
            len(self.slots) + len(self.shipping) - 1,
            *([] if orderer else [len(goods.drops)]),
        ]

    def judge(self, chromosome: Chromosome, fill: float, to_beat: Result | None = None) -> Result:
        self.run.step()
        earliest = self.run.judge(self._plan(chromosome, fill))
        if self._earliest_will_do(earliest, to_beat):
            return earliest
        return self.run.judge_best_times(earliest.plan) or earliest

    def _earliest_will_do(self, earliest: Result, to_beat: Result | None) -> bool:
        """Spares the timing program where its answer is known, or cannot beat the rival."""
        settings, evaluation = self.case.settings, earliest.evaluation
        if any(violation.rule in ("quantity", "window", "return") for violation in evaluation.violations):
            return True
        makespan = settings.objective == "longest_shift" and settings.shift_from == "start"
        if not (makespan or settings.objective in ("distance", "co2", "shortage")):
            return False
        if to_beat is None or not to_beat.evaluation.feasible:
            return evaluation.feasible
        no_better = objective_value(self.case, evaluation) >= objective_value(self.case, to_beat.evaluation)
        return evaluation.feasible or no_better

    def _plan(self, chromosome: Chromosome, fill: float) -> Plan:
        receiving = door_queues(chromosome[0], len(self.goods.arrivals))
        shipping = door_queues(chromosome[2], len(self.slots))
        arrivals = [self.goods.arrivals[truck] for truck, _ in receiving]
        routes = [Route(self.slots[truck]) for truck, _ in shipping]
        places = [self.receiving[door] for _, door in receiving] + [
            self.shipping[door] for _, door in shipping
        ]
        names = arrivals + [route.slot.name for route in routes]
        doors = {name: door for name, door in zip(names, places, strict=True) if door is not None}
        self._load(routes, arrivals, chromosome[1], fill)
        if self.orderer:
            self.orderer.order(routes, schedule(self.goods, routes, arrivals, doors))
        else:
            priority = {self.goods.drops[gene].site: place for place, gene in enumerate(chromosome[3])}
            for route in routes:
                route.sort_stops(priority)
        return schedule(self.goods, routes, arrivals, doors)

    def _load(
        self, routes: Sequence[Route], arrivals: Sequence[str], customers: Permutation, fill: float
    ) -> None:
        """First come, first served: each arrival's customers go on the first truck with room for them."""
        turn: dict[str | None, int] = {arrival: place for place, arrival in enumerate(arrivals)}
        drops = [self.goods.drops[gene] for gene in customers]
        drops.sort(key=lambda drop: max(turn.get(parcel.pool[0], -1) for parcel in drop.parcels))
        for drop in drops:
            place(self.case, drop, sorted(routes, key=lambda route: _has_enough(route, drop.load, fill)))


def _has_enough(route: Route, more: float, fill: float) -> bool:
    """Whether `more` would take the truck further from its fill than it is."""
    return bool(route.stops) and route.load + more / 2 > fill * route.slot.capacity
