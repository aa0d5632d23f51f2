"""Cost to serve as tables: by trip, by customer and by order. Each adds up to the plan."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import replace
from typing import Any

from solver.case.model import Case
from solver.figures.tables import ShownColumn, ShownRow, ShownTable, trips_by_truck, truck_name
from solver.plan.cost_to_serve import Share, shares_of
from solver.plan.evaluation import Evaluation
from solver.plan.summary import COST_LABELS

NO_CUSTOMER = "(trucks that bring nothing ordered)"
HOW_SHARED = (
    "Before rounding, each table adds up to the plan. A trip's road costs, km and CO₂, empty running "
    "included, are shared by weight (or load) × direct distance from the dock."
)


def cost_tables(case: Case, evaluation: Evaluation) -> list[ShownTable]:
    shares, timeline = list(shares_of(case, evaluation)), evaluation.timeline
    loads: dict[tuple[str, str | None], float] = defaultdict(float)
    for item in timeline.lots:
        loads["customer", item.order.customer] += item.load
        loads["order", item.order.id] += item.load

    def trip_row(name: str | None) -> ShownRow:
        if name is None:
            return {"trip": "(not delivered)", "truck": None, "kind": None, "load": None}
        figures = timeline.trips[name]
        return {"trip": name, "truck": truck_name(figures), "kind": figures.trip.kind, "load": figures.load}

    def customer_row(site: str | None) -> ShownRow:
        name = NO_CUSTOMER if site is None else case.site[site].label
        return {"site": site, "customer": name, "load": loads["customer", site]}

    def order_row(key: tuple[str | None, str | None]) -> ShownRow:
        site, name = key
        row = customer_row(site) | {
            "order": name,
            "reference": None,
            "product": None,
            "load": loads["order", name],
        }
        if name is None:
            return row | {"order": site and ("(returns)" if case.site[site].returns else "(no goods)")}
        order = case.order[name]
        return row | {"reference": order.reference, "product": case.product[order.product].label}

    trips = _totals(
        shares, lambda share: share.trip, [figures.trip.id for figures in trips_by_truck(timeline)]
    )
    customers = _totals(shares, lambda share: share.customer, [order.customer for order in case.orders])
    orders = _totals(
        shares, lambda share: (share.customer, share.order), [(o.customer, o.id) for o in case.orders]
    )
    by_customer = [customer_row(key) | sums for key, sums in customers.items()]
    return [
        _table(
            case, "trip", ("trip", "truck", "kind"), [trip_row(key) | sums for key, sums in trips.items()]
        ),
        _table(case, "customer", ("customer", "site"), sorted(by_customer, key=lambda row: -row["cost"])),
        _table(
            case,
            "order",
            ("order", "reference", "customer", "product"),
            [order_row(key) | sums for key, sums in orders.items()],
        ),
    ]


def printed_cost_tables(case: Case, evaluation: Evaluation) -> list[ShownTable]:
    """Narrow enough for paper, each with its sum as the last row."""
    printed = []
    for table in (table for table in cost_tables(case, evaluation) if table.rows):
        columns = tuple(column for column in table.columns if column.key not in {*COST_LABELS, "site"})
        total = dict.fromkeys(table.rows[0]) | {columns[0].key: "In all"}
        total |= {key: sum(row[key] for row in table.rows) for key in ("cost", "distance_km", "co2_kg")}
        printed.append(replace(table, columns=columns, rows=[*table.rows, total]))
    return printed


def _totals(
    shares: Sequence[Share], key_of: Callable[[Share], Hashable], always: Iterable[Hashable]
) -> dict[Any, ShownRow]:
    """Any key beyond those `always` listed has a row only if something falls to it."""
    totals: dict[Any, ShownRow] = defaultdict(
        lambda: dict.fromkeys(("cost", "distance_km", "co2_kg", *COST_LABELS), 0.0)
    )
    for key in always:
        totals[key]["cost"] = 0.0
    for share in shares:
        if share.amount:
            sums = totals[key_of(share)]
            sums[share.part] += share.amount
            sums["cost"] += share.amount * (share.part in COST_LABELS)
    return totals


def _table(case: Case, subject: str, names: Sequence[str], rows: list[ShownRow]) -> ShownTable:
    currency, unit = case.settings.currency, case.settings.unit
    headings = {"site": "Site id", "reference": "Order number"}
    columns = (
        *(
            ShownColumn(name, headings.get(name, name.capitalize()), optional=name != subject)
            for name in names
        ),
        ShownColumn("load", f"Load ({unit})", "number"),
        ShownColumn("cost", f"Cost ({currency})", "money"),
        ShownColumn("unit_cost", "Cost per unit of load", "money", optional=True),
        ShownColumn("distance_km", "Distance (km)", "number"),
        ShownColumn("co2_kg", "CO₂ (kg)", "number", optional=True),
        *(
            ShownColumn(part, f"{label} ({currency})", "money", optional=True)
            for part, label in COST_LABELS.items()
        ),
    )
    rows = [row | {"unit_cost": row["cost"] / row["load"] if row["load"] else None} for row in rows]
    return ShownTable(f"Cost by {subject}", columns, rows, "No truck goes out.").without_unused()
