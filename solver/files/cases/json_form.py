"""A case as one JSON document."""

from typing import Any

import numpy as np

from solver.case.build import build_case
from solver.case.draft import ROW_TABLES, TRAVEL_MEASURES, Draft, DraftTravel, Origin, draft_of, numbered
from solver.case.model import Case

FORMAT = 1


def case_to_dict(case: Case) -> dict[str, Any]:
    draft = draft_of(case)
    data: dict[str, Any] = {"format": FORMAT}
    data["settings"] = {row.cells["key"]: row.cells["value"] for row in draft.tables.pop("settings")}
    data |= {name: [row.cells for row in rows] for name, rows in draft.tables.items()}
    for measure, table in draft.travel.items():
        cells = table.values.astype(object)
        cells[np.isnan(table.values)] = None
        cells[np.isinf(table.values)] = "closed"
        data[f"travel_{measure}"] = {"sites": table.from_sites, "rows": cells.tolist()}
    return data


def case_from_dict(data: dict[str, Any]) -> Case:
    draft = Draft({name: numbered(name, data.get(name, [])) for name in ROW_TABLES})
    draft.tables["settings"] = numbered(
        "settings", [{"key": k, "value": v} for k, v in data["settings"].items()]
    )
    for measure in TRAVEL_MEASURES:
        if table := data.get(f"travel_{measure}"):
            rows = [[np.inf if cell == "closed" else cell for cell in row] for row in table["rows"]]
            draft.travel[measure] = DraftTravel(
                table["sites"], table["sites"], np.array(rows, float), Origin()
            )
    return build_case(draft)
