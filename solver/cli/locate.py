"""`crossdock locate`: finds coordinates for addresses, and writes a case to look over and then plan from."""

from collections import Counter
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from solver.case.problems import InputError, Problem
from solver.cli.options import CaseArgument, MappingOption, check_spares_mapping
from solver.cli.terminal import say, show_problems, show_table

if TYPE_CHECKING:
    from solver.case.model import Case
    from solver.files.drafts.draft import CaseDraft
    from solver.geography.address_match import AddressMatch

TELL_EVERY = 50
_NOTES = ("found as", "offered lat", "offered lon", "other places")


def locate(
    source: CaseArgument,
    target: Annotated[
        Path,
        typer.Argument(metavar="TARGET", help="A .xlsx, .zip or .json file; no ending: a folder of CSVs."),
    ],
    map_file: Annotated[
        Path | None, typer.Option("--map", metavar="FILE", help="Look in this .osm.pbf extract first.")
    ] = None,
    nominatim: Annotated[
        str, typer.Option(metavar="URL", help="Send the other addresses to this Nominatim server.")
    ] = "",
    mapping: MappingOption = None,
) -> None:
    """Find coordinates for addresses, and write the case with each match for you to look over."""
    from solver.files.cases.load import load_draft
    from solver.files.cases.write import write_case
    from solver.files.drafts.mending import positions_in
    from solver.files.drafts.unplaced import unplaced_sites
    from solver.geography.addresses import find_addresses
    from solver.geography.extract import open_extract

    check_spares_mapping([target], mapping)
    if target.resolve() == Path(source).resolve():
        raise InputError(Problem("This would overwrite the case.", "Choose another name.", str(target)))
    draft = load_draft(source, mapping)
    if not (addresses := unplaced_sites(draft)):
        fault = "No site has an address and lacks coordinates."
        raise InputError(Problem(fault, "To have a site looked up, give its address alone.", source))
    # Whatever else is wrong is said before the slow part.
    case = _with_stand_ins(draft, addresses)
    found, failures = find_addresses(
        list(addresses.values()),
        open_extract(map_file) if map_file else None,
        nominatim,
        [(lon, lat) for lat, lon in positions_in(draft).values()],
        lambda stage: say(f"{stage}…", error=True),
        _tell_progress,
    )
    show_problems("Warning", failures)
    matches = {index: found[address] for index, address in addresses.items()}
    write_case(_with_matches(case, matches), target)
    _show(case, matches, target)
    if not map_file and not nominatim:
        say("Only towns were looked up. For houses, give --map or --nominatim.")


def _tell_progress(done: int, total: int) -> None:
    if done and done % TELL_EVERY == 0:
        say(f"Looked up {done:,} of {total:,} addresses…", error=True)


def _with_stand_ins(draft: "CaseDraft", addresses: dict[int, str]) -> "Case":
    from solver.files.drafts.build import build_case
    from solver.files.drafts.mending import with_cells

    return build_case(with_cells(draft, "sites", {index: {"lat": 0.0, "lon": 0.0} for index in addresses}))


def _with_matches(case: "Case", matches: dict[int, "AddressMatch"]) -> "Case":
    """A match in doubt stays out of lat and lon, so that no plan is made until the planner moves it there."""
    from solver.files.drafts.unplaced import EXACTNESS

    sites = list(case.sites)
    for index, match in matches.items():
        best, notes = match.best, {EXACTNESS: match.exactness}
        if best:
            notes["found as"] = f"{best.label}. {best.doubt}".strip()
        if best and not match.is_settled:
            notes |= {"offered lat": str(best.lat), "offered lon": str(best.lon)}
            notes["other places"] = "; ".join(f"{c.label} ({c.lat}, {c.lon})" for c in match.candidates[1:])
        lon, lat = best.point if best and match.is_settled else (None, None)
        own = {name: text for name, text in sites[index].extras if name not in _NOTES}
        extras = tuple((name, text) for name, text in (own | notes).items() if text)
        sites[index] = replace(sites[index], lat=lat, lon=lon, extras=extras)
    return replace(case, sites=tuple(sites))


def _show(case: "Case", matches: dict[int, "AddressMatch"], target: Path) -> None:
    from solver.geography.extract import OSM_CREDIT
    from solver.geography.towns import TOWNS_CREDIT

    counts = Counter(match.exactness for match in matches.values())
    say(f"Matches: {'; '.join(f'{count:,} {exactness}' for exactness, count in counts.most_common())}.")
    rows = [
        (case.sites[index].id, match.exactness, f"{best.label}. {best.doubt}" if (best := match.best) else "")
        for index, match in matches.items()
        if not match.is_settled
    ]
    show_table("To decide", rows)
    say()
    say(f"Wrote {target}. Places are from {TOWNS_CREDIT} and {OSM_CREDIT}.")
    if rows:
        say("In its sites, these have no lat and lon yet: copy the offered ones there, or give your own.")
    say(f"Look it over, then plan with: crossdock solve {target}")
