"""Finds the sites that have an address but no coordinates, and has the planner decide the doubtful ones."""

import tempfile
from collections import Counter
from collections.abc import Sequence
from functools import partial
from pathlib import Path

import streamlit as st

from dashboard import workspace
from dashboard.controls.once import once
from dashboard.data.address_map import show_matches_map
from dashboard.data.address_work import (
    SERVER,
    Unplaced,
    keep_matches,
    place_by_hand,
    typed_position,
    use_matches,
)
from dashboard.data.work import DataWork, change_mapping, start_afresh
from dashboard.text import plain, show_problems
from solver.case.problems import InputError, Problem
from solver.files.drafts.mending import positions_in
from solver.geography.address_match import LEVELS, AddressMatch, Candidate
from solver.geography.addresses import find_addresses
from solver.geography.extract import Extract, LonLat, find_extract, kept_extracts, open_extract
from solver.geography.streets import prepare_streets
from solver.wording import counted

NO_MAP = ""
_SITE, _EXTRACT, _FAULTS = "data-address-site", "data-address-extract", "data-address-faults"


def show_addresses(work: DataWork, sites: Sequence[Unplaced]) -> None:
    placed = [(lon, lat) for lat, lon in positions_in(work.draft).values() if abs(lat) <= 90]
    is_begun = any(site.match for site in sites)
    _show_heading(work, sites, is_begun)
    with st.expander("Where to look", expanded=not all(site.match for site in sites)):
        extract, server = _choose_sources()
        is_asked = st.button("Find the addresses", type="secondary" if is_begun else "primary")
    with st.container(key="data-address-faults"):
        if is_asked:
            _find([site for site in sites if not site.is_settled], extract, server, placed)
        if faults := st.session_state.pop(_FAULTS, None):
            show_problems(faults)
    if not is_begun:
        return
    left, right = st.columns(2, gap="medium")
    with left:
        if site := _choose_site(sites):
            _decide(site, extract, server, placed)
        _offer_all(sites)
    with right:
        show_matches_map(sites, site, placed, partial(_point, site))
    st.dataframe([_table_row(site) for site in _doubtful_first(sites)], hide_index=True)


def _show_heading(work: DataWork, sites: Sequence[Unplaced], is_begun: bool) -> None:
    waiting = sum(not site.is_settled for site in sites)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.subheader(f"Find {counted(len(sites), 'site')} by address", width="content")
        st.space("stretch")
        if work.upload and work.upload is not work.applied:
            st.button("Change mapping", icon=":material/rule:", on_click=change_mapping)
        st.button("Discard", icon=":material/undo:", on_click=start_afresh, help="Keeps the current case.")
        use = once("data-address-use", use_matches)
        st.button("Use these positions", type="primary", disabled=bool(waiting), **use)
    if not is_begun:
        st.caption("They have no coordinates. No position is used until you have looked the matches over.")
        return
    counts = Counter(site.match.level for site in sites if site.match)
    found = " · ".join(f"{counts[level]:,} {level}" for level in (*LEVELS, "none") if counts[level])
    st.caption(
        f"Matches: {found}. " + (f":orange[{waiting:,} to decide.]" if waiting else "All are settled.")
    )


def _choose_sources() -> tuple[Extract | None, str]:
    left, right = st.columns(2, gap="medium")
    round_number = st.session_state.get("data-address-uploads", 0)
    key = f"data-address-file-{round_number}"
    with left:
        names = {extract.key: extract.name for extract in kept_extracts()} | {NO_MAP: "No map"}
        chosen = st.selectbox("First, in this map", list(names), format_func=names.__getitem__, key=_EXTRACT)
        server = st.text_input(
            "Then, on this Nominatim server",
            workspace.recall(SERVER, ""),
            placeholder="None. For example, http://localhost:8080",
            help="It is sent the addresses that the map does not settle, one a second, and nothing else.",
        )
    right.file_uploader(
        "Add a map: an OpenStreetMap extract (.osm.pbf)", key=key, on_change=partial(_take_map, key)
    )
    st.caption("Failing both, the town's centre is offered.")
    return find_extract(chosen) if chosen else None, server.strip()


def _take_map(key: str) -> None:
    if file := st.session_state.get(key):
        st.session_state["data-address-uploads"] = st.session_state.get("data-address-uploads", 0) + 1
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "map.osm.pbf"
            path.write_bytes(file.getbuffer())
            try:
                st.session_state[_EXTRACT] = open_extract(path, file.name).key
            except InputError as error:
                st.session_state[_FAULTS] = error.problems


