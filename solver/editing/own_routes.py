"""Sorts a route sheet's rows into trips, each with a truck of the fleet."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count, groupby
from typing import Any

from solver.case.model import Case
from solver.case.problems import InputError, Problem, abridged
from solver.case.route_names import RouteNames, filled_down
from solver.case.rows import RouteStop
from solver.case.spelling import listed, snake
from solver.plan.model import TripKind, Truck, trip_name, truck_label


@dataclass(frozen=True)
class Route:
    id: str
    kind: TripKind
    truck: Truck
    rows: tuple[RouteStop, ...]

    @property
    def sites(self) -> tuple[str, ...]:
        return tuple(row.site for row in self.rows)

    @cached_property
    def details(self) -> dict[str, Any]:
        """Those of the trip as a whole, from the first row that has each."""
        return {name: value for row in reversed(self.rows) for name, value in row.details}

    @property
    def departs(self) -> float | None:
        return _departure(self.rows)


def routes_of(case: Case, rows: Sequence[RouteStop]) -> tuple[list[Route], list[str]]:
    """Each truck's trips in their order, and notes on how the sheet was understood."""
    names = RouteNames(case)
    if faults := list(names.faults(rows)):
        raise InputError(
            abridged(Problem(f.message, f.remedy, None, "routes", f.position + 2, f.column) for f in faults)
        )
    rows = [replace(row, site=site) for row in filled_down(rows) if (site := names.site(row.site))]
    by_name = defaultdict(list)
    for row in rows:
        by_name[names.truck(row.truck) or snake(row.truck)].append(row)
    in_use = _sites_in_use(case)
    idle = [case.site[site].label for site in dict.fromkeys(row.site for row in rows) if site not in in_use]
    notes = [f"The routes skip the sites with nothing to deliver or collect: {listed(idle)}."] * bool(idle)
    taken = {name for name in by_name if isinstance(name, tuple)}
    rotas: dict[Truck, list[list[RouteStop]]] = defaultdict(list)
    guesses = []
    for name, own in by_name.items():
        trips = [kept for trip in _trips(case, names, own) if (kept := [r for r in trip if r.site in in_use])]
        if not trips:
            continue
        vehicle, number = name if isinstance(name, tuple) else (names.only_type(trips[0][0].site) or "", None)
        free = ((vehicle, n) for n in count(1) if (vehicle, n) not in taken)
        trucks = [next(free) if number is None else (vehicle, number)]
        if isinstance(name, str):
            guesses.append(f"{own[0].truck} as {truck_label(trucks[0])}")
        elif number is None:
            # A bare type stands for as many of its trucks as its trips need.
            kinds = Counter(_kind(case, trip[0]) or "delivery" for trip in trips)
            wanted = max(-(-n // max(1, case.vehicle[vehicle].trips_allowed(k))) for k, n in kinds.items())
            more = (next(free) for _ in range(wanted - 1))
            trucks += [truck for truck in more if truck[1] <= case.vehicle[vehicle].count]
        taken.update(trucks)
        for turn, trip in enumerate(sorted(trips, key=lambda trip: _kind(case, trip[0]) != "pickup")):
            rotas[trucks[turn % len(trucks)]].append(trip)
    notes += [f"The routes' trucks were taken to be the fleet's: {listed(guesses)}."] * bool(guesses)
    return [route for truck, rota in rotas.items() for route in _named(case, truck, rota)], notes


def _sites_in_use(case: Case) -> set[str]:
    customers = {order.customer for order in case.orders} | {site.id for site in case.sites if site.returns}
    return {case.dock.id, *customers, *(s for order in case.orders for s in case.sources_for(order))}


def _trips(case: Case, names: RouteNames, rows: Sequence[RouteStop]) -> Iterator[list[RouteStop]]:
    """A trip also ends at a row for the dock, and between suppliers and customers."""
    by_label = defaultdict(list)
    for row in rows:
        by_label[_label(names, row.trip)].append(row)
    for label in sorted(by_label, key=lambda label: float(label) if label.isdecimal() else 0.0):
        for run in [by_label[label]] if label else _unlabelled(by_label[label]):
            for kind, stops in groupby(_in_order(run), key=lambda row: _kind(case, row)):
                if kind:
                    yield [_merged(list(same)) for _, same in groupby(stops, key=lambda row: row.site)]


def _label(names: RouteNames, trip: str) -> str:
    """Our own ids hold the truck, which is out of date in a row that was given to another."""
    truck, _, turn = trip.rpartition("-")
    number, dot, rest = turn.partition(".")
    return f"trip{dot}{rest}" if truck in names.case.vehicle and number.isdecimal() else trip


def _unlabelled(rows: list[RouteStop]) -> list[list[RouteStop]]:
    """Trips that only their departures tell apart, or stop numbers that start again."""
    numbers = [row.stop for row in rows]
    if None not in numbers and len(set(numbers)) == len(numbers):
        return [rows]
    runs: dict[float | None, list[list[RouteStop]]] = defaultdict(lambda: [[]])
    for row in rows:
        run = runs[row.departs][-1]
        if run and row.stop is not None and row.stop == run[0].stop and row.site != run[-1].site:
            runs[row.departs].append(run := [])
        run.append(row)
    return [run for same in runs.values() for run in same]


def _in_order(rows: Sequence[RouteStop]) -> list[RouteStop]:
    """A row with no number stays after the one above it."""
    places, place = [], -float("inf")
    for row in rows:
        places.append(place := place if row.stop is None else row.stop)
    return [row for _, row in sorted(zip(places, rows, strict=True), key=lambda pair: pair[0])]


def _merged(rows: Sequence[RouteStop]) -> RouteStop:
    """A sheet may have a row for each order of one stop."""
    loads = [row.load for row in rows if row.load is not None]
    return rows[0] if len(rows) == 1 else replace(rows[0], load=sum(loads) if loads else None)


def _kind(case: Case, row: RouteStop) -> TripKind | None:
    kind = case.site[row.site].kind
    return None if kind == "dock" else "pickup" if kind == "supplier" else "delivery"


def _departure(rows: Sequence[RouteStop]) -> float | None:
    times = Counter(row.departs for row in rows if row.departs is not None)
    return times.most_common(1)[0][0] if times else None


def _named(case: Case, truck: Truck, rota: list[list[RouteStop]]) -> Iterator[Route]:
    if all(_departure(trip) is not None for trip in rota):
        rota = sorted(rota, key=lambda trip: _departure(trip) or 0.0)
    made: Counter[TripKind] = Counter()
    for trip in rota:
        kind = _kind(case, trip[0]) or "delivery"
        made[kind] += 1
        yield Route(trip_name(truck, kind, made[kind]), kind, truck, tuple(trip))
