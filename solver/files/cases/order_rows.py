"""Sorts out the rows of an orders sheet: empty orders, pickups, weights, and lines of one order."""

from collections import defaultdict

from solver.case.names import loose
from solver.case.places import DraftRow
from solver.case.spelling import listed, quoted, snake
from solver.files.cases.returns import IS_RETURN
from solver.files.cases.units import converted
from solver.files.cases.vocabulary import DELIVERY_WORDS, PICKUP_WORDS
from solver.files.cells.reading import as_text, choice_named
from solver.files.drafts.draft import CaseDraft


def sort_out_orders(draft: CaseDraft) -> None:
    if "orders" in draft.tables:
        _mark_returns(draft.tables["orders"], draft)
        rows = draft.tables["orders"] = _without_empty(draft.tables["orders"], draft)
        _number_lines([row for row in rows if IS_RETURN not in row.cells], draft)
        _measure_rows(rows)


def _measure_rows(rows: list[DraftRow]) -> None:
    """The weight or volume of one gives that of its row. A bad cell is reported as the row's."""
    for each, whole in (("unit_weight", "weight_kg"), ("unit_volume", "volume_m3")):
        for row in (row for row in rows if each in row.cells):
            one, quantity = row.cells.pop(each), row.cells.get("quantity")
            if isinstance(one, int | float) and isinstance(quantity, int | float):
                one = converted(one, quantity)
            row.cells.setdefault(whole, one)


def _without_empty(rows: list[DraftRow], draft: CaseDraft) -> list[DraftRow]:
    """Tables of demand list every site, the dock too, with 0 where nothing is wanted."""
    sites = draft.tables.get("sites", [])
    docks = [row for row in sites if choice_named(as_text(row.cells.get("kind")), ("dock",))]
    names = {loose(as_text(row.cells.get(name))) for row in docks for name in ("id", "name")} - {""}
    kept: list[DraftRow] = []
    empty: list[DraftRow] = []
    for row in rows:
        quantity = row.cells.get("quantity")
        if row.cells.get("returns"):
            kept.append(row)
        elif quantity in (0, None) and loose(as_text(row.cells.get("customer"))) in names:
            draft.notes.append(
                row.problem("quantity", "The dock orders nothing, so this row is passed over.")
            )
        else:
            (empty if quantity == 0 and not isinstance(quantity, bool) else kept).append(row)
    if empty:
        customers = listed(dict.fromkeys(quoted(as_text(row.cells.get("customer"))) for row in empty))
        message = f"Rows with a quantity of 0 are passed over, for {customers}."
        draft.warnings.append(empty[0].problem("quantity", message, "Fill it in if something is ordered."))
    return kept


def _mark_returns(rows: list[DraftRow], draft: CaseDraft) -> None:
    """They stay among the orders until their windows and units have been settled."""
    for row in rows:
        given = as_text(row.cells.pop("order_type", None))
        if row.cells.get("returns") and row.cells.get("quantity") in (0, None):
            row.cells.update({IS_RETURN: True, "quantity": 0})
        elif given and snake(given) in PICKUP_WORDS:
            row.cells[IS_RETURN] = True
        elif given and snake(given) not in DELIVERY_WORDS:
            column = "order_type" if "order_type" in row.origin.headings else "kind"
            message = f"{quoted(given)} is neither a delivery nor a pickup, and is planned as a delivery."
            draft.warnings.append(row.problem(column, message, "Remove the row if nothing is delivered."))


def _number_lines(rows: list[DraftRow], draft: CaseDraft) -> None:
    """Each line gets an id of its own, and keeps the order number as its reference."""
    orders = defaultdict(list)
    for row in rows:
        orders[as_text(row.cells.get("id")), row.cells.get("date")].append(row)
    for (number, _), lines in orders.items():
        if not number or len(lines) == 1 or len({as_text(row.cells.get("customer")) for row in lines}) > 1:
            continue
        products = [as_text(row.cells.get("product")) for row in lines]
        if len(set(products)) < len(lines):
            zones = (as_text(row.cells.get("temperature")) for row in lines)
            products = ["/".join(filter(None, pair)) for pair in zip(products, zones, strict=True)]
        if len(set(products)) < len(lines):
            if snake(lines[0].origin.headings.get("id", "id")) == "id":
                continue
            message = f"Order {quoted(number)} has several rows for one product, and all are delivered."
            draft.warnings.append(lines[1].problem("id", message, "Remove any that was entered twice."))
            products = [str(line) for line in range(1, len(lines) + 1)]
        for row, product in zip(lines, products, strict=True):
            row.cells["id"] = f"{number}/{product}" if product else number
            row.cells.setdefault("reference", number)
