"""Whether goods fit a truck, for whatever builds or edits trips. The evaluator checks this on its own."""

import math
from typing import NamedTuple

from solver.case.rows import Product, Site, Vehicle

_ROUNDING = 1e-6


class Payload(NamedTuple):
    load: float = 0.0
    weight_kg: float = 0.0
    needs_chilled: bool = False

    @classmethod
    def of(cls, product: Product, quantity: float) -> "Payload":
        return cls(quantity * product.size, quantity * product.weight_kg, product.needs_chilled)

    def plus(self, other: "Payload") -> "Payload":
        chilled = self.needs_chilled or other.needs_chilled
        return Payload(self.load + other.load, self.weight_kg + other.weight_kg, chilled)


def misfits(vehicle: Vehicle, payload: Payload, site: Site) -> float:
    """How many rules a truck breaks with `payload` and a stop at `site`, with more for a greater overload."""
    return (
        (payload.load / vehicle.capacity if payload.load > vehicle.capacity + _ROUNDING else 0.0)
        + (payload.weight_kg > (vehicle.max_weight_kg or math.inf) + _ROUNDING)
        + (payload.needs_chilled and not vehicle.chilled)
        + (not site.admits(vehicle.id))
    )


def room_for(product: Product, vehicle: Vehicle, aboard: Payload, site: Site) -> float:
    """The quantity for `site` that fits beside what is aboard."""
    if misfits(vehicle, Payload.of(product, 0.0), site):
        return 0.0
    room = (vehicle.capacity - aboard.load) / product.size
    if product.weight_kg and vehicle.max_weight_kg:
        room = min(room, (vehicle.max_weight_kg - aboard.weight_kg) / product.weight_kg)
    return max(0.0, room)
