"""Valhalla's road graph of an extract, built once by Valhalla's own program."""

import json
import os
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Callable
from copy import deepcopy
from importlib import metadata
from pathlib import Path
from typing import Any

from solver.case.problems import InputError, Problem
from solver.geography.extract import MAPS_VARIABLE, Extract

Progress = Callable[[float, str], None]
"""Is told the share done and the stage, often. It may raise an exception to stop the work."""

PYTHON = sys.version_info[:3]
OLDEST_VALHALLA = (3, 9)
_POLL_S = 0.2
# Words in the builder's log, and the stage that they begin.
_STAGES = {
    "Parsing files for ways": "reading the roads",
    "Parsing relations": "reading the turn restrictions",
    "Creating graph edges": "joining the roads",
    "Enhancing local graph": "working out speeds",
    "hierarchybuilder": "ranking the main roads",
    "restrictionbuilder": "checking the graph",
}


def no_progress(share: float, stage: str) -> None:
    pass


def missing_engine() -> Problem | None:
    """Why this installation cannot take road times from an extract."""
    install = 'pip install ".[roads]" in the folder of Crossdock Planner'
    if PYTHON < (3, 12):
        running = ".".join(map(str, PYTHON[:2]))
        message = f"Road times from a map file need Python 3.12 or later, and this is Python {running}."
        return Problem(message, f"With a later Python, run {install}. An OSRM server works with this one.")
    if _valhalla_version() < OLDEST_VALHALLA:
        return Problem("Road times from a map file need the extra named roads.", f"Run {install}.")
    return None


def require_engine() -> None:
    if problem := missing_engine():
        raise InputError(problem)


def road_graph(extract: Extract, progress: Progress = no_progress) -> Path:
    require_engine()
    # One version of Valhalla may not read another's graph.
    part = "graph-" + "-".join(map(str, _valhalla_version()))
    try:
        return extract.part(part, lambda folder: _build(extract, folder, progress))
    except OSError as error:
        message = f"Its road graph cannot be built in {extract.folder}: {error.strerror}."
        remedy = f"Make room there, or set {MAPS_VARIABLE}."
        raise InputError(Problem(message, remedy, file=extract.name)) from error


def write_config(graph: Path, folder: Path, logs: bool = False) -> Path:
    from valhalla import get_config

    config: dict[str, Any] = deepcopy(get_config(tile_extract="", tile_dir=graph, verbose=logs))
    for unused in ("traffic_extract", "admin", "landmarks", "timezone", "transit_dir", "transit_feeds_dir"):
        config["mjolnir"].pop(unused, None)
    config.pop("additional_data", None)
    config["mjolnir"] |= {"tile_dir": str(graph), "include_bicycle": False, "include_pedestrian": False}
    # One full search from each site: exact, and far leaner than the default for a large table.
    config["thor"]["source_to_target_algorithm"] = "timedistancematrix"
    config["service_limits"]["truck"] |= {"max_matrix_location_pairs": 10**8, "max_matrix_distance": 5e6}
    path = folder / "valhalla.json"
    path.write_text(json.dumps(config))
    return path


def _valhalla_version() -> tuple[int, ...]:
    try:
        return tuple(map(int, metadata.version("pyvalhalla").split(".")[:2]))
    except metadata.PackageNotFoundError:
        return ()


def _build(extract: Extract, folder: Path, progress: Progress) -> None:
    from valhalla import PYVALHALLA_DIR

    program = PYVALHALLA_DIR / "bin" / "valhalla_build_tiles"
    command = [program, "-c", write_config(folder, folder, logs=True), extract.file]
    # Windows finds the program's libraries by the PATH.
    path = os.pathsep.join([str(PYVALHALLA_DIR.with_name("pyvalhalla.libs")), os.environ.get("PATH", "")])
    stages, reached, last_lines = list(_STAGES.values()), {0}, deque([""], maxlen=1)
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, cwd=folder, env=os.environ | {"PATH": path}
    ) as builder:

        def read_log() -> None:
            for raw in builder.stdout or ():
                last_lines.append(line := raw.decode(errors="replace").strip())
                reached.update(index for index, words in enumerate(_STAGES) if words in line)

        reader = threading.Thread(target=read_log)
        reader.start()
        try:
            while True:
                stage = max(reached.copy())
                progress(stage / len(stages), f"Building the road graph, once: {stages[stage]}")
                reader.join(_POLL_S)
                if not reader.is_alive():
                    break
        except BaseException:
            builder.kill()
            reader.join()
            raise
    if builder.returncode or not any(folder.rglob("*.gph")):
        said = last_lines[0].rpartition("\x1b[0m")[2].strip()[:200]
        why = f" (status {builder.returncode}: {said})" if builder.returncode else ""
        remedy = "Check that it holds roads. A smaller extract needs less memory and disk."
        raise InputError(Problem(f"No road graph could be built from it{why}.", remedy, file=extract.name))
