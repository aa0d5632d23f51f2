"""Turns one flat sheet of stops into sites and orders, and weights by the row into products."""

from dataclasses import replace

from solver.case.cells import as_text, choice_named
from solver.case.draft import Cells, Draft, DraftRow
from solver.case.rows import UNNAMED_PRODUCT
from solver.case.schema import TABLES
from solver.case.spelling import listed, quoted
from solver.wording import figure

_KINDS = TABLES["sites"].columns["kind"].choices


def add_stops(rows: list[DraftRow], draft: Draft) -> None:
    """Rows of one site become one site with several orders."""
    sites: dict[str, DraftRow] = {}
    goods: dict[str, list[DraftRow]] = {"orders": [], "supply": []}
    idle = []
    for row in rows:
        own = {name: cell for name, cell in row.cells.items() if name in TABLES["sites"].columns}
        name = as_text(own.get("id"))
        has_quantity = row.cells.get("quantity") not in (None, 0)
        if not has_quantity and "kind" not in own and choice_named(name, ("dock",)):
            own["kind"] = "dock"
            draft.notes.append(row.problem("id", f"{quoted(name)} is taken as the dock."))
        _merge(sites.setdefault(name or f"\0{row.number}", replace(row, cells={})), own, row, draft)
        kind = choice_named(as_text(sites[name].cells.get("kind")), _KINDS) if name else "customer"
        rest = {key: cell for key, cell in row.cells.items() if key not in own and key != "order"}
        if name and has_quantity and kind in ("supplier", "dock"):
            goods["supply"].append(replace(row, cells=rest | {"source": name}))
        elif name and has_quantity:
            cells = rest | {"customer": name, "id": row.cells.get("order")}
            goods["orders"].append(replace(row, cells=cells))
        elif name and kind not in ("supplier", "dock"):
            idle.append(row)
    if idle and "quantity" not in idle[0].origin.missing:
        names = listed(quoted(as_text(row.cells["id"])) for row in idle)
        message = f"There is no quantity for {names}, so nothing is delivered for those rows."
        draft.warnings.append(idle[0].problem("quantity", message, "Fill it in if something is ordered."))
    # Repeats are numbered in this order, so the sheet's own sorting must not matter.
    goods["orders"].sort(key=lambda row: [as_text(row.cells.get(name)) for name in TABLES["orders"].columns])
    draft.tables.setdefault("sites", []).extend(sites.values())
    draft.tables.setdefault("orders", []).extend(goods["orders"])
    if goods["supply"]:
        draft.tables.setdefault("supply", []).extend(goods["supply"])


def _merge(site: DraftRow, cells: Cells, row: DraftRow, draft: Draft) -> None:
    for column, cell in cells.items():
        if as_text(site.cells.setdefault(column, cell)) != as_text(cell):
            message = (
                f"{quoted(as_text(cells['id']))} has {quoted(site.cells[column])} here in row {site.number}."
            )
            remedy = "Make the two rows agree, or give each its own id if they are different stops."
            draft.problems.append(row.problem(column, message, remedy))


def weigh_orders(draft: Draft) -> None:
    """The model weighs products, so each weight for one unit becomes a product's."""
    orders = draft.tables.get("orders", [])
    weighed = [(row, row.cells.pop("weight")) for row in orders if "weight" in row.cells]
    if not weighed:
        return
    first = weighed[0][0]
    if draft.tables.get("products") or draft.tables.get("supply"):
        message = "The weights of orders are not used, as the case has a table of products or supply."
        draft.warnings.append(first.problem("weight", message, "Give weight_kg, for one, in products."))
        return
    products: dict[tuple[str, float], list[DraftRow]] = {}
    for row, weight in weighed:
        quantity = row.cells.get("quantity")
        if not isinstance(weight, int | float) or weight < 0:
            draft.problems.append(
                row.problem("weight", f"{quoted(weight)} is not a weight.", "Give 0 or more.")
            )
        elif isinstance(quantity, int | float) and quantity > 0:
            name = as_text(row.cells.get("product")) or UNNAMED_PRODUCT
            products.setdefault((name, float(f"{weight / quantity:.9g}")), []).append(row)
    draft.tables["products"] = []
    for (name, each), rows in sorted(products.items(), key=lambda entry: entry[0]):
        product = f"{name} of {as_text(each)} kg"
        cells = {"id": product, "name": f"{name} of {figure(each)} kg", "weight_kg": each}
        draft.tables["products"].append(replace(rows[0], cells=cells))
        for row in rows:
            row.cells["product"] = product
    message = "This is read as the weight of the whole row. Each weight for one unit becomes a product."
    draft.notes.append(first.origin.problem(None, "weight", message))
