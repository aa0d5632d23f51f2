"""The case that the dashboard opens on, and the `--set` overrides that the command passes to its server."""

import json
import os
from collections.abc import Sequence
from typing import TYPE_CHECKING

from solver.cli.options import read_case

if TYPE_CHECKING:
    from solver.case.model import Case

FIRST_SAMPLE = "tehran"
OVERRIDES_VARIABLE = "CROSSDOCK_SET"


def open_with(overrides: Sequence[str] | None) -> None:
    """An unusable override is refused here, before the server starts."""
    if overrides:
        read_case(FIRST_SAMPLE, overrides)
        os.environ[OVERRIDES_VARIABLE] = json.dumps(overrides)


def first_case() -> "Case":
    return read_case(FIRST_SAMPLE, json.loads(os.environ.get(OVERRIDES_VARIABLE, "[]")))
