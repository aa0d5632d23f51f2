"""Phase II of GRASP: a MIP for the quantities and door times on given routes.

As in the paper, a truck may leave a constructed route early or stay at the dock, but drives no other leg.
The paper's routes come with their periods; ours come with an order at the doors and crews, and the MIP sets
the times. It is solved with quantities in fractions, and then again for whole ones on the same trips.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import highspy

from solver.case.rows import Order
from solver.methods.published.goods import least_to_deliver
from solver.methods.published.grasp_dock import Lorry, Tour, crew_queues, dock_jobs, door_queues
from solver.methods.published.program import new_program, solve_program
from solver.methods.published.routes import Slot
from solver.methods.published.run import PaperRun
from solver.plan.model import Lot, Plan, Stop, Trip
from solver.plan.violation import TOLERANCE

LORRIES_A_TOUR = 4
"""A tour may draw on this many lorries: those wanted nearest to its loading."""
MUST_DELIVER = 1000.0
"""A missing unit that must arrive weighs this many times the dearest shortage."""
SHARE_OF_RUN = 0.25
GAP = 0.002
MOST_NODES = 20


class _Share(NamedTuple):
    order: Order
    source: str
    inbound: str | None
    outbound: str
    quantity: Any


def plan_for(run: PaperRun, tours: Sequence[Tour], lorries: Sequence[Lorry]) -> Plan:
    """The best plan found on these tours; one with no trips if there is none."""
    return _Program(run, tours, lorries).solve() if tours else Plan()


class _Program:
    def __init__(self, run: PaperRun, tours: Sequence[Tour], lorries: Sequence[Lorry]) -> None:
        self.run, self.case, self.tours, self.lorries = run, run.case, tours, lorries
        self.program = new_program(run, mip_rel_gap=GAP, mip_max_nodes=MOST_NODES)
        jobs = dock_jobs(self.case, tours, lorries)
        self.queues = door_queues(self.case, jobs)
        self.door = {trip: door for door, queue in self.queues.items() for trip in queue}
        self.first, last = self.case.day
        estimates = [*(tour.back for tour in tours), *(lorry.ready for lorry in lorries)]
        opens = [self.case.door_hours(door)[0] for door in self.case.doors]
        in_a_row = sum(job.crew_minutes + self.case.settings.changeover_min for job in jobs)
        self.last = min(last, self.first + 3 * (max(estimates + opens) - self.first + in_a_row) + 1)
        self.span = 2 * (self.last - self.first)
        self.choices: list[Any] = []
        self.used: dict[str, Any] = {}
        self.door_start: dict[str, Any] = {}
        self.door_end: dict[str, Any] = {}
        self.door_leave: dict[str, Any] = {}
        self.starts: dict[str, dict[str, Any]] = defaultdict(dict)
        self.shares = self._shares()
        self.carried: dict[str | None, list[_Share]] = defaultdict(list)
        for share in self.shares:
            self.carried[share.inbound].append(share)
            self.carried[share.outbound].append(share)
        for job in jobs:
            self._add_handling(job.slot)
        for lorry in lorries:
            self._add_lorry(lorry)
        for tour in tours:
            self._add_tour(tour)
            self._add_feeding(tour)
        self._add_queues(crew_queues(self.case, jobs))
        self._add_goods()

    def solve(self) -> Plan:
        program, seconds = self.program, SHARE_OF_RUN * self.run.request.seconds
        values = solve_program(self.run, program, seconds)
        if values is None:
            return Plan()
        for choice in self.choices:
            program.changeColBounds(choice.index, round(values[choice.index]), round(values[choice.index]))
        for share in self.shares:
            if share.order.product in self.case.whole_products:
                program.changeColIntegrality(share.quantity.index, highspy.HighsVarType.kInteger)
        return self._plan(solve_program(self.run, program, seconds) or values)

    def _shares(self) -> list[_Share]:
        """A variable for each lot that could be made."""
        case, orders, shares = self.case, defaultdict(list), []
        for order in case.orders:
            orders[order.customer].append(order)
        for tour in self.tours:
            near = sorted(self.lorries, key=lambda lorry: _apart(tour, lorry))[:LORRIES_A_TOUR]
            for order in (order for site in tour.sites for order in orders[site]):
                sources, chilled = case.sources_for(order), case.product[order.product].needs_chilled
                ways: list[tuple[str, str | None]] = [(case.dock.id, None)] * (case.dock.id in sources)
                ways += [
                    (lorry.plant, lorry.slot.name)
                    for lorry in near
                    if lorry.plant in sources and (lorry.slot.vehicle.chilled or not chilled)
                ]
                for source, inbound in ways if tour.slot.vehicle.chilled or not chilled else ():
                    quantity = self.program.addVariable(0, order.quantity)
                    shares.append(_Share(order, source, inbound, tour.slot.name, quantity))
        return shares

    def _add_handling(self, slot: Slot) -> None:
        case, program, name, settings = self.case, self.program, slot.name, self.case.settings
        used = self.used[name] = self._choice()
        load = self._load(self.carried[name])
        program.addConstr(load <= slot.capacity * used)
        if slot.vehicle.max_weight_kg is not None:
            weights = (case.product[s.order.product].weight_kg * s.quantity for s in self.carried[name])
            program.addConstr(program.qsum(weights) <= slot.vehicle.max_weight_kg * used)
        start = self.door_start[name] = self._time()
        if slot.kind == "pickup":
            end = start + settings.unload_min * used + settings.unload_min_per_unit * load
        else:
            end = start + settings.load_min * used + settings.load_min_per_unit * load
        self.door_end[name], self.door_leave[name] = self._time(), self._time()
        program.addConstr(self.door_end[name] == end)
        program.addConstr(self.door_end[name] <= self.door_leave[name])
        if name in self.door:
            opens, closes = case.door_hours(case.door[self.door[name]])
            self._in_order(opens, start, used)
            self._in_order(self.door_leave[name], closes, used)

    def _add_lorry(self, lorry: Lorry) -> None:
        name, vehicle = lorry.slot.name, lorry.slot.vehicle
        leaves = self._add_stop(
            lorry.slot, self.case.dock.id, lorry.plant, self.case.vehicle_hours(vehicle)[0]
        )
        back = self._add_return(lorry.slot, lorry.plant, leaves, self.used[name])
        self._in_order(back + self.case.settings.yard_min, self.door_start[name], self.used[name])

    def _add_tour(self, tour: Tour) -> None:
        slot, name, case = tour.slot, tour.slot.name, self.case
        self._in_order(case.vehicle_hours(slot.vehicle)[0], self.door_start[name], self.used[name])
        following = slot._replace(turn=slot.turn + 1).name
        if following in self.used:
            self.program.addConstr(self.used[following] <= self.used[name])
        here, leaves, visited = case.dock.id, self.door_end[name], self.used[name]
        for site in tour.sites:
            if here != case.dock.id:
                visited, before = self._choice(), visited
                self.program.addConstr(visited <= before)
            leaves = self._add_stop(slot, here, site, leaves, visited)
            back, here = self._add_return(slot, site, leaves, visited), site
            if following in self.used:
                both = visited + self.used[following] - 1
                self._in_order(back + case.settings.yard_min, self.door_start[following], both)

    def _add_stop(self, slot: Slot, here: str, there: str, leaves: Any, visited: Any = None) -> Any:
        """Returns when the truck leaves `there`."""
        visited, site = self.used[slot.name] if visited is None else visited, self.case.site[there]
        load = self._load([s for s in self.carried[slot.name] if there in (s.source, s.order.customer)])
        self.program.addConstr(load <= slot.capacity * visited)
        start = self.starts[slot.name][there] = self._time()
        minutes = self.case.leg(here, there)[0] / slot.vehicle.speed_factor
        self.program.addConstr(start >= minutes * visited + leaves)
        if site.opens is not None:
            self._in_order(site.opens, start, visited)
        if site.closes is not None:
            self._in_order(start, site.closes, visited)
        return start + site.service_min * visited + site.service_min_per_unit * load

    def _add_return(self, slot: Slot, site: str, leaves: Any, visited: Any) -> Any:
        back = leaves + self.case.leg(site, self.case.dock.id)[0] / slot.vehicle.speed_factor * visited
        self.program.addConstr(back <= self.last)
        if (ends := self.case.vehicle_hours(slot.vehicle)[1]) < self.last:
            self._in_order(back, ends, visited)
        return back

    def _add_feeding(self, tour: Tour) -> None:
        """A lorry that feeds a tour is unloaded first and, with no floor storage, stays till it is loaded."""
        name, fed = tour.slot.name, defaultdict(list)
        for share in self.carried[name]:
            if share.inbound is not None:
                fed[share.inbound].append(share)
        for lorry, shares in fed.items():
            feeds = self._choice()
            self.program.addConstr(self._load(shares) <= tour.slot.capacity * feeds)
            minutes = self.case.transfer_minutes(self.door.get(lorry), self.door.get(name))
            self._in_order(self.door_end[lorry] + minutes, self.door_start[name], feeds)
            if not self.case.settings.floor_storage:
                self._in_order(self.door_end[name], self.door_leave[lorry], feeds)

    def _add_queues(self, crews: Sequence[Sequence[str]]) -> None:
        program, settings = self.program, self.case.settings
        for before, after in (pair for queue in self.queues.values() for pair in pairwise(queue)):
            free = self.door_leave[before] + settings.changeover_min * self.used[before]
            program.addConstr(free <= self.door_start[after])
        for before, after in (pair for queue in crews for pair in pairwise(queue)):
            program.addConstr(self.door_end[before] <= self.door_start[after])
        if self.lorries and not settings.split_pickups:
            program.addConstr(program.qsum(self.used[lorry.slot.name] for lorry in self.lorries) <= 1)

    def _add_goods(self) -> None:
        case, program = self.case, self.program
        delivered, drawn = defaultdict(list), defaultdict(list)
        for share in self.shares:
            delivered[share.order.id].append(share.quantity)
            drawn[share.source, share.order.product].append(share.quantity)
        for row, quantities in drawn.items():
            if row in case.supplied:
                program.addConstr(program.qsum(quantities) <= case.supplied[row])
        dearest = max(order.shortage_cost or 1.0 for order in case.orders)
        shortage = []
        for order in case.orders:
            short = program.addVariable(0, order.quantity - least_to_deliver(case, order))
            missing = program.addVariable(0, least_to_deliver(case, order))
            program.addConstr(program.qsum([short, missing, *delivered[order.id]]) == order.quantity)
            shortage += [(order.shortage_cost or 0.0) * short, MUST_DELIVER * dearest * missing]
        # The paper's two small terms: no truck moves for nothing.
        cheapest = min(order.shortage_cost or 1.0 for order in case.orders)
        moves = program.qsum(self.choices) * (cheapest / (2 * len(self.choices)))
        program.setObjective(program.qsum(shortage) + moves)

    def _in_order(self, earlier: Any, later: Any, when: Any) -> None:
        if not (isinstance(later, float) and math.isinf(later)):
            self.program.addConstr(self.span * (when - 1) + earlier - later <= 0)

    def _choice(self) -> Any:
        self.choices.append(self.program.addBinary())
        return self.choices[-1]

    def _time(self) -> Any:
        return self.program.addVariable(self.first, self.last + self.span / 4)

    def _load(self, shares: Sequence[_Share]) -> Any:
        return self.program.qsum(self.case.product[s.order.product].size * s.quantity for s in shares)

    def _plan(self, values: Sequence[float]) -> Plan:
        lots, stops = [], set()
        for order, source, inbound, outbound, variable in self.shares:
            quantity = values[variable.index]
            if order.product in self.case.whole_products:
                quantity = float(math.floor(quantity + 1e-4))
            if quantity > TOLERANCE:
                lots.append(Lot(order.id, source, inbound, outbound, quantity))
                stops |= {(inbound, source), (outbound, order.customer)}
        trips = []
        for slot in (*(lorry.slot for lorry in self.lorries), *(tour.slot for tour in self.tours)):
            name = slot.name
            calls = [
                Stop(s, values[start.index]) for s, start in self.starts[name].items() if (name, s) in stops
            ]
            depart = self.case.vehicle_hours(slot.vehicle)[0]
            if slot.kind == "delivery":
                depart = values[self.door_end[name].index]
            if calls:
                at_door = values[self.door_start[name].index]
                trips.append(
                    Trip(name, slot.kind, *slot.truck, depart, tuple(calls), self.door.get(name), at_door)
                )
        return Plan(tuple(trips), tuple(lots))


def _apart(tour: Tour, lorry: Lorry) -> float:
    return max(0.0, lorry.wanted_at - tour.loads_at, tour.loads_at - lorry.empty_at)
