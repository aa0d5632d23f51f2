"""What a driver is paid, and may do in a day."""

import math
from typing import NamedTuple

HOURS_RULES = {
    # Regulation (EC) 561/2006 and Directive 2002/15/EC.
    "eu": {
        "break_min": 45.0,
        "break_after_driving_min": 270.0,
        "break_after_work_min": 360.0,
        "max_driving_min": 540.0,
        "max_shift_min": 780.0,
    },
    # The FMCSA's hours of service.
    "us": {
        "break_min": 30.0,
        "break_after_driving_min": 480.0,
        "max_driving_min": 660.0,
        "max_shift_min": 840.0,
    },
}


class Hours(NamedTuple):
    """A vehicle's columns of the same names, with the blanks filled in. Infinite means no limit."""

    cost_per_hour: float = 0.0
    overtime_after_min: float = math.inf
    overtime_cost_per_hour: float = 0.0
    max_shift_min: float = math.inf
    max_driving_min: float = math.inf
    break_min: float = 0.0
    break_after_driving_min: float = math.inf
    break_after_work_min: float = math.inf

    @property
    def needs_breaks(self) -> bool:
        return min(self.break_after_driving_min, self.break_after_work_min) < math.inf

    def overtime_min(self, shift_min: float) -> float:
        return max(0.0, shift_min - self.overtime_after_min)

    def wages(self, shift_min: float) -> float:
        overtime = self.overtime_min(shift_min)
        return (self.cost_per_hour * (shift_min - overtime) + self.overtime_cost_per_hour * overtime) / 60
