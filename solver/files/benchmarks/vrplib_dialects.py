"""VRPLIB files: capacity only, with windows, with a mixed fleet, and with reloads and release times.

Every set says EUC_2D, but their published values round it differently. With windows a distance is cut to one
decimal, with a mixed fleet it is unrounded, and otherwise it goes to the nearest integer.
"""

import math
import re
from collections import Counter

import numpy as np

from solver.case.limits import MOST_TRUCKS
from solver.case.model import Case
from solver.case.rows import Vehicle
from solver.case.travel import Matrix
from solver.files.benchmarks.delivery import (
    DeliveryProblem,
    ample_count,
    cut_to_one_decimal,
    delivery_case,
    distances,
    nearest_integer,
)
from solver.files.benchmarks.vrplib_sections import Instance, instance_of

TITLE = "VRPLIB"
REMEDY = "Files with one depot, capacities, windows, mixed fleets, reloads and release times can be read."
UNDERSTOOD = {
    *("name", "comment", "type", "dimension", "depot", "node_coord", "node_coord_type"),
    *("display_data", "display_data_type", "edge_weight", "edge_weight_type", "edge_weight_format"),
    *("demand", "time_window", "service_time", "release_time", "capacity", "vehicles"),
    *("vehicles_fixed_cost", "vehicles_unit_distance_cost", "vehicles_reload_depot", "vehicles_max_reloads"),
}
ROUNDING_BY_TYPE = {"CEIL_2D": np.ceil, "FLOOR_2D": np.floor}
AMPLE_TRIPS = 10


def recognises(lines: list[str]) -> bool:
    return any(re.fullmatch(r"DIMENSION\s*:\s*\d+", line) for line in lines)


def parse(name: str, text: str) -> Case:
    instance = instance_of(text)
    _check(instance)
    demands = np.asarray(instance["demand"], dtype=float)
    points = _table(instance, "node_coord")
    problem = DeliveryProblem(
        name=name,
        demands=demands,
        fleet=_fleet(instance, demands),
        points=points,
        km=_km(instance, points),
        windows=_table(instance, "time_window"),
        service=_service(instance),
        releases=_table(instance, "release_time"),
        objective="cost" if _is_mixed_fleet(instance) else "distance",
    )
    return delivery_case(problem)


def _check(instance: Instance) -> None:
    if unknown := sorted(set(instance) - UNDERSTOOD):
        raise ValueError(f"a case has no counterpart of {', '.join(unknown).upper()}")
    if str(instance.get("type")).upper() == "OVRP":
        raise ValueError("its routes are open, and trips here return to the dock")
    for key in ("demand", "capacity"):
        if key not in instance:
            raise ValueError(f"it gives no {key.upper()}")
    if list(instance.get("depot", [0])) != [0]:
        raise ValueError("the depot must be node 1, and the only one")


def _table(instance: Instance, key: str) -> Matrix | None:
    return np.asarray(instance[key], dtype=float) if key in instance else None


def _service(instance: Instance) -> Matrix | None:
    """One SERVICE_TIME is for the customers alone. In a section, the depot's is the loading time."""
    service = _table(instance, "service_time")
    if service is not None and service.ndim == 0:
        service = np.where(np.arange(instance["dimension"]) > 0, service, 0.0)
    return service


def _km(instance: Instance, points: Matrix | None) -> Matrix | None:
    kind = instance.get("edge_weight_type", "EUC_2D")
    if "edge_weight" in instance:
        return _table(instance, "edge_weight")
    if points is None:
        raise ValueError("it gives neither coordinates nor distances")
    if kind in ROUNDING_BY_TYPE:
        return distances(points, ROUNDING_BY_TYPE[kind])
    if kind != "EUC_2D":
        raise ValueError(f"distances of type {kind} are not known")
    if "time_window" in instance:
        return distances(points, cut_to_one_decimal)
    return None if _is_mixed_fleet(instance) else distances(points, nearest_integer)


def _is_mixed_fleet(instance: Instance) -> bool:
    priced = "vehicles_fixed_cost" in instance or "vehicles_unit_distance_cost" in instance
    return priced or np.ndim(instance["capacity"]) > 0


def _fleet(instance: Instance, demands: Matrix) -> tuple[Vehicle, ...]:
    """The file lists trucks one by one; those that are alike become a type."""
    count, scale = _truck_count(instance, demands), _cost_scale(instance)

    def each_truck(key: str, default: float) -> list[float]:
        values = np.asarray(instance.get(key, default), dtype=float)
        if values.shape not in ((), (count,)):
            raise ValueError(f"{key.upper()} should have one number for each of {count} vehicles")
        return list(np.broadcast_to(values, count).tolist())

    capacities = each_truck("capacity", 0)
    ample_trips = max(AMPLE_TRIPS, math.ceil(2 * ample_count(demands, max(capacities)) / count))
    reloads = each_truck(
        "vehicles_max_reloads", ample_trips - 1 if "vehicles_reload_depot" in instance else 0
    )
    fixed_costs, km_costs = (
        each_truck("vehicles_fixed_cost", 0),
        each_truck("vehicles_unit_distance_cost", scale),
    )
    types = Counter(zip(capacities, fixed_costs, km_costs, reloads, strict=True))
    return tuple(
        Vehicle(
            id=f"type{number}" if len(types) > 1 else "truck",
            count=alike,
            role="delivery",
            capacity=capacity,
            fixed_cost=fixed_cost / scale,
            cost_per_km=km_cost / scale,
            max_trips=int(most_reloads) + 1,
        )
        for number, ((capacity, fixed_cost, km_cost, most_reloads), alike) in enumerate(
            types.items(), start=1
        )
    )


def _truck_count(instance: Instance, demands: Matrix) -> int:
    if "vehicles" in instance:
        count = int(instance["vehicles"])
    elif np.ndim(instance["capacity"]):
        count = len(instance["capacity"])
    elif "time_window" in instance:
        count = len(demands) - 1
    else:
        count = ample_count(demands, float(instance["capacity"]))
    if not 1 <= count <= MOST_TRUCKS:
        raise ValueError(f"it needs from 1 to {MOST_TRUCKS:,} vehicles, not {count:,}")
    return count


def _cost_scale(instance: Instance) -> float:
    """The copies of Pessoa, Sadykov and Uchoa's set hold costs × 100, to keep them whole. Others do not."""
    credited = "Sadykov" in str(instance.get("comment", ""))
    named = re.fullmatch(r"X\d+-(FSM[FD]+|HVRP|HD)", str(instance.get("name", "")))
    return 100.0 if _is_mixed_fleet(instance) and (credited or named) else 1.0
