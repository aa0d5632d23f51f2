"""Road times from a map file: starting the job, and putting its outcome into the open case."""

from dataclasses import replace
from pathlib import Path

import streamlit as st

from dashboard import state
from dashboard.job_slots import clear_job, current_job, start_job
from dashboard.text import plain
from dashboard.workspace import tell
from solver.case.model import Case
from solver.roads.trucks import greatest_truck

ROADS_SLOT = "roads"


def start_road_times(path: Path, name: str, case: Case | None) -> None:
    """With no `case`, the map is only made ready for the background and for addresses."""
    from solver.jobs.roads_job import ROADS_JOB

    arguments = {"path": str(path), "name": name, "case": case}
    job = current_job(ROADS_SLOT)
    if not (job and job.active and not job.stop_asked and job.arguments() == arguments):
        start_job(ROADS_SLOT, ROADS_JOB, f"Opening {name}", **arguments)


def collect_road_times() -> None:
    job = current_job(ROADS_SLOT)
    if not job or job.state != "done":
        return
    found, asked, case = job.result(), job.arguments()["case"], state.whole_case()
    clear_job(ROADS_SLOT)
    if not found:
        return
    if asked is None:
        tell(f"{found['name']} is ready for the background and for addresses. Travel times are unchanged.")
    elif _basis(asked) != _basis(case):
        tell("The sites, trucks or travel tables changed while the roads were timed. Use the map again.")
    else:
        warnings = [warning for warning in case.warnings if not warning.is_about_travel]
        warnings += [warning for warning in found["case"].warnings if warning.is_about_travel]
        road_map = {"key": found["key"], "name": found["name"], "truck": str(greatest_truck(case))}
        timed = replace(case, travel=found["case"].travel, warnings=tuple(warnings))
        state.edit_whole_case(timed, f"Road times from {found['name']}", road_map=road_map, road_server=None)
        st.toast(f"Road times now come from {plain(found['name'])}.", icon=":material/check_circle:")


def _basis(case: Case) -> object:
    return [(site.id, site.lon, site.lat) for site in case.sites], greatest_truck(case), case.travel
