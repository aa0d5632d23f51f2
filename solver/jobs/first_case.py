"""The case that the dashboard opens on, and the `--set` overrides that the command passes to its server."""

import json
import os
from collections.abc import Mapping

from sample_data import SAMPLES
from solver.case.model import Case
from solver.case.problems import InputError, Problem
from solver.files.cases.load import load_case
from solver.files.drafts.overrides import apply_overrides

SAMPLE_VARIABLE = "CROSSDOCK_SAMPLE"
OVERRIDES_VARIABLE = "CROSSDOCK_SET"


def first_sample() -> str:
    name = os.environ.get(SAMPLE_VARIABLE) or next(iter(SAMPLES))
    if name not in SAMPLES:
        remedy = f"Choose from {', '.join(SAMPLES)}."
        raise InputError(Problem(f"{SAMPLE_VARIABLE} is {name!r}, which is not a sample.", remedy))
    return name


def open_with(overrides: Mapping[str, str]) -> None:
    """An unusable override is refused here, before the server starts."""
    if overrides:
        apply_overrides(_loaded(), overrides)
        os.environ[OVERRIDES_VARIABLE] = json.dumps(overrides)


def first_case() -> Case:
    return apply_overrides(_loaded(), json.loads(os.environ.get(OVERRIDES_VARIABLE, "{}")))


def _loaded() -> Case:
    return load_case(SAMPLES[first_sample()].folder)
