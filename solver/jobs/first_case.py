"""The case that the dashboard opens on, and the `--set` overrides that the command passes to its server."""

import json
import os
from collections.abc import Mapping

from solver.case.model import Case
from solver.files.cases.load import load_case
from solver.files.drafts.overrides import apply_overrides

FIRST_SAMPLE = "tehran"
OVERRIDES_VARIABLE = "CROSSDOCK_SET"


def open_with(overrides: Mapping[str, str]) -> None:
    """An unusable override is refused here, before the server starts."""
    if overrides:
        apply_overrides(load_case(FIRST_SAMPLE), overrides)
        os.environ[OVERRIDES_VARIABLE] = json.dumps(overrides)


def first_case() -> Case:
    return apply_overrides(load_case(FIRST_SAMPLE), json.loads(os.environ.get(OVERRIDES_VARIABLE, "{}")))
