"""The levers for rules 14 to 25. A case that uses none of those rules gets none."""

import math
from collections.abc import Callable, Iterator
from typing import Any

from solver.advice.lever import (
    HOURS_OF_A_LARGE_CHANGE,
    MOST_APART,
    MOST_MINUTES,
    Lever,
    Symptom,
    orders_with,
    sites_with,
)
from solver.case.features import Feature
from solver.case.hours import HOURS_RULES
from solver.case.model import Case
from solver.case.rows import TEMPERATURES, Arrival, Vehicle
from solver.case.schema import features
from solver.proofs.proof import named
from solver.studies.what_ifs import with_each
from solver.wording import AS_TYPED, counted, duration

A_MINUTE = 1 / (60 * HOURS_OF_A_LARGE_CHANGE)
# The columns that each lever raises, its words, and the rules that it eases.
DRIVER_LIMITS = (
    (("max_shift_min",), "Let each driver's shift last {} longer", ("shift",)),
    (("max_driving_min",), "Let each driver drive {} longer", ("driving",)),
    (
        ("break_after_driving_min", "break_after_work_min"),
        "Let each driver go {} longer without a break",
        ("break_due", "break", "shift"),
    ),
)


def working_day_levers(case: Case, symptoms: list[Symptom]) -> Iterator[Lever]:
    for maker in (
        _volume,
        _compartments,
        _features,
        _returns,
        _age,
        _drivers,
        _window_ends,
        _floor,
        _bookings,
    ):
        yield from maker(case, symptoms)


def _refit(truck: Vehicle, columns: Callable[[Vehicle, int], dict[str, Any]]) -> Callable[[Case, int], Case]:
    return lambda case, steps: with_each(
        case, "vehicles", lambda v: columns(v, steps) if v.id == truck.id else {}
    )


def _largest(trucks: list[Vehicle], limit: str) -> list[Vehicle]:
    return sorted((t for t in trucks if t.count), key=lambda t: t.limits[limit], reverse=True)[:MOST_APART]


def _ordered(case: Case, limit: str) -> float:
    return sum(order.quantity * case.bulk[order.id].get(limit, 0.0) for order in case.orders)


def _more_room(case: Case, truck: Vehicle, limit: str, column: str, eases: tuple[str, ...]) -> Lever:
    now, wanted = truck.limits[limit], _ordered(case, limit)

    def words(steps: int) -> str:
        room = counted(now + steps, "m³" if limit == "volume" else case.settings.unit, AS_TYPED)
        return f"Give trucks of type {truck.id} room for {room}" + f" of {limit} goods" * (limit != "volume")

    pulled = _refit(truck, lambda _, steps: {column: now + steps})
    return Lever(pulled, words, math.ceil(2 * wanted), 1 / (now or wanted), eases)


def _volume(case: Case, symptoms: list[Symptom]) -> Iterator[Lever]:
    if any(symptom.rule in ("volume", "quantity") for symptom in symptoms):
        wanted = _ordered(case, "volume")
        for truck in _largest([t for t in case.vehicles if t.limits["volume"] < wanted], "volume"):
            yield _more_room(case, truck, "volume", "max_volume_m3", ("volume",))


def _compartments(case: Case, symptoms: list[Symptom]) -> Iterator[Lever]:
    eases = "compartment", "chilled"
    if any(s.rule in (*eases, "quantity") for s in symptoms) and Feature.TEMPERATURES in features(case):
        for kept_at in TEMPERATURES:
            wanted = _ordered(case, kept_at)
            tight = [t for t in case.vehicles if t.limits[kept_at] < min(wanted, t.limits["capacity"])]
            for truck in _largest(tight, kept_at):
                yield _more_room(case, truck, kept_at, f"{kept_at}_capacity", eases)


def _features(case: Case, symptoms: list[Symptom]) -> Iterator[Lever]:
    def fitted(truck: Vehicle, needs: list[str]) -> Lever:
        return Lever(
            _refit(truck, lambda row, _: {"features": (*row.features, *needs)}),
            lambda _: f"Equip trucks of type {truck.id} with {' and '.join(needs)}",
            1,
            0.3 * len(needs),
            ("access",),
        )

    # A lack of equipped trucks also shows as a lack of room or of time.
    sites = [case.site[name] for name in sites_with(symptoms, "access")] or case.sites
    for truck in _largest([t for t in case.vehicles if any(map(t.lacks, sites))], "capacity"):
        yield fitted(truck, list(dict.fromkeys(need for site in sites for need in truck.lacks(site))))


def _returns(case: Case, symptoms: list[Symptom]) -> Iterator[Lever]:
    rules = "returns", "returns_fit", "returns_left"
    names = sites_with(symptoms, *rules)
    if not names and any(symptom.rule in rules for symptom in symptoms):
        names = [site.id for site in case.sites]
    # A call for returns alone has no order that could be left out.
    ordering = {order.customer for order in case.orders}
    names += [symptom.site for symptom in symptoms if symptom.site and symptom.site not in ordering]
    if names := [name for name in dict.fromkeys(names) if case.site[name].returns]:
        labels = named("site", (case.site[name].label for name in names))
        yield Lever(
            lambda case, _: with_each(case, "sites", lambda s: {"returns": 0.0} if s.id in names else {}),
            lambda _: f"Leave the returns at {labels} for another day",
            1,
            2.0 + len(names),
            tuple(symptom.rule for symptom in symptoms),
        )


