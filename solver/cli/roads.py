"""`--map` and `--osrm`: where a command's road times come from."""

import time
from pathlib import Path
from typing import TYPE_CHECKING

from solver.case.problems import InputError, Problem
from solver.cli.terminal import say

if TYPE_CHECKING:
    from solver.roads.source import RoadSource

COUNT_EVERY_S = 3.0


def road_source(osrm: str | None, map_file: Path | None) -> "RoadSource | None":
    if map_file is None:
        return osrm
    if osrm is not None:
        raise InputError(Problem("--map and --osrm cannot be used together.", "Give one of them."))
    from solver.roads.graph import require_engine
    from solver.roads.source import open_map

    require_engine()
    return open_map(map_file, progress=Stages().show)


class Stages:
    """Prints each stage to standard error as it begins, and its details every few seconds."""

    def __init__(self) -> None:
        self._last, self._when = "", 0.0

    def show(self, share: float, stage: str) -> None:
        is_new = stage.partition(":")[0] != self._last.partition(":")[0]
        if is_new or (stage != self._last and time.monotonic() - self._when >= COUNT_EVERY_S):
            self._last, self._when = stage, time.monotonic()
            say(f"{stage}…", error=True)
