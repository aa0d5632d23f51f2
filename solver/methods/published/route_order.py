"""The MIP that orders the stops of one delivery route, once its goods and its departure are known."""

import math
from collections import defaultdict
from collections.abc import Sequence
from itertools import permutations
from typing import Any, NamedTuple

from solver.case.rows import Vehicle
from solver.methods.published.program import new_program, solve_program
from solver.methods.published.routes import Route
from solver.methods.published.run import PaperRun
from solver.plan.evaluation import evaluate
from solver.plan.model import Plan

# A minute past a deadline outweighs any saving, yet a route that cannot make it still gets an order.
OVERDUE_PRICE = 1000.0
TIE_BREAK = 0.001
MOST_SECONDS = 1.0


class OrderedCall(NamedTuple):
    site: str
    load: float
    deadline: float
    """The latest start that keeps the hard window and every freshness floor."""


class RouteOrderer:
    """Remembers its answers: most routes of a child are those of its parent."""

    def __init__(self, run: PaperRun) -> None:
        self.run, self.case = run, run.case
        self._known: dict[tuple[str, float, tuple[OrderedCall, ...]], list[str]] = {}

    def order(self, routes: Sequence[Route], draft: Plan) -> None:
        """Sorts each route's stops. `draft` has the same routes in any order, and gives their departures."""
        timeline = evaluate(self.case, draft).timeline
        deadlines: dict[tuple[str, str], float] = defaultdict(lambda: math.inf)
        for item in timeline.lots:
            vehicle = self.case.vehicle[draft.trip[item.lot.outbound].vehicle or ""]
            if rate := item.product.ageing_rate(vehicle.chilled):
                spare = (item.freshness - self.case.freshness_floor(item.order)) / rate
                call = item.lot.outbound, item.order.customer
                deadlines[call] = min(deadlines[call], round(item.delivered_at + spare, 6))
        for route in routes:
            figures = timeline.trips.get(route.slot.name)
            if figures is None or figures.door_end is None or len(figures.stops) < 2:
                continue
            calls = []
            for stop in figures.stops:
                closes = math.inf if stop.site.closes is None else stop.site.closes
                calls.append(
                    OrderedCall(
                        stop.site.id, stop.load, min(closes, deadlines[route.slot.name, stop.site.id])
                    )
                )
            sites = self._best_order(route.slot.vehicle, figures.door_end, tuple(sorted(calls)))
            route.stops.sort(key=lambda stop: sites.index(stop.site) if stop.site in sites else len(sites))

    def _best_order(self, vehicle: Vehicle, depart: float, calls: tuple[OrderedCall, ...]) -> list[str]:
        key = vehicle.id, depart, calls
        if key not in self._known:
            out_of_time = self.run.seconds_left <= 0 or self.run.request.stop.is_set()
            self._known[key] = [] if out_of_time else _Tour(self.run, vehicle, depart, calls).solve()
        return self._known[key]


