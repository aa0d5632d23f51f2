"""The greedy randomised adaptive search of Al Theeb et al. (2019), for a plant that feeds a dock.

Phase I, here, builds each truck's day by sending it to the customer of highest priority, with the paper's
equations 28 to 34 and its Algorithm 1. Phase II (`grasp_program`) solves a MIP for the quantities and door
times on those routes. The two repeat, and the best plan is kept.

Where the paper is silent, or counts in periods where we have a clock, we chose:
- What a customer can take in one period is drawn, for each construction, between the mean load of an order
  and that of a customer.
- Without split deliveries, a customer who has been given a visit gets no other.
- Trucks that come in from the plant make one trip each, as in the paper.
- A tour draws on at most four lorries, which keeps the MIP small. The paper lets it draw on any.
- The run goes on until the time is up; the paper stops after 50 constructions.
"""

import math
from collections import defaultdict
from collections.abc import Iterator

from solver.case.model import Case
from solver.methods.published.goods import Goods
from solver.methods.published.grasp_dock import Tour, lorries_for
from solver.methods.published.grasp_program import plan_for
from solver.methods.published.routes import Slot, fleet_slots
from solver.methods.published.run import PaperRun
from solver.methods.published.scope import refuse, suppliers_drawn_on
from solver.plan.fronts import mid_sentence
from solver.plan.measures import MEASURES
from solver.plan.model import Truck
from solver.result import Request, Result
from solver.timing.dock import handling_min
from solver.timing.road import (
    Way,
    drive,
    driving_min,
    minutes_too_late,
)

JITTER = (0.8, 1.2)
SHARE_TAKEN = (0.6, 1.0)
MOST_ORDERS = 2000


def grasp(case: Case, request: Request) -> Result:
    refuse("grasp", case, request, _outside_scope(case))
    run, goods = PaperRun(case, request), Goods(case)
    with run:
        while True:
            run.step()
            tours = _Construction(run, goods).tours()
            plan = plan_for(run, tours, lorries_for(case, tours))
            if not run.judge(plan).evaluation.feasible:
                run.judge_best_times(plan)
    return run.result()


def _outside_scope(case: Case) -> Iterator[str]:
    settings, suppliers = case.settings, suppliers_drawn_on(case)
    if len(suppliers) > 1:
        yield "more than one supplier"
    if any(case.arrival_load.values()):
        yield "arrivals"
    if suppliers and any(vehicle.role == "both" for vehicle in case.vehicles):
        yield "trucks that both pick up and deliver"
    if any(case.freshness_floor(order) for order in case.orders):
        yield "freshness floors"
    for key in ("cost", "co2_kg", "longest_shift_min", "off_window_min"):
        if getattr(settings, MEASURES[key].limit or "") is not None:
            yield f"a limit on {mid_sentence(MEASURES[key].label)}"
    if len(case.orders) > MOST_ORDERS:
        yield f"more than {MOST_ORDERS:,} orders"
    if settings.objective != "shortage":
        yield "an objective other than shortage"


