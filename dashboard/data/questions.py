"""What the guided import asks where the files do not say: the dock, the fleet, the windows and unit sizes."""

import math
from functools import partial
from statistics import median
from typing import Any

import streamlit as st

from dashboard.controls.once import once
from dashboard.data.upload import Upload
from dashboard.data.work import answer, current_work
from dashboard.text import plain
from solver.case import limits
from solver.case.places import Cells
from solver.case.schema import TABLES
from solver.case.spelling import listed
from solver.files.cells.reading import as_text, read_cell
from solver.files.drafts import mending
from solver.files.drafts.unplaced import unplaced_sites
from solver.wording import counted, plural, singular

NEW_DOCK = ""
AXES = {"lat": "Dock latitude", "lon": "Dock longitude", "x": "Dock x (km)", "y": "Dock y (km)"}
WINDOW_LABELS = {"firm": "Firm: never early or late", "wished": "Wished for: kept where possible"}
REMEDY_LABELS = {"hours": "Read bare times as hours", "swap_coordinates": "Mend swapped coordinates"}


def ask_questions(upload: Upload) -> None:
    """Draws each question that these files raise, and puts the answers in the mapping."""
    answers: dict[str, Any] = {}
    for name, is_asked, ask in (
        ("unit_sizes", upload.as_read.unsized_units or upload.mapping.unit_sizes, _ask_for_sizes),
        ("dock", upload.lacks_dock, _ask_for_dock),
        ("fleet", upload.lacks_fleet, _ask_for_fleet),
        ("windows", upload.window_headings or upload.mapping.windows == "wished", _ask_about_windows),
        ("remedies", _remedies(upload), _ask_about_remedies),
    ):
        with st.container(key=f"data-ask-{name}", border=bool(is_asked), gap="xsmall"):
            if is_asked:
                answers[name] = ask(upload)
    answer(**answers)


def _ask_for_sizes(upload: Upload) -> dict[str, float]:
    given, unsized = upload.mapping.unit_sizes, upload.as_read.unsized_units
    sizes = {
        unit: st.number_input(
            plain(f"How many {plural(unsized.get(unit, upload.load_unit))} is one {singular(unit)}?"),
            value=given.get(unit),
            step=0.1,
            format="%g",
            placeholder="A figure above 0, such as 0.6",
            key=f"data-{upload.key}-size-{unit}",
        )
        for unit in sorted({*given, *unsized})
    }
    return {unit: size for unit, size in sizes.items() if size and size > 0}


def _ask_for_dock(upload: Upload) -> Cells:
    draft, given, key = upload.as_read, upload.mapping.dock or {}, f"data-{upload.key}-dock"
    st.markdown("**Where is the dock?**")
    ids = [as_text(row.cells.get("id")) for row in draft.tables.get("sites", [])]
    axes = ("x", "y") if mending.positions_in(draft, ("x", "y")) else ("lat", "lon")
    points = mending.positions_in(draft, axes)
    customers = {as_text(row.cells.get("customer")) for row in draft.tables.get("orders", [])}
    options = [NEW_DOCK, *sorted(dict.fromkeys(filter(None, ids)), key=customers.__contains__)]
    idle = [site for site in options[1:] if site not in customers]
    first = given.get("id") if given else idle[0] if len(idle) == 1 else NEW_DOCK
    if len(options) > 1 and (
        site := st.selectbox(
            "The dock is",
            options,
            options.index(first) if first in options else 0,
            format_func=lambda site: site or "At a place that is not in the files",
            label_visibility="collapsed",
            key=key,
        )
    ):
        # With its position, in case tomorrow's export has no such row.
        return {"id": site} | dict(zip(axes, points.get(ids.index(site), ()), strict=False))
    strangers = {name for table in draft.travel.values() for name in table.from_sites if name not in ids}
    name = given["id"] if given and given["id"] not in ids else "dock" if "dock" not in ids else "the dock"
    cells = (given if given.get("id") == name else {}) | {
        "id": strangers.pop() if len(strangers) == 1 else name
    }
    if draft.travel and not points:
        st.caption(f"It is called {plain(cells['id'])} in the travel table.")
        return {"id": cells["id"]}
    if (unplaced_sites(draft) and not draft.travel) or "address" in cells:
        label = "Dock address (leave it blank to give coordinates)"
        address = st.text_input(label, as_text(cells.pop("address", "")), key=f"{key}-address").strip()
        if address and cells.get("lat") is None:
            return {name: cell for name, cell in cells.items() if name not in AXES} | {"address": address}
        cells |= {"address": address} if address else {}
    cells = {name: cell for name, cell in cells.items() if name not in AXES or name in axes}
    for half, (axis, column) in enumerate(zip(axes, st.columns(2, gap="xsmall"), strict=True)):
        cells[axis] = column.number_input(
            AXES[axis],
            value=_figure("sites", cells, axis),
            format="%.5f",
            placeholder=f"Stops: near {median(point[half] for point in points.values()):.2f}"
            if points
            else "",
            key=f"{key}-{axis}",
        )
    return cells


