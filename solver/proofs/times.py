"""Proofs from the clock: sites out of reach, windows, the day's end, drivers' hours and freshness."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from solver.case.features import Scope
from solver.case.model import Case
from solver.case.rows import Order, Site, Vehicle
from solver.proofs.best_case import BestCase, Delivery, direct_drives, shortest_drives
from solver.proofs.inbound import arrival_proofs
from solver.proofs.proof import KNOWN_RULES, MARGIN, Proof, carriers, least_load
from solver.wording import apart, clock, counted, duration, figure, percent

SCOPE = Scope("A proof from the clock", KNOWN_RULES)


def time_proofs(case: Case, needed: dict[str, list[Order]]) -> list[Proof]:
    # What works by the direct legs works by the shortest ways, so most cases never pay for finding those.
    direct = BestCase(case, direct_drives)
    visited = [site for site in case.sites if site.id in needed or site.returns > MARGIN]
    doubtful = [site for site in visited if any(_for_customer(direct, site, needed.get(site.id, [])))]
    shortest = BestCase(case, shortest_drives)
    proofs = [proof for site in doubtful for proof in _for_customer(shortest, site, needed.get(site.id, []))]
    return proofs + list(arrival_proofs(direct, needed))


def _for_customer(best: BestCase, site: Site, orders: Sequence[Order]) -> Iterator[Proof]:
    case, one_trip = best.case, not best.case.settings.split_deliveries
    loaded = {vehicle.id: _least_loaded(best, orders, vehicle) for vehicle in case.vehicles}
    service = site.service_minutes(least_load(case, orders), site.returns) if one_trip else site.service_min
    worst: dict[str, tuple[float, Proof]] = {}
    errands: Sequence[Order | None] = orders or [None]
    for order in errands:
        trucks = carriers(case, "delivery", site, [case.product[order.product]] if order else [])
        if site.returns > MARGIN and (one_trip or not order):
            trucks = [truck for truck in trucks if truck.takes_returns]
        if order and not best.ways_in(order):
            yield _never_at_dock(best, order)
        elif trucks:
            options = [(t, best.delivery(site, order, t, loaded[t.id], service)) for t in trucks]
            for excess, proof in _shortfalls(best, site, service, order, options):
                proof = replace(proof, site=site.id, orders=(order.id,) if order else (), excess=excess)
                if excess > MARGIN and proof.rule in ("freshness", "supply"):
                    yield proof
                elif excess > worst.get(proof.rule, (MARGIN,))[0]:
                    worst[proof.rule] = excess, proof
    yield from (proof for _, proof in worst.values())


def _least_loaded(best: BestCase, orders: Sequence[Order], vehicle: Vehicle) -> float:
    """With one trip to a customer, all of its goods that cannot already be on board are loaded together."""
    settings = best.case.settings
    if settings.split_deliveries or not settings.load_min_per_unit:
        return 0.0
    loaded = (order for order in orders if all(way.stays_on != vehicle.id for way in best.ways_in(order)))
    return least_load(best.case, loaded)


def _shortfalls(
    best: BestCase,
    site: Site,
    service: float,
    order: Order | None,
    options: Sequence[tuple[Vehicle, Delivery]],
) -> Iterator[tuple[float, Proof]]:
    case = best.case
    if all(math.isinf(best.round_trip(truck, "delivery", site).work) for truck, _ in options):
        yield math.inf, Proof("closed_leg", _cut_off(site))
        return
    if not (options := [(truck, option) for truck, option in options if math.isfinite(option.back)]):
        message = f"The goods for {site.label} must cross the dock, which lacks the doors for it."
        yield math.inf, Proof("door", message)
        return
    arrive = min(option.arrive for _, option in options)
    if (late := best.too_late(site, service, arrive)) > 0:
        yield late, Proof("window", _too_late(case, site, service, arrive))
    returns = [(option.back, case.vehicle_hours(truck)[1], truck.one_way) for truck, option in options]
    over, back, end, one_way = min((back - end, back, end, one_way) for back, end, one_way in returns)
    if over > 0:
        soonest, ends = apart(clock, back, end)
        message = (
            f"A truck that serves {site.label} cannot be {'done' if one_way else 'back'} before {soonest}; "
            f"its day ends at {ends}: {_minutes(over)} short."
        )
        yield over, Proof("return", message)
    days = [(truck, option.driving, option.shift, option.breaks) for truck, option in options]
    yield from _overwork(case, site, days)
    if order:
        yield from _goods(case, order, [option for _, option in options])


def _overwork(
    case: Case, site: Site, days: Sequence[tuple[Vehicle, float, float, int]]
) -> Iterator[tuple[float, Proof]]:
    """`days` has each type's least driving, shift and number of breaks."""
    drives = ((driving, truck.hours.max_driving_min) for truck, driving, _, _ in days)
    driving, most = min(drives, key=lambda pair: pair[0] - pair[1])
    if driving > most:
        least, limit = apart(figure, driving, most)
        message = f"Serving {site.label} takes at least {least} minutes of driving against {limit} allowed."
        yield driving - most, Proof("driving", message)
    for_all = math.inf if case.settings.max_shift_min is None else case.settings.max_shift_min
    shifts = ((shift, min(for_all, truck.hours.max_shift_min), breaks) for truck, _, shift, breaks in days)
    shift, longest, breaks = min(shifts, key=lambda day: day[0] - day[1])
    if shift > longest:
        least, limit = apart(duration, shift, longest)
        rests = f", with {counted(breaks, 'break')}" * bool(breaks)
        message = f"Serving {site.label} takes a shift of at least {least}{rests}; the limit is {limit}."
        yield shift - longest, Proof("max_shift_min" if longest == for_all else "shift", message)


