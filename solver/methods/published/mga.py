"""The matheuristic genetic algorithm of Shahrabi et al. (2024), for the Tehran cross-dock.

A chromosome has four segments: the arrivals at the receiving doors, the customers in order of loading, the
trucks at the shipping doors, and the customers in order of visiting. In a door segment, genes beyond the
trucks divide one door from the next. Its fitness is that of the best times for those decisions. `mga_mip` is
the paper's variant without the fourth segment, in which a MIP orders each route.

Where the paper is silent, we chose:
- The rates are the shares of the population that are crossed and mutated in a generation.
- A mutant, like a child, takes its parent's place only if it is fitter.
- A slice of the roulette wheel is a chromosome's lead over the worst.
- A customer whose goods are on several arrivals is given a truck when the last of them comes up.
- The paper does not say when a truck has enough and the next takes over. Filling each to the brim leaves
  trucks idle, whatever the genes. So each place in the population has its own fill, from an even spread over
  the fleet up to a full truck.
- A chromosome that no times can bring within the rules ranks below all others, by how much it breaks them.
- The run goes on until the time is up; the paper stops after 300 or 500 evaluations.
"""

from collections.abc import Sequence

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

    def challenge(parent: int, segment: int, genes: Permutation) -> None:
        child = (*population[parent][:segment], genes, *population[parent][segment + 1 :])
        judged = decoder.judge(child, fills[parent], to_beat=plans[parent])
        if (key := rank(run.case, judged.evaluation)) <= fitness[parent]:
            population[parent], plans[parent], fitness[parent] = child, judged, key

    with run:
        population = [tuple(shuffled(rng, length) for length in lengths) for _ in range(POPULATION)]
        plans = [decoder.judge(*member) for member in zip(population, fills, strict=True)]
        fitness = [rank(run.case, judged.evaluation) for judged in plans]
        while True:
            for _ in range(round(CROSSOVER_RATE * POPULATION / 2)):
                one, other, segment = roulette(rng, fitness), roulette(rng, fitness), rng.choice(segments)
                first, second = population[one][segment], population[other][segment]
                cut = int(rng.integers(1, max(2, len(first))))
                challenge(one, segment, one_point_crossover(first, second, cut))
                challenge(other, segment, one_point_crossover(second, first, cut))
            for _ in range(round(MUTATION_RATE * POPULATION)):
                parent, segment = roulette(rng, fitness), rng.choice(segments)
                challenge(parent, segment, swap_mutation(rng, population[parent][segment]))
    return run.result()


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
        """Spares the timing program where its answer is known, or cannot beat the parent."""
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
