"""Stops at the unused columns that plainly change the plan: units, pickups and deadlines."""

from collections.abc import Sequence

from solver.case.spelling import quoted
from solver.files.cases.contents import ColumnCells
from solver.files.cases.guessing import BOOKKEEPING, Unknowns
from solver.files.cases.recognise import Reading
from solver.files.cases.sheet import Row, cell_at
from solver.files.cases.units import LOAD_WORDS
from solver.files.cases.vocabulary import COLUMNS, PICKUP_WORDS
from solver.files.cells.reading import as_text, is_blank, yes_or_no
from solver.files.drafts.draft import EXTRA, CaseDraft

_DEADLINE_WORDS = frozenset({"deadline", "due", "latest", "earliest", "window", "tw", "cutoff", "slot"})
_VOLUME_WORDS = frozenset({"volume", "vol", "cube", "m3", "cbm", "cuft", "ft3"})
_PRICE_WORDS = frozenset({"cost", "price", "fee", "penalty", "rate"})
_SOURCE_WORDS = frozenset({"pickup", "origin", "src", "restaurant", "store"})


def set_aside_remedy(heading: str) -> str:
    return f"If it does not matter, head it {quoted(EXTRA + heading)}, or set it aside on the Data page."


def ask_about_columns(reading: Reading, rows: Sequence[Row], draft: CaseDraft) -> None:
    unknowns = Unknowns(
        reading.layout, reading.table or "", reading.matches, {*reading.chosen, *reading.questions}
    )
    for position in range(len(reading.matches)):
        if position in unknowns.open and not unknowns.tokens(position) & (BOOKKEEPING | _PRICE_WORDS):
            cells = ColumnCells(list(dict.fromkeys(cell_at(row, position) for row in rows))[:200])
            if cells.cells and (
                question := _question(reading, unknowns.tokens(position), cells, position, rows)
            ):
                _ask(reading, position, *question, draft)


def ask_about_volume(readings: Sequence[Reading], draft: CaseDraft) -> None:
    """A volume that was not understood matters only where both the trucks and the goods have one."""
    unread, having = [], set()
    for reading in (r for r in readings if r.table in ("vehicles", "orders", "stops", "products")):
        unknowns = Unknowns(reading.layout, reading.table or "", reading.matches, reading.chosen)
        found = [
            p for p, cells in unknowns.cells.items() if cells.numbers and _VOLUME_WORDS & unknowns.tokens(p)
        ]
        is_read = bool({"volume_m3", "max_volume_m3", "unit_volume"} & reading.columns.keys())
        having |= {reading.table == "vehicles"} if found or is_read else set()
        unread += [] if is_read else [(reading, position) for position in found[:1]]
    for reading, position in unread if len(having) == 2 else ():
        name = "max_volume_m3" if reading.table == "vehicles" else "volume_m3"
        _ask(
            reading,
            position,
            "This holds volumes, which the plan would not keep to.",
            f"Head it {name}.",
            draft,
        )


def _question(
    reading: Reading, tokens: set[str], cells: ColumnCells, position: int, rows: Sequence[Row]
) -> tuple[str, str] | None:
    example, has_orders = quoted(as_text(cells.cells[0])), reading.table in ("orders", "stops")
    is_timed = cells.are_clock_times or cells.are_windows
    if reading.table in ("vehicles", "arrivals", "doors") and is_timed and not tokens & {"duration", "break"}:
        ends = {"vehicles": "start or end", "arrivals": "arrives", "doors": "opens or closes"}[reading.table]
        if not set(ends.split(" or ")) <= set(reading.columns):
            return f"This holds times such as {example}, which the plan would not keep.", f"Head it {ends}."
    if "time_window" not in COLUMNS[reading.table or ""]:
        return None
    if (is_timed and "duration" not in tokens) or (tokens & _DEADLINE_WORDS and not cells.are_dates):
        message = f"This holds times such as {example}, which the plan would not keep."
        return message, "Head it opens, closes or time_window; or, for a second window, time_window_2."
    says_yes = any(cells.numbers) or any(map(yes_or_no, cells.texts))
    if has_orders and tokens & set(PICKUP_WORDS[2:]) and says_yes and not cells.are_degrees:
        return (
            "This marks goods to be picked up, which the plan would leave behind.",
            "Give the load to take back in a column headed returns.",
        )
    if has_orders and tokens & _SOURCE_WORDS and tokens & {"lat", "latitude"} and len(cells.cells) > 1:
        message = "The orders are picked up at different places, and the plan would take them from stock."
        return message, "List those places as suppliers, and name each order's source."
    if has_orders and tokens & set(LOAD_WORDS) and "quantity" in reading.columns:
        quantity = reading.columns["quantity"]
        if any(
            _is_nothing(cell_at(row, quantity)) and not _is_nothing(cell_at(row, position)) for row in rows
        ):
            message = f"Some rows order this and no {quoted(reading.layout.heading(quantity))}."
            return message, "Give one column of quantities, and one headed unit beside it."
    return None


def _is_nothing(cell: object) -> bool:
    return is_blank(cell) or as_text(cell) in ("0", "-")


def _ask(reading: Reading, position: int, message: str, remedy: str, draft: CaseDraft) -> None:
    heading = reading.layout.heading(position)
    reading.questions[position] = message
    draft.problems.append(
        reading.sheet.problem(message, f"{remedy} {set_aside_remedy(heading)}", column=heading)
    )
