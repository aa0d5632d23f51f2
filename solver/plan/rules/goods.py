"""Rules 1 to 3 and 5: sources, quantities, visits, and how many trips a truck makes."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import partial

from solver.case.model import Case
from solver.plan.goods_text import quantity_text
from solver.plan.model import truck_label
from solver.plan.timeline import Timeline
from solver.plan.violation import TOLERANCE, Violation
from solver.wording import apart, counted, figure, truck_phrase


def sources(case: Case, timeline: Timeline) -> Iterator[Violation]:
    drawn: dict[tuple[str, str], float] = defaultdict(float)
    for item in timeline.lots:
        source, order = item.lot.source, item.order
        drawn[source, order.product] += item.lot.quantity
        if source not in case.sources_for(order):
            message = f"Order {order.id} may not draw on {case.source_label(source)}."
            yield Violation("source", message, order=order.id)
    for (source, product), held in (case.held if case.settings.cover_spoilage else case.supplied).items():
        if (excess := drawn[source, product] - held) > TOLERANCE:
            taken, there = apart(
                partial(quantity_text, case, case.product[product]), drawn[source, product], held
            )
            message = f"The plan takes {taken} from {case.source_label(source)}, which has only {there}."
            yield Violation("supply", message, excess)


def quantities(case: Case, timeline: Timeline, delivered: dict[str, float]) -> Iterator[Violation]:
    for order in case.orders:
        got = delivered[order.id]
        if (excess := max(got - order.quantity, order.least_quantity - got)) > TOLERANCE:
            gets, ordered = apart(figure, got, order.quantity)
            message = f"Order {order.id} gets {gets} of the {ordered} ordered"
            if case.settings.cover_spoilage:
                message += ", counted by freshness"
            if got < order.least_quantity < order.quantity:
                message += f"; at least {figure(order.least_quantity)} must arrive"
            yield Violation("quantity", f"{message}.", excess, site=order.customer, order=order.id)
    for item in timeline.lots:
        quantity = item.lot.quantity
        if item.product.id in case.whole_products and abs(quantity - max(1, round(quantity))) > TOLERANCE:
            message = f"Order {item.order.id} has a lot of {figure(quantity)}, but its goods come whole."
            yield Violation("whole_lots", message, order=item.order.id)


def visits(case: Case, timeline: Timeline) -> Iterator[Violation]:
    visitors = defaultdict(list)
    for name, figures in timeline.trips.items():
        if figures.trip.kind != "arrival" and not figures.stops:
            yield Violation("stops", f"Trip {name} has no stops.", trip=name)
        loaded = {stop.site.id for stop in figures.stops if stop.load > 0 or stop.returns > 0}
        for site, times in Counter(figures.trip.sites).items():
            visitors[site].append(name)
            if times > 1 or site not in loaded:
                fault = f"{times} times" if times > 1 else "with nothing to pick up or deliver"
                message = f"Trip {name} stops at {case.site[site].label} {fault}."
                yield Violation("stops", message, trip=name, site=site)
    for site, names in visitors.items():
        supplier = case.site[site].kind == "supplier"
        if len(names) > 1 and not (
            case.settings.split_pickups if supplier else case.settings.split_deliveries
        ):
            message = (
                f"{case.site[site].label} is visited by {len(names)} trips ({', '.join(names)}), "
                f"but split {'pickups' if supplier else 'deliveries'} are off."
            )
            yield Violation("split", message, len(names) - 1, site=site)


def fleet(case: Case, timeline: Timeline) -> Iterator[Violation]:
    for truck, rota in timeline.trucks.items():
        vehicle, label, last = case.vehicle[truck[0]], truck_label(truck), rota[-1].trip.id
        if not 1 <= truck[1] <= vehicle.count:
            message = f"The plan uses {truck_phrase(label)}, but the fleet has {vehicle.count} of that type."
            yield Violation("fleet", message, trip=last)
        subject = truck_phrase(label, capital=True)
        kinds = [figures.trip.kind for figures in rota]
        for kind, made in Counter(kinds).items():
            if made > (allowed := vehicle.trips_allowed(kind)):
                message = f"{subject} makes {counted(made, f'{kind} trip')}, but may make {allowed}."
                yield Violation("trips", message, made - allowed, trip=last)
        if "delivery" in kinds and "pickup" in kinds[kinds.index("delivery") :]:
            message = f"{subject} makes a pickup trip after a delivery trip; pickups come first."
            yield Violation("trips", message, trip=last)
