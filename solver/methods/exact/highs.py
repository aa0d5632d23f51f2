"""Runs a Pyomo model on HiGHS, on a thread of its own so that the caller can watch it and walk away."""

import math
import queue
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import highspy
import numpy as np
import pyomo.environ as pyo
from pyomo.repn import generate_standard_repn
from pyomo.repn.plugins.standard_form import LinearStandardFormCompiler, StandardFormFormat

from solver.methods.exact.algebra import Term

_OPTIONS: dict[str, Any] = {
    "output_flag": False,
    # By default HiGHS calls a gap of 0.01% optimal.
    "mip_rel_gap": 1e-7,
    "mip_abs_gap": 1e-6,
    # A big-M multiplies this into an error in minutes.
    "mip_feasibility_tolerance": 1e-7,
}
_START_NODES = 200
_BEAT_SECONDS = 0.25
_PATIENCE_SECONDS = 0.3


class HighsRun:
    """`bound` is always true of the model: -inf until one is known, and inf if it has no solution."""

    def __init__(self, model: pyo.ConcreteModel, start: Sequence[tuple[Term, float]] = ()) -> None:
        form = LinearStandardFormCompiler().write(model, format=StandardFormFormat.MIXED_STANDARD_FORM)
        self.bound = -math.inf
        self.finished = False
        self._column = {id(variable): column for column, variable in enumerate(form.columns)}
        self._found: queue.SimpleQueue[Sequence[float] | None] = queue.SimpleQueue()
        self._halt = threading.Event()
        self._form, self._highs = form, _loaded(form)
        self._start = {self._column[id(v)]: value for v, value in start if id(v) in self._column}
        self._highs.cbMipImprovingSolution.subscribe(self._on_solution)
        self._highs.cbMipInterrupt.subscribe(self._on_pause)

    def watch(
        self, seconds: float, nodes: int | None, give_up: Callable[[], bool]
    ) -> Iterator[Callable[[Term], float] | None]:
        """Yields each better solution as a function from terms to values, and None as a heartbeat."""
        if nodes is not None:
            self._highs.setOptionValue("mip_max_nodes", min(nodes, 2**31 - 1))
        thread = threading.Thread(target=self._solve, args=[time.monotonic() + seconds], name="highs")
        thread.start()
        try:
            while not give_up():
                try:
                    values = self._found.get(timeout=_BEAT_SECONDS)
                except queue.Empty:
                    yield None
                    continue
                if values is None:
                    return
                yield self._reader(values)
        finally:
            # HiGHS does not listen during some long steps. It then ends by itself, with nobody waiting.
            self._halt.set()
            thread.join(_PATIENCE_SECONDS)
        while not self._found.empty():
            if (values := self._found.get()) is not None:
                yield self._reader(values)

    def _solve(self, deadline: float) -> None:
        highs, statuses = self._highs, highspy.HighsModelStatus
        try:
            if self._start:
                self._complete_start(deadline)
            if self._halt.is_set():
                return
            highs.setOptionValue("time_limit", max(0.0, deadline - time.monotonic()))
            highs.run()
            status, info = highs.getModelStatus(), highs.getInfo()
            if info.primal_solution_status == highspy.kSolutionStatusFeasible:
                self._found.put(highs.getSolution().col_value)
            # Every variable is bounded, so a model that is unbounded or infeasible is infeasible.
            if status in (statuses.kInfeasible, statuses.kUnboundedOrInfeasible):
                self.bound, self.finished = math.inf, True
            elif status == statuses.kOptimal:
                self.bound, self.finished = info.mip_dual_bound, True
        finally:
            self._found.put(None)

    def _complete_start(self, deadline: float) -> None:
        """Works out the rest of the start, on a copy of the model.

        HiGHS would do so itself, but it then reports that smaller problem's bound as if it were the model's.
        """
        copy, values = _loaded(self._form), np.array(list(self._start.values()))
        copy.changeColsBounds(len(values), np.array(list(self._start), np.int32), values, values)
        copy.setOptionValue("mip_max_nodes", _START_NODES)
        copy.setOptionValue("time_limit", max(0.0, deadline - time.monotonic()) / 2)
        copy.cbMipInterrupt.subscribe(lambda event: event.interrupt(self._halt.is_set()))
        copy.run()
        if copy.getInfo().primal_solution_status == highspy.kSolutionStatusFeasible:
            self._highs.setSolution(copy.getSolution())
            self._found.put(copy.getSolution().col_value)

    def _on_solution(self, event: Any) -> None:
        self._found.put(np.array(event.data_out.mip_solution).tolist())

    def _on_pause(self, event: Any) -> None:
        if math.isfinite(bound := event.data_out.mip_dual_bound):
            self.bound = bound
        event.interrupt(self._halt.is_set())

    def _reader(self, values: Sequence[float]) -> Callable[[Term], float]:
        def value(term: Term) -> float:
            form = generate_standard_repn(term, quadratic=False)
            return form.constant + sum(
                weight * (values[self._column[id(v)]] if id(v) in self._column else v.lb)
                for v, weight in zip(form.linear_vars, form.linear_coefs, strict=True)
            )

        return value


def _loaded(form: Any) -> highspy.Highs:
    highs = highspy.Highs()
    for name, value in _OPTIONS.items():
        highs.setOptionValue(name, value)
    count, matrix = len(form.columns), form.A.tocsr()
    columns = np.arange(count, dtype=np.int32)
    lower, upper = np.array([variable.bounds for variable in form.columns], float).T
    highs.addVars(count, lower.copy(), upper.copy())
    highs.changeColsIntegrality(count, columns, np.array([v.is_integer() for v in form.columns], np.uint8))
    highs.changeColsCost(count, columns, form.c.toarray()[0])
    highs.changeObjectiveOffset(float(form.c_offset[0]))
    sides, limits = np.array([row.bound_type for row in form.rows]), np.array(form.rhs, float)
    row_lower, row_upper = np.where(sides > 0, -np.inf, limits), np.where(sides < 0, np.inf, limits)
    highs.addRows(
        len(sides), row_lower, row_upper, matrix.nnz, matrix.indptr[:-1], matrix.indices, matrix.data
    )
    return highs
