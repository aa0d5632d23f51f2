"""The Plan page's map, with its key and what its lines can be trusted for."""

import streamlit as st

from dashboard import state
from dashboard.charts import show_deck
from dashboard.controls.binding import bound
from dashboard.road_shapes import road_shapes_of
from dashboard.text import plain
from solver.case.model import Case
from solver.case.travel import Travel
from solver.figures.plan_view import PlanView
from solver.figures.route_map import route_map
from solver.figures.site_positions import site_positions
from solver.figures.tiles import own_tiles

# The choices of a plan with pickups, and the sites that each leaves out.
SIDES = {"All": None, "Pickups": "customer", "Deliveries": "supplier"}


def show_map(view: PlanView, size: tuple[int, int], name: str = "Routes") -> str | None:
    """Returns the kind of site that the planner has left out."""
    kind = site_positions(view.case).kind
    shapes, road_problem = road_shapes_of(view.case, view.result.plan)
    with st.container(gap="xxsmall"):
        with st.container(horizontal=True, vertical_alignment="center", key=f"map-title-{name}"):
            st.markdown(f"**{name}**" + " :gray-badge[Schematic]" * (kind == "schematic"))
            without = _choose_side(view)
            st.space("stretch")
            basemap = kind == "earth" and _streets_switch()
        dark = state.is_dark()
        deck = route_map(view, size=size, basemap=basemap, dark=dark, shapes=shapes, without=without)
        show_deck(deck, size[1], "map")
        st.caption(f"{_key(view)}  \n{_travel_note(view.case, kind, bool(shapes))}")
        if road_problem:
            st.warning(f"The routes are drawn straight. {plain(road_problem)}", icon=":material/wifi_off:")
    return without


def _choose_side(view: PlanView) -> str | None:
    if not any(figures.trip.kind == "pickup" for figures in view.trips.values()):
        return None
    side = st.radio("Routes shown", list(SIDES), key="side", horizontal=True, label_visibility="collapsed")
    return SIDES[side]


def _streets_switch() -> bool:
    source = "your own tile server" if own_tiles(state.is_dark()) else "Carto, over the internet"
    return st.toggle(
        "Street map",
        help=f"Your browser fetches it from {source}. Without it, the map still shows towns and coasts.",
        **bound("streets", state.shows_streets(), state.set_shows_streets),
    )


def _key(view: PlanView) -> str:
    parts = [":material/warehouse: dock", "● customer, by stop order"]
    if any(site.kind == "supplier" for site in view.case.sites):
        parts += ["◆ supplier", "dashed: pickup"]
    if any(len(trips) > 1 for trips in view.visitors.values()):
        parts.append("**1+** split")
    if view.troubles:
        parts.append(":red[**◯**] late, short or stale")
    return " · ".join(parts)


def _travel_note(case: Case, kind: str, on_roads: bool) -> str:
    if kind == "schematic":
        return "Not every site has coordinates, so sites are laid out by travel time."
    if case.travel != Travel():
        return "Times come from the case's travel table." + ("" if on_roads else " Lines are drawn straight.")
    remedy = " Road times can be fetched on the Data page." if kind == "earth" else ""
    return f"Times are straight-line estimates.{remedy}"
