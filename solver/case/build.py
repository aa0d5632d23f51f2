"""Builds a Case from a draft."""

import numpy as np

from solver.case.cells import read_cell
from solver.case.checks import checked
from solver.case.draft import ROW_TABLES, Draft
from solver.case.model import Case
from solver.case.problems import InputError
from solver.case.schema import SETTINGS, TABLES
from solver.case.settings import Settings
from solver.case.spelling import CellError
from solver.case.travel import Travel


def build_case(draft: Draft) -> Case:
    try:
        tables = {
            name: tuple(
                TABLES[name].row_class(
                    **{
                        c.attribute: read_cell(c, row.cells.get(c.name))
                        for c in TABLES[name].columns.values()
                    }
                )
                for row in draft.tables.get(name, [])
            )
            for name in ROW_TABLES
        }
        given = {row.cells["key"]: row.cells["value"] for row in draft.tables.get("settings", [])}
        settings = Settings(**{key: read_cell(SETTINGS[key], cell) for key, cell in given.items()})
    except CellError as error:
        raise InputError(error.message) from None
    index = {site.id: number for number, site in enumerate(tables["sites"])}
    travel = {}
    for measure, table in draft.travel.items():
        travel[measure] = np.full((len(index), len(index)), np.nan)
        cells = np.ix_([index[s] for s in table.from_sites], [index[s] for s in table.to_sites])
        travel[measure][cells] = table.values
    return checked(Case(**tables, settings=settings, travel=Travel(**travel)))
