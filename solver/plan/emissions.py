"""CO₂ of a leg: a flat rate, or the energy model of Bektaş and Laporte (2011)."""

import math

from solver.case.rows import Vehicle
from solver.case.settings import Settings

GRAVITY = 9.81
JOULES_A_KWH = 3.6e6


def leg_co2_kg(
    settings: Settings, vehicle: Vehicle, km: float, minutes: float, rise_m: float, carried_kg: float
) -> float:
    """`minutes` is this vehicle's own driving time."""
    if vehicle.empty_weight_kg is None:
        return km * vehicle.co2_kg_per_km
    metres = 1000 * km
    slope = math.atan2(rise_m, metres)
    speed = metres / (60 * minutes) if minutes > 0 else 0.0
    pull = GRAVITY * (math.sin(slope) + settings.rolling_resistance * math.cos(slope))
    drag = 0.5 * settings.drag * vehicle.frontal_area_m2 * settings.air_density * speed**2
    joules = max(0.0, (pull * (vehicle.empty_weight_kg + carried_kg) + drag) * metres)
    litres = joules / JOULES_A_KWH / (settings.kwh_per_litre * settings.engine_efficiency)
    return litres * settings.co2_kg_per_litre
