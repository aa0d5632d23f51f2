"""The sites of a draft that have an address but no position."""

from collections.abc import Mapping

from solver.case.places import Cells
from solver.files.cells.reading import NO_VALUE, as_text
from solver.files.drafts.draft import EXTRA, CaseDraft
from solver.files.drafts.mending import positions_in, with_cells

EXACTNESS = "address match"
"""The heading of a site's own column that says how exactly it was found."""


def unplaced_sites(draft: CaseDraft) -> dict[int, str]:
    """Each one's address, which may be blank, by its row's position. Empty if there is none to look up."""
    if positions_in(draft, ("x", "y")):
        return {}
    days = [row.cells for row in draft.tables.get("site_days", [])]
    on_a_day = {as_text(cells.get("id")): text for cells in days if (text := as_text(cells.get("address")))}
    found = {
        index: as_text(row.cells.get("address")) or on_a_day.get(as_text(row.cells.get("id")), "")
        for index, row in enumerate(draft.tables.get("sites", []))
        if all(as_text(row.cells.get(axis)).lower() in ("", *NO_VALUE) for axis in ("lat", "lon"))
        and as_text(row.cells.get("id"))
    }
    return found if any(found.values()) else {}


def site_name(draft: CaseDraft, index: int) -> str:
    cells = draft.tables["sites"][index].cells
    return as_text(cells.get("name")) or as_text(cells.get("id"))


def with_places(draft: CaseDraft, places: Mapping[int, tuple[float, float, str]]) -> CaseDraft:
    """`places` have a longitude, a latitude, and how exact they are, which stays with the site."""
    cells: dict[int, Cells] = {
        index: {"lat": lat, "lon": lon, EXTRA + EXACTNESS: exactness}
        for index, (lon, lat, exactness) in places.items()
    }
    return with_cells(draft, "sites", cells)
