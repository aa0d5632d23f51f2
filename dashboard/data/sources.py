"""Where the data comes from: the planner's files, a sample, or the roads."""

import streamlit as st

from dashboard import state
from dashboard.controls.deferred import deferred
from dashboard.controls.once import uninterrupted
from dashboard.data.roads import show_roads
from dashboard.data.work import current_work, take_files, take_orders
from sample_data import SAMPLES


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
        show_roads()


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
        "Sample", list(SAMPLES), format_func=lambda key: SAMPLES[key].label, key="data-sample"
    )
    st.markdown(SAMPLES[name].question)
    with st.container(horizontal=True):
        st.button(
            "Open this sample", on_click=deferred(lambda: state.open_sample(st.session_state["data-sample"]))
        )
        with st.popover("Where its data comes from"):
            st.markdown(SAMPLES[name].provenance)
