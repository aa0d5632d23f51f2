"""Goods in the units that they were ordered in."""

from collections import defaultdict
from collections.abc import Iterable

from solver.case.model import Case
from solver.case.rows import TEMPERATURES, UNNAMED_PRODUCT, Product
from solver.plan.timeline import Cargo, LotFigures, StopFigures, TripFigures
from solver.wording import MINUTES_A_DAY, counted, figure, plural, singular


def quantity_text(case: Case, product: Product, quantity: float, finer: int = 0) -> str:
    """`4 cages of Milk`, `4 × Milk`, or for goods with no name `4 cages` or `4 pallets`."""
    unnamed = product.label == UNNAMED_PRODUCT
    unit = product.unit or (case.settings.unit if product.size == 1 else "item") * unnamed
    if unnamed or singular(product.label.casefold()) == singular(unit.casefold()):
        return counted(quantity, unit, finer)
    return (
        f"{counted(quantity, unit, finer)} of {product.label}"
        if unit
        else f"{figure(quantity, finer)} × {product.label}"
    )


def cargo_by_site(figures: TripFigures) -> dict[str, list[Cargo]]:
    """What a trip delivers or collects at each of its stops."""
    cargo = defaultdict(list)
    for item in figures.cargo:
        cargo[item.order.customer if figures.trip.kind == "delivery" else item.lot.source].append(item)
    return cargo


def quantities(cargo: Iterable[Cargo]) -> dict[Product, float]:
    totals: dict[Product, float] = defaultdict(float)
    for item in cargo:
        totals[item.product] += item.lot.quantity
    return totals


def goods_text(case: Case, cargo: Iterable[Cargo]) -> str:
    """Product by product: `4 cages of Milk; 2 pallets of Rice`."""
    totals = sorted(quantities(cargo).items(), key=lambda total: total[0].label)
    return "; ".join(quantity_text(case, product, quantity) for product, quantity in totals)


def compartments_text(figures: TripFigures) -> str:
    """A trip's load: `2 ambient, 4 frozen`."""
    return ", ".join(f"{figure(figures.bulk[name])} {name}" for name in TEMPERATURES if figures.bulk[name])


def work_text(case: Case, figures: TripFigures, stop: StopFigures, goods: str) -> str:
    """`drops 4 cages and takes back 2 pallets`."""
    work = f"{'drops' if figures.trip.kind == 'delivery' else 'collects'} {goods}"
    if not stop.returns:
        return work
    return f"{work} and " * bool(stop.load) + f"takes back {counted(stop.returns, case.settings.unit)}"


def days_left(item: LotFigures) -> float:
    """Its life after delivery, if the customer keeps it at the product's own temperature."""
    rate = item.product.ageing_rate
    return item.freshness / (rate(item.product.kept_at != "ambient") or rate(True)) / MINUTES_A_DAY


def handling_text(case: Case, cargo: Iterable[Cargo]) -> str:
    """What there is to lift: `7 cages and 2 pallets`. Goods with no unit of their own count as load."""
    totals: dict[str, float] = defaultdict(float)
    for item in cargo:
        unit = item.product.unit
        totals[plural(unit or case.settings.unit)] += item.lot.quantity if unit else item.load
    *others, last = [counted(total, unit) for unit, total in sorted(totals.items())] or ["nothing"]
    return f"{', '.join(others)} and {last}" if others else last
