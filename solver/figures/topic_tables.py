"""The tables that only some cases have. Each has no rows for a case without its topic."""

from collections import defaultdict
from typing import NamedTuple

from solver.case.model import Case
from solver.case.rows import TEMPERATURES, Vehicle
from solver.figures.tables import ShownColumn, ShownRow, ShownTable, spell, trips_by_truck, truck_name
from solver.plan import topics
from solver.plan.evaluation import Evaluation
from solver.plan.goods_text import quantity_text
from solver.plan.measures import shares_used
from solver.plan.model import Truck, truck_label
from solver.plan.timeline import TripFigures
from solver.wording import counted


class Fullest(NamedTuple):
    share: float
    limit: str
    """In words: `10 m³`, `4 frozen pallets`."""


def topic_tables(case: Case, evaluation: Evaluation) -> list[ShownTable]:
    makers = booking_table, load_table, shift_table, hire_table, cover_table
    return [table for make in makers if (table := make(case, evaluation)).rows]


def fullest_limit(case: Case, vehicle: Vehicle, figures: TripFigures) -> Fullest:
    """The limit that a trip comes nearest to, at its fullest moment."""
    shares, unit = shares_used(vehicle, figures), case.settings.unit
    peak = max([figures.load, *(stop.load_after for stop in figures.stops)])
    if vehicle.capacity:
        shares["capacity"] = peak / vehicle.capacity
    name = max(shares, key=shares.__getitem__)
    text = counted(vehicle.limits[name], {"weight": "kg", "volume": "m³"}.get(name, unit))
    if name in TEMPERATURES:
        text = text.replace(" ", f" {name} ", 1)
    elif name == "capacity" and round(peak - figures.load, 6) > 0:
        text += ", with returns"
    return Fullest(shares[name], text)


def load_table(case: Case, evaluation: Evaluation) -> ShownTable:
    columns = (
        ShownColumn("truck", "Truck"),
        ShownColumn("trip", "Trip"),
        ShownColumn("capacity", f"Load ({case.settings.unit})", "number"),
        *(
            ShownColumn(name, name.capitalize(), "number", optional=True)
            for name in TEMPERATURES
            if topics.has_compartments(case)
        ),
        ShownColumn("weight", "Weight (kg)", "number", optional=True),
        ShownColumn("volume", "Volume (m³)", "number", optional=True),
        ShownColumn("returns", "Returns", "number", optional=True),
        ShownColumn("share", "Full", "share"),
        ShownColumn("limit", "Nearest limit"),
    )
    rows = [
        {
            "truck": truck_name(figures),
            "trip": figures.trip.id,
            **figures.bulk,
            "returns": sum(stop.returns for stop in figures.stops),
            **fullest_limit(case, case.vehicle[figures.trip.vehicle or ""], figures)._asdict(),
        }
        for figures in (trips_by_truck(evaluation.timeline) if topics.has_load_rules(case) else ())
    ]
    return ShownTable("Loads", columns, rows, "No truck goes out.").without_unused()


def shift_table(case: Case, evaluation: Evaluation) -> ShownTable:
    columns = (
        ShownColumn("truck", "Truck"),
        ShownColumn("begins", "From", "time"),
        ShownColumn("ends", "Until", "time"),
        ShownColumn("shift", "Shift", "duration"),
        ShownColumn("most_shift", "Shift limit", "duration", optional=True),
        ShownColumn("driving", "Driving", "duration"),
        ShownColumn("most_driving", "Driving limit", "duration", optional=True),
        ShownColumn("work", "Other work", "duration"),
        ShownColumn("idle", "Idle", "duration"),
        ShownColumn("overtime", "Overtime", "duration", optional=True),
        ShownColumn("breaks", "Breaks", optional=True),
        ShownColumn("wages", f"Wages ({case.settings.currency})", "money", optional=True),
    )
    rows = [
        {
            "truck": truck_label(truck),
            "begins": shift.begins,
            "ends": shift.ends,
            "shift": shift.minutes,
            "most_shift": _least(shift.hours.max_shift_min, case.settings.max_shift_min),
            "driving": shift.driving_min,
            "most_driving": _least(shift.hours.max_driving_min),
            "work": shift.work_min,
            "idle": round(shift.idle_min, 3),
            "overtime": round(shift.overtime_min, 3),
            "breaks": "; ".join(spell(*rest) for rest in shift.breaks),
            "wages": shift.hours.wages(shift.minutes),
        }
        for truck, shift in (sorted(evaluation.shifts.items()) if topics.has_driver_rules(case) else ())
    ]
    return ShownTable("Shifts", columns, rows, "No truck goes out.").without_unused()


