"""What is wrong with the data or doubtful in it, and the remedies that take one click."""

import math
from collections.abc import Sequence
from functools import partial
from statistics import median

import streamlit as st

from dashboard import state
from dashboard.solving import solve_current_case
from dashboard.text import bullets
from dashboard.views.data_work import Work, apply_remedy, start_afresh
from solver.case import limits, mending
from solver.case.bare_times import ASKS_ABOUT_HOURS
from solver.case.cells import as_text
from solver.case.coordinates import SWAP_REMEDY
from solver.case.draft import Cells, Draft
from solver.case.problems import Problem

SHOWN_AT_ONCE = 6
NEW_DOCK = "Another place"


def show_findings(work: Work) -> None:
    if work.refusal:
        _show_list("These files cannot be read. The current case is as it was.", work.refusal, "error")
        return
    (_show_waiting if work.problems else _show_ready)(work)
    if warnings := work.draft.warnings if work.problems else state.current_case().warnings:
        _show_list(f"{_count(warnings, 'thing')} to check", warnings, "warning")


def _show_ready(work: Work) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.success(
            "Your files are read, and are now the case." if work.upload else "The case has no problems."
        )
        if st.button("Plan it", type="primary", icon=":material/route:"):
            if state.is_out_of_date() or state.current_plan() is None:
                solve_current_case()
            state.go_to("Plan")


def _show_waiting(work: Work) -> None:
    draft = work.draft
    has_sites = bool(draft.tables.get("sites")) and not draft.problems
    needs_dock = has_sites and not mending.has_dock(draft)
    needs_fleet = has_sites and not draft.tables.get("vehicles")
    asked_below = ["No site is the dock."] * needs_dock
    asked_below += ["The vehicles table is missing.", "There are no vehicles."] * needs_fleet
    if problems := [problem for problem in work.problems if problem.message not in asked_below]:
        heading = f"{_count(problems, 'problem')} to mend below. Until then, the case stays as it was."
        _show_list(heading, problems, "error")
    if needs_dock or needs_fleet:
        _ask_for_dock_and_fleet(draft, needs_dock, needs_fleet)
    st.button(
        "Discard and keep the current case", icon=":material/undo:", on_click=start_afresh, type="tertiary"
    )


def _show_list(heading: str, problems: Sequence[Problem], kind: str) -> None:
    text = f"**{heading}**\n{bullets(problems, most=len(problems))}"
    with st.container(height=230 if len(problems) > SHOWN_AT_ONCE else "content", border=False):
        (st.error if kind == "error" else st.warning)(text, icon=f":material/{kind}:")
    _offer_remedies(problems)


def _count(things: Sequence[object], word: str) -> str:
    return f"{len(things):,} {word}{'s' * (len(things) != 1)}"


def _offer_remedies(findings: Sequence[Problem]) -> None:
    with st.container(horizontal=True):
        if any(ASKS_ABOUT_HOURS in finding.message for finding in findings):
            st.button(
                "Yes, read them as hours", on_click=apply_remedy, args=(mending.with_bare_times_as_hours,)
            )
        if any(finding.remedy == SWAP_REMEDY for finding in findings):
            st.button(
                "Swap latitude and longitude", on_click=apply_remedy, args=(mending.with_positions_swapped,)
            )


def _ask_for_dock_and_fleet(draft: Draft, needs_dock: bool, needs_fleet: bool) -> None:
    wanted = " and ".join(["the dock"] * needs_dock + ["the trucks"] * needs_fleet)
    with st.container(border=True):
        st.markdown(f"**One more step: give {wanted}.**")
        dock = _ask_for_dock(draft) if needs_dock else None
        fleet = _ask_for_fleet(draft) if needs_fleet else None
        is_complete = all(None not in cells.values() for cells in (dock, fleet) if cells)
        if st.button("Make the case", type="primary"):
            if is_complete:
                apply_remedy(partial(_completed, dock=dock, fleet=fleet))
                st.rerun()
            st.info("Fill in every box first.")


def _ask_for_dock(draft: Draft) -> Cells:
    ids = [as_text(row.cells.get("id")) for row in draft.tables["sites"]]
    customers = {as_text(row.cells.get("customer")) for row in draft.tables.get("orders", [])}
    free = [site for site in dict.fromkeys(ids) if site and site not in customers]
    options = [*free, NEW_DOCK] if len(free) == 1 else [NEW_DOCK, *free]
    if free and (site := st.selectbox("The dock is", options)) != NEW_DOCK:
        return {"id": site}
    axes = ("x", "y") if mending.positions_in(draft, ("x", "y")) else ("lat", "lon")
    labels = {"lat": "Dock latitude", "lon": "Dock longitude", "x": "Dock x (km)", "y": "Dock y (km)"}
    points = list(mending.positions_in(draft, axes).values())
    strangers = [name for table in draft.travel.values() for name in table.from_sites if name not in ids]
    cells: Cells = {
        "id": strangers[0] if len(set(strangers)) == 1 else "dock" if "dock" not in ids else "the dock"
    }
    for half, (axis, column) in enumerate(zip(axes, st.columns(2), strict=True)) if points else ():
        hint = f"Your stops are around {median(point[half] for point in points):.3f}"
        cells[axis] = column.number_input(labels[axis], value=None, format="%.5f", placeholder=hint)
    return cells


def _ask_for_fleet(draft: Draft) -> Cells:
    quantities = [row.cells.get("quantity") for row in draft.tables.get("orders", [])]
    total = sum(
        quantity for quantity in quantities if isinstance(quantity, int | float) and math.isfinite(quantity)
    )
    first, second, third = st.columns(3)
    return {
        "id": "truck",
        "count": first.number_input("Trucks", 1, limits.MOST_TRUCKS, value=None),
        "capacity": second.number_input(
            "Capacity of each",
            0.001,
            value=None,
            step=1.0,
            format="%g",
            placeholder=f"{total:,.6g} ordered in all",
        ),
        "cost_per_km": third.number_input("Cost per km", 0.0, value=1.0, step=0.1),
    }


def _completed(draft: Draft, dock: Cells | None, fleet: Cells | None) -> Draft:
    if dock and not mending.has_dock(draft):
        draft = mending.with_dock(draft, dock)
    return (
        mending.with_added(draft, "vehicles", [fleet])
        if fleet and not draft.tables.get("vehicles")
        else draft
    )
