"""Pairs the trucks' limits with what the orders are measured in: a count, a weight or a volume."""

from collections.abc import Mapping
from typing import NamedTuple

from solver.case.places import DraftRow
from solver.case.rows import UNNAMED_PRODUCT
from solver.case.spelling import snake
from solver.files.cases.returns import IS_RETURN, RowFinder
from solver.files.cases.units import MASSES, VOLUMES, converted
from solver.files.drafts.draft import CaseDraft


class _Measure(NamedTuple):
    noun: str
    column: str
    """In orders and in products."""
    limit: str
    unit: str
    units: Mapping[str, float]


_MEASURES = (
    _Measure("weight", "weight_kg", "max_weight_kg", "kg", MASSES),
    _Measure("volume", "volume_m3", "max_volume_m3", "m3", VOLUMES),
)


def settle_limits(draft: CaseDraft, units: dict[str, str], is_sized: bool) -> None:
    """`units` has the units of the orders' quantity and of the trucks' capacity, and is kept up to date."""
    trucks, orders = draft.tables.get("vehicles", []), draft.tables.get("orders", [])
    if not trucks or not orders:
        return
    if _limits(trucks, _MEASURES[1]) and snake(orders[0].origin.headings.get("quantity", "")) == "volume":
        units.setdefault("orders", "m3")
    counted_in = next((m for m in _MEASURES if units.get("orders") in m.units), None)
    goods = [*orders, *draft.tables.get("products", ())]
    given = [m for m in _MEASURES if m is counted_in or any(row.cells.get(m.column) for row in goods)]
    has_capacity = "capacity" in trucks[0].origin.headings
    for measure in given:
        if units.get("vehicles") in measure.units and measure is not counted_in and not is_sized:
            _capacity_as_limit(trucks, measure, units.pop("vehicles"))
            has_capacity = False
    is_counted = "vehicles" in units and not any(units["vehicles"] in m.units for m in given)
    if counted_in and is_counted and all(counted_in.limit in row.cells for row in trucks):
        noun, unit = counted_in.noun, units.pop("vehicles")
        message = f"The orders are given by {noun} alone, so this limit in {unit} is not used."
        remedy = f"To keep it, give the orders' {unit} too."
        draft.warnings.append(trucks[0].origin.problem(None, "capacity", message, remedy))
        for row in trucks:
            row.cells.pop("capacity", None)
        has_capacity = False
    limited = [measure for measure in _MEASURES if _limits(trucks, measure)]
    binding = [measure for measure in limited if measure in given]
    if not has_capacity and limited and binding in ([], [counted_in]):
        _limit_as_capacity(draft, (binding or limited)[0], units, is_sure=bool(binding))
    elif not has_capacity and binding and counted_in not in binding:
        _check_measured(draft, binding)
    if counted_in and _limits(trucks, counted_in):
        for row in (row for row in orders if isinstance(row.cells.get("quantity"), int | float)):
            if row.cells["quantity"] > 0 and row.cells.get("unit", units["orders"]) == units["orders"]:
                whole = converted(row.cells["quantity"], counted_in.units[units["orders"]])
                row.cells.setdefault(counted_in.column, whole)
    for measure in (measure for measure in _MEASURES if measure not in given):
        relying = [
            r for r in _limits(trucks, measure) if measure.noun == "volume" or "capacity" not in r.cells
        ]
        message = f"No order or product has a {measure.noun}, so this limits nothing."
        remedy = f"Give {measure.column} in orders or in products."
        draft.warnings += [row.origin.problem(None, measure.limit, message, remedy) for row in relying[:1]]


def _limits(trucks: list[DraftRow], measure: _Measure) -> list[DraftRow]:
    return [row for row in trucks if measure.limit in row.cells]


def _capacity_as_limit(trucks: list[DraftRow], measure: _Measure, unit: str) -> None:
    """Trucks limited in kg carry so many kg, and not so many items. A bad cell stays, to be reported."""
    for row in trucks:
        capacity, own = row.cells.get("capacity"), row.cells.get(measure.limit)
        if isinstance(capacity, int | float) and capacity > 0:
            most = converted(row.cells.pop("capacity"), measure.units[unit])
            row.cells[measure.limit] = min(most, own) if isinstance(own, int | float) else own or most


def _limit_as_capacity(draft: CaseDraft, measure: _Measure, units: dict[str, str], is_sure: bool) -> None:
    trucks = draft.tables["vehicles"]
    for row in _limits(trucks, measure):
        if isinstance(row.cells[measure.limit], int | float) and row.cells[measure.limit] > 0:
            row.cells["capacity"] = row.cells.pop(measure.limit)
    units["vehicles"] = measure.unit
    if not is_sure:
        message = f"There is no capacity, so this is taken as the capacity, in {measure.unit}."
        remedy = "Check that the orders are in that unit."
        draft.warnings.append(trucks[0].origin.problem(None, measure.limit, message, remedy))


def _check_measured(draft: CaseDraft, binding: list[_Measure]) -> None:
    """An order that none of the limits touches would ride for nothing."""
    product_of = RowFinder(draft.tables.get("products", []))
    for row in (row for row in draft.tables["orders"] if IS_RETURN not in row.cells):
        product = product_of(row.cells.get("product") or UNNAMED_PRODUCT)
        if not any(m.column in row.cells or (product and product.cells.get(m.column)) for m in binding):
            measure = binding[0]
            message = f"This order has no {measure.noun}, and the trucks' capacity is in {measure.unit}."
            remedy = f"Give its {measure.noun}, or its product's."
            draft.problems.append(row.problem(measure.column, message, remedy))
