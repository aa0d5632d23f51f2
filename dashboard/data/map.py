"""The Data page's map: the current case's sites, or those of a draft that still has problems."""

import streamlit as st

from dashboard import state
from dashboard.charts import show_deck
from dashboard.data.work import DataWork
from dashboard.window import window_size
from solver.case.rows import Site
from solver.case.travel import Travel
from solver.figures.site_map import site_map
from solver.figures.site_positions import Positions, site_positions
from solver.files.cells.reading import as_text, choice_named
from solver.files.drafts.draft import CaseDraft
from solver.files.drafts.mending import positions_in
from solver.wording import figure

HEIGHT = 300
KEY = ":material/warehouse: dock · :blue[●] customer · :orange[◆] supplier"


def show_preview(work: DataWork) -> None:
    case = state.current_case()
    sites, positions = _of_draft(work.draft) if work.is_waiting else (case.site, site_positions(case))
    if not sites:
        st.info("The sites appear here once their coordinates are read.", icon=":material/map:")
        return
    size = round(0.38 * max(window_size()[0] - 360, 600)), HEIGHT
    deck = site_map(sites, positions, size=size, basemap=state.shows_streets(), dark=state.is_dark())
    if work.is_waiting:
        note = "These are the sites as read so far."
    elif case.travel == Travel():
        note = f"Times are straight-line estimates, at {figure(case.settings.speed_kmh)} km/h."
    else:
        note = "Times come from the travel table."
        note += " The layout is schematic." * (positions.kind == "schematic")
    with st.container(gap="xxsmall"):
        show_deck(deck, HEIGHT, "data-map")
        st.caption(f"{KEY}  \n{note}")


def _of_draft(draft: CaseDraft) -> tuple[dict[str, Site], Positions]:
    on_earth = {
        i: (lon, lat) for i, (lat, lon) in positions_in(draft).items() if abs(lat) <= 90 and abs(lon) <= 180
    }
    points = on_earth or positions_in(draft, ("x", "y"))
    sites = {}
    for index in points:
        cells = draft.tables["sites"][index].cells
        kind = choice_named(as_text(cells.get("kind")), ("dock", "supplier")) or "customer"
        sites[str(index)] = Site(as_text(cells.get("id")), as_text(cells.get("name")), kind)
    return sites, Positions("earth" if on_earth else "plane", {str(i): point for i, point in points.items()})
