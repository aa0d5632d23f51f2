"""Proofs that need no clock: access, capacity and supply."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial

from solver.case.features import PAPERS_MODEL, Scope
from solver.case.model import Case
from solver.case.rows import Order, Site, Vehicle
from solver.plan.goods_text import quantity_text
from solver.proofs.proof import MARGIN, Proof, carriers, fleet_for, least_load, named
from solver.wording import AS_TYPED, apart, counted, figure

SCOPE = Scope("A proof from loads", PAPERS_MODEL)
SPLIT_SETTING = {"delivery": "split_deliveries", "pickup": "split_pickups"}


def load_proofs(case: Case, needed: dict[str, list[Order]]) -> Iterator[Proof]:
    orders = [order for group in needed.values() for order in group]
    yield from _supply(case, orders)
    collected = [order for order in orders if _only_suppliers(case, order)]
    by_supplier = defaultdict(list)
    for order in collected:
        if len(sources := case.sources_for(order)) == 1:
            by_supplier[sources[0]].append(order)
    for kind, carried, by_site in (("delivery", orders, needed), ("pickup", collected, by_supplier)):
        if carried and not fleet_for(case, kind):
            yield Proof("fleet", f"The orders need a {kind} trip, but no truck may make one.")
            continue
        at_sites = [
            p for site, group in by_site.items() for p in _at_site(case, kind, case.site[site], group)
        ]
        yield from at_sites or _fleet_size(case, kind, carried)


def _only_suppliers(case: Case, order: Order) -> bool:
    return all(s in case.site and case.site[s].kind == "supplier" for s in case.sources_for(order))


def _supply(case: Case, orders: Sequence[Order]) -> Iterator[Proof]:
    tied, pooled = defaultdict(list), defaultdict(list)
    for order in orders:
        if (order.source, order.product) in case.supplied:
            tied[order.source, order.product].append(order)
        if all((source, order.product) in case.supplied for source in case.sources_for(order)):
            pooled[order.product].append(order)
    short = set()
    for (source, product), held in case.supplied.items():
        if proof := _overdrawn(case, tied[source, product], held, f"{case.source_label(source)} has"):
            short.add(product)
            yield proof
    for product, group in pooled.items():
        held = sum(quantity for (_, name), quantity in case.supplied.items() if name == product)
        if product not in short and (proof := _overdrawn(case, group, held, "all sources together have")):
            yield proof


def _overdrawn(case: Case, orders: Sequence[Order], held: float, holder: str) -> Proof | None:
    wanted = sum(order.least_quantity for order in orders)
    if wanted <= held + MARGIN * len(orders):
        return None
    needed = apart(partial(quantity_text, case, case.product[orders[0].product]), wanted, held)[0]
    there, short = figure(held, AS_TYPED), figure(wanted - held)
    message = f"The orders need {needed}, but {holder} only {there}: {short} short."
    return Proof("supply", message, orders=_ids(orders))


def _at_site(case: Case, kind: str, site: Site, orders: Sequence[Order]) -> Iterator[Proof]:
    one_trip = not getattr(case.settings, SPLIT_SETTING[kind])
    for group in [orders] if one_trip else [[order] for order in orders]:
        products = [case.product[order.product] for order in group]
        trucks = carriers(case, kind, site, products)
        if not trucks:
            yield _no_access(case, kind, site, group)
        elif proof := _too_large_a_piece(case, site, group, trucks):
            yield proof
        elif one_trip and (fault := _overload(case, group, trucks)):
            message = (
                f"{site.label} has {fault[0]} in {named('order', _ids(group))}, but the largest truck "
                f"that can call there takes {fault[1]}, and the setting {SPLIT_SETTING[kind]} is off."
            )
            yield Proof("split", message, site.id, _ids(group))


def _no_access(case: Case, kind: str, site: Site, orders: Sequence[Order]) -> Proof:
    if not carriers(case, kind, site, ()):
        message = f"{site.label} admits only {', '.join(site.vehicles)}; no such truck makes {kind} trips."
        return Proof("access", message, site.id, _ids(orders))
    cold = _ids([order for order in orders if case.product[order.product].needs_chilled])
    message = (
        f"The goods of {named('order', cold)} must ride chilled, "
        f"but no chilled {kind} truck can call at {site.label}."
    )
    return Proof("chilled", message, site.id, cold)


def _too_large_a_piece(
    case: Case, site: Site, orders: Sequence[Order], trucks: Sequence[Vehicle]
) -> Proof | None:
    for order in orders:
        product = case.product[order.product]
        if product.id in case.whole_products and not any(
            _takes(truck, product.size, product.weight_kg) for truck in trucks
        ):
            message = (
                f"Order {order.id} comes in whole pieces of {product.label}, "
                f"and one piece is too much for any truck that can call at {site.label}."
            )
            return Proof("capacity", message, site.id, (order.id,))
    return None


def _overload(case: Case, orders: Sequence[Order], trucks: Sequence[Vehicle]) -> tuple[str, str] | None:
    """What there is to carry and the most that one truck takes, in words, if no truck takes it all."""
    load, weight, unit = least_load(case, orders), _least_weight(case, orders), case.settings.unit
    if any(_takes(truck, load, weight) for truck in trucks):
        return None
    if roomy := [truck for truck in trucks if _takes(truck, load, 0.0)]:
        return apart(partial(counted, noun="kg"), weight, max(truck.max_weight_kg or 0 for truck in roomy))
    return apart(partial(counted, noun=unit), load, max(truck.capacity for truck in trucks))


def _fleet_size(case: Case, kind: str, orders: Sequence[Order]) -> Iterator[Proof]:
    fleet = fleet_for(case, kind)
    cold = [order for order in orders if case.product[order.product].needs_chilled]
    for name, trucks, group in (
        (f"{kind} trucks", fleet, orders),
        (f"chilled {kind} trucks", [truck for truck in fleet if truck.chilled], cold),
    ):
        for wanted, sizes, unit in (
            (least_load(case, group), [truck.capacity for truck in trucks], case.settings.unit),
            (_least_weight(case, group), [truck.max_weight_kg or float("inf") for truck in trucks], "kg"),
        ):
            room = sum(size * t.count * t.trips_allowed(kind) for size, t in zip(sizes, trucks, strict=True))
            if wanted > room + MARGIN * len(group):
                load = apart(partial(counted, noun=unit), wanted, room)[0]
                message = (
                    f"The {name} must carry {load}, but all their trips together take "
                    f"{figure(room, AS_TYPED)}: {figure(wanted - room)} short."
                )
                yield Proof("capacity", message)
                return


def _takes(truck: Vehicle, load: float, weight_kg: float) -> bool:
    light_enough = truck.max_weight_kg is None or weight_kg <= truck.max_weight_kg + MARGIN
    return light_enough and load <= truck.capacity + MARGIN


def _least_weight(case: Case, orders: Sequence[Order]) -> float:
    return sum(order.least_quantity * case.product[order.product].weight_kg for order in orders)


def _ids(orders: Sequence[Order]) -> tuple[str, ...]:
    return tuple(order.id for order in orders)
