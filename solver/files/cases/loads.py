"""Brings quantities and capacities to one unit of load.

Size and temperature belong to products, so an order's own unit or temperature makes a product for it.
"""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from solver.case.places import DraftRow, Origin
from solver.case.rows import UNNAMED_PRODUCT
from solver.case.schema import TABLES
from solver.case.spelling import CellError, quoted
from solver.files.cases.returns import RowFinder
from solver.files.cases.truck_limits import settle_limits
from solver.files.cases.units import converted, load_unit, ratio
from solver.files.cells.reading import as_text, choice_named, read_cell, yes_or_no
from solver.files.drafts.draft import CaseDraft
from solver.wording import singular


class _Variant(NamedTuple):
    product: str
    unit: str
    """Empty for the case's own."""
    temperature: str
    """Empty for the product's own."""


def settle_loads(draft: CaseDraft, units: Mapping[str, str], unit_sizes: Mapping[str, float]) -> str:
    """`units` has, by table, the unit in the heading of its quantity or capacity.

    Returns the unit of load, if the files name one.
    """
    units = {table: load_unit(unit) for table, unit in units.items()}
    orders = draft.tables.get("orders", [])
    for row in orders:
        if "unit" in row.cells:
            row.cells["unit"] = load_unit(as_text(row.cells["unit"]))
    row_units = list(dict.fromkeys(row.cells["unit"] for row in orders if "unit" in row.cells))
    if len(row_units) == 1:
        units["orders"] = row_units[0]
    is_sized = any("size" in row.cells for row in draft.tables.get("products", ()))
    settle_limits(draft, units, is_sized)
    settings = draft.tables["settings"]
    setting = next((as_text(row.cells["value"]) for row in settings if row.cells["key"] == "unit"), "")
    unit = _unit_of_load(setting, units, row_units, is_sized)
    if not is_sized:
        _convert(draft, units, unit, bool(row_units))
    trucks = draft.tables.get("vehicles", [])
    needs_sizes = not trucks or any("capacity" in row.cells or row.origin.missing for row in trucks)
    _make_products(
        draft, unit, {load_unit(u): size for u, size in unit_sizes.items()} if needs_sizes else None
    )
    is_named = bool((units and not is_sized) or row_units)
    if is_named and not setting:
        others = [row for row in settings if row.cells["key"] != "unit"]
        draft.tables["settings"] = [
            *others,
            DraftRow({"key": "unit", "value": unit}, Origin(sheet="settings")),
        ]
    return unit if is_named else setting and load_unit(setting)


def _unit_of_load(setting: str, units: Mapping[str, str], row_units: list[str], is_sized: bool) -> str:
    if row_units:
        usual = "pallets" if "pallets" in row_units or is_sized else row_units[0]
        return units.get("vehicles") or (load_unit(setting) if setting else usual)
    return units.get("orders") or next(iter(units.values()), load_unit(setting or "pallets"))


def _convert(draft: CaseDraft, units: Mapping[str, str], unit: str, rows_have_units: bool) -> None:
    """Headings such as `Demand (lb)` and `Capacity (t)` must come to one unit."""
    for table, own in units.items():
        column, rows = "capacity" if table == "vehicles" else "quantity", draft.tables.get(table, [])
        if not rows or own == unit or (table == "orders" and rows_have_units):
            continue
        if factor := ratio(own, unit):
            for row in (row for row in rows if isinstance(row.cells.get(column), int | float)):
                row.cells[column] = converted(row.cells[column], factor)
            draft.notes.append(rows[0].origin.problem(None, column, f"Converted from {own} to {unit}."))
        else:
            message = f"This is in {own}, but the orders are in {unit}."
            remedy = "Give both in one unit, or give each product's size."
            draft.problems.append(rows[0].origin.problem(None, column, message, remedy))


