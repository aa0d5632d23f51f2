"""The one truck that road times are worked out for: as high and as heavy as any in the fleet."""

from dataclasses import dataclass

from solver.case.model import Case
from solver.case.problems import Problem
from solver.case.rows import Vehicle
from solver.wording import figure

USUAL_HEIGHT_M = 4.0
USUAL_GROSS_KG = 18_000.0
# A laden truck weighs about twice what it can carry.
GROSS_PER_PAYLOAD = 2.0


@dataclass(frozen=True)
class TruckSize:
    height_m: float
    gross_kg: float

    def __str__(self) -> str:
        return f"a truck of {figure(self.height_m)} m and {figure(self.gross_kg / 1000)} t"


def greatest_truck(case: Case) -> TruckSize:
    fleet = _fleet(case)
    return TruckSize(
        max((vehicle.height_m or USUAL_HEIGHT_M for vehicle in fleet), default=USUAL_HEIGHT_M),
        max((_gross_kg(vehicle) or _assumed_gross_kg(vehicle) for vehicle in fleet), default=USUAL_GROSS_KG),
    )


def assumed_sizes(case: Case) -> tuple[Problem, ...]:
    blank = {
        "height_m": any(vehicle.height_m is None for vehicle in _fleet(case)),
        "gross_weight_kg": any(_gross_kg(vehicle) is None for vehicle in _fleet(case)),
    }
    if not (columns := " and ".join(name for name, is_blank in blank.items() if is_blank)):
        return ()
    message = f"Road times are for {greatest_truck(case)}, as not every vehicle has its {columns}."
    return (Problem(message, "Fill them in, and work out the road times again.", table="vehicles"),)


def _fleet(case: Case) -> list[Vehicle]:
    return [vehicle for vehicle in case.vehicles if vehicle.count]


def _gross_kg(vehicle: Vehicle) -> float | None:
    if vehicle.gross_weight_kg is None and vehicle.empty_weight_kg and vehicle.max_weight_kg:
        return vehicle.empty_weight_kg + vehicle.max_weight_kg
    return vehicle.gross_weight_kg


def _assumed_gross_kg(vehicle: Vehicle) -> float:
    return max(USUAL_GROSS_KG, GROSS_PER_PAYLOAD * (vehicle.max_weight_kg or vehicle.empty_weight_kg or 0))
