"""Proofs that need no clock: access, capacity, returns and supply."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import partial

from solver.case.features import Scope
from solver.case.model import Case
from solver.case.rows import LIMITS, TEMPERATURES, Order, Site, Vehicle
from solver.plan.goods_text import quantity_text
from solver.proofs.proof import KNOWN_RULES, MARGIN, Proof, carriers, fleet_for, least_bulk, named
from solver.wording import AS_TYPED, apart, counted, figure

SCOPE = Scope("A proof from loads", KNOWN_RULES)
SPLIT_SETTING = {"delivery": "split_deliveries", "pickup": "split_pickups"}
RULE_OF_LIMIT = {"volume": "volume"} | dict.fromkeys(TEMPERATURES, "compartment")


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
    yield from _returns(case, needed)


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
        elif one_trip and (fault := _overload(case, least_bulk(case, group), trucks)):
            limit, goods, most = fault
            message = (
                f"{site.label} has {goods} in {named('order', _ids(group))}, but the largest truck "
                f"that can call there takes {most}, and the setting {SPLIT_SETTING[kind]} is off."
            )
            yield Proof(RULE_OF_LIMIT.get(limit, "split"), message, site.id, _ids(group))


def _no_access(case: Case, kind: str, site: Site, orders: Sequence[Order]) -> Proof:
    if not carriers(case, kind, site, ()):
        return Proof("access", _shut_out(case, kind, site), site.id, _ids(orders))
    groups = _by_temperature(case, orders)
    for kept_at, group in groups.items():
        if not carriers(case, kind, site, [case.product[group[0].product]]):
            message = (
                f"The goods of {named('order', _ids(group))} must ride {kept_at}, "
                f"but no {_with_space(f'{kind} truck', kept_at)} can call at {site.label}."
            )
            return Proof("chilled", message, site.id, _ids(group))
    message = (
        f"{site.label} has {' and '.join(groups)} goods, but no {kind} truck that can call there "
        f"takes them together, and the setting {SPLIT_SETTING[kind]} is off."
    )
    return Proof("compartment", message, site.id, _ids(orders))


def _shut_out(case: Case, kind: str, site: Site) -> str:
    if not any(site.admits(truck.id) for truck in fleet_for(case, kind)):
        return f"{site.label} admits only {', '.join(site.vehicles)}; no such truck makes {kind} trips."
    trucks = f"{kind} truck{' that it admits' * bool(site.vehicles)}"
    return f"{site.label} needs a truck with {' and '.join(site.needs)}; no {trucks} has that."


def _too_large_a_piece(
    case: Case, site: Site, orders: Sequence[Order], trucks: Sequence[Vehicle]
) -> Proof | None:
    for order in orders:
        product = case.product[order.product]
        if product.id in case.whole_products and (fault := _overload(case, case.bulk[order.id], trucks)):
            message = (
                f"Order {order.id} comes in whole pieces of {product.label}, "
                f"and one piece is too much for any truck that can call at {site.label}."
            )
            return Proof(RULE_OF_LIMIT.get(fault[0], "capacity"), message, site.id, (order.id,))
    return None


def _overload(
    case: Case, bulk: Mapping[str, float], trucks: Sequence[Vehicle]
) -> tuple[str, str, str] | None:
    """If no truck takes it all: the limit that rules out the last ones, the goods, and the most they take."""
    for limit in LIMITS:
        wanted, most = bulk.get(limit, 0.0), max(truck.limits[limit] for truck in trucks)
        if wanted > most + MARGIN:
            goods, room = apart(partial(counted, noun=_unit(case, limit)), wanted, most)
            return limit, goods + f" of {limit} goods" * (limit in TEMPERATURES), room
        trucks = [truck for truck in trucks if wanted <= truck.limits[limit] + MARGIN]
    return None


def _fleet_size(case: Case, kind: str, orders: Sequence[Order]) -> Iterator[Proof]:
    fleet, name = fleet_for(case, kind), f"{kind} trucks"
    groups = [(name, fleet, orders)] + [
        (_with_space(name, kept_at), [truck for truck in fleet if truck.limits[kept_at]], group)
        for kept_at, group in _by_temperature(case, orders).items()
    ]
    for place, (name, trucks, group) in enumerate(groups):
        for limit, wanted in least_bulk(case, group).items():
            if limit not in TEMPERATURES:
                sizes = [truck.limits[limit] for truck in trucks]
            elif place:
                sizes = [min(truck.limits[limit], truck.limits["capacity"]) for truck in trucks]
            else:
                continue
            room = sum(size * t.count * t.trips_allowed(kind) for size, t in zip(sizes, trucks, strict=True))
            if wanted > room + MARGIN * len(group):
                message = _too_little_room(name, _unit(case, limit), wanted, room)
                yield Proof(RULE_OF_LIMIT.get(limit, "capacity"), message)
                return


def _too_little_room(trucks: str, unit: str, wanted: float, room: float) -> str:
    return (
        f"The {trucks} must carry {apart(partial(counted, noun=unit), wanted, room)[0]}, but all their trips "
        f"together take {figure(room, AS_TYPED)}: {figure(wanted - room)} short."
    )


def _returns(case: Case, needed: dict[str, list[Order]]) -> Iterator[Proof]:
    sites = [site for site in case.sites if site.returns > MARGIN]
    at_sites = [proof for site in sites if (proof := _returns_at(case, site, needed.get(site.id, [])))]
    yield from at_sites
    fleet = [truck for truck in fleet_for(case, "delivery") if truck.takes_returns]
    room = sum(truck.limits["capacity"] * truck.count * truck.trips_allowed("delivery") for truck in fleet)
    wanted = sum(site.returns for site in sites)
    if not at_sites and wanted > room + MARGIN * len(sites):
        message = _too_little_room("trucks that take returns", case.settings.unit, wanted, room)
        yield Proof("returns_fit", message)


def _returns_at(case: Case, site: Site, orders: Sequence[Order]) -> Proof | None:
    one_trip = not case.settings.split_deliveries
    callers = carriers(case, "delivery", site, [case.product[o.product] for o in orders if one_trip])
    trucks = [truck for truck in callers if truck.takes_returns]
    has = f"{site.label} has {counted(site.returns, case.settings.unit, AS_TYPED)} to return"
    if not callers and orders:
        return None  # The proof about its orders says why.
    if not callers:
        return Proof("access", f"{has}, but no delivery truck may call there.", site.id)
    if not trucks:
        message = f"{has}, but each truck that can serve it is one-way or has no capacity, and takes none."
        return Proof("returns", message, site.id)
    most = max(truck.limits["capacity"] for truck in trucks)
    if one_trip and site.returns > most + MARGIN:
        message = (
            f"{has}, but the largest truck that can collect them takes {figure(most, AS_TYPED)}, "
            "and the setting split_deliveries is off."
        )
        return Proof("returns_fit", message, site.id)
    return None


def _by_temperature(case: Case, orders: Sequence[Order]) -> dict[str, list[Order]]:
    groups = defaultdict(list)
    for order in orders:
        groups[case.product[order.product].kept_at].append(order)
    return groups


def _with_space(truck: str, kept_at: str) -> str:
    return f"chilled {truck}" if kept_at == "chilled" else f"{truck} with {kept_at} space"


def _unit(case: Case, limit: str) -> str:
    return {"weight": "kg", "volume": "m³"}.get(limit, case.settings.unit)


def _ids(orders: Sequence[Order]) -> tuple[str, ...]:
    return tuple(order.id for order in orders)