def _ask_for_fleet(upload: Upload) -> tuple[Cells, ...]:
    quantities = (row.cells.get("quantity") for row in upload.as_read.tables.get("orders", []))
    total = sum(each for each in quantities if isinstance(each, int | float) and math.isfinite(each))
    ordered = f" :gray[{plain(counted(total, upload.load_unit))} ordered]" if total else ""
    st.markdown(f"**What is the fleet?**{ordered}")
    given = upload.mapping.fleet or (_new_type(0),)
    fleet = tuple(_ask_for_type(f"data-{upload.key}-fleet-{n}", n, cells) for n, cells in enumerate(given))
    with st.container(horizontal=True):
        st.button(
            "Add a type",
            icon=":material/add:",
            type="tertiary",
            **once("data-add-type", partial(_resize_fleet, 1)),
        )
        if len(fleet) > 1:
            remove = ":material/remove:"
            st.button(
                "Remove the last",
                icon=remove,
                type="tertiary",
                **once("data-remove-type", partial(_resize_fleet, -1)),
            )
    if len({cells["id"] for cells in fleet}) < len(fleet):
        st.caption(":orange[Give each type a name of its own.]")
        return (*fleet[:-1], fleet[-1] | {"id": None})
    return fleet


def _ask_for_type(key: str, index: int, given: Cells) -> Cells:
    def box(label: str, name: str) -> dict[str, Any]:
        return {
            "label": f"{label}, type {index + 1}" if index else label,
            "label_visibility": "collapsed" if index else "visible",
            "key": f"{key}-{name}",
        }

    def figure(name: str) -> float | None:
        return _figure("vehicles", given, name)

    name, count, capacity, cost = st.columns(4, gap="xsmall")
    trucks = min(int(figure("count") or 1), limits.MOST_TRUCKS) if given.get("count", 1) else None
    cells = {
        "id": name.text_input(value=as_text(given["id"]), **box("Type", "id")).strip() or None,
        "count": count.number_input(
            min_value=1, max_value=limits.MOST_TRUCKS, value=trucks, **box("Trucks", "count")
        ),
        "capacity": capacity.number_input(
            min_value=0.0, value=figure("capacity"), step=1.0, format="%g", **box("Capacity", "capacity")
        )
        or None,
        "cost_per_km": cost.number_input(
            min_value=0.0,
            value=figure("cost_per_km") or 0.0,
            step=0.1,
            format="%g",
            **box("Cost per km", "cost"),
        ),
    }
    return given | cells


def _new_type(index: int) -> Cells:
    name = f"truck {chr(ord('A') + index % 26)}" if index else "truck"
    return {"id": name, "count": None, "capacity": None, "cost_per_km": 1.0}


def _resize_fleet(by: int) -> None:
    if upload := current_work().upload:
        fleet = upload.mapping.fleet
        answer(fleet=(*fleet, _new_type(len(fleet))) if by > 0 else fleet[:-1] or fleet)


def _figure(table: str, cells: Cells, name: str) -> float | None:
    """A saved mapping may hold it as text."""
    return None if cells.get(name) is None else read_cell(TABLES[table].columns[name], cells[name])


def _ask_about_windows(upload: Upload) -> str | None:
    given, headings = upload.mapping.windows, listed(upload.window_headings)
    return st.radio(
        "**Are the delivery windows firm or wished for?**" + f" :gray[{plain(headings)}]" * bool(headings),
        list(WINDOW_LABELS),
        list(WINDOW_LABELS).index(given) if given else None,
        format_func=WINDOW_LABELS.__getitem__,
        key=f"data-{upload.key}-windows",
    )


def _remedies(upload: Upload) -> tuple[str, ...]:
    """Those that the mapping began with, so that one that is switched off can be switched on again."""
    return st.session_state.setdefault(f"data-{upload.key}-remedies", upload.mapping.remedies)


def _ask_about_remedies(upload: Upload) -> tuple[str, ...]:
    return tuple(
        name
        for name in dict.fromkeys(_remedies(upload))
        if st.checkbox(REMEDY_LABELS[name], name in upload.mapping.remedies, key=f"data-{upload.key}-{name}")
    )