def _goods(case: Case, order: Order, options: Sequence[Delivery]) -> Iterator[tuple[float, Proof]]:
    freshness, floor = max(option.freshness for option in options), case.freshness_floor(order)
    if freshness < floor:
        yield floor - freshness, Proof("freshness", _too_old(case, order, freshness, floor))
    elif case.settings.cover_spoilage and 0 < freshness < 1:
        held = sum(case.held.get((source, order.product), math.inf) for source in case.sources_for(order))
        if held * freshness < order.least_quantity <= held:
            counts, wanted = apart(figure, held * freshness, order.least_quantity)
            message = (
                f"Order {order.id} needs {wanted}, counted by freshness. Its sources hold {figure(held)}, "
                f"which at {percent(freshness)} count as {counts}."
            )
            yield (order.least_quantity - held * freshness) / max(1.0, held), Proof("supply", message)
    dwell, longest = min(option.dwell for option in options), case.settings.max_dwell_min
    if longest is not None and dwell > longest:
        least, limit = apart(duration, dwell, longest)
        message = (
            f"The goods for {case.site[order.customer].label} take at least {least} to cross the dock "
            f"and be loaded; they may stay for {limit}."
        )
        yield dwell - longest, Proof("dwell", message)


def _never_at_dock(best: BestCase, order: Order) -> Proof:
    case = best.case
    suppliers = [case.site[source] for source in case.sources_for(order) if source in case.site]
    for site in suppliers:
        if not (trucks := carriers(case, "pickup", site, [case.product[order.product]])):
            continue
        about = partial(Proof, site=site.id, orders=(order.id,))
        trips = [(truck, best.round_trip(truck, "pickup", site, site.service_min)) for truck in trucks]
        if not (trips := [(truck, trip) for truck, trip in trips if math.isfinite(trip.work)]):
            return about("closed_leg", _cut_off(site))
        arrive = min(best.pickup_arrives(truck, site) for truck in trucks)
        if best.too_late(site, site.service_min, arrive) > MARGIN:
            return about("window", _too_late(case, site, site.service_min, arrive))
        days = [(t, trip.driving, trip.minutes(t.hours), trip.breaks(t.hours)) for t, trip in trips]
        for excess, proof in _overwork(case, site, days):
            if excess > MARGIN:
                return about(proof.rule, proof.message)
    message = f"No truck can bring the goods of order {order.id} to the dock and unload them there."
    return Proof("door" if case.doors else "access", message, orders=(order.id,))


def _cut_off(site: Site) -> str:
    return f"No truck can drive to {site.label} and back: every way has a closed leg."


def _too_late(case: Case, site: Site, service: float, arrive: float) -> str:
    must_end = case.settings.windows_bound == "end" and service > 0
    if not (windows := case.start_windows(site, service)):
        fault = f"is long enough for its {duration(service)} of service" if must_end else "lies in its hours"
        return f"{site.label} has no window that {fault}."
    last = max(last for _, last in windows)
    limit, soonest = apart(clock, last + service * must_end, arrive + service * must_end)
    closing = f"The last window of {site.label}" if site.windows else site.label
    return (
        f"{closing} closes at {limit}; no truck can {'finish' if must_end else 'get'} there "
        f"before {soonest}: {_minutes(arrive - last)} short."
    )


def _too_old(case: Case, order: Order, freshness: float, floor: float) -> str:
    left, needed = apart(percent, freshness, floor)
    state = f"a freshness of {left} at best" if freshness > 0 else "no shelf life left"
    message = f"Order {order.id} reaches {case.site[order.customer].label} with {state}"
    message += f"; it needs {needed}" if floor else ""
    rate = case.product[order.product].ageing_rate
    if rate(False) and rate(False) == rate(True):
        message += f": {_minutes((floor - freshness) / rate(False))} over"
    if lost := min(case.lost_beforehand(order, source) for source in case.sources_for(order)):
        message += f". Its goods are already {duration(lost / rate(True))} old"
    return f"{message}."


def _minutes(minutes: float) -> str:
    return counted(round(minutes, 1) or minutes, "minute")
