"""Adds the pickups and the empties on a sheet of orders to their customers' returns."""

from collections import defaultdict
from dataclasses import replace

from solver.case.columns import Column
from solver.case.names import Names
from solver.case.places import DraftRow
from solver.case.rows import UNNAMED_PRODUCT
from solver.case.schema import TABLES
from solver.case.spelling import CellError, quoted
from solver.files.cells.reading import as_text, choice_named, read_cell
from solver.files.drafts.draft import CaseDraft

IS_RETURN = "is_return"
"""Marks a row of orders at which nothing is delivered."""

_RETURNS = TABLES["sites"].columns["returns"]


class RowFinder:
    """A table's rows, by any spelling of their ids or names."""

    def __init__(self, rows: list[DraftRow]) -> None:
        self._rows = {as_text(row.cells.get("id")): row for row in rows}
        self._names = Names(
            self._rows, ((as_text(r.cells.get("name")), key) for key, r in self._rows.items())
        )

    def __call__(self, cell: object) -> DraftRow | None:
        found = self._names.find(as_text(cell))
        return None if found is None else self._rows[found]


def collect_returns(draft: CaseDraft, by_day: bool) -> None:
    orders = draft.tables.get("orders", [])
    if not (rows := [row for row in orders if IS_RETURN in row.cells or "returns" in row.cells]):
        return
    draft.tables["orders"] = [row for row in orders if IS_RETURN not in row.cells]
    site_of, product_of = (RowFinder(draft.tables.get(table, [])) for table in ("sites", "products"))
    served = {id(site_of(row.cells.get("customer"))) for row in draft.tables["orders"]}
    seen: dict[tuple[int, str], list[float]] = defaultdict(list)
    loads: dict[tuple[str, str], float] = defaultdict(float)
    for row in rows:
        name, site = quoted(as_text(row.cells.get("customer"))), site_of(row.cells.get("customer"))
        day = as_text(row.cells.get("date")) if by_day else ""
        load = _figure(row, "returns", _RETURNS, draft)
        row.cells.pop("returns", None)
        if load and load in seen[id(site), day]:
            message = f"Several rows give {name} these returns, and they are added up."
            draft.warnings.append(row.problem("returns", message, "If they are the same goods, keep one."))
        seen[id(site), day].append(load)
        picked = 0.0
        if IS_RETURN in row.cells and row.cells.get("quantity") != 0:
            product = product_of(row.cells.get("product") or UNNAMED_PRODUCT)
            size = product.cells.get("size") if product else None
            picked = _figure(row, "quantity", TABLES["orders"].columns["quantity"], draft)
            picked *= size if isinstance(size, int | float) else 1
        if site is None:
            if IS_RETURN in row.cells and "sites" in draft.tables:
                draft.problems.append(
                    row.problem("customer", f"There is no site {name}.", "Add it to the sites.")
                )
        elif (load or picked) and choice_named(as_text(site.cells.get("kind")), ("dock", "supplier")):
            message = f"Only a customer can have returns, and {name} is not one."
            draft.problems.append(
                row.problem("customer", message, "List what a supplier sends under supply.")
            )
        elif load or picked:
            if by_day:
                loads[as_text(site.cells.get("id")), day] += load + picked
            else:
                site.cells["returns"] = _figure(site, "returns", _RETURNS, draft) + load + picked
            if IS_RETURN in row.cells and (notes := as_text(row.cells.get("notes"))):
                site.cells["notes"] = "; ".join(filter(None, (as_text(site.cells.get("notes")), notes)))
            if picked:
                message = f"The pickup at {name} is read as returns, which go back to the dock."
                remedy = "If its goods are for other orders, give it the kind supplier."
                is_served = id(site) in served
                found = draft.notes if is_served else draft.warnings
                found.append(row.problem("quantity", message, "" if is_served else remedy))
    for (name, day), load in sorted(loads.items()):
        if site := site_of(name):
            usual = _figure(site, "returns", _RETURNS, draft) + (loads.get((name, ""), 0.0) if day else 0.0)
            cells = {"id": name, "returns": usual + load} | ({"date": day} if day else {})
            draft.tables.setdefault("site_days", []).append(replace(site, cells=cells))


def _figure(row: DraftRow, name: str, column: Column, draft: CaseDraft) -> float:
    try:
        return float(read_cell(column, row.cells.get(name)))
    except CellError as error:
        if name not in row.origin.missing:
            draft.problems.append(row.problem(name, error.message, error.remedy))
        return 0.0
