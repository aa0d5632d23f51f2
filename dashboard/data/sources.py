"""Where the data comes from: the planner's files, a sample, or a road server."""

from dataclasses import replace

import streamlit as st

from dashboard import state
from dashboard.controls.deferred import deferred
from dashboard.controls.once import uninterrupted
from dashboard.data.work import current_work, take_files, take_orders
from dashboard.text import show_problems
from sample_data import SAMPLES
from solver.case.problems import InputError
from solver.case.travel import Travel


def show_sources() -> None:
    files, orders, samples, roads = st.tabs(["Your files", "Today's orders", "Samples", "Road times"])
    with files:
        show_upload(
            "Drop a workbook, all your CSV files at once, a zip or a JSON case, with a saved mapping if you "
            "have one. One sheet of stops is enough."
        )
    with orders:
        _show_orders_upload()
    with samples:
        _show_samples()
    with roads:
        _show_roads()


def show_upload(label: str) -> None:
    # A new key empties the box, so that the next files do not pile on top of these.
    round_number = st.session_state.get("data-uploads", 0)
    key = f"data-files-{round_number}"

    @uninterrupted()
    def take() -> None:
        # A run that overtakes this one is told of the same files, and must not make a second case of them.
        if st.session_state.get("data-uploads", 0) == round_number and (files := st.session_state[key]):
            st.session_state["data-uploads"] = round_number + 1
            take_files({file.name: file.getvalue() for file in files})

    is_folder = st.session_state.get("data-folder", False)
    st.file_uploader(
        label,
        accept_multiple_files="directory" if is_folder else True,
        key=key,
        on_change=take,
    )
    st.toggle("Choose a whole folder", key="data-folder")


def _show_orders_upload() -> None:
    round_number = st.session_state.get("data-orders-uploads", 0)
    key = f"data-orders-{round_number}"

    @uninterrupted()
    def take() -> None:
        if st.session_state.get("data-orders-uploads", 0) == round_number and (file := st.session_state[key]):
            st.session_state["data-orders-uploads"] = round_number + 1
            take_orders(file.name, file.getvalue())

    label = "Drop a file of orders. They take the place of this case's orders, and all else stays."
    st.file_uploader(label, key=key, on_change=take, disabled=current_work().is_waiting)


def _show_samples() -> None:
    name = st.selectbox(
        "Sample", list(SAMPLES), format_func=lambda key: SAMPLES[key].title, key="data-sample"
    )
    st.markdown(SAMPLES[name].question)
    with st.container(horizontal=True):
        st.button(
            "Open this sample", on_click=deferred(lambda: state.open_sample(st.session_state["data-sample"]))
        )
        with st.popover("Where its data comes from"):
            st.markdown(SAMPLES[name].provenance)


def _show_roads() -> None:
    case = state.whole_case()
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
        can_go_back = case.dock.lat is not None and (case.travel != Travel() or state.road_server())
        if can_go_back and all(site.lat is not None for site in case.sites):
            st.button(
                "Use straight lines",
                on_click=deferred(_use_straight_lines),
                help="Removes the travel tables.",
            )
    if fetch and not url:
        st.info("Type the server's address first.")
    elif fetch:
        from solver.roads.osrm import with_road_travel

        try:
            with st.spinner("Fetching road times…"):
                state.edit_whole_case(with_road_travel(case, url), "Fetching road times")
        except InputError as error:
            show_problems(error.problems)
        else:
            state.set_road_server(url)
            st.rerun()


def _use_straight_lines() -> None:
    case = state.whole_case()
    if case.travel == Travel() and not state.road_server():
        return
    warnings = tuple(warning for warning in case.warnings if not warning.is_about_travel)
    state.edit_whole_case(replace(case, travel=Travel(), warnings=warnings), "Going back to straight lines")
    state.set_road_server(None)
