"""A small linear program on highspy, minimised for several aims in turn. It avoids Pyomo's import time."""

import math
import time
from collections.abc import Iterable, Sequence

import highspy
import numpy as np

_ZERO_PRICE = 1e-8


class Sum:
    """A constant plus weighted columns."""

    __slots__ = ("constant", "weights")

    def __init__(self, constant: float = 0.0, weights: dict[int, float] | None = None) -> None:
        self.constant = constant
        self.weights = weights or {}

    def __add__(self, constant: float) -> "Sum":
        return Sum(self.constant + constant, self.weights)

    def __sub__(self, other: "Sum") -> "Sum":
        return weighted(((1.0, self), (-1.0, other)))


def weighted(parts: Iterable[tuple[float, Sum]]) -> Sum:
    constant = 0.0
    weights: dict[int, float] = {}
    for factor, part in parts:
        if factor:
            constant += factor * part.constant
            for column, weight in part.weights.items():
                weights[column] = weights.get(column, 0.0) + factor * weight
    return Sum(constant, {column: weight for column, weight in weights.items() if abs(weight) > 1e-12})


def total(parts: Iterable[Sum]) -> Sum:
    return weighted((1.0, part) for part in parts)


class LinearProgram:
    def __init__(self) -> None:
        self._lower: list[float] = []
        self._upper: list[float] = []
        self._caps: list[float] = []
        self._starts = [0]
        self._columns: list[int] = []
        self._weights: list[float] = []
        self._values: list[float] = []

    def variable(self, lower: float = 0.0, upper: float = math.inf) -> Sum:
        self._lower.append(lower)
        self._upper.append(upper)
        return Sum(0.0, {len(self._lower) - 1: 1.0})

    def cap(self, amount: Sum, most: float | None) -> None:
        if most is not None and most < math.inf:
            self._columns += amount.weights
            self._weights += amount.weights.values()
            self._starts.append(len(self._columns))
            self._caps.append(most - amount.constant)

    def in_order(self, earlier: Sum, later: Sum) -> None:
        self.cap(earlier - later, 0.0)

    def minimise(self, aims: Sequence[Sum], deadline: float = math.inf) -> bool:
        """Each aim breaks the ties of those before it. True if all were solved by `deadline`."""
        highs, count = self._loaded(), len(self._lower)
        for aim in [aim for aim in aims if aim.weights] or [Sum()]:
            prices = np.zeros(count)
            prices[list(aim.weights)] = list(aim.weights.values())
            highs.changeColsCost(count, np.arange(count, dtype=np.int32), prices / (abs(prices).max() or 1))
            highs.setOptionValue("time_limit", highs.getRunTime() + max(0.0, deadline - time.monotonic()))
            highs.run()
            if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
                return False
            solution = highs.getSolution()
            self._values = solution.col_value
            self._stay_optimal(highs, solution)
        return True

    @property
    def has_values(self) -> bool:
        """Whether at least the first aim was solved."""
        return bool(self._values)

    def value(self, amount: Sum) -> float:
        return amount.constant + sum(self._values[column] * w for column, w in amount.weights.items())

    def _loaded(self) -> highspy.Highs:
        highs = highspy.Highs()
        highs.setOptionValue("output_flag", False)
        highs.addVars(len(self._lower), np.array(self._lower, float), np.array(self._upper, float))
        highs.addRows(
            len(self._caps),
            np.full(len(self._caps), -np.inf),
            np.array(self._caps, float),
            len(self._columns),
            np.array(self._starts[:-1], np.int32),
            np.array(self._columns, np.int32),
            np.array(self._weights, float),
        )
        return highs

    def _stay_optimal(self, highs: highspy.Highs, solution: highspy.HighsSolution) -> None:
        """Holds whatever has a price at its bound. Unlike a cap on the aim, this needs no tolerance."""
        columns = np.flatnonzero(np.abs(solution.col_dual) > _ZERO_PRICE).astype(np.int32)
        values = np.array(self._values)[columns]
        highs.changeColsBounds(len(columns), columns, values, values)
        for row in np.flatnonzero(np.abs(solution.row_dual) > _ZERO_PRICE).tolist():
            highs.changeRowBounds(row, self._caps[row], self._caps[row])