class _Tour:
    """One binary for each leg. Times run from the departure, and carry over a leg that is driven."""

    def __init__(self, run: PaperRun, vehicle: Vehicle, depart: float, calls: Sequence[OrderedCall]) -> None:
        self.run, self.case, self.vehicle, self.depart, self.calls = run, run.case, vehicle, depart, calls
        self.program = new_program(
            run,
            presolve="off",
            mip_heuristic_effort=0.0,
            mip_rel_gap=1e-4,
            mip_heuristic_run_feasibility_jump=False,
            mip_heuristic_run_rins=False,
            mip_heuristic_run_rens=False,
            mip_heuristic_run_root_reduced_cost=False,
            mip_max_nodes=2000,
        )
        self.dock = self.case.dock.id
        self.service = {self.dock: 0.0} | {
            c.site: self.case.site[c.site].service_minutes(c.load) for c in calls
        }
        self.legs = {leg: self.case.leg(*leg) for leg in permutations(self.service, 2)}
        self.legs = {
            leg: (m / vehicle.speed_factor, km) for leg, (m, km) in self.legs.items() if km < math.inf
        }
        self.drives = {leg: self.program.addBinary() for leg in self.legs}

    def solve(self) -> list[str]:
        if {site for site, _ in self.legs} != set(self.service) or len({to for _, to in self.legs}) < len(
            self.service
        ):
            return []
        self._add_visits()
        starts, back = self._add_times()
        self.program.setObjective(self._aim(starts, back))
        values = solve_program(self.run, self.program, MOST_SECONDS)
        if values is None:
            return []
        following = dict(leg for leg, drives in self.drives.items() if values[drives.index] > 0.5)
        sites = [following[self.dock]]
        while len(sites) < len(self.calls):
            sites.append(following[sites[-1]])
        return sites

    def _add_visits(self) -> None:
        program, count = self.program, len(self.calls)
        for site in self.service:
            for end in (0, 1):
                program.addConstr(program.qsum(x for leg, x in self.drives.items() if leg[end] == site) == 1)
        # Places in the route rule out loops, which times alone allow between sites at one spot.
        place = {call.site: program.addVariable(1, count) for call in self.calls}
        for (here, there), drives in self.drives.items():
            if self.dock not in (here, there):
                returns = self.drives.get((there, here), 0)
                program.addConstr(
                    place[here] - place[there] + count * drives + (count - 2) * returns <= count - 1
                )

    def _add_times(self) -> tuple[dict[str, Any], Any]:
        program, sites = self.program, [self.case.site[call.site] for call in self.calls]
        waits = [time - self.depart for s in sites for time in (s.opens, s.wanted_from) if time is not None]
        longest = max(minutes for minutes, _ in self.legs.values())
        horizon = max([0.0, *waits]) + sum(self.service.values()) + longest * len(self.service)
        starts = {
            site.id: program.addVariable(
                0.0 if site.opens is None else max(0.0, site.opens - self.depart), horizon
            )
            for site in sites
        }
        back = program.addVariable(0.0, horizon)
        for (here, there), (minutes, _) in self.legs.items():
            gap, drives = self.service[here] + minutes, self.drives[here, there]
            if here == self.dock:
                program.addConstr(starts[there] >= gap * drives)
            else:
                program.addConstr(
                    starts.get(there, back) >= starts[here] + gap - (horizon + gap) * (1 - drives)
                )
        program.addConstr(back >= sum(self.service.values()) + self._total(0))
        return starts, back

    def _aim(self, starts: dict[str, Any], back: Any) -> Any:
        case, vehicle, program = self.case, self.vehicle, self.program
        cost = vehicle.cost_per_min * self._total(0) + vehicle.cost_per_km * self._total(1)
        overdue = [self._excess(back, case.vehicle_hours(vehicle)[1])]
        off_window = []
        for call in self.calls:
            site, start = case.site[call.site], starts[call.site]
            overdue.append(self._excess(start, call.deadline))
            late = self._excess(start, site.wanted_until)
            early = program.addVariable()
            if site.wanted_from is not None:
                program.addConstr(start + early >= site.wanted_from - self.depart)
            off_window += [early, late]
            cost += call.load * (case.settings.early_cost * early + case.settings.late_cost * late)
        aim = {
            "longest_shift": back,
            "distance": self._total(1),
            "co2": self._total(1),
            "off_window": program.qsum(off_window),
            "freshness": program.qsum(call.load * starts[call.site] for call in self.calls),
        }.get(case.settings.objective, cost)
        return aim + TIE_BREAK * (cost + self._total(1)) + OVERDUE_PRICE * program.qsum(overdue)

    def _excess(self, time: Any, limit: float | None) -> Any:
        excess = self.program.addVariable()
        if limit is not None and limit < math.inf:
            self.program.addConstr(time - excess <= limit - self.depart)
        return excess

    def _total(self, figure: int) -> Any:
        """The minutes (0) or km (1) of the legs driven."""
        return self.program.qsum(self.legs[leg][figure] * drives for leg, drives in self.drives.items())
