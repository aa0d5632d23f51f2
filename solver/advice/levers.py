"""The changes that a planner could make to a case that has no plan, each in steps."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from solver.advice.lever import (
    HOURS_OF_A_LARGE_CHANGE,
    MOST_APART,
    MOST_MINUTES,
    Lever,
    Symptom,
    orders_with,
    sites_with,
)
from solver.advice.working_day import working_day_levers
from solver.case.model import Case
from solver.case.rows import TEMPERATURES, Site, Supply, Vehicle, Window
from solver.plan.fronts import mid_sentence
from solver.plan.goods_text import quantity_text
from solver.plan.measures import MEASURES, Measure
from solver.proofs.proof import named
from solver.studies.what_ifs import with_doors, with_trucks
from solver.wording import clock, counted, duration, percent

LOAD_RULES = ("capacity", "weight", "volume", "compartment", "quantity")
SWITCHES = {
    "split_deliveries": ("Allow split deliveries", (*LOAD_RULES, "split", "returns", "returns_fit")),
    "split_pickups": ("Allow split pickups", (*LOAD_RULES, "split")),
    "floor_storage": ("Allow goods to wait on the floor", ("door_clash", "door", "door_hours")),
}
FLEET_RULES = (*LOAD_RULES, "fleet", "trips", "returns", "returns_fit", "returns_left", "shift", "driving")


def levers_for(case: Case, symptoms: list[Symptom]) -> list[Lever]:
    makers = (
        _limits,
        _freshness,
        _closing_times,
        _day,
        _switches,
        working_day_levers,
        _trucks,
        _dock,
        _supply,
        _access,
        _leave_out,
    )
    return [lever for maker in makers for lever in maker(case, symptoms)]


def _limits(case: Case, symptoms: list[Symptom]) -> Iterator[Lever]:
    for measure in MEASURES.values():
        if measure.limit and not measure.more_is_better and getattr(case.settings, measure.limit) is not None:
            yield _limit(case, measure, measure.limit)


def _limit(case: Case, measure: Measure, setting: str) -> Lever:
    now = getattr(case.settings, setting)
    step = 1.0 if now >= 100 or not now else 0.1
    name = "the budget" if setting == "budget" else f"the limit on {mid_sentence(measure.label)}"

    def value(steps: int) -> float:
        return round((math.floor(round(now / step, 6)) + steps) * step, 6)

    return Lever(
        lambda case, steps: case.with_settings(**{setting: value(steps)}),
        lambda steps: f"Raise {name} to {measure.show(value(steps), case.settings)}",
        round(1000 * max(now, 10_000) / step),
        step / (now or 100.0),
        (setting,),
        measure.objective,
        measure,
    )


def _freshness(case: Case, symptoms: list[Symptom]) -> Iterator[Lever]:
    def lowered(floor: float, steps: int) -> float:
        return max(0.0, round(floor - steps / 100, 6))

    if floor := case.settings.min_freshness:
        yield Lever(
            lambda case, steps: case.with_settings(min_freshness=lowered(floor, steps)),
            lambda steps: f"Lower the minimum freshness to {percent(lowered(floor, steps))}",
            math.ceil(100 * floor),
            0.01 / floor,
            ("freshness",),
            "freshness",
        )
    floors = {
        name: own for name in orders_with(symptoms, "freshness") if (own := case.order[name].min_freshness)
    }
    if floors:
        top = max(floors.values())

        def pulled(case: Case, steps: int) -> Case:
            orders = (
                replace(o, min_freshness=min(floors[o.id], lowered(top, steps))) if o.id in floors else o
                for o in case.orders
            )
            return replace(case, orders=tuple(orders))

        def words(steps: int) -> str:
            changed = [name for name, own in floors.items() if own > lowered(top, steps)]
            return f"Accept a freshness of {percent(lowered(top, steps))} for {named('order', changed)}"

        yield Lever(pulled, words, math.ceil(100 * top), 0.01 / top, ("freshness",), "freshness")


def _closing_times(case: Case, symptoms: list[Symptom]) -> Iterator[Lever]:
    sites = (case.site[name] for name in sites_with(symptoms, "window"))
    late = [site.id for site in sites if site.closes is not None or site.windows]
    for group in [[name] for name in late] if len(late) <= MOST_APART else [late]:
        yield _closing_later(case, group)


def _closing_later(case: Case, names: list[str]) -> Lever:
    def pulled(case: Case, minutes: int) -> Case:
        sites = (_open_longer(s, minutes) if s.id in names else s for s in case.sites)
        return replace(case, sites=tuple(sites))

    def words(minutes: int) -> str:
        sites = [case.site[name] for name in names]
        if len(sites) == 1 and sites[0].windows:
            return f"Keep each window of {sites[0].label} open {duration(minutes)} longer"
        if len(sites) == 1:
            return f"Keep {sites[0].label} open until {clock((sites[0].closes or 0) + minutes)}"
        return f"Keep {named('site', (site.label for site in sites))} open {duration(minutes)} longer"

    return Lever(pulled, words, MOST_MINUTES, len(names) / (60 * HOURS_OF_A_LARGE_CHANGE), ("window",))


def _open_longer(site: Site, minutes: int) -> Site:
    windows: list[Window] = []
    for opens, closes in sorted(site.windows):
        if windows and opens <= windows[-1][1]:
            opens, closes = windows[-1][0], max(closes, windows.pop()[1] - minutes)
        windows.append((opens, closes + minutes))
    return replace(site, closes=_later(site.closes, minutes), windows=tuple(windows))


def _day(case: Case, symptoms: list[Symptom]) -> Iterator[Lever]:
    step, end = 1 / (60 * HOURS_OF_A_LARGE_CHANGE), case.settings.end
    if end is not None:
        yield Lever(
            lambda case, minutes: case.with_settings(end=end + minutes),
            lambda minutes: f"End the day at {clock(end + minutes)}",
            MOST_MINUTES,
            step,
            ("return", "door_hours"),
        )
    if any(truck.end is not None for truck in case.vehicles):
        yield Lever(
            lambda case, minutes: replace(
                case, vehicles=tuple(replace(v, end=_later(v.end, minutes)) for v in case.vehicles)
            ),
            lambda minutes: f"Let the trucks work {duration(minutes)} longer",
            MOST_MINUTES,
            step,
            ("return",),
        )
    if any(door.closes is not None for door in case.doors):
        yield Lever(
            lambda case, minutes: replace(
                case, doors=tuple(replace(d, closes=_later(d.closes, minutes)) for d in case.doors)
            ),
            lambda minutes: f"Keep the doors open {duration(minutes)} longer",
            MOST_MINUTES,
            step,
            ("door_hours",),
        )


def _switches(case: Case, symptoms: list[Symptom]) -> Iterator[Lever]:
    def switch(setting: str, words: str, eases: tuple[str, ...]) -> Lever:
        return Lever(lambda case, _: case.with_settings(**{setting: True}), lambda _: words, 1, 0.2, eases)

    yield from (switch(name, *about) for name, about in SWITCHES.items() if not getattr(case.settings, name))


def _trucks(case: Case, symptoms: list[Symptom]) -> Iterator[Lever]:
    bulk: dict[str, float] = defaultdict(float)
    for order in case.orders:
        for limit, each in case.bulk[order.id].items():
            bulk[limit] += order.quantity * each
    bulk["capacity"] = max(bulk["capacity"], sum(site.returns for site in case.sites))
    fleet = sum(truck.count for truck in case.vehicles)

    def more(truck: Vehicle) -> Lever:
        name, count = truck.id, truck.count
        loads = max(bulk[limit] / most for limit, most in truck.limits.items() if most)
        return Lever(
            lambda case, extra: with_trucks(case, count + extra, name),
            lambda extra: f"Add {counted(extra, 'truck')} of type {name}",
            min(2 * math.ceil(loads) + len(case.sites), fleet + 20),
            max(0.25, 1 / max(1, fleet)),
            FLEET_RULES,
        )

    # The largest type for each kind of work.
    by_size = sorted(case.vehicles, key=lambda t: [t.limits[name] for name in ("capacity", "volume")])
    yield from map(more, list({_kind_of_work(truck): truck for truck in by_size}.values())[:MOST_APART])


def _kind_of_work(truck: Vehicle) -> tuple[object, ...]:
    spaces = (truck.limits[kept_at] > 0 for kept_at in TEMPERATURES)
    return truck.role, truck.chilled, truck.takes_returns, frozenset(truck.features), *spaces


def _dock(case: Case, symptoms: list[Symptom]) -> Iterator[Lever]:
    def more_doors(role: str) -> Lever:
        now = sum(door.role == role for door in case.doors)
        return Lever(
            lambda case, extra: with_doors(case, now + extra, role),
            lambda extra: f"Add {counted(extra, f'{role} door')}",
            max(2, len(case.doors)),
            0.5,
            ("door", "door_clash", "door_hours"),
        )

    if case.doors:
        yield from map(more_doors, ("receiving", "shipping"))
    if (crews := case.settings.crews) is not None:
        yield Lever(
            lambda case, extra: case.with_settings(crews=crews + extra),
            lambda extra: f"Add {counted(extra, 'crew')}",
            max(2, crews),
            0.4,
            ("crews",),
        )


def _supply(case: Case, symptoms: list[Symptom]) -> Iterator[Lever]:
    def more(source: str, product: str) -> Lever:
        wanted = sum(order.least_quantity for order in case.orders if order.product == product)
        return Lever(
            lambda case, extra: replace(case, supply=_topped_up(case, source, product, extra)),
            lambda extra: (
                f"Get another {quantity_text(case, case.product[product], extra)} "
                f"from {case.source_label(source)}"
            ),
            math.ceil(wanted),
            1 / wanted,
            ("supply",),
        )

    short = (case.order[s.orders[0]] for s in symptoms if s.rule == "supply" and s.orders)
    yield from (more(*pair) for pair in dict.fromkeys((case.sources_for(o)[0], o.product) for o in short))


def _topped_up(case: Case, source: str, product: str, extra: float) -> tuple[Supply, ...]:
    rows = case.supply
    if (source, product) not in case.supplied:
        # An arrival that brings just what is ordered from it, which does not cover spoilage.
        return *rows, Supply(
            source=source, product=product, quantity=case.held.get((source, product), 0) + extra
        )
    at = next(index for index, row in enumerate(rows) if (row.source, row.product) == (source, product))
    return (*rows[:at], replace(rows[at], quantity=rows[at].quantity + extra), *rows[at + 1 :])


def _access(case: Case, symptoms: list[Symptom]) -> Iterator[Lever]:
    rules = "access", "chilled", "split", "volume", "compartment", "returns", "returns_fit"
    if names := [name for name in sites_with(symptoms, *rules) if case.site[name].vehicles]:
        yield Lever(
            lambda case, _: replace(
                case, sites=tuple(replace(s, vehicles=()) if s.id in names else s for s in case.sites)
            ),
            lambda _: f"Admit every type of truck at {named('site', (case.site[n].label for n in names))}",
            1,
            0.3 * len(names),
            rules,
        )


def _leave_out(case: Case, symptoms: list[Symptom]) -> Iterator[Lever]:
    names = orders_with(symptoms)
    sites = {symptom.site for symptom in symptoms if not symptom.orders}
    names = list(dict.fromkeys([*names, *(order.id for order in case.orders if order.customer in sites)]))
    if 0 < len(names) < len(case.orders):
        dropped = set(names)
        yield Lever(
            lambda case, _: replace(case, orders=tuple(o for o in case.orders if o.id not in dropped)),
            lambda _: f"Leave out {named('order', names)}",
            1,
            10.0 + len(names),
            tuple(symptom.rule for symptom in symptoms),
            last_resort=True,
        )


def _later(time: float | None, minutes: int) -> float | None:
    return None if time is None else time + minutes
