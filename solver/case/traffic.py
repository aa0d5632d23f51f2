"""Rush hours as a change of clock, after Ichoua, Gendreau and Potvin (2003).

The road clock counts the free-flow minutes that a truck could have covered since the first midnight.
"""

from bisect import bisect_right
from collections.abc import Iterable, Iterator

from solver.case.rows import TrafficPeriod
from solver.wording import MINUTES_A_DAY


def within_one_day(period: TrafficPeriod) -> list[tuple[float, float]]:
    """A period across midnight is two."""
    start, length = period.since % MINUTES_A_DAY, period.until - period.since
    end = start + (length % MINUTES_A_DAY if length < 0 else min(length, MINUTES_A_DAY))
    return [(start, end)] if end <= MINUTES_A_DAY else [(0.0, end - MINUTES_A_DAY), (start, MINUTES_A_DAY)]


class Traffic:
    """`starts`, `factors` and `road` describe the stretches of one day. False if none differs."""

    def __init__(self, periods: Iterable[TrafficPeriod]) -> None:
        factor_from = {0.0: 1.0}
        for start, end, factor in sorted((*part, p.factor) for p in periods for part in within_one_day(p)):
            factor_from |= {start: factor, end: 1.0}
        self.starts = sorted(start for start in factor_from if start < MINUTES_A_DAY)
        self.factors = [factor_from[start] for start in self.starts]
        self.road = [0.0]
        for start, end, factor in zip(
            self.starts, [*self.starts[1:], MINUTES_A_DAY], self.factors, strict=True
        ):
            self.road.append(self.road[-1] + (end - start) / factor)
        self.least_factor = min(self.factors)
        self._matters = set(self.factors) != {1.0}

    def __bool__(self) -> bool:
        return self._matters

    def arrive(self, depart: float, free_min: float) -> float:
        return self._time_at(self._road_at(depart) + free_min) if self and free_min else depart + free_min

    def leave_by(self, arrive: float, free_min: float) -> float:
        return self.arrive(arrive, -free_min)

    def covered(self, since: float, until: float) -> float:
        """The free-flow minutes of road that are driven in this time."""
        return self._road_at(until) - self._road_at(since) if self else until - since

    def stretches(self, since: float, until: float) -> Iterator[tuple[float, float, float]]:
        """Each stretch of one speed that touches this time, whole: its start, its end and its factor."""
        ends = [*self.starts[1:], MINUTES_A_DAY]
        for day in range(int(since // MINUTES_A_DAY), int(until // MINUTES_A_DAY) + 1):
            for start, end, factor in zip(self.starts, ends, self.factors, strict=True):
                if day * MINUTES_A_DAY + end > since and day * MINUTES_A_DAY + start <= until:
                    yield day * MINUTES_A_DAY + start, day * MINUTES_A_DAY + end, factor

    def _road_at(self, time: float) -> float:
        days, time = divmod(time, MINUTES_A_DAY)
        index = max(0, bisect_right(self.starts, time) - 1)
        return days * self.road[-1] + self.road[index] + (time - self.starts[index]) / self.factors[index]

    def _time_at(self, road: float) -> float:
        days, road = divmod(road, self.road[-1])
        index = min(bisect_right(self.road, road), len(self.starts)) - 1
        return days * MINUTES_A_DAY + self.starts[index] + (road - self.road[index]) * self.factors[index]