def _least(*limits: float | None) -> float | None:
    return min((limit for limit in limits if limit is not None and limit < float("inf")), default=None)


def hire_table(case: Case, evaluation: Evaluation) -> ShownTable:
    """The cost is what the trucks themselves charge: fixed, driving, wages, and their rates at stops."""
    currency = case.settings.currency
    columns = (
        ShownColumn("fleet", "Fleet"),
        ShownColumn("trucks", "Trucks", "number"),
        ShownColumn("stops", "Stops", "number"),
        ShownColumn("load", f"Load ({case.settings.unit})", "number"),
        ShownColumn("km", "Distance (km)", "number"),
        ShownColumn("cost", f"Trucks' cost ({currency})", "money"),
        ShownColumn("each", f"For each unit ({currency})", "money"),
    )
    rows = []
    for fleet, hired in (("Own", False), ("Hired", True)) if any(map(topics.is_hired, case.vehicles)) else ():
        trucks = [
            _truck_totals(case, evaluation, truck)
            for truck in evaluation.timeline.trucks
            if topics.is_hired(case.vehicle[truck[0]]) == hired
        ]
        row: ShownRow = {key: sum(truck[key] for truck in trucks) for key in ("stops", "load", "km", "cost")}
        each = row["cost"] / row["load"] if row["load"] else None
        rows.append(row | {"fleet": fleet, "trucks": len(trucks), "each": each})
    return ShownTable("Own and hired", columns, rows, "No truck is hired.")


def _truck_totals(case: Case, evaluation: Evaluation, truck: Truck) -> dict[str, float]:
    vehicle, rota, shift = case.vehicle[truck[0]], evaluation.timeline.trucks[truck], evaluation.shifts[truck]
    stops, load, km = sum(len(t.stops) for t in rota), sum(t.load for t in rota), sum(t.km for t in rota)
    cost = vehicle.fixed_cost + vehicle.cost_per_km * km + vehicle.cost_per_min * shift.driving_min
    cost += shift.hours.wages(shift.minutes) + vehicle.cost_per_stop * stops + vehicle.cost_per_unit * load
    return {"stops": stops, "load": load, "km": km, "cost": cost}


def booking_table(case: Case, evaluation: Evaluation) -> ShownTable:
    """What to tell each supplier whose arrival the plan books."""
    columns = (
        ShownColumn("arrival", "Arrival"),
        ShownColumn("booked", "Booked for", "time"),
        ShownColumn("window", "Could come"),
        ShownColumn("door", "Door", optional=True),
        ShownColumn("starts", "Unloading starts", "time"),
        ShownColumn("leaves", "Free to leave", "time"),
        ShownColumn("load", f"Load ({case.settings.unit})", "number"),
        ShownColumn("goods", "Goods"),
    )
    goods = defaultdict(list)
    for (source, product), quantity in case.held.items():
        goods[source].append(quantity_text(case, case.product[product], quantity))
    rows: list[ShownRow] = [
        {
            "arrival": name,
            "booked": figures.back,
            "window": spell(*case.booking_window(name)),
            "door": figures.trip.door,
            "starts": figures.trip.door_start,
            "leaves": figures.door_leave,
            "load": figures.load,
            "goods": "; ".join(goods[name]),
        }
        for name, figures in evaluation.timeline.trips.items()
        if topics.is_booked(case, figures.trip)
    ]
    rows.sort(key=lambda row: (row["booked"], row["arrival"]))
    return ShownTable("Bookings", columns, rows, "No arrival is booked.").without_unused()


def cover_table(case: Case, evaluation: Evaluation) -> ShownTable:
    columns = (
        ShownColumn("order", "Order"),
        ShownColumn("customer", "Customer"),
        ShownColumn("product", "Product"),
        ShownColumn("ordered", "Ordered", "number"),
        ShownColumn("loaded", "Loaded", "number"),
        ShownColumn("extra", "Extra", "number"),
        ShownColumn("counts", "Counts as", "number"),
    )
    loaded: dict[str, float] = defaultdict(float)
    for item in evaluation.timeline.lots:
        loaded[item.order.id] += item.lot.quantity
    rows = [
        {
            "order": order.id,
            "customer": case.site[order.customer].label,
            "product": case.product[order.product].label,
            "ordered": order.quantity,
            "loaded": loaded[order.id],
            "extra": max(0.0, round(loaded[order.id] - order.quantity, 6)),
            "counts": evaluation.delivered[order.id],
        }
        for order in case.orders
        if case.settings.cover_spoilage and case.product[order.product].ages
    ]
    return ShownTable("Loaded against ordered", columns, rows, "Nothing ages.")
