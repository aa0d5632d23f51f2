"""Crossdock Planner's Python API. Only the names in `__all__` are public."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from solver.case.model import Case
    from solver.case.problems import InputError
    from solver.files.cases.load import load_case
    from solver.plan.evaluation import Evaluation, evaluate
    from solver.plan.model import Plan
    from solver.reports.export import write_result
    from solver.result import Result
    from solver.solving import solve
    from solver.stress.risks import Delays, stress_test
    from solver.studies.own_routes import load_plan
    from solver.studies.pareto import pareto
    from solver.studies.sturdier import sturdier
    from solver.studies.sweep import sweep

# Imported on first use, so that `crossdock --help` does not wait for numpy.
_HOMES = {
    "Case": "solver.case.model",
    "Delays": "solver.stress.risks",
    "Evaluation": "solver.plan.evaluation",
    "InputError": "solver.case.problems",
    "Plan": "solver.plan.model",
    "Result": "solver.result",
    "evaluate": "solver.plan.evaluation",
    "load_case": "solver.files.cases.load",
    "load_plan": "solver.studies.own_routes",
    "write_result": "solver.reports.export",
    "pareto": "solver.studies.pareto",
    "solve": "solver.solving",
    "stress_test": "solver.stress.risks",
    "sturdier": "solver.studies.sturdier",
    "sweep": "solver.studies.sweep",
}

__all__ = [
    "Case",
    "Delays",
    "Evaluation",
    "InputError",
    "Plan",
    "Result",
    "evaluate",
    "load_case",
    "load_plan",
    "pareto",
    "solve",
    "stress_test",
    "sturdier",
    "sweep",
    "write_result",
]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'solver' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)
