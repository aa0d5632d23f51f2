"""The cross-docking instances of Wen, Larsen, Clausen, Cordeau and Laporte (2009). Nothing is rounded."""

from solver.case.model import Case
from solver.case.rows import Order, Site, Vehicle
from solver.case.settings import Settings
from solver.case.travel import Matrix
from solver.files.benchmarks.delivery import (
    DOCK,
    ample_count,
    check_size,
    filled_lines,
    number_table,
    numbers_in,
)

TITLE = "Wen"
REMEDY = "It needs a line of seven figures, the dock, a row for each request, and a _tw row for each request."


def recognises(lines: list[str]) -> bool:
    return [numbers_in(line) for line in lines[:2]] == [7, 6]


def parse(name: str, text: str, windows_text: str) -> Case:
    heading, *lines = filled_lines(text)
    count, capacity, first_hour, last_hour, speed, fixed_min, pallet_min = map(float, heading.split())
    rows = number_table(lines, 6, "request")
    windows = number_table(filled_lines(windows_text), 4, "window")
    dock, requests = rows[0], rows[1:]
    if not count == len(requests) == len(windows):
        raise ValueError(
            f"it announces {count:g} requests, and has {len(requests)} with {len(windows)} windows"
        )
    check_size(1 + 2 * len(requests))

    sites = [Site(DOCK, kind="dock", x=float(dock[1]) / 1000, y=float(dock[2]) / 1000)]
    orders = []
    for number, (request, window) in enumerate(zip(requests, windows, strict=True), start=1):
        supplier, customer = f"S{number}", f"C{number}"
        sites.append(_site(supplier, "supplier", request[3:5], window[2:4]))
        sites.append(_site(customer, "customer", request[1:3], window[0:2]))
        orders.append(
            Order(id=f"order-{number}", customer=customer, quantity=float(request[5]), source=supplier)
        )

    truck = Vehicle(
        id="truck", count=ample_count(requests[:, 5], capacity), capacity=capacity, cost_per_km=1.0
    )
    settings = Settings(
        name=name,
        start=60 * first_hour,
        end=60 * last_hour,
        objective="distance",
        split_pickups=False,
        unload_min=fixed_min,
        unload_min_per_unit=pallet_min,
        load_min=fixed_min,
        load_min_per_unit=pallet_min,
        speed_kmh=speed,
    )
    return Case(tuple(sites), tuple(orders), (truck,), settings=settings)


def _site(name: str, kind: str, metres: Matrix, window: Matrix) -> Site:
    (x, y), (opens, closes) = (metres / 1000).tolist(), window.tolist()
    return Site(name, kind=kind, x=x, y=y, opens=opens, closes=closes)
