"""Which topics a case has anything to say about. Outputs leave the others out."""

from solver.case.hours import Hours
from solver.case.model import Case
from solver.case.rows import Vehicle
from solver.plan.model import Trip


def has_driver_rules(case: Case) -> bool:
    return any(vehicle.hours != Hours() for vehicle in case.vehicles)


def has_floor_rules(case: Case) -> bool:
    return case.settings.max_floor_load is not None or case.settings.max_dwell_min is not None


def has_returns(case: Case) -> bool:
    return any(site.returns for site in case.sites)


def has_compartments(case: Case) -> bool:
    return any(product.temperature in ("chilled", "frozen") for product in case.products) or any(
        vehicle.frozen_capacity or (vehicle.chilled_capacity, vehicle.ambient_capacity) != (None, None)
        for vehicle in case.vehicles
    )


def has_load_rules(case: Case) -> bool:
    """Whether volume, temperatures, returns or an order's own weight can fill a truck."""
    return (
        has_compartments(case)
        or has_returns(case)
        or any(vehicle.capacity is None or vehicle.max_volume_m3 for vehicle in case.vehicles)
        or any(order.weight_kg or order.volume_m3 for order in case.orders)
        or any(product.volume_m3 for product in case.products)
    )


def counts_days_of_life(case: Case) -> bool:
    aged = any(order.age_min for order in case.orders) or any(row.age_min for row in case.supply)
    return aged or has_compartments(case)


def is_hired(vehicle: Vehicle) -> bool:
    """A carrier goes one way, or charges by the stop or the unit."""
    return bool(vehicle.one_way or vehicle.cost_per_stop or vehicle.cost_per_unit)


def is_booked(case: Case, trip: Trip) -> bool:
    return trip.kind == "arrival" and case.arrival[trip.id].latest is not None


def unused_keys(*cases: Case) -> set[str]:
    """The measures and cost parts of topics that none of the cases has."""
    drivers = (
        set() if any(map(has_driver_rules, cases)) else {"shift_min", "overtime_min", "idle_min", "wages"}
    )
    return drivers | (set() if any(map(has_floor_rules, cases)) else {"peak_floor_load"})
