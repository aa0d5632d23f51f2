"""Puts a draft's travel tables in the order of the case's sites."""

import re
from dataclasses import replace

import numpy as np

from solver.case.model import Case
from solver.case.problems import Problem
from solver.case.spelling import did_you_mean, listed, quoted
from solver.case.travel import Matrix, Travel
from solver.case.travel_checks import Mask, named_legs
from solver.files.drafts.draft import CaseDraft, DraftTravel
from solver.files.drafts.links import site_names

MOST_NAMED = 10
LEAST_MARKER = {"minutes": 3 * 1440.0, "km": 9000.0}
SMALL_UNITS = {"minutes": 60, "km": 1000}
MARKER_GAP = 10
"""A marker is at least so many times the longest real leg."""


def build_travel(draft: CaseDraft, case: Case, problems: list[Problem], warnings: list[Problem]) -> Travel:
    names = site_names(case)
    matrices = {}
    for measure, table in draft.travel.items():
        found = {label: names.find(label) for label in (*table.from_sites, *table.to_sites)}
        _report_strangers(table, found, case, problems, warnings)
        positions = {label: case.site_index[site] for label, site in found.items() if site is not None}
        matrix = _in_site_order(table, positions, case, problems)
        if (marked := _no_road_markers(matrix, measure)) is not None:
            message = (
                f"A figure as large as {matrix[marked].min():,.0f} {measure} is taken to mean no road, "
                f"so these legs are closed: {named_legs(case, marked)}."
            )
            remedy = "If there is a road or a ferry, give its real figure; if not, write closed."
            warnings.append(replace(table.origin.problem(None, None, message, remedy), is_about_travel=True))
            matrix = np.where(marked, np.inf, matrix)
        if not np.isnan(matrix).all():
            matrices[measure] = matrix
    return Travel(**matrices)


def _no_road_markers(matrix: Matrix, measure: str) -> Mask | None:
    """Routing programs write a huge figure, or a row of nines, where they find no way."""
    largest = matrix.max(where=matrix < np.inf, initial=0.0)
    is_nines = re.fullmatch("9{5,}", f"{largest * SMALL_UNITS[measure]:.0f}")
    least = largest if is_nines and largest < LEAST_MARKER[measure] else LEAST_MARKER[measure]
    if largest < least or (is_nines and largest < LEAST_MARKER[measure] / 10):
        return None
    huge = (matrix >= least) & (matrix < np.inf)
    longest_real = matrix.max(where=matrix < least, initial=0.0)
    return huge if 0 < MARKER_GAP * longest_real <= matrix[huge].min() else None


def _report_strangers(
    table: DraftTravel,
    found: dict[str, str | None],
    case: Case,
    problems: list[Problem],
    warnings: list[Problem],
) -> None:
    """A table may cover more sites than today's, but a stranger beside an absent site is a misspelling."""
    strangers = [label for label, site in found.items() if site is None]
    covered = set(found.values())
    absent = [site for site in case.site if site not in covered]
    if strangers and not absent:
        message = f"The legs of {listed(map(quoted, strangers))} are not used: there is no such site."
        remedy = "Correct the name if it is misspelt."
        warnings.append(table.origin.problem(table.rows.get(strangers[0]), None, message, remedy))
        return
    for label in strangers[:MOST_NAMED]:
        remedy = did_you_mean(label, absent, "Name the sites by their id or their name.")
        problems.append(
            table.origin.problem(table.rows.get(label), None, f"{quoted(label)} is not a site.", remedy)
        )


def _in_site_order(
    table: DraftTravel, positions: dict[str, int], case: Case, problems: list[Problem]
) -> Matrix:
    ids = [site.id for site in case.sites]
    if table.from_sites == ids and table.to_sites == ids:
        return table.values
    matrix = np.full((len(ids), len(ids)), np.nan)
    for columns in _without_repeats(table.to_sites, positions):
        targets = np.array([positions[table.to_sites[column]] for column in columns])
        taken = np.array(columns)
        for row, label in enumerate(table.from_sites):
            if label not in positions:
                continue
            new, old = table.values[row, taken], matrix[positions[label], targets]
            if (clash := (new != old) & ~np.isnan(new) & ~np.isnan(old)).any():
                leg = f"{label} → {ids[targets[clash.argmax()]]}"
                message = f"The leg {leg} is given twice, with different figures."
                problems.append(table.origin.problem(table.rows.get(label), None, message, "Keep one."))
            matrix[positions[label], targets] = np.where(np.isnan(new), old, new)
    return matrix


def _without_repeats(labels: list[str], positions: dict[str, int]) -> list[list[int]]:
    """The columns in groups, none of which has one site twice."""
    groups: dict[int, list[int]] = {}
    seen: dict[int, int] = {}
    for column, label in enumerate(labels):
        if label in positions:
            seen[positions[label]] = seen.get(positions[label], 0) + 1
            groups.setdefault(seen[positions[label]], []).append(column)
    return list(groups.values())
