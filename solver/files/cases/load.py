"""Loads a case from a path or a sample's name."""

import csv
from pathlib import Path

import numpy as np

import sample_data
from solver.case.build import build_case
from solver.case.draft import TRAVEL_MEASURES, Draft, DraftTravel, Origin, numbered
from solver.case.model import Case
from solver.case.problems import InputError


def load_case(source: str | Path) -> Case:
    folder = Path(source) if Path(source).exists() else Path(sample_data.__file__).parent / source
    if not folder.is_dir():
        raise InputError(f"There is no folder or sample called {source}.")
    draft = Draft()
    for path in folder.glob("*.csv"):
        rows = list(csv.DictReader(path.read_text("utf-8").splitlines()))
        draft.tables[path.stem] = numbered(path.stem, rows)
    ids = [row.cells["id"] for row in draft.tables["sites"]]
    for measure in TRAVEL_MEASURES:
        legs = {
            (r.cells["from"], r.cells["to"]): r.cells.get(measure) for r in draft.tables.get("travel", [])
        }
        for row in draft.tables.get(f"travel_{measure}", []):
            legs |= {(next(iter(row.cells.values())), to): row.cells.get(to) for to in ids}
        if any(legs.values()):
            cells = [[(legs.get((a, b)) or "nan").replace("closed", "inf") for b in ids] for a in ids]
            draft.travel[measure] = DraftTravel(ids, ids, np.array(cells, float), Origin())
    return build_case(draft)
