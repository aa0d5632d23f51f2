"""The Road times tab: a map file or an OSRM server, and the way back to straight lines."""

import os
import tempfile
from dataclasses import replace
from pathlib import Path

import streamlit as st

from dashboard import state
from dashboard.controls.deferred import deferred
from dashboard.controls.once import uninterrupted
from dashboard.data.work import current_work
from dashboard.job_slots import clear_job, follow_job
from dashboard.road_times import ROADS_SLOT, start_road_times
from dashboard.text import plain, show_problems
from dashboard.workspace import tell
from solver.case.model import Case
from solver.case.problems import InputError
from solver.case.travel import Travel
from solver.geography.extract import OSM_CREDIT, kept_extracts, open_extract
from solver.roads.graph import missing_engine
from solver.roads.trucks import greatest_truck

SOURCES = ("A map file", "An OSRM server")


def show_roads() -> None:
    case = state.whole_case()
    _show_standing(case)
    source = st.radio("Take road times from", SOURCES, int(bool(state.road_server())), horizontal=True)
    if source == SOURCES[0]:
        _show_map_file(case)
    else:
        _show_server(case)
    follow_job(ROADS_SLOT, "Stop")


def _show_standing(case: Case) -> None:
    if (road_map := state.road_map()) and case.travel != Travel():
        st.caption(plain(f"Road times are from {road_map['name']}, for {road_map['truck']}. {OSM_CREDIT}."))
        if road_map["truck"] != str(truck := greatest_truck(case)):
            st.warning(f"The fleet now needs roads for {truck}. Use the map again.", icon=":material/height:")


def _show_map_file(case: Case) -> None:
    if problem := missing_engine():
        also = "A map given here still serves as the background, and for addresses."
        st.info(f"{plain(str(problem))} {also}", icon=":material/info:")
    _show_map_upload()
    kept = {extract.key: extract for extract in kept_extracts()}
    with st.container(horizontal=True):
        typed = st.text_input(
            "Or its path, for a larger file",
            placeholder="~/Downloads/region.osm.pbf",
            help="On the machine that runs this dashboard. Nothing is sent anywhere.",
        ).strip("\"' ")
        in_use = (state.road_map() or {}).get("key")
        choice = bool(kept) and st.selectbox(
            "Or a map given before",
            list(kept),
            list(kept).index(in_use) if in_use in kept else 0,
            format_func=lambda key: kept[key].name,
            disabled=bool(typed),
        )
    with st.container(horizontal=True):
        use = st.button("Use this map", icon=":material/add_road:")
        _show_way_back(case)
    if not use:
        return
    if typed.lower().endswith(".pbf"):
        path = Path(os.path.expanduser(typed)).absolute()  # noqa: PTH111 (pathlib raises on an unknown user)
        _start(path, path.name)
    elif choice and not typed:
        _start(kept[choice].file, kept[choice].name)
    else:
        st.info("Drop a map first, or type the path of one. Its name ends in .osm.pbf.")


def _show_map_upload() -> None:
    # A new key empties the box, which frees the memory that the file took.
    round_number = st.session_state.get("data-map-uploads", 0)
    key = f"data-map-{round_number}"

    @uninterrupted()
    def take() -> None:
        if st.session_state.get("data-map-uploads", 0) != round_number or not (file := st.session_state[key]):
            return
        st.session_state["data-map-uploads"] = round_number + 1
        try:
            with tempfile.TemporaryDirectory() as scratch:
                (path := Path(scratch) / "upload.osm.pbf").write_bytes(file.getbuffer())
                _start(open_extract(path, file.name).file, file.name)
        except InputError as error:
            tell(str(error))
        except OSError as error:
            tell(f"{file.name} cannot be stored: {error.strerror}. Give its path instead.")

    label = "Drop an OpenStreetMap extract of your area, such as one from Geofabrik or BBBike."
    st.file_uploader(label, type="pbf", key=key, on_change=take)


def _start(path: Path, name: str) -> None:
    case, work = state.whole_case(), current_work()
    # While an upload is being checked, the open case is not the one that the planner has in mind.
    can_time = not (missing_engine() or work.problems or work.is_waiting)
    start_road_times(path, name, case if can_time else None)


def _show_server(case: Case) -> None:
    url = st.text_input(
        "The address of your OSRM server",
        state.road_server() or "",
        placeholder="http://localhost:5000",
        help="It is sent only coordinates and the order of stops. There is no default server.",
    ).strip()
    with st.container(horizontal=True):
        fetch = st.button(
            "Fetch road times", icon=":material/add_road:", disabled=bool(current_work().problems)
        )
        _show_way_back(case)
    if fetch and not url:
        st.info("Type the server's address first.")
    elif fetch:
        from solver.roads.osrm import with_road_travel

        try:
            with st.spinner("Fetching road times…"):
                timed = with_road_travel(case, url)
        except InputError as error:
            show_problems(error.problems)
        else:
            clear_job(ROADS_SLOT)
            state.edit_whole_case(timed, "Fetching road times", road_server=url, road_map=None)
            st.rerun()


def _show_way_back(case: Case) -> None:
    if _has_roads(case) and all(site.lat is not None for site in case.sites):
        st.button(
            "Use straight lines", on_click=deferred(_use_straight_lines), help="Removes the travel tables."
        )


def _has_roads(case: Case) -> bool:
    return bool(case.travel != Travel() or state.road_server() or state.road_map())


def _use_straight_lines() -> None:
    case = state.whole_case()
    if not _has_roads(case):
        return
    clear_job(ROADS_SLOT)
    warnings = tuple(warning for warning in case.warnings if not warning.is_about_travel)
    straight = replace(case, travel=Travel(), warnings=warnings)
    state.edit_whole_case(straight, "Going back to straight lines", road_server=None, road_map=None)