def _make_products(draft: CaseDraft, unit: str, sizes: dict[str, float] | None) -> None:
    """With no `sizes`, no truck counts load, and a unit is only a name."""
    orders, products = draft.tables.get("orders", []), draft.tables.get("products", [])
    if not any("unit" in row.cells or "temperature" in row.cells for row in orders):
        return
    product_of = RowFinder(products)
    variants, units_of, zones_of = defaultdict(list), defaultdict(set), defaultdict(set)
    for row in orders:
        base, own = product_of(row.cells.get("product")), row.cells.pop("unit", unit)
        product = as_text(base.cells.get("id") if base else row.cells.get("product"))
        zone = _temperature(row, base, draft)
        variants[_Variant(product, own * (own != unit), zone)].append(row)
        units_of[product].add(own)
        zones_of[product].add(zone)
    made = {}
    for variant, rows in sorted(variants.items(), key=lambda entry: entry[0]):
        if not variant.unit and not variant.temperature:
            continue
        base = product_of(variant.product or UNNAMED_PRODUCT)
        has_units, has_zones = (len(kinds[variant.product]) > 1 for kinds in (units_of, zones_of))
        cells = _product_cells(variant, dict(base.cells) if base else {}, has_units, has_zones)
        if variant.unit and sizes is not None and (has_units or "size" not in cells):
            cells["size"] = _size_of(variant.unit, unit, sizes, rows[0], draft)
        if cells["id"] != variant.product and draft.tables.get("supply"):
            column = "unit" if variant.unit else "temperature"
            message = (
                f"{quoted(variant.product or UNNAMED_PRODUCT)} comes from supply, so it needs one {column}."
            )
            remedy = f"Make each {column} a product{', with its size' * bool(variant.unit)}."
            draft.problems.append(rows[0].problem(column, message, remedy))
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


def _temperature(row: DraftRow, product: DraftRow | None, draft: CaseDraft) -> str:
    """The order's own, where it differs from what its product would have."""
    column, listed = TABLES["products"].columns["temperature"], product.cells if product else {}
    try:
        zone = read_cell(column, row.cells.pop("temperature", None))
    except CellError as error:
        draft.problems.append(row.problem("temperature", error.message, error.remedy))
        return ""
    stated = choice_named(as_text(listed.get("temperature")), column.choices)
    stated = stated or ("chilled" if yes_or_no(listed.get("needs_chilled")) else None)
    if zone and stated not in (None, zone):
        message = f"This is {zone}, but the product {quoted(as_text(listed.get('id')))} is {stated}."
        draft.problems.append(row.problem("temperature", message, "Correct one of the two."))
    return "" if stated or zone in (None, "ambient") else str(zone)


def _product_cells(
    variant: _Variant, cells: dict[str, Any], has_units: bool, has_zones: bool
) -> dict[str, Any]:
    product = variant.product or " ".join(filter(None, (variant.temperature, variant.unit)))
    name = as_text(cells.get("name")) or product
    marks = ", ".join(filter(None, (variant.temperature * has_zones, variant.unit * has_units)))
    cells["id"] = f"{product} ({marks})" if variant.product and marks else product
    cells |= {key: value for key in ("unit", "temperature") if (value := getattr(variant, key))}
    return cells | ({"name": name} if name != cells["id"] else {})


def _size_of(own: str, unit: str, sizes: dict[str, float], row: DraftRow, draft: CaseDraft) -> Any:
    """As the planner answered, or from a product that is named after the unit."""
    if known := ratio(own, unit):
        return known
    rows = (other.cells for other in draft.tables.get("products", ()) if "size" in other.cells)
    named = {load_unit(as_text(cells.get("id"))): cells["size"] for cells in rows} | sizes
    if own not in named and own not in draft.unsized_units:
        draft.unsized_units[own] = unit
        message = f"This order is in {own}, not {unit}. How many {unit} is one {singular(own)}?"
        remedy = f"Add a products table with the id {quoted(own)} and that size, or answer on the Data page."
        draft.problems.append(row.problem("unit", message, remedy))
    return named.get(own)