def _age(case: Case, symptoms: list[Symptom]) -> Iterator[Lever]:
    orders = [case.order[name] for name in orders_with(symptoms, "freshness")]
    orders = [o for o in orders if any(case.lost_beforehand(o, source) for source in case.sources_for(o))]
    if not orders:
        return
    own = {order.id: order.age_min for order in orders if order.age_min}
    stocks = {(source, o.product) for o in orders if o.id not in own for source in case.sources_for(o)}
    oldest = max([*own.values(), *(case.supply_age.get(stock, 0.0) for stock in stocks)])

    def pulled(case: Case, minutes: int) -> Case:
        def younger(row: Any, chosen: bool) -> dict[str, float]:
            return {"age_min": max(0.0, row.age_min - minutes)} if chosen else {}

        case = with_each(case, "orders", lambda order: younger(order, order.id in own))
        return with_each(case, "supply", lambda row: younger(row, (row.source, row.product) in stocks))

    def words(minutes: int) -> str:
        return f"Get goods that are {duration(minutes)} younger for {named('order', (o.id for o in orders))}"

    yield Lever(pulled, words, math.ceil(oldest), 1 / oldest, ("freshness",), "freshness")


def _drivers(case: Case, symptoms: list[Symptom]) -> Iterator[Lever]:
    def longer(columns: tuple[str, ...], text: str, eases: tuple[str, ...]) -> Lever:
        def raised(truck: Vehicle, minutes: int) -> dict[str, float]:
            return {name: now + minutes for name in columns if (now := getattr(truck.hours, name)) < math.inf}

        def words(minutes: int) -> str:
            broken = {
                rule
                for truck in case.vehicles
                for name, limit in raised(truck, minutes).items()
                if (rule := truck.hours_rule) and limit > HOURS_RULES[rule].get(name, math.inf)
            }
            beyond = f", which goes beyond the {named('hours rule', sorted(broken))}" if broken else ""
            return text.format(duration(minutes)) + beyond

        # What the law may forbid comes after most other changes.
        size = A_MINUTE * (10 if any(truck.hours_rule for truck in case.vehicles) else 1)
        return Lever(
            lambda case, minutes: with_each(case, "vehicles", lambda truck: raised(truck, minutes)),
            words,
            MOST_MINUTES,
            size,
            eases,
        )

    for columns, text, eases in DRIVER_LIMITS:
        if any(getattr(truck.hours, name) < math.inf for truck in case.vehicles for name in columns):
            yield longer(columns, text, eases)


def _window_ends(case: Case, symptoms: list[Symptom]) -> Iterator[Lever]:
    if case.settings.windows_bound == "end":
        yield Lever(
            lambda case, _: case.with_settings(windows_bound="start"),
            lambda _: "Let service run on after its window closes",
            1,
            0.2,
            ("window",),
        )


def _floor(case: Case, symptoms: list[Symptom]) -> Iterator[Lever]:
    most, longest, unit = case.settings.max_floor_load, case.settings.max_dwell_min, case.settings.unit
    if most is not None:
        yield Lever(
            lambda case, extra: case.with_settings(max_floor_load=most + extra),
            lambda extra: f"Make room for {counted(most + extra, unit, AS_TYPED)} on the floor",
            math.ceil(2 * case.ordered_load) + 1,
            1 / max(1.0, most),
            ("floor",),
        )
    if longest is not None:
        yield Lever(
            lambda case, minutes: case.with_settings(max_dwell_min=longest + minutes),
            lambda minutes: f"Let goods stay on the dock for {duration(longest + minutes)}",
            MOST_MINUTES,
            1 / max(1.0, longest),
            ("dwell",),
        )


def _bookings(case: Case, symptoms: list[Symptom]) -> Iterator[Lever]:
    start = case.settings.start

    def widen(way: str, moved: Callable[[Arrival, int], dict[str, float]], most: int, *eases: str) -> Lever:
        return Lever(
            lambda case, minutes: with_each(
                case, "arrivals", lambda row: {} if row.latest is None else moved(row, minutes)
            ),
            lambda minutes: f"Let arrivals be booked up to {duration(minutes)} {way}",
            most,
            A_MINUTE,
            ("booking", "freshness", *eases),
        )

    def earlier(row: Arrival, minutes: int) -> dict[str, float]:
        first = case.arrives(row.id)
        return {"arrives": max(min(start, first), first - minutes)}

    if booked := [row for row in case.arrivals if row.latest is not None]:
        if (room := max(case.arrives(row.id) for row in booked) - start) > 0:
            yield widen("earlier", earlier, math.ceil(room), "window", "return", "door_hours")
        yield widen("later", lambda row, minutes: {"latest": (row.latest or 0) + minutes}, MOST_MINUTES)