class _Construction:
    def __init__(self, run: PaperRun, goods: Goods) -> None:
        self.case, self.rng = case, rng = run.case, run.rng
        self.slots = fleet_slots(case, "delivery", goods.drops)
        self.mass = {drop.site: drop.load for drop in goods.drops}
        self.only_chilled = {d.site for d in goods.drops if all(p.product.needs_chilled for p in d.parcels)}
        top = max((order.shortage_cost or 1.0 for order in case.orders), default=1.0)
        worth: dict[str, float] = defaultdict(float)
        for order in case.orders:
            size = case.product[order.product].size
            worth[order.customer] += math.ceil((order.shortage_cost or top) * order.quantity / size)
        self.priority = {site: worth[site] / self._reach(case.dock.id, site) for site in self.mass}
        total = sum(self.mass.values())
        self.rate = total / rng.uniform(len(self.mass), len(case.orders)) if total else 1.0
        self.goods_from = min((lorry.ready for lorry in lorries_for(case, [])), default=case.settings.start)
        lanes = [sum(door.serves("delivery") for door in case.doors), case.settings.crews]
        self.loadings: list[list[tuple[float, float]]] = [
            [] for _ in range(min(filter(None, lanes), default=0))
        ]

    def tours(self) -> list[Tour]:
        """The most important truck fills its day first."""
        days: dict[Truck, list[Slot]] = defaultdict(list)
        for slot in self.slots:
            days[slot.truck].append(slot)
        importance = {truck: self.rng.uniform(*JITTER) * day[0].capacity for truck, day in days.items()}
        tours = []
        for truck in sorted(days, key=importance.__getitem__, reverse=True):
            ready = max(self.goods_from, self.case.vehicle_hours(days[truck][0].vehicle)[0])
            for slot in days[truck]:
                tour = self._tour(slot, ready)
                if not tour.sites:
                    break
                tours.append(tour)
                ready = tour.back + self.case.settings.yard_min
        return sorted(tours, key=lambda tour: tour.loads_at)

    def _tour(self, slot: Slot, ready: float) -> Tour:
        case, vehicle = self.case, slot.vehicle
        visits = max(1, int(self.rng.integers(-1, 2)) + math.ceil(vehicle.limits["capacity"] / self.rate))
        load = min(vehicle.limits["capacity"], sum(self.mass.values()))
        minutes = handling_min(case, "delivery", load)
        loads_at, lane = self._free_lane(ready, minutes + case.settings.changeover_min)
        here, now = case.dock.id, loads_at + minutes
        sites: list[str] = []
        # Times are checked for the least that a trip could carry; the MIP then loads what the day allows.
        spare = minutes - case.settings.load_min
        while len(sites) < visits and (found := self._next(slot, here, now, spare, sites)):
            here, now = found
            sites.append(here)
            portion = min(vehicle.limits["capacity"], self.rate)
            handling = case.site[here].service_min_per_unit * min(self.mass[here], load / visits)
            now, spare = now + case.site[here].service_min + handling, spare + handling
            self._serve(here, portion)
        if sites:
            self._reprioritise(case.dock.id)
            lane.append((loads_at, loads_at + minutes + case.settings.changeover_min))
        back = now + driving_min(case, vehicle, here, case.dock.id)
        return Tour(slot, tuple(sites), load, loads_at, loads_at + minutes, back)

    def _next(
        self, slot: Slot, here: str, now: float, spare: float, seen: list[str]
    ) -> tuple[str, float] | None:
        """The customer of highest priority that the truck can serve and get home from, and when."""
        case, vehicle = self.case, slot.vehicle
        for name in sorted(self.mass, key=self.priority.__getitem__, reverse=True):
            site = case.site[name]
            if (
                name in seen
                or not site.admits(vehicle.id)
                or (name in self.only_chilled and not vehicle.chilled)
            ):
                continue
            legs = driving_min(case, vehicle, here, name), driving_min(case, vehicle, name, case.dock.id)
            way = Way([site], legs, [site.service_min])
            soonest = drive(way, now - spare)
            if soonest.back < math.inf and not minutes_too_late(way, soonest, case.vehicle_hours(vehicle)[1]):
                return name, drive(way, now).starts[0]
        return None

    def _serve(self, site: str, portion: float) -> None:
        """Lines 21 to 35 of Algorithm 1, whose four cases come down to two."""
        if not self.case.settings.split_deliveries:
            del self.mass[site]
        elif portion < self.mass[site]:
            self.mass[site] -= self.rng.uniform(*SHARE_TAKEN) * portion
        else:
            self.mass[site] /= 3
        self._reprioritise(site)

    def _reprioritise(self, here: str) -> None:
        """Equation 32, less its mean priority and mean mass: they scale every customer alike."""
        self.priority = {
            site: mass * self.rng.uniform(*JITTER) / self._reach(here, site)
            for site, mass in self.mass.items()
        }

    def _reach(self, here: str, site: str) -> float:
        return self.rng.uniform(*JITTER) * max(1.0, self.case.leg(here, site)[0])

    def _free_lane(self, ready: float, minutes: float) -> tuple[float, list[tuple[float, float]]]:
        """The first gap that is long enough at a shipping door with a crew."""
        gaps = []
        for lane in self.loadings:
            start = ready
            for begins, ends in sorted(lane):
                if start + minutes > begins:
                    start = max(start, ends)
            gaps.append((start, lane))
        return min(gaps, key=lambda gap: gap[0], default=(ready, []))
