"""A plan as the tables that the dock works from. The workbook, the report and the CSV all show these."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from solver.case.model import Case
from solver.plan.evaluation import Evaluation
from solver.plan.model import truck_label
from solver.plan.rules.dock import door_visits
from solver.plan.timeline import Cargo, StopFigures, Timeline, TripFigures
from solver.plan.violation import TOLERANCE
from solver.wording import clock, figure, percent

Row = dict[str, Any]


@dataclass(frozen=True)
class Column:
    key: str
    heading: str
    kind: Literal["text", "time", "number", "share"] = "text"

    def show(self, row: Row) -> str:
        value = row[self.key]
        if value is None:
            return ""
        return value if self.kind == "text" else _SHOWN[self.kind](value)


_SHOWN = {"time": clock, "number": figure, "share": percent}


@dataclass(frozen=True)
class Table:
    title: str
    columns: tuple[Column, ...]
    rows: list[Row]
    when_empty: str

    def filled_columns(self) -> list[Column]:
        return [column for column in self.columns if any(row[column.key] is not None for row in self.rows)]


def stop_table(case: Case, timeline: Timeline) -> Table:
    columns = (
        Column("truck", "Truck"),
        Column("trip", "Trip"),
        Column("kind", "Kind"),
        Column("departs", "Leaves dock", "time"),
        Column("stop", "Stop", "number"),
        Column("site", "Site id"),
        Column("name", "Site"),
        Column("arrives", "Arrives", "time"),
        Column("starts", "Starts", "time"),
        Column("leaves", "Leaves", "time"),
        Column("window", "Window"),
        Column("load", f"Load ({case.settings.unit})", "number"),
        Column("goods", "Goods"),
        Column("wait_min", "Waits (min)", "number"),
        Column("early_min", "Early (min)", "number"),
        Column("late_min", "Late (min)", "number"),
        Column("back", "Back at dock", "time"),
    )
    rows = [row for figures in trips_by_truck(timeline) for row in stop_rows(figures)]
    return Table("Stops", columns, rows, "No truck goes out.")


def trips_by_truck(timeline: Timeline) -> list[TripFigures]:
    return [figures for truck in sorted(timeline.trucks) for figures in timeline.trucks[truck]]


def stop_rows(figures: TripFigures) -> Iterator[Row]:
    trip, goods_at = figures.trip, defaultdict(list)
    for item in figures.cargo:
        goods_at[item.order.customer if trip.kind == "delivery" else item.lot.source].append(item)
    for number, stop in enumerate(figures.stops, start=1):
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
            "window": _window(stop),
            "load": stop.load,
            "goods": _goods(goods_at[stop.site.id]),
            "wait_min": round(stop.wait_min, 3),
            "early_min": round(stop.early_min, 3),
            "late_min": round(stop.late_min, 3),
            "back": figures.back,
        }


def door_table(case: Case, timeline: Timeline) -> Table:
    columns = (
        Column("door", "Door"),
        Column("starts", "Starts", "time"),
        Column("ends", "Ends", "time"),
        Column("held_until", "Held until", "time"),
        Column("work", "Work"),
        Column("truck", "Truck"),
        Column("trip", "Trip"),
        Column("load", f"Load ({case.settings.unit})", "number"),
        Column("yard_wait_min", "Waits in yard (min)", "number"),
        Column("departs", "Departs", "time"),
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
    return Table("Doors", columns, rows, "Nothing is unloaded or loaded.")


def transfer_table(case: Case, timeline: Timeline) -> Table:
    """What the floor moves, in the order that it is needed. Lots that stay on board are not moved."""
    columns = (
        Column("needed_by", "Needed by", "time"),
        Column("ready", "Ready at", "time"),
        Column("inbound", "From"),
        Column("from_door", "From door"),
        Column("outbound", "To trip"),
        Column("to_door", "To door"),
        Column("product", "Product"),
        Column("quantity", "Quantity", "number"),
        Column("load", f"Load ({case.settings.unit})", "number"),
        Column("customer", "Customer"),
        Column("stop", "Stop", "number"),
        Column("order", "Order"),
        Column("freshness", "Freshness on delivery", "share"),
    )
    rows: list[Row] = []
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
                "load": item.load,
                "customer": case.site[item.order.customer].label,
                "stop": outbound.sites.index(item.order.customer) + 1,
                "order": lot.order,
                "freshness": item.freshness if item.product.ages else None,
            }
        )
    # A truck's last stop is loaded first.
    rows.sort(key=lambda row: (row["needed_by"] or 0, row["outbound"], -row["stop"], row["order"]))
    return Table("Transfers", columns, rows, "Nothing crosses the floor.")


def undelivered_table(case: Case, evaluation: Evaluation) -> Table:
    columns = (
        Column("order", "Order"),
        Column("customer", "Customer"),
        Column("product", "Product"),
        Column("ordered", "Ordered", "number"),
        Column("delivered", "Delivered", "number"),
        Column("short", "Short", "number"),
        Column("cost", f"Shortage cost ({case.settings.currency})", "number"),
    )
    rows = [
        {
            "order": order.id,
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
    return Table("Undelivered", columns, rows, "Every order is delivered in full.")


def truck_name(figures: TripFigures) -> str:
    return truck_label(figures.trip.truck) if figures.trip.truck else figures.trip.id


def spell(start: float, end: float) -> str:
    """`07:05–07:13`, or one time where both read the same."""
    return "–".join(dict.fromkeys((clock(start), clock(end))))


def _goods(cargo: Iterable[Cargo]) -> str:
    quantities: dict[str, float] = defaultdict(float)
    for item in cargo:
        quantities[item.product.label] += item.lot.quantity
    return "; ".join(f"{figure(quantity)} × {label}" for label, quantity in sorted(quantities.items()))


def _window(stop: StopFigures) -> str:
    site = stop.site
    windows = (("open", (site.opens, site.closes)), ("wanted", (site.wanted_from, site.wanted_until)))
    return "; ".join(f"{word} {_span(ends)}" for word, ends in windows if ends != (None, None))


def _span(ends: Sequence[float | None]) -> str:
    shown = [clock(end) for end in ends if end is not None]
    if len(shown) == 2:
        return "–".join(shown)
    return f"{'until' if ends[0] is None else 'from'} {shown[0]}"
