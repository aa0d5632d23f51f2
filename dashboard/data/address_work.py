"""The matches for a draft's addresses. They are saved with the open case, so a refresh keeps them."""

from collections.abc import Mapping
from dataclasses import astuple, dataclass

from dashboard import workspace
from dashboard.controls.once import uninterrupted
from dashboard.data.work import DataWork, current_work, replace_draft
from solver.case.problems import InputError, Problem
from solver.case.spelling import CellError
from solver.files.cases.pairs import split_pairs
from solver.files.cases.values import degrees_in
from solver.files.cells.reading import as_text
from solver.files.drafts.unplaced import site_name, unplaced_sites, with_places
from solver.geography.address_match import AddressMatch, Candidate
from solver.geography.extract import LonLat

MATCHES, SERVER = "data:addresses", "data:address-server"


@dataclass(frozen=True)
class Unplaced:
    row: int
    key: str
    """Its id and address: a decision holds for the next export too, unless the address has changed."""
    name: str
    address: str
    match: AddressMatch | None
    """None until it has been looked up."""

    @property
    def is_settled(self) -> bool:
        return self.match is not None and self.match.is_settled


def unplaced(work: DataWork) -> list[Unplaced]:
    """With a travel table, a case needs no positions."""
    if not work.problems or work.draft.travel:
        return []
    kept, sites = workspace.recall(MATCHES, {}), []
    for row, address in unplaced_sites(work.draft).items():
        key = f"{as_text(work.draft.tables['sites'][row].cells['id'])}\n{address}"
        match = None
        if key in kept:
            candidates, is_accepted = kept[key]
            match = AddressMatch(tuple(Candidate(*fields) for fields in candidates), is_accepted)
        sites.append(Unplaced(row, key, site_name(work.draft, row), address, match))
    return sites


@uninterrupted()
def keep_matches(matches: Mapping[str, AddressMatch]) -> None:
    forms = {key: (list(map(astuple, match.candidates)), match.is_accepted) for key, match in matches.items()}
    workspace.remember(MATCHES, workspace.recall(MATCHES, {}) | forms)


def place_by_hand(site: Unplaced, point: LonLat, how: str) -> None:
    given = Candidate(round(point[0], 6), round(point[1], 6), "given", how, "you")
    keep_matches({site.key: (site.match or AddressMatch()).accepting(given)})


def typed_position(text: str) -> LonLat | None:
    """Latitude first, as maps copy it. None if the text is no pair of figures."""
    halves = {axis: as_text(cells[0]) for axis, cells in split_pairs("lat_lon", [text]).items()}
    try:
        lat, lon = (degrees_in(half, axis) or float(half.replace(",", ".")) for axis, half in halves.items())
    except (CellError, ValueError):
        return None
    if not (abs(lat) <= 90 and abs(lon) <= 180):
        raise InputError(Problem("That is not on the earth.", "Give the latitude first, as in 60.17, 24.94."))
    return lon, lat


@uninterrupted()
def use_matches() -> None:
    work = current_work()
    sites = unplaced(work)
    if not sites or not all(site.is_settled for site in sites):
        return
    places = {s.row: (*s.match.best.point, s.match.level) for s in sites if s.match and s.match.best}
    carried = {key: workspace.recall(key) for key in (MATCHES, SERVER)}
    replace_draft(with_places(work.draft, places))
    # New files have become a case of their own.
    workspace.change(carried)