def _find(sites: Sequence[Unplaced], extract: Extract | None, server: str, placed: list[LonLat]) -> None:
    bar = st.progress(0.0)

    def report(stage: str) -> None:
        bar.progress(0.0, f"{plain(stage)}…")

    def progress(done: int, total: int) -> None:
        if server or done % 20 == 0:
            bar.progress(done / total, f"Looking up address {done + 1:,} of {total:,}…")

    try:
        if extract:
            prepare_streets(extract, report)
        addresses = [site.address for site in sites]
        found, faults = find_addresses(addresses, extract, server, placed, report, progress)
    except InputError as error:
        faults = error.problems
    else:
        workspace.remember(SERVER, server)
        keep_matches({site.key: found[site.address] for site in sites})
        st.session_state.pop(_SITE, None)
    st.session_state[_FAULTS] = faults
    st.rerun()


def _doubtful_first(sites: Sequence[Unplaced]) -> list[Unplaced]:
    return sorted(sites, key=lambda site: site.is_settled)


def _choose_site(sites: Sequence[Unplaced]) -> Unplaced | None:
    """The next one to decide, unless the planner has picked another."""
    options = {site.key: site for site in _doubtful_first(sites)}
    current = options.get(st.session_state.get(_SITE, "")) or next(
        (s for s in sites if not s.is_settled), None
    )
    labels = {key: f"{site.name} · {_table_row(site)['Match']}" for key, site in options.items()}
    key = f"data-address-choice-{hash((current and current.key, *labels.values()))}"
    st.selectbox(
        "Site",
        list(options),
        list(options).index(current.key) if current else None,
        format_func=labels.__getitem__,
        placeholder="Choose one to see or correct it",
        key=key,
        on_change=lambda: st.session_state.update({_SITE: st.session_state.get(key)}),
    )
    return current


def _decide(site: Unplaced, extract: Extract | None, server: str, placed: list[LonLat]) -> None:
    match, key = site.match or AddressMatch(), f"data-address-{hash((site.key, site.match))}"
    st.text(site.address or "It has no address.")
    if match.candidates:
        st.radio(
            "Found as",
            range(len(match.candidates)),
            format_func=lambda n: plain(f"({n + 1}) {match.candidates[n].label}"),
            captions=[plain(_about(candidate)) for candidate in match.candidates],
            key=f"{key}-candidate",
        )
        # One key for every site, so that a double click does not accept the next one too.
        st.button(
            "Accept",
            icon=":material/check:",
            **once("data-accept", partial(_accept, site), f"{key}-candidate"),
        )
    elif site.match:
        st.markdown(":orange[Nothing was found.]")
    st.text_input(
        "Or give another address or coordinates, or click on the map",
        placeholder="60.1699, 24.9384",
        key=f"{key}-typed",
        on_change=partial(_correct, site, f"{key}-typed", extract, server, placed),
    )


def _about(candidate: Candidate) -> str:
    where = f"{candidate.lat:.5f}, {candidate.lon:.5f}"
    return f"{candidate.level.capitalize()}, at {where}, from {candidate.source}. {candidate.doubt}"


def _accept(site: Unplaced, choice: int | None) -> None:
    if site.match and choice is not None:
        keep_matches({site.key: site.match.accepting(site.match.candidates[choice])})
        st.session_state.pop(_SITE, None)


def _point(site: Unplaced | None, point: LonLat) -> None:
    if site:
        place_by_hand(site, point, "Where you pointed")
        st.session_state[_SITE] = site.key


def _correct(site: Unplaced, key: str, extract: Extract | None, server: str, placed: list[LonLat]) -> None:
    """The site stays on show, so that the planner sees where it has gone."""
    if not (text := st.session_state.get(key, "").strip()):
        return
    st.session_state[_SITE] = site.key
    try:
        if point := typed_position(text):
            place_by_hand(site, point, "The coordinates that you gave")
            return
        found, st.session_state[_FAULTS] = find_addresses([text], extract, server, placed)
        if found[text].best:
            keep_matches({site.key: found[text]})
        elif not st.session_state[_FAULTS]:
            st.session_state[_FAULTS] = [
                Problem("That address was not found.", "Add its town, or give coordinates.")
            ]
    except InputError as error:
        st.session_state[_FAULTS] = error.problems


def _offer_all(sites: Sequence[Unplaced]) -> None:
    """Only those that nothing speaks against. They are all in the table and on the map."""
    for level, where in (("street", "on their street"), ("town", "at their town's centre")):
        matches = {
            site.key: match.accepting(match.best)
            for site in sites
            if (match := site.match) and match.best and match.exactness == level and not match.is_settled
        }
        if len(matches) > 1:
            accept = once(f"data-accept-{level}", partial(keep_matches, matches))
            st.button(
                f"Accept all {len(matches):,} {where}", type="tertiary", icon=":material/done_all:", **accept
            )


def _table_row(site: Unplaced) -> dict[str, str]:
    match, best = site.match, site.match.best if site.match else None
    return {
        "Site": site.name,
        "Address": site.address,
        "Match": match.exactness if match else "not looked up",
        "State": "settled" if site.is_settled else "to decide",
        "Found as": best.label if best else "",
        "Doubt": best.doubt if best else "",
    }
