"""Proofs from the clock: sites out of reach, windows, the day's end, shifts and freshness."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from solver.case.features import PAPERS_MODEL, Scope
from solver.case.model import Case
from solver.case.rows import Order, Site, Vehicle
from solver.proofs.best_case import BestCase, Delivery, direct_drives, shortest_drives
from solver.proofs.proof import MARGIN, Proof, carriers, least_load
from solver.wording import apart, clock, counted, duration, percent

SCOPE = Scope("A proof from the clock", PAPERS_MODEL)


def time_proofs(case: Case, needed: dict[str, list[Order]]) -> list[Proof]:
    # What works by the direct legs works by the shortest ways, so most cases never pay for finding those.
    direct = BestCase(case, direct_drives)
    doubtful = [orders for orders in needed.values() if any(_for_customer(direct, orders))]
    shortest = BestCase(case, shortest_drives)
    return [proof for orders in doubtful for proof in _for_customer(shortest, orders)]


def _for_customer(best: BestCase, orders: Sequence[Order]) -> Iterator[Proof]:
    case = best.case
    site = case.site[orders[0].customer]
    loaded = {vehicle.id: _least_loaded(best, orders, vehicle) for vehicle in case.vehicles}
    worst: dict[str, tuple[float, Proof]] = {}
    for order in orders:
        trucks = carriers(case, "delivery", site, [case.product[order.product]])
        if not best.ways_in(order):
            yield _never_at_dock(best, order)
        elif trucks:
            options = [(truck, best.delivery(order, truck, loaded[truck.id])) for truck in trucks]
            for excess, proof in _shortfalls(best, site, order, options):
                if excess > MARGIN and proof.rule == "freshness":
                    yield replace(proof, excess=excess)
                elif excess > worst.get(proof.rule, (MARGIN,))[0]:
                    worst[proof.rule] = excess, proof
    yield from (replace(proof, excess=excess) for excess, proof in worst.values())


def _least_loaded(best: BestCase, orders: Sequence[Order], vehicle: Vehicle) -> float:
    """With one trip to a customer, all of its goods that cannot already be on board are loaded together."""
    settings = best.case.settings
    if settings.split_deliveries or not settings.load_min_per_unit:
        return 0.0
    loaded = (order for order in orders if all(way.stays_on != vehicle.id for way in best.ways_in(order)))
    return least_load(best.case, loaded)


def _shortfalls(
    best: BestCase, site: Site, order: Order, options: Sequence[tuple[Vehicle, Delivery]]
) -> Iterator[tuple[float, Proof]]:
    case, about = best.case, (site.id, (order.id,))
    if all(math.isinf(sum(best.drive(truck, "delivery", site))) for truck, _ in options):
        yield math.inf, Proof("closed_leg", _cut_off(site), *about)
        return
    if all(math.isinf(option.back) for _, option in options):
        message = f"The goods for {site.label} must cross the dock, which lacks the doors for it."
        yield math.inf, Proof("door", message, *about)
        return
    arrive = min(option.arrive for _, option in options)
    if site.closes is not None and arrive > site.closes:
        yield arrive - site.closes, Proof("window", _too_late(site, site.closes, arrive), *about)
    returns = [(option.back, case.vehicle_hours(truck)[1]) for truck, option in options]
    over, back, end = min((back - end, back, end) for back, end in returns if math.isfinite(back))
    if over > 0:
        soonest, ends = apart(clock, back, end)
        message = (
            f"A truck that serves {site.label} cannot be back before {soonest}; "
            f"its day ends at {ends}: {_minutes(over)} short."
        )
        yield over, Proof("return", message, *about)
    shift, longest = min(option.shift for _, option in options), case.settings.max_shift_min
    if longest is not None and shift > longest:
        least, limit = apart(duration, shift, longest)
        message = f"Serving {site.label} takes a shift of at least {least}; the limit is {limit}."
        yield shift - longest, Proof("max_shift_min", message, *about)
    freshness, floor = max(option.freshness for _, option in options), case.freshness_floor(order)
    if freshness < floor:
        yield floor - freshness, Proof("freshness", _too_old(case, order, freshness, floor), *about)


def _never_at_dock(best: BestCase, order: Order) -> Proof:
    case = best.case
    suppliers = [case.site[source] for source in case.sources_for(order) if source in case.site]
    for site in suppliers:
        trucks = carriers(case, "pickup", site, [case.product[order.product]])
        if trucks and all(math.isinf(sum(best.drive(truck, "pickup", site))) for truck in trucks):
            return Proof("closed_leg", _cut_off(site), site.id, (order.id,))
        arrive = min((best.pickup_arrives(truck, site) for truck in trucks), default=-math.inf)
        if site.closes is not None and arrive > site.closes + MARGIN:
            return Proof("window", _too_late(site, site.closes, arrive), site.id, (order.id,))
    message = f"No truck can bring the goods of order {order.id} to the dock and unload them there."
    return Proof("door" if case.doors else "access", message, orders=(order.id,))


def _cut_off(site: Site) -> str:
    return f"No truck can drive to {site.label} and back: every way has a closed leg."


def _too_late(site: Site, closes: float, arrive: float) -> str:
    limit, soonest = apart(clock, closes, arrive)
    return (
        f"{site.label} closes at {limit}; no truck can get there before {soonest}: "
        f"{_minutes(arrive - closes)} short."
    )


def _too_old(case: Case, order: Order, freshness: float, floor: float) -> str:
    left, needed = apart(percent, freshness, floor)
    state = f"a freshness of {left} at best" if freshness > 0 else "no shelf life left"
    message = f"Order {order.id} reaches {case.site[order.customer].label} with {state}"
    message += f"; it needs {needed}" if floor else ""
    rate = case.product[order.product].ageing_rate
    if rate(False) and rate(False) == rate(True):
        message += f": {_minutes((floor - freshness) / rate(False))} over"
    return f"{message}."


def _minutes(minutes: float) -> str:
    return counted(round(minutes, 1) or minutes, "minute")
