"""VRPLIB files: capacities, windows, mixed fleets, reloads, release times, returns, site access and prizes.

Most sets say EUC_2D, but their published values round it differently. With site access a distance is
unrounded. Otherwise it is cut to one decimal with windows, unrounded with a mixed fleet, and else whole.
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
REMEDY = (
    "Files with one depot, capacities, windows, mixed fleets, reloads, release times, returns, "
    "allowed clients and prizes can be read."
)
UNDERSTOOD = {
    *("name", "comment", "type", "dimension", "depot", "node_coord", "node_coord_type"),
    *("display_data", "display_data_type", "edge_weight", "edge_weight_type", "edge_weight_format"),
    *("demand", "time_window", "service_time", "release_time", "capacity", "vehicles"),
    *("vehicles_fixed_cost", "vehicles_unit_distance_cost", "vehicles_reload_depot", "vehicles_max_reloads"),
    *("vehicles_allowed_clients", "vehicles_max_duration", "prize", "returns"),
}
NO_DISTANCE_LIMIT, NEVER_CLOSES = 999_999, 10_000_000
"""How the files with returns say that there is no such limit."""
ROUNDING_BY_TYPE = {"CEIL_2D": np.ceil, "FLOOR_2D": np.floor}
AMPLE_TRIPS = 10


def recognises(lines: list[str]) -> bool:
    return any(re.fullmatch(r"DIMENSION\s*:\s*\d+", line) for line in lines)


def parse(name: str, text: str) -> Case:
    instance = _with_returns_unpacked(instance_of(text))
    _check(instance)
    demands = np.asarray(instance["demand"], dtype=float)
    points = _table(instance, "node_coord")
    fleet = _fleet(instance, demands)
    problem = DeliveryProblem(
        name=name,
        demands=demands,
        fleet=tuple(fleet),
        points=points,
        km=_km(instance, points),
        windows=_table(instance, "time_window"),
        service=_service(instance),
        releases=_table(instance, "release_time"),
        returns=_table(instance, "returns"),
        prizes=_table(instance, "prize"),
        admitted=_admitted(fleet, len(demands)),
        objective="cost" if _is_mixed_fleet(instance) or "prize" in instance else "distance",
    )
    return delivery_case(problem)


def _with_returns_unpacked(instance: Instance) -> Instance:
    """A row is: node, unused, opens, closes, service, returns, delivery."""
    if (rows := instance.pop("pickup_and_delivery", None)) is None:
        return instance
    if str(instance.get("type")).upper() not in ("VRPSPD", "VRPSPDTW"):
        # In the other types, the last two figures are the nodes that a request pairs.
        raise ValueError("PICKUP_AND_DELIVERY_SECTION is read only for the types VRPSPD and VRPSPDTW")
    if any(np.shape(row) != (6,) for row in rows):
        raise ValueError("each line of PICKUP_AND_DELIVERY_SECTION should hold 7 numbers")
    rows = np.asarray(rows, dtype=float)
    if instance.get("edge_weight_type") == "EXACT_2D":
        # It only says how many decimals another solver keeps.
        instance.pop("scale", None)
    if instance.get("distance") in (0, NO_DISTANCE_LIMIT):
        del instance["distance"]
    if (rows[:, 1] != 0).any() or (rows[:, 2] < NEVER_CLOSES).any():
        instance["time_window"] = rows[:, 1:3]
    return instance | {"service_time": rows[:, 3], "returns": rows[:, 4], "demand": rows[:, 5]}


def _admitted(fleet: dict[Vehicle, frozenset[int]], nodes: int) -> tuple[tuple[str, ...], ...]:
    types = [tuple(truck.id for truck, served in fleet.items() if node in served) for node in range(nodes)]
    if () in types[1:]:
        raise ValueError(f"no vehicle may serve customer {types.index((), 1)}")
    return tuple(() if len(admitted) == len(fleet) else admitted for admitted in types)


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
    if kind == "EXACT_2D" or (kind == "EUC_2D" and "vehicles_allowed_clients" in instance):
        return None
    if kind != "EUC_2D":
        raise ValueError(f"distances of type {kind} are not known")
    if "time_window" in instance:
        return distances(points, cut_to_one_decimal)
    return None if _is_mixed_fleet(instance) else distances(points, nearest_integer)


def _is_mixed_fleet(instance: Instance) -> bool:
    priced = "vehicles_fixed_cost" in instance or "vehicles_unit_distance_cost" in instance
    return priced or np.ndim(instance["capacity"]) > 0


def _fleet(instance: Instance, demands: Matrix) -> dict[Vehicle, frozenset[int]]:
    """The file lists trucks one by one; those that are alike become a type, with the nodes that it serves."""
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
    shifts = each_truck("vehicles_max_duration", math.inf)
    served = instance.get("vehicles_allowed_clients", [frozenset(range(1, len(demands)))] * count)
    if len(served) != count:
        raise ValueError(f"VEHICLES_ALLOWED_CLIENTS should have one line for each of {count} vehicles")
    types = Counter(zip(capacities, fixed_costs, km_costs, reloads, shifts, served, strict=True))
    return {
        Vehicle(
            id=f"type{number}" if len(types) > 1 else "truck",
            count=alike,
            role="delivery",
            capacity=capacity,
            fixed_cost=fixed_cost / scale,
            cost_per_km=km_cost / scale,
            max_trips=int(most_reloads) + 1,
            max_shift_min=None if shift == math.inf else shift,
        ): nodes
        for number, ((capacity, fixed_cost, km_cost, most_reloads, shift, nodes), alike) in enumerate(
            types.items(), start=1
        )
    }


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
