"""The plain delivery problem that most public sets describe, and its translation to a Case."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from solver.case.limits import MOST_SITES
from solver.case.model import Case
from solver.case.rows import Arrival, Order, Product, Site, Vehicle
from solver.case.settings import Settings
from solver.case.travel import Matrix, Travel

DOCK = "dock"
Rounding = Callable[[Matrix], Matrix]


@dataclass(frozen=True, kw_only=True)
class DeliveryProblem:
    """Arrays have a row for each node, the depot first. A unit of distance takes a minute."""

    name: str
    demands: Matrix
    fleet: tuple[Vehicle, ...]
    points: Matrix | None
    km: Matrix | None
    """None: unrounded straight lines."""
    windows: Matrix | None = None
    service: Matrix | None = None
    releases: Matrix | None = None
    returns: Matrix | None = None
    prizes: Matrix | None = None
    """What it costs to leave a customer out. One with no prize must be served."""
    admitted: tuple[tuple[str, ...], ...] | None = None
    """The types of truck that may call. Empty for all."""
    objective: str = "distance"
    split_deliveries: bool = False


def delivery_case(problem: DeliveryProblem) -> Case:
    _check(problem)
    nodes = range(1, len(problem.demands))
    start, end = (0.0, None) if problem.windows is None else map(float, problem.windows[0])
    releases = np.zeros(len(problem.demands)) if problem.releases is None else problem.releases
    # Goods released at one time share an arrival; the rest are stock.
    later = sorted({float(time) for time in releases[1:] if time > (start or 0)})
    arrivals = {time: Arrival(f"release-{time:.10g}", arrives=time) for time in later}
    orders = tuple(
        Order(
            id=f"order-{node}",
            customer=f"C{node}",
            quantity=float(problem.demands[node]),
            source=arrivals[releases[node]].id if releases[node] in arrivals else DOCK,
        )
        for node in nodes
        if problem.demands[node] > 0
    )
    products: tuple[Product, ...] = ()
    if problem.prizes is not None:
        orders, products = _whole_or_not_at_all(orders, problem.prizes[1:][problem.demands[1:] > 0])
    settings = Settings(
        name=problem.name,
        unit="units",
        start=start or 0.0,
        end=end,
        objective=problem.objective,
        split_deliveries=problem.split_deliveries,
        load_min=0.0 if problem.service is None else float(problem.service[0]),
        speed_kmh=60.0,
    )
    return Case(
        sites=(Site(DOCK, kind="dock", **_position(problem, 0)), *(_customer(problem, n) for n in nodes)),
        orders=orders,
        vehicles=problem.fleet,
        products=products,
        arrivals=tuple(arrivals.values()),
        travel=Travel(km=problem.km),
        settings=settings,
    )


def _whole_or_not_at_all(
    orders: tuple[Order, ...], prizes: Matrix
) -> tuple[tuple[Order, ...], tuple[Product, ...]]:
    """Each order becomes one piece of its own size, which cannot be delivered in part."""
    sizes = sorted({order.quantity for order in orders})
    products = {size: Product(f"load-{size:.10g}", size=size) for size in sizes}
    pieces = tuple(
        replace(order, product=products[order.quantity].id, quantity=1.0, shortage_cost=float(prize) or None)
        for order, prize in zip(orders, prizes, strict=True)
    )
    return pieces, tuple(products.values())


def trucks(capacity: float, count: int, max_trips: int = 1) -> tuple[Vehicle, ...]:
    """A fleet of one type, whose cost is its distance."""
    return (
        Vehicle(
            id="truck", count=count, role="delivery", capacity=capacity, cost_per_km=1.0, max_trips=max_trips
        ),
    )


def ample_count(demands: Matrix, capacity: float) -> int:
    """Twice the trucks that the load fills always suffice to pack it, whatever the sizes of the orders."""
    if not capacity > 0:
        raise ValueError("the capacity must be above 0")
    return 2 * math.ceil(demands.sum() / capacity) + 2


def distances(points: Matrix, rounding: Rounding) -> Matrix:
    check_size(len(points))
    km = np.empty((len(points), len(points)))
    for row, point in enumerate(points):
        km[row] = rounding(np.sqrt(((points - point) ** 2).sum(axis=1)))
    return km


def nearest_integer(km: Matrix) -> Matrix:
    return np.floor(km + 0.5)


def cut_to_one_decimal(km: Matrix) -> Matrix:
    return np.floor(km * 10) / 10


def check_size(sites: int) -> None:
    if sites > MOST_SITES:
        raise ValueError(f"it has {sites:,} sites, and the limit is {MOST_SITES:,}")


def number_table(lines: list[str], columns: int, what: str) -> Matrix:
    """Lines of numbers with spaces between."""
    for line in lines:
        if numbers_in(line) != columns:
            raise ValueError(f"the {what} line {line.strip()[:60]!r} should hold {columns} numbers")
    return np.array([line.split() for line in lines], dtype=float).reshape(-1, columns)


def numbers_in(line: str) -> int:
    """How many numbers the line holds; 0 if it holds anything else."""
    try:
        values = [float(word) for word in line.split()]
    except ValueError:
        return 0
    return len(values) if all(map(math.isfinite, values)) else 0


def filled_lines(text: str) -> list[str]:
    return [line for line in text.splitlines() if line.strip()]


def _check(problem: DeliveryProblem) -> None:
    nodes = len(problem.demands)
    check_size(nodes)
    for what, table, shape in (
        ("demands", problem.demands, (nodes,)),
        ("coordinates", problem.points, (nodes, 2)),
        ("distances", problem.km, (nodes, nodes)),
        ("windows", problem.windows, (nodes, 2)),
        ("service times", problem.service, (nodes,)),
        ("release times", problem.releases, (nodes,)),
        ("returns", problem.returns, (nodes,)),
        ("prizes", problem.prizes, (nodes,)),
    ):
        if table is not None and (table.shape != shape or not np.isfinite(table).all()):
            raise ValueError(f"its {what} are not a full row of numbers for each of {nodes} nodes")
    has_returns = np.zeros(nodes, dtype=bool) if problem.returns is None else problem.returns > 0
    is_empty = (problem.demands < 0) | ((problem.demands == 0) & ~has_returns)
    if (empty := np.flatnonzero(is_empty[1:])).size:
        raise ValueError(f"customer {empty[0] + 1} has no demand, and trucks stop only to deliver or collect")


def _customer(problem: DeliveryProblem, node: int) -> Site:
    opens, closes = (None, None) if problem.windows is None else map(float, problem.windows[node])
    service = 0.0 if problem.service is None else float(problem.service[node])
    return Site(
        f"C{node}",
        opens=opens,
        closes=closes,
        service_min=service,
        returns=0.0 if problem.returns is None else float(problem.returns[node]),
        vehicles=() if problem.admitted is None else problem.admitted[node],
        **_position(problem, node),
    )


def _position(problem: DeliveryProblem, node: int) -> dict[str, Any]:
    return {} if problem.points is None else dict(zip("xy", map(float, problem.points[node]), strict=True))
