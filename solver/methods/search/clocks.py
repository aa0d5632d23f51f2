"""Drivers' hours, windows and traffic, as the kernels read them."""

import math
from collections.abc import Sequence

import numpy as np

from solver.case.model import Case
from solver.case.rows import Site, Vehicle, Window
from solver.methods.search.kernels.layout import Array
from solver.methods.search.kernels.tables import NEVER
from solver.methods.search.kernels.walk_records import Period, WindowRecord
from solver.methods.search.state import fill
from solver.wording import MINUTES_A_DAY


def windows_of(site: Site) -> list[Window]:
    """Within its opening hours, in order. Where those leave nothing, one that can never be met."""
    opens, closes = (
        -NEVER if site.opens is None else site.opens,
        NEVER if site.closes is None else site.closes,
    )
    windows = sorted((max(a, opens), min(b, closes)) for a, b in site.windows or [(opens, closes)])
    return [window for window in windows if window[0] <= window[1]] or windows[:1]


def write_windows(case: Case, sites: Sequence[Site], table: Array) -> None:
    """`opens` and `closes` span all of a site's windows, for the outlines."""
    windows = [windows_of(site) for site in sites]
    counts = np.array([len(each) for each in windows], dtype=int)
    inside = [site.service_min * (case.settings.windows_bound == "end") for site in sites]
    fill(
        table,
        first_window=counts.cumsum() - counts,
        end_window=counts.cumsum(),
        opens=[each[0][0] for each in windows],
        closes=[max(end for _, end in each) - least for each, least in zip(windows, inside, strict=True)],
    )


def window_table(sites: Sequence[Site]) -> Array:
    return np.array([window for site in sites for window in windows_of(site)], dtype=WindowRecord.dtype)


def period_table(case: Case) -> Array:
    clock = case.road_clock
    table = np.zeros(len(clock.road), Period.dtype)
    return fill(table, start=[*clock.starts, MINUTES_A_DAY], road=clock.road, factor=[*clock.factors, 1.0])


def write_hours(vehicles: Sequence[Vehicle], table: Array) -> None:
    hours = [vehicle.hours for vehicle in vehicles]
    limits = {
        "overtime_after": [each.overtime_after_min for each in hours],
        "max_shift": [each.max_shift_min for each in hours],
        "max_driving": [each.max_driving_min for each in hours],
        "break_min": [each.break_min if each.needs_breaks else math.inf for each in hours],
        "most_driven": [each.break_after_driving_min for each in hours],
        "most_worked": [each.break_after_work_min for each in hours],
    }
    fill(table, **{name: np.minimum(values, NEVER) for name, values in limits.items()})
    fill(table, wage=[each.cost_per_hour / 60 for each in hours])
    fill(table, overtime_extra=[(each.overtime_cost_per_hour - each.cost_per_hour) / 60 for each in hours])
