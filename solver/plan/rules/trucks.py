"""Rules 4 and 14 to 17: what fits a truck, where it may call, and the returns that it takes back."""

from collections import defaultdict
from collections.abc import Iterator
from functools import partial

from solver.case.model import Case
from solver.case.rows import TEMPERATURES, Vehicle
from solver.plan.timeline import Timeline, TripFigures
from solver.plan.violation import TOLERANCE, Violation
from solver.wording import AS_TYPED, apart, counted, figure


def fit(case: Case, timeline: Timeline) -> Iterator[Violation]:
    for figures in timeline.trips.values():
        if figures.trip.vehicle is not None:
            vehicle = case.vehicle[figures.trip.vehicle]
            yield from _overloads(case, vehicle, figures)
            yield from _wrong_temperatures(vehicle, figures)
            yield from _access(vehicle, figures)
            yield from _returns_on_board(case, vehicle, figures)


def _overloads(case: Case, vehicle: Vehicle, figures: TripFigures) -> Iterator[Violation]:
    name = figures.trip.id
    for limit, most in vehicle.limits.items():
        carried = figures.bulk[limit]
        if most > 0 and carried > most + TOLERANCE:
            unit = {"weight": "kg", "volume": "m³"}.get(limit, case.settings.unit)
            load = apart(partial(counted, noun=unit), carried, most)[0]
            rule, goods = ("compartment", f" of {limit} goods") if limit in TEMPERATURES else (limit, "")
            message = f"Trip {name} carries {load}{goods}; a {vehicle.id} takes {figure(most, AS_TYPED)}."
            yield Violation(rule, message, carried - most, trip=name)


def _wrong_temperatures(vehicle: Vehicle, figures: TripFigures) -> Iterator[Violation]:
    name = figures.trip.id
    refused = {
        (c.product.label, c.product.kept_at) for c in figures.cargo if not vehicle.may_carry(c.product)
    }
    for product, kept_at in sorted(refused):
        truck = f"a {vehicle.id}, which has no {kept_at} space"
        if kept_at == "chilled" and not vehicle.chilled and not vehicle.frozen_capacity:
            truck = f"a plain {vehicle.id}"
        goods = "which is ambient" if kept_at == "ambient" else f"which must be {kept_at}"
        yield Violation("chilled", f"Trip {name} carries {product}, {goods}, in {truck}.", trip=name)


def _access(vehicle: Vehicle, figures: TripFigures) -> Iterator[Violation]:
    name = figures.trip.id
    for site in (stop.site for stop in figures.stops if not vehicle.may_call_at(stop.site)):
        reason = "does not admit one"
        if site.admits(vehicle.id):
            reason = f"needs a truck with {' and '.join(vehicle.lacks(site))}"
        message = f"Trip {name} takes a {vehicle.id} to {site.label}, which {reason}."
        yield Violation("access", message, trip=name, site=site.id)


def _returns_on_board(case: Case, vehicle: Vehicle, figures: TripFigures) -> Iterator[Violation]:
    name, collecting = figures.trip.id, [stop for stop in figures.stops if stop.returns > 0]
    if not collecting:
        return
    if figures.trip.kind != "delivery" or not vehicle.takes_returns:
        who = "a one-way truck" if vehicle.one_way else "a truck with no capacity"
        who = who if figures.trip.kind == "delivery" else "a pickup trip"
        message = f"Trip {name} collects returns at {collecting[0].site.label}, but {who} takes none."
        yield Violation("returns", message, trip=name, site=collecting[0].site.id)
        return
    fullest, most = max(collecting, key=lambda stop: stop.load_after), vehicle.limits["capacity"]
    if (excess := fullest.load_after - most) > TOLERANCE:
        load = apart(partial(counted, noun=case.settings.unit), fullest.load_after, most)[0]
        message = (
            f"Trip {name} leaves {fullest.site.label} with {load}, counting returns; "
            f"a {vehicle.id} takes {figure(most, AS_TYPED)}."
        )
        yield Violation("returns_fit", message, excess, trip=name, site=fullest.site.id)


def returns(case: Case, timeline: Timeline) -> Iterator[Violation]:
    collected: dict[str, float] = defaultdict(float)
    for figures in timeline.trips.values():
        for stop in figures.stops:
            collected[stop.site.id] += stop.returns
    for site in case.sites:
        if (excess := abs(collected[site.id] - site.returns)) > TOLERANCE:
            taken, there = apart(partial(counted, noun=case.settings.unit), collected[site.id], site.returns)
            message = f"{site.label} has {there} to return, and the plan collects {taken}."
            yield Violation("returns_left", message, excess, site=site.id)
