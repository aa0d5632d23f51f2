"""Solving a method's mixed-integer program on HiGHS, within its run's time and Stop."""

import math
from typing import Any

import highspy

from solver.methods.published.run import PaperRun

LEAST_SECONDS = 0.05


def new_program(run: PaperRun, **options: Any) -> highspy.Highs:
    program = highspy.Highs()
    for name, value in {"output_flag": False, **options}.items():
        program.setOptionValue(name, value)

    def check_in(event: Any) -> None:
        run.keep_in_touch()
        if run.request.stop.is_set():
            event.interrupt()

    program.cbMipInterrupt.subscribe(check_in)
    return program


def solve_program(
    run: PaperRun, program: highspy.Highs, most_seconds: float = math.inf
) -> list[float] | None:
    """The best values found, by column, or None. A run by iterations sets no time limit, so it repeats."""
    if run.request.iterations is None:
        program.setOptionValue("time_limit", max(LEAST_SECONDS, min(most_seconds, run.seconds_left)))
    program.run()
    if program.getInfo().primal_solution_status != highspy.kSolutionStatusFeasible:
        return None
    return list(program.getSolution().col_value)
