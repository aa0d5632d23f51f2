"""A plan as the tables that the dock works from. The workbook, the report and the CSV all show these."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Literal

from solver.case.model import Case
from solver.case.rows import Site
from solver.figures.stop_details import consignments, extra_cells, extra_headings, order_notes
from solver.plan import topics
from solver.plan.evaluation import Evaluation
from solver.plan.goods_text import cargo_by_site, days_left, goods_text
from solver.plan.model import truck_label
from solver.plan.route import is_one_way
from solver.plan.rules.dock import door_visits
from solver.plan.timeline import Timeline, TripFigures
from solver.plan.violation import TOLERANCE
from solver.wording import clock, duration, figure, money, percent

ShownRow = dict[str, Any]


@dataclass(frozen=True)
class ShownColumn:
    key: str
    heading: str
    kind: Literal["text", "time", "duration", "number", "money", "share"] = "text"
    optional: bool = False
    """Left out where no row has anything in it."""

    @property
    def is_number(self) -> bool:
        return self.kind in ("number", "money")

    def show(self, row: ShownRow) -> str:
        value = row[self.key]
        if value is None:
            return ""
        return value if self.kind == "text" else _SHOWN[self.kind](value)


_SHOWN: dict[str, Callable[[float], str]] = {
    "time": clock,
    "duration": duration,
    "number": figure,
    "money": partial(money, currency=""),
    "share": percent,
}
MARKS = ShownColumn("marks", "Marks", optional=True)


@dataclass(frozen=True)
class ShownTable:
    title: str
    columns: tuple[ShownColumn, ...]
    rows: list[ShownRow]
    when_empty: str

    def filled_columns(self) -> list[ShownColumn]:
        return [column for column in self.columns if any(row[column.key] is not None for row in self.rows)]

    def without_unused(self) -> "ShownTable":
        used = (c for c in self.columns if not c.optional or any(row[c.key] for row in self.rows))
        return replace(self, columns=tuple(used))

    def marked(self, marks: Sequence[str]) -> "ShownTable":
        """With the marks in every row, so that they outlast sorting and filtering, and an empty table."""
        if not marks:
            return self
        columns = self.columns if MARKS in self.columns else (*self.columns, MARKS)
        rows = self.rows or [dict.fromkeys(column.key for column in columns)]
        return replace(self, columns=columns, rows=[row | {MARKS.key: " ".join(marks)} for row in rows])


def stop_table(case: Case, timeline: Timeline, keep_unused: bool = False) -> ShownTable:
    columns = (
        ShownColumn("truck", "Truck"),
        ShownColumn("trip", "Trip"),
        ShownColumn("kind", "Kind"),
        ShownColumn("departs", "Leaves dock", "time"),
        ShownColumn("stop", "Stop", "number"),
        ShownColumn("site", "Site id"),
        ShownColumn("name", "Site"),
        ShownColumn("arrives", "Arrives", "time"),
        ShownColumn("starts", "Starts", "time"),
        ShownColumn("leaves", "Leaves", "time"),
        ShownColumn("window", "Window"),
        ShownColumn("load", f"Load ({case.settings.unit})", "number"),
        ShownColumn("goods", "Goods"),
        ShownColumn("wait_min", "Waits (min)", "number"),
        ShownColumn("early_min", "Early (min)", "number"),
        ShownColumn("late_min", "Late (min)", "number"),
        ShownColumn("back", "Back at dock", "time"),
        ShownColumn("orders", "Orders", optional=True),
        ShownColumn("address", "Address", optional=True),
        ShownColumn("contact", "Contact", optional=True),
        ShownColumn("site_notes", "Site notes", optional=True),
        ShownColumn("order_notes", "Order notes", optional=True),
        MARKS,
        *_topic_columns(case),
    )
    extras = extra_headings(
        case, taken=["consignments", *(name for c in columns for name in (c.key, c.heading))]
    )
    life: dict[tuple[str, str], float] = {}
    for item in (item for item in timeline.lots if item.product.ages):
        stop, days = (item.lot.outbound, item.order.customer), round(days_left(item), 2)
        life[stop] = min(days, life.get(stop, days))
    rows = [
        row
        | {MARKS.key: "", "days_left": life.get((row["trip"], row["site"]))}
        | extra_cells(extras, case.site[row["site"]], row["consignments"])
        for figures in trips_by_truck(timeline)
        for row in stop_rows(case, figures)
    ]
    theirs = (ShownColumn(heading, heading, optional=True) for heading in extras.values())
    table = ShownTable("Stops", (*columns, *theirs), rows, "No truck goes out.")
    return table if keep_unused else table.without_unused()


def _topic_columns(case: Case) -> Iterator[ShownColumn]:
    if topics.has_returns(case):
        yield ShownColumn("returns", "Returns", "number")
    if topics.has_load_rules(case):
        yield ShownColumn("load_after", "On board after", "number")
    if topics.counts_days_of_life(case) and any(product.ages for product in case.products):
        yield ShownColumn("days_left", "Life left (days)", "number")


def trips_by_truck(timeline: Timeline) -> list[TripFigures]:
    return [figures for truck in sorted(timeline.trucks) for figures in timeline.trucks[truck]]


def stop_rows(case: Case, figures: TripFigures) -> Iterator[ShownRow]:
    trip, cargo_at = figures.trip, cargo_by_site(figures)
    for number, stop in enumerate(figures.stops, start=1):
        cargo = cargo_at[stop.site.id]
        parts = consignments(case, cargo, delivered=trip.kind == "delivery")
        yield {
            "truck": truck_name(figures),
            "trip": trip.id,
            "kind": trip.kind,
            "departs": trip.depart,
            "stop": number,
            "site": stop.site.id,
            "name": stop.site.label,
            "arrives": stop.arrive,
            "starts": stop.start,
            "leaves": stop.leave,
            "window": _window(case, stop.site),
            "load": stop.load,
            "goods": goods_text(case, cargo),
            "wait_min": round(stop.wait_min, 3),
            "early_min": round(stop.early_min, 3),
            "late_min": round(stop.late_min, 3),
            "back": None if is_one_way(case, trip) else figures.back,
            "returns": stop.returns,
            "load_after": round(stop.load_after, 6) + 0.0,
            "orders": "; ".join(part.number for part in parts if part.number),
            "address": stop.site.address,
            "contact": stop.site.contact,
            "site_notes": stop.site.notes,
            "order_notes": order_notes(parts),
            "consignments": parts,
        }


def door_table(case: Case, timeline: Timeline) -> ShownTable:
    columns = (
        ShownColumn("door", "Door"),
        ShownColumn("starts", "Starts", "time"),
        ShownColumn("ends", "Ends", "time"),
        ShownColumn("held_until", "Held until", "time"),
        ShownColumn("work", "Work"),
        ShownColumn("truck", "Truck"),
        ShownColumn("trip", "Trip"),
        ShownColumn("load", f"Load ({case.settings.unit})", "number"),
        ShownColumn("yard_wait_min", "Waits in yard (min)", "number"),
        ShownColumn("departs", "Departs", "time"),
    )
    position = {door: index for index, door in enumerate(case.door)}
    rows = []
    for visit in sorted(door_visits(timeline), key=lambda v: (position.get(v.door or "", -1), v.start)):
        figures = timeline.trips[visit.trip]
        loading = figures.trip.kind == "delivery"
        rows.append(
            {
                "door": visit.door or "any",
                "starts": visit.start,
                "ends": visit.end,
                "held_until": visit.leave if visit.leave > visit.end + TOLERANCE else None,
                "work": "load" if loading else "unload",
                "truck": truck_name(figures),
                "trip": visit.trip,
                "load": figures.handled_load,
                "yard_wait_min": None if loading else round(figures.yard_wait_min, 3),
                "departs": figures.trip.depart if loading else None,
            }
        )
    return ShownTable("Doors", columns, rows, "Nothing is unloaded or loaded.")


def transfer_table(case: Case, timeline: Timeline) -> ShownTable:
    """What the floor moves, in the order that it is needed. Lots that stay on board are not moved."""
    columns = (
        ShownColumn("needed_by", "Needed by", "time"),
        ShownColumn("ready", "Ready at", "time"),
        ShownColumn("inbound", "From"),
        ShownColumn("from_door", "From door"),
        ShownColumn("outbound", "To trip"),
        ShownColumn("to_door", "To door"),
        ShownColumn("product", "Product"),
        ShownColumn("quantity", "Quantity", "number"),
        ShownColumn("unit", "Unit", optional=True),
        ShownColumn("load", f"Load ({case.settings.unit})", "number"),
        ShownColumn("customer", "Customer"),
        ShownColumn("stop", "Stop", "number"),
        ShownColumn("order", "Order"),
        ShownColumn("reference", "Order number", optional=True),
        ShownColumn("freshness", "Freshness on delivery", "share"),
    )
    rows: list[ShownRow] = []
    for item in timeline.lots:
        if item.on_board:
            continue
        lot, outbound = item.lot, timeline.trips[item.lot.outbound].trip
        rows.append(
            {
                "needed_by": outbound.door_start,
                "ready": item.release,
                "inbound": lot.inbound or "stock",
                "from_door": timeline.trips[lot.inbound].trip.door if lot.inbound else None,
                "outbound": outbound.id,
                "to_door": outbound.door,
                "product": item.product.label,
                "quantity": lot.quantity,
                "unit": item.product.unit,
                "load": item.load,
                "customer": case.site[item.order.customer].label,
                "stop": outbound.sites.index(item.order.customer) + 1,
                "order": lot.order,
                "reference": item.order.reference,
                "freshness": item.freshness if item.product.ages else None,
            }
        )
    # A truck's last stop is loaded first.
    rows.sort(key=lambda row: (row["needed_by"] or 0, row["outbound"], -row["stop"], row["order"]))
    return ShownTable("Transfers", columns, rows, "Nothing crosses the floor.").without_unused()


def undelivered_table(case: Case, evaluation: Evaluation) -> ShownTable:
    columns = (
        ShownColumn("order", "Order"),
        ShownColumn("reference", "Order number", optional=True),
        ShownColumn("customer", "Customer"),
        ShownColumn("product", "Product"),
        ShownColumn("ordered", "Ordered", "number"),
        ShownColumn("delivered", "Delivered", "number"),
        ShownColumn("short", "Short", "number"),
        ShownColumn("unit", "Unit", optional=True),
        ShownColumn("cost", f"Shortage cost ({case.settings.currency})", "money"),
    )
    rows = [
        {
            "order": order.id,
            "reference": order.reference,
            "unit": case.product[order.product].unit,
            "customer": case.site[order.customer].label,
            "product": case.product[order.product].label,
            "ordered": order.quantity,
            "delivered": evaluation.delivered[order.id],
            "short": short,
            "cost": order.shortage_cost and order.shortage_cost * short,
        }
        for order in case.orders
        if (short := order.quantity - evaluation.delivered[order.id]) > TOLERANCE
    ]
    return ShownTable("Undelivered", columns, rows, "Every order is delivered in full.").without_unused()


def violation_table(evaluation: Evaluation) -> ShownTable:
    headings = {
        "rule": "Rule",
        "message": "What is wrong",
        "trip": "Trip",
        "site": "Site id",
        "order": "Order",
    }
    columns = tuple(ShownColumn(key, heading) for key, heading in headings.items())
    return ShownTable("Broken rules", columns, [vars(broken) for broken in evaluation.violations], "None.")


def truck_name(figures: TripFigures) -> str:
    return truck_label(figures.trip.truck) if figures.trip.truck else figures.trip.id


def spell(start: float, end: float) -> str:
    """`07:05–07:13`, or one time where both read the same."""
    return "–".join(dict.fromkeys((clock(start), clock(end))))


def _window(case: Case, site: Site) -> str:
    hours, wanted = (site.opens, site.closes), (site.wanted_from, site.wanted_until)
    spans = [_span(ends) for ends in sorted(site.windows)]
    if hours != (None, None):
        spans = [f"{' or '.join(spans)}, and only {_span(hours)}" if spans else _span(hours)]
    parts = [f"open {' or '.join(spans)}"] if spans else []
    if case.settings.windows_bound == "end" and (site.windows or site.closes is not None):
        parts[0] += " (be done by then)"
    return "; ".join(parts if wanted == (None, None) else [*parts, f"wanted {_span(wanted)}"])


def _span(ends: Sequence[float | None]) -> str:
    shown = [clock(end) for end in ends if end is not None]
    if len(shown) == 2:
        return "–".join(shown)
    return f"{'until' if ends[0] is None else 'from'} {shown[0]}"
