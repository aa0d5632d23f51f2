"""The exact model as a file for any MILP solver."""

import tempfile
from pathlib import Path
from typing import Literal

from solver.case.model import Case
from solver.case.problems import InputError, Problem
from solver.case.schema import features
from solver.methods.exact.layout import SCOPE, Choices
from solver.methods.exact.model import ExactModel
from solver.plan.goal import Goal

_COMMENT_SIGNS = {"lp": "\\", "mps": "*"}


def model_bytes(case: Case, form: Literal["lp", "mps"]) -> bytes:
    """The model minimises the case's objective, or minus the mean freshness, within the case's limits.

    One file holds one objective, so it does not rank shortage first; `max_shortage` holds that down.
    A file that leaves out a rule says so in a comment on its first line.
    """
    SCOPE.check(features(case), "Write the plan in place of the model.")
    layout = Choices(case)
    if layout.too_large:
        raise InputError(Problem(layout.too_large, "Use fewer sites, trucks or trips."))
    model = ExactModel(layout, Goal({case.settings.objective: 1.0}))
    # Some solvers refuse the OBJSENSE section, and minimising is the default.
    options = {"symbolic_solver_labels": True} | ({"skip_objective_sense": True} if form == "mps" else {})
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / f"model.{form}"
        model.pyomo.write(str(path), io_options=options)
        comment = f"{_COMMENT_SIGNS[form]} {layout.left_out}\n" if layout.left_out else ""
        return comment.encode() + path.read_bytes()
