"""Brings quantities, weights and capacities to one unit of load.

The model sizes and weighs products, so an order's own unit or weight makes a product for it.
"""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from solver.case.names import Names
from solver.case.places import DraftRow, Origin
from solver.case.rows import UNNAMED_PRODUCT
from solver.case.spelling import quoted
from solver.files.cases.units import MASSES, converted, load_unit
from solver.files.cells.reading import Unclear, as_text
from solver.files.drafts.draft import CaseDraft
from solver.wording import figure, singular


class _Variant(NamedTuple):
    product: str
    unit: str
    """Empty for the case's own."""
    weight_kg: float | None


def settle_loads(draft: CaseDraft, units: Mapping[str, str], unit_sizes: Mapping[str, float]) -> None:
    """`units` has, by table, the unit in the heading of its quantity or capacity."""
    units = {table: load_unit(unit) for table, unit in units.items()}
    orders = draft.tables.get("orders", [])
    for row in orders:
        if "unit" in row.cells:
            row.cells["unit"] = load_unit(as_text(row.cells["unit"]))
    row_units = list(dict.fromkeys(row.cells["unit"] for row in orders if "unit" in row.cells))
    if len(row_units) == 1:
        units["orders"] = row_units[0]
    _limit_by_weight_alone(draft, units)
    is_sized = any("size" in row.cells for row in draft.tables.get("products", ()))
    by_weight = units.get("vehicles") in MASSES and units.get("orders") not in MASSES and not is_sized
    by_weight = by_weight and _are_weighed(draft)
    unit = _unit_of_load(draft, units, row_units, by_weight)
    if by_weight:
        for row in orders if units.get("orders") else ():
            row.cells.setdefault("unit", units["orders"])
    elif not is_sized:
        _convert_masses(draft, units, unit, bool(row_units))
    _make_products(draft, unit, None if by_weight else {load_unit(u): size for u, size in unit_sizes.items()})
    if by_weight:
        _size_by_weight(draft, unit)
    is_named = (units and not is_sized) or row_units
    if is_named and all(
        row.cells["key"] != "unit" or not row.cells["value"] for row in draft.tables["settings"]
    ):
        others = [row for row in draft.tables["settings"] if row.cells["key"] != "unit"]
        draft.tables["settings"] = [
            *others,
            DraftRow({"key": "unit", "value": unit}, Origin(sheet="settings")),
        ]


def _unit_of_load(draft: CaseDraft, units: Mapping[str, str], row_units: list[str], by_weight: bool) -> str:
    setting = next(
        (row.cells["value"] for row in draft.tables["settings"] if row.cells["key"] == "unit"), None
    )
    if by_weight:
        return units["vehicles"]
    if row_units:
        is_sized = any("size" in row.cells for row in draft.tables.get("products", ()))
        usual = "pallets" if "pallets" in row_units or is_sized else row_units[0]
        return units.get("vehicles") or (load_unit(as_text(setting)) if setting else usual)
    return units.get("orders") or next(iter(units.values()), load_unit(as_text(setting or "pallets")))


def _limit_by_weight_alone(draft: CaseDraft, units: dict[str, str]) -> None:
    """Orders known only by weight say nothing of the pallets that a truck's other capacity counts."""
    vehicles = draft.tables.get("vehicles", [])
    is_counted = units.get("vehicles", "kg") not in MASSES
    if units.get("orders") in MASSES and is_counted and all("max_weight_kg" in row.cells for row in vehicles):
        message = f"The orders are given by weight alone, so this limit in {units['vehicles']} is not used."
        remedy = f"To keep it, give the orders' {units['vehicles']} too."
        draft.warnings += [row.origin.problem(None, "capacity", message, remedy) for row in vehicles[:1]]
        for row in vehicles:
            row.cells["capacity"] = row.cells.pop("max_weight_kg")
        units["vehicles"] = "kg"


def _are_weighed(draft: CaseDraft) -> bool:
    products = draft.tables.get("products", ())
    return any("weight" in row.cells for row in draft.tables.get("orders", ())) or any(
        row.cells.get("weight_kg") for row in products
    )


def _convert_masses(draft: CaseDraft, units: Mapping[str, str], unit: str, rows_have_units: bool) -> None:
    """Headings such as `Demand (lb)` and `Capacity (t)` must come to one unit."""
    for table, own in units.items():
        column, rows = "capacity" if table == "vehicles" else "quantity", draft.tables.get(table, [])
        if not rows or own == unit or (table == "orders" and rows_have_units):
            continue
        if own in MASSES and unit in MASSES:
            for row in (row for row in rows if isinstance(row.cells.get(column), int | float)):
                row.cells[column] = converted(row.cells[column], MASSES[own] / MASSES[unit])
            draft.notes.append(rows[0].origin.problem(None, column, f"Converted from {own} to {unit}."))
        else:
            message = f"This is in {own}, but the orders are in {unit}."
            remedy = "Give both in one unit, or give each product's size."
            draft.problems.append(rows[0].origin.problem(None, column, message, remedy))


