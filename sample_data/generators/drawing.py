"""The random draws and plain rows that the generators share."""

import math
from collections.abc import Sequence
from itertools import pairwise
from random import Random
from typing import Any

from solver.case.problems import InputError, Problem
from solver.case.rows import Door, Order, Site

DOCK = Site("dock", "Cross-dock", "dock", x=0.0, y=0.0)


def require_at_least(least: int, **sizes: int) -> None:
    problems = [
        Problem(f"A case cannot be generated with {name}={size}.", f"Give at least {least}.")
        for name, size in sizes.items()
        if size < least
    ]
    if problems:
        raise InputError(problems)


def numbered(prefix: str, count: int) -> list[str]:
    """Ids that sort in order: C01 to C12."""
    return [f"{prefix}{number:0{len(str(count))}}" for number in range(1, count + 1)]


def around_dock(rng: Random, nearest_km: float, farthest_km: float) -> dict[str, Any]:
    km, angle = rng.uniform(nearest_km, farthest_km), rng.uniform(0, math.tau)
    return {"x": round(km * math.cos(angle), 1), "y": round(km * math.sin(angle), 1)}


def shares(total: int, weights: Sequence[float]) -> list[int]:
    """Whole numbers in proportion to `weights` that add up to `total`."""
    running = [round(total * sum(weights[:end]) / sum(weights)) for end in range(len(weights) + 1)]
    return [after - before for before, after in pairwise(running)]


def doors(receiving: int, shipping: int) -> tuple[Door, ...]:
    return (
        *(Door(name, "receiving") for name in numbered("R", receiving)),
        *(Door(name, "shipping") for name in numbered("S", shipping)),
    )


def order(customer: str, product: str, quantity: float, **columns: Any) -> Order:
    return Order(id=f"{customer}-{product}", customer=customer, product=product, quantity=quantity, **columns)
