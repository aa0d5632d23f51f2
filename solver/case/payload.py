"""Whether goods fit a truck, for whatever builds or edits trips. The evaluator checks this on its own."""

from collections.abc import Mapping, Sequence
from operator import add
from typing import NamedTuple

from solver.case.rows import LIMITS, Product, Site, Vehicle

_ROUNDING = 1e-6


class Payload(NamedTuple):
    load: float = 0.0
    weight_kg: float = 0.0
    needs_chilled: bool = False
    volume_m3: float = 0.0
    ambient: float = 0.0
    chilled: float = 0.0
    frozen: float = 0.0

    @classmethod
    def of(cls, product: Product, quantity: float, each: Mapping[str, float] | None = None) -> "Payload":
        """`each` is the order's `Case.bulk`, which may differ from its product's."""
        usual = {"capacity": product.size, "weight": product.weight_kg, "volume": product.volume_m3}
        each = each or usual | {product.kept_at: product.size}
        taken = cls.taking({name: quantity * amount for name, amount in each.items()})
        return taken._replace(needs_chilled=product.kept_at == "chilled")

    @classmethod
    def taking(cls, bulk: Mapping[str, float]) -> "Payload":
        """From amounts by the names of `Vehicle.limits`."""
        load, weight, *others = (bulk.get(name, 0.0) for name in LIMITS)
        return cls(load, weight, bulk.get("chilled", 0.0) > 0, *others)

    @property
    def bulk(self) -> tuple[float, ...]:
        """In the order of `LIMITS`."""
        return self.load, self.weight_kg, self.volume_m3, self.ambient, self.chilled, self.frozen

    def plus(self, other: "Payload") -> "Payload":
        load, weight, *others = map(add, self.bulk, other.bulk)
        return Payload(load, weight, self.needs_chilled or other.needs_chilled, *others)


def misfits(vehicle: Vehicle, payload: Payload, site: Site) -> float:
    """How many rules a truck breaks with `payload` and a stop at `site`, with more for a greater overload."""
    limits, broken = vehicle.limits, 0.0
    for name, amount in zip(LIMITS, payload.bulk, strict=True):
        if amount > limits[name] + _ROUNDING:
            broken += amount / limits[name] if name == "capacity" else 1
    lacks_chiller = payload.needs_chilled and not limits["chilled"] and payload.chilled <= _ROUNDING
    return broken + lacks_chiller + (not vehicle.may_call_at(site))


def room_for(
    product: Product, vehicle: Vehicle, aboard: Payload, site: Site, each: Mapping[str, float] | None = None
) -> float:
    """The quantity for `site` that fits beside what is aboard."""
    if not vehicle.may_call_at(site):
        return 0.0
    limits = zip(LIMITS, aboard.bulk, Payload.of(product, 1.0, each).bulk, strict=True)
    return max(0.0, min((vehicle.limits[name] - taken) / one for name, taken, one in limits if one))


def returns_fit(vehicle: Vehicle, stops: Sequence[tuple[float, float]]) -> bool:
    """For a delivery trip with this load and these returns at each stop."""
    aboard = sum(load for load, _ in stops)
    for load, returns in stops:
        aboard += returns - load
        if returns and (not vehicle.takes_returns or aboard > vehicle.limits["capacity"] + _ROUNDING):
            return False
    return True