def _make_products(draft: CaseDraft, unit: str, sizes: dict[str, float] | None) -> None:
    """With no `sizes`, load goes by weight, and a unit is only a name."""
    orders, products = draft.tables.get("orders", []), draft.tables.get("products", [])
    if not any("unit" in row.cells or "weight" in row.cells for row in orders):
        return
    listed = {as_text(row.cells.get("id")): row for row in products}
    names = Names(listed, ((as_text(row.cells.get("name")), name) for name, row in listed.items()))
    weighs = _may_weigh_orders(draft, sizes is None)
    variants, units_of = defaultdict(list), defaultdict(set)
    for row in orders:
        given, own = as_text(row.cells.get("product")), row.cells.pop("unit", unit)
        product = names.find(given) or given
        variants[
            _Variant(product, own * (own != unit), _weight_of_one(row, draft) if weighs else None)
        ].append(row)
        units_of[product].add(own)
        row.cells.pop("weight", None)
    made = {}
    for variant, rows in sorted(variants.items(), key=lambda entry: (*entry[0][:2], entry[0][2] or 0)):
        if not variant.unit and variant.weight_kg is None:
            continue
        base = listed.get(variant.product)
        cells = _product_cells(variant, dict(base.cells) if base else {}, len(units_of[variant.product]) > 1)
        is_sized = "size" in cells and len(units_of[variant.product]) == 1
        if variant.unit and sizes is not None and not is_sized:
            cells["size"] = _size_of(variant.unit, unit, sizes, rows[0], draft)
        if cells["id"] != variant.product and draft.tables.get("supply"):
            message = f"{quoted(variant.product or UNNAMED_PRODUCT)} comes from supply, so it needs one unit."
            draft.problems.append(
                rows[0].problem("unit", message, "Make each unit a product, with its size.")
            )
        made[cells["id"]] = replace(base or rows[0], cells=cells)
        for row in rows:
            row.cells["product"] = cells["id"]
    if made:
        used = {as_text(row.cells.get("product")) or UNNAMED_PRODUCT: row for row in orders}
        plain = [
            replace(row, cells={"id": name})
            for name, row in used.items()
            if not products and name not in made
        ]
        kept = [row for row in products if as_text(row.cells.get("id")) not in made]
        draft.tables["products"] = [*kept, *sorted(plain, key=lambda row: row.cells["id"]), *made.values()]


def _may_weigh_orders(draft: CaseDraft, by_weight: bool) -> bool:
    first = next((row for row in draft.tables["orders"] if "weight" in row.cells), None)
    if first is None:
        return False
    is_known = any("weight_kg" in row.cells for row in draft.tables.get("products", ()))
    if not is_known and not draft.tables.get("supply"):
        message = "This is read as the weight of the whole row. Each weight for one unit becomes a product."
        draft.notes.append(first.origin.problem(None, "weight", message))
        return True
    is_limited = by_weight or any("max_weight_kg" in row.cells for row in draft.tables.get("vehicles", ()))
    table = "products" if is_known else "supply"
    message = f"The weights of orders are not used, as the case has a table of {table}."
    found = draft.problems if is_limited and not is_known else draft.warnings
    found.append(first.problem("weight", message, "Give weight_kg, for one, in products."))
    return False


def _weight_of_one(row: DraftRow, draft: CaseDraft) -> float | None:
    weight, quantity = row.cells.get("weight"), row.cells.get("quantity")
    if isinstance(weight, Unclear):
        draft.problems.append(row.problem("weight", weight.error.message, weight.error.remedy))
    elif weight is not None and (not isinstance(weight, int | float) or weight < 0):
        draft.problems.append(row.problem("weight", f"{quoted(weight)} is not a weight.", "Give 0 or more."))
    elif weight is not None and isinstance(quantity, int | float) and quantity > 0:
        return float(f"{weight / quantity:.9g}")
    return None


def _product_cells(variant: _Variant, cells: dict[str, Any], has_several_units: bool) -> dict[str, Any]:
    product = variant.product or variant.unit or UNNAMED_PRODUCT
    name = as_text(cells.get("name")) or product
    cells["id"] = (
        f"{product} ({variant.unit})" if variant.product and variant.unit and has_several_units else product
    )
    if variant.unit:
        cells["unit"] = variant.unit
    if variant.weight_kg is not None:
        cells["id"] += f" of {as_text(variant.weight_kg)} kg"
        name, cells["weight_kg"] = f"{name} of {figure(variant.weight_kg)} kg", variant.weight_kg
    return cells | ({"name": name} if name != cells["id"] else {})


def _size_of(own: str, unit: str, sizes: dict[str, float], row: DraftRow, draft: CaseDraft) -> Any:
    """As the planner answered, or from a product that is named after the unit."""
    if own in MASSES and unit in MASSES:
        return MASSES[own] / MASSES[unit]
    rows = (other.cells for other in draft.tables.get("products", ()) if "size" in other.cells)
    named = {load_unit(as_text(cells.get("id"))): cells["size"] for cells in rows} | sizes
    if own not in named and own not in draft.unsized_units:
        draft.unsized_units[own] = unit
        message = f"This order is in {own}, not {unit}. How many {unit} is one {singular(own)}?"
        remedy = f"Add a products table with the id {quoted(own)} and that size, or answer on the Data page."
        draft.problems.append(row.problem("unit", message, remedy))
    return named.get(own)


def _size_by_weight(draft: CaseDraft, unit: str) -> None:
    """Trucks limited in kg carry so many kg, and not so many items."""
    weights = {
        as_text(row.cells.get("id")): row.cells.get("weight_kg") for row in draft.tables.get("products", ())
    }
    names = Names(
        weights,
        (
            (as_text(r.cells.get("name")), as_text(r.cells.get("id")))
            for r in draft.tables.get("products", ())
        ),
    )
    for row in draft.tables.get("products", ()):
        if isinstance(weight := row.cells.get("weight_kg"), int | float) and weight > 0:
            row.cells["size"] = converted(weight, 1 / MASSES[unit])
    for row in draft.tables["orders"]:
        if not weights.get(names.find(as_text(row.cells.get("product")) or UNNAMED_PRODUCT) or ""):
            message = f"This order has no weight, and the trucks' capacity is in {unit}."
            draft.problems.append(row.problem("weight", message, "Give its weight, or its product's."))
