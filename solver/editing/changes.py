"""What differs between two plans, in a planner's words."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from solver.case.model import Case
from solver.editing.labels import site_label, trip_labels
from solver.plan.model import Plan, Trip, truck_label
from solver.plan.violation import TOLERANCE
from solver.wording import clock, figure, truck_phrase


def list_changes(case: Case, before: Plan, after: Plan) -> list[str]:
    """Trucks, who serves whom, goods, stop order, doors, times and breaks, in that order.

    Trips are matched by truck and turn, so their ids do not matter. Either plan may name things that
    `case` does not have. Times that read the same on the clock count as unchanged.
    """
    old, new = _Outline.of(before), _Outline.of(after)
    shared = [(label, old.trips[label], trip) for label, trip in new.trips.items() if label in old.trips]
    return [
        *_trucks(before, after),
        *_visitors(case, old, new),
        *_goods(case, old, new),
        *_returns(case, old, new),
        *(line for pair in shared for line in _stop_order(case, *pair)),
        *(line for pair in shared for line in _door(*pair)),
        *(line for pair in shared for line in _times(case, *pair)),
        *_breaks(before, after),
    ]


class _Way(NamedTuple):
    source: str
    inbound: str
    outbound: str


@dataclass(frozen=True)
class _Outline:
    trips: dict[str, Trip]
    """By label."""
    visits: dict[str, dict[str, float]]
    """The start of service, by site and trip label."""
    goods: dict[str, dict[_Way, float]]
    """Quantity by order and way."""
    returns: dict[str, dict[str, float]]
    """Load by site and trip label."""

    @classmethod
    def of(cls, plan: Plan) -> "_Outline":
        labels = trip_labels(plan)
        outline = cls({}, defaultdict(dict), defaultdict(lambda: defaultdict(float)), defaultdict(dict))
        for trip in sorted(plan.trips, key=lambda trip: (trip.kind == "delivery", labels[trip.id])):
            outline.trips[labels[trip.id]] = trip
            for stop in trip.stops:
                outline.visits[stop.site][labels[trip.id]] = stop.start
                if stop.returns:
                    outline.returns[stop.site][labels[trip.id]] = round(stop.returns, 6)
        for lot in plan.lots:
            way = _Way(lot.source, labels.get(lot.inbound or "", ""), labels.get(lot.outbound, ""))
            outline.goods[lot.order][way] += lot.quantity
        return outline

    def quantities(self, order: str, part: str) -> dict[str, float]:
        """An order's quantities by one part of their way."""
        totals: dict[str, float] = defaultdict(float)
        for way, quantity in self.goods[order].items():
            totals[getattr(way, part)] += quantity
        return {key: round(total, 6) for key, total in totals.items()}


def _trucks(before: Plan, after: Plan) -> Iterator[str]:
    old, new = ({trip.truck for trip in plan.trips if trip.truck} for plan in (before, after))
    yield from (
        f"{truck_phrase(truck_label(truck), capital=True)} is no longer used." for truck in sorted(old - new)
    )
    yield from (
        f"{truck_phrase(truck_label(truck), capital=True)} is now used." for truck in sorted(new - old)
    )


def _visitors(case: Case, old: _Outline, new: _Outline) -> Iterator[str]:
    for site in sorted({*old.visits, *new.visits}):
        was, now, name = old.visits[site], new.visits[site], site_label(case, site)
        if was.keys() == now.keys():
            continue
        if not now:
            yield f"{name} is no longer visited (was {_visits(was)})."
        elif not was:
            yield f"{name} is now visited by {_visits(now)}."
        else:
            yield f"{name} moves from {_visits(was)} to {_visits(now)}."


def _visits(starts: dict[str, float]) -> str:
    return " and ".join(f"{label} at {clock(start)}" for label, start in starts.items())


