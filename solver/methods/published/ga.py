"""The genetic algorithm of Gnanapragasam and Daundasekera, for routing with moving shipments.

One population of permutations routes the pickups and another the deliveries. Both use tournaments of four,
order crossover, swap mutation and elitism, with the tuned values of the paper's Table 3.

Where the paper is silent, we chose:
- A permutation is cut into routes from the left, a new truck starting when the next stop does not fit.
  The trucks with the least fixed cost for their capacity go first.
- A route may have one stop. The paper's constraint 6 forbids that in its model, but its account of the
  algorithm has no such check, and the planner has no such rule.
- A side that meets a termination rule starts afresh, like the paper's replicates, until the time is up.
- The paper prices each side's routes alone, as nothing in its model joins the two. Where times, limits or
  shared trucks do join them, a permutation is judged as a whole plan with the other side's best.
"""

from collections.abc import Iterator
from itertools import count

from solver.case.model import Case
from solver.methods.published.goods import Goods
from solver.methods.published.operators import (
    Permutation,
    order_crossover,
    shuffled,
    swap_mutation,
    tournament,
    two_places,
)
from solver.methods.published.routes import Route, driven, fleet_slots, place
from solver.methods.published.run import PaperRun
from solver.methods.published.schedule import schedule, worth_waiting
from solver.methods.published.scope import refuse
from solver.plan.evaluation import Evaluation, rank
from solver.plan.model import TripKind
from solver.result import Request, Result

POPULATION = 50
GENERATIONS = 100
TERMINATION_COUNT = 50
CROSSOVER_RATE = 0.7
MUTATION_RATE = 0.3
ELITISM_RATE = 0.1
TOURNAMENT_SIZE = 4

Fitness = tuple[float, ...]


def ga(case: Case, request: Request) -> Result:
    refuse("ga", case, request)
    run = PaperRun(case, request)
    sides = _Sides(run)
    with run:
        # The sides take turns by generation, so that both have had their share whenever the run ends.
        for _ in zip(*(_evolve(run, sides, kind) for kind in sides.best), strict=True):
            pass
    return run.result()


def _evolve(run: PaperRun, sides: "_Sides", kind: TripKind) -> Iterator[None]:
    while True:
        population = [shuffled(run.rng, len(sides.best[kind])) for _ in range(POPULATION)]
        record: Fitness | None = None
        improved_in = 0
        for generation in count():
            fitness = [sides.fitness(kind, genes) for genes in population]
            yield
            if record is None or min(fitness) < record:
                record, improved_in = min(fitness), generation
            if generation >= min(GENERATIONS, improved_in + TERMINATION_COUNT):
                break
            population = _next_generation(run, population, fitness)


def _next_generation(
    run: PaperRun, population: list[Permutation], fitness: list[Fitness]
) -> list[Permutation]:
    rng = run.rng
    elite = sorted(range(POPULATION), key=fitness.__getitem__)[: round(ELITISM_RATE * POPULATION)]
    offspring = [population[index] for index in elite]
    while len(offspring) < POPULATION:
        child = population[tournament(rng, fitness, TOURNAMENT_SIZE)]
        if rng.random() < CROSSOVER_RATE:
            mate = population[tournament(rng, fitness, TOURNAMENT_SIZE)]
            child = order_crossover(child, mate, *two_places(rng, len(child) + 1))
        offspring.append(swap_mutation(rng, child) if rng.random() < MUTATION_RATE else child)
    return offspring


class _Sides:
    """Decodes and prices the permutations of both sides, and holds the pair that makes the best plan."""

    def __init__(self, run: PaperRun) -> None:
        self.run, self.case, self.goods = run, run.case, Goods(run.case)
        self.patient = worth_waiting(self.case, [self.case.settings.objective])
        stops = {"pickup": self.goods.collections(()), "delivery": self.goods.drops}
        kinds: list[TripKind] = ["pickup", "delivery"] if self.goods.suppliers else ["delivery"]
        self.slots = {kind: fleet_slots(self.case, kind, stops[kind]) for kind in kinds}
        for slots in self.slots.values():
            slots.sort(key=lambda s: (s.turn, s.vehicle.fixed_cost / s.capacity, -s.capacity))
        self.best = {kind: shuffled(run.rng, len(stops[kind])) for kind in kinds}
        self.best_price = {kind: self._price(self._routes(kind, self.best[kind])) for kind in kinds}
        self.apart = _priced_by_routes(self.case, self._judge(self.best).evaluation)

    def fitness(self, kind: TripKind, genes: Permutation) -> Fitness:
        self.run.step()
        pair = self.best | {kind: genes}
        if not self.apart:
            result = self._judge(pair)
            if result is self.run.best:
                self.best = pair
            return rank(self.case, result.evaluation)
        price = self._price(self._routes(kind, genes))
        if price < self.best_price[kind]:
            self.best, self.best_price[kind] = pair, price
            self.apart = _priced_by_routes(self.case, self._judge(pair).evaluation)
        return price

    def _judge(self, pair: dict[TripKind, Permutation]) -> Result:
        routes = [route for kind, genes in pair.items() for route in self._routes(kind, genes)]
        return self.run.judge(schedule(self.goods, routes, patient=self.patient))

    def _routes(self, kind: TripKind, genes: Permutation) -> list[Route]:
        stops = self.goods.collections(genes) if kind == "pickup" else self.goods.drops
        idle = [Route(slot) for slot in self.slots[kind]]
        started: list[Route] = []
        for stop in (stops[gene] for gene in genes if stops[gene].parcels):
            if started and started[-1].takes(self.case, stop):
                started[-1].put(stop)
                continue
            place(self.case, stop, idle + started)
            started += [route for route in idle if route.stops]
            idle = [route for route in idle if not route.stops]
        return started

    def _price(self, routes: list[Route]) -> Fitness:
        """The load left behind, then what depends on the routes. Costs by the unit are the same for all."""
        case, cost, distance = self.case, 0.0, 0.0
        for route in routes:
            vehicle, (minutes, km) = route.slot.vehicle, driven(case, route)
            cost += vehicle.cost_per_km * km + vehicle.cost_per_min * minutes + case.settings.door_cost
            cost += vehicle.fixed_cost * (route.slot.turn == 1)
            cost += sum(case.site[stop.site].stop_cost for stop in route.stops)
            distance += km
        aims = (cost, distance) if case.settings.objective == "cost" else (distance, cost)
        return (-round(sum(route.load for route in routes), 6), *aims)


def _priced_by_routes(case: Case, evaluation: Evaluation) -> bool:
    """Whether, going by this plan, each side's routes can be priced alone."""
    shared = any(len({t.trip.kind for t in rota}) > 1 for rota in evaluation.timeline.trucks.values())
    joint = ("holding", "waiting", "early", "late", "spoilage", "shortage")
    return (
        case.settings.objective in ("cost", "distance")
        and not shared
        and not any(evaluation.costs[part] for part in joint)
        and all(violation.rule in ("quantity", "budget") for violation in evaluation.violations)
        and bool((case.legs.km < float("inf")).all())
    )