def _goods(case: Case, old: _Outline, new: _Outline) -> Iterator[str]:
    for order in sorted({*old.goods, *new.goods}):
        if old.goods[order] == new.goods[order]:
            continue
        was, now = sum(old.goods[order].values()), sum(new.goods[order].values())
        if abs(was - now) > TOLERANCE:
            yield f"Order {order} gets {figure(now)} instead of {figure(was)}."
        elif (sources := new.quantities(order, "source")) != old.quantities(order, "source"):
            drawn = (f"{figure(q)} from {case.source_label(source)}" for source, q in sources.items())
            yield f"Order {order} now takes {' and '.join(drawn)}."
        elif order in case.order:
            ends = (("inbound", "comes in", sources), ("outbound", "goes out", [case.order[order].customer]))
            for part, verb, sites in ends:
                shares = new.quantities(order, part)
                # Where a site has one visitor, the line about its move already tells where the goods went.
                split = any(len(new.visits[site]) > 1 for site in sites)
                if split and shares != old.quantities(order, part):
                    parts = " and ".join(f"{figure(q)} on {label}" for label, q in shares.items() if label)
                    yield f"Order {order} now {verb} as {parts}."


def _returns(case: Case, old: _Outline, new: _Outline) -> Iterator[str]:
    """Returns that move with their stop need no line of their own."""
    for site in sorted({*old.returns, *new.returns}):
        was, now = old.returns[site], new.returns[site]
        same_total = abs(sum(was.values()) - sum(now.values())) <= TOLERANCE
        if was == now or (same_total and len(new.visits[site]) == 1):
            continue
        shares = " and ".join(f"{figure(load)} on {label}" for label, load in now.items())
        fate = f"now go back as {shares}" if now else "are no longer collected"
        yield f"The returns of {site_label(case, site)} {fate}."


def _breaks(before: Plan, after: Plan) -> Iterator[str]:
    for truck in sorted({trip.truck for trip in after.trips if trip.truck}):
        was, now = (
            [clock(start) for start in sorted(rest.start for rest in plan.breaks if rest.truck == truck)]
            for plan in (before, after)
        )
        if was != now:
            takes = (
                f"{'a break' if len(now) == 1 else 'breaks'} at {' and '.join(now)}" if now else "no break"
            )
            driver = f"The driver of {truck_phrase(truck_label(truck))}"
            yield f"{driver} takes {takes} ({'was ' + ' and '.join(was) if was else 'had none'})."


def _stop_order(case: Case, label: str, old: Trip, new: Trip) -> Iterator[str]:
    kept = set(old.sites) & set(new.sites)
    if [site for site in old.sites if site in kept] != [site for site in new.sites if site in kept]:
        route = " → ".join(site_label(case, site) for site in new.sites)
        yield f"{_subject(label, new)} has a new stop order: {route}."


def _door(label: str, old: Trip, new: Trip) -> Iterator[str]:
    if old.door and new.door and old.door != new.door:
        yield f"{_subject(label, new)} {_work(new)} at door {new.door} instead of {old.door}."


def _times(case: Case, label: str, old: Trip, new: Trip) -> Iterator[str]:
    starts = {stop.site: stop.start for stop in old.stops}
    stops = ", ".join(
        f"{site_label(case, stop.site)} {moved}"
        for stop in new.stops
        if (moved := _moved(starts.get(stop.site), stop.start))
    )
    door = [
        ("is booked", _moved(old.arrives, new.arrives)),
        (_work(new), _moved(old.door_start, new.door_start)),
    ]
    road = [("leaves", _moved(old.depart, new.depart)), ("serves", stops)]
    parts = [
        f"{verb} {moved}" for verb, moved in (door + road if new.kind == "delivery" else road + door) if moved
    ]
    if parts:
        yield f"{_subject(label, new)} {'; '.join(parts)}."


def _moved(was: float | None, now: float | None) -> str:
    if was is None or now is None or clock(was) == clock(now):
        return ""
    return f"at {clock(now)} (was {clock(was)})"


def _subject(label: str, trip: Trip) -> str:
    return f"Arrival {label}" if trip.kind == "arrival" else truck_phrase(label, capital=True)


def _work(trip: Trip) -> str:
    return "loads" if trip.kind == "delivery" else "unloads"
