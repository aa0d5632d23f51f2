"""Warnings: what can be planned as it stands, but is probably not what was meant."""

import math
from collections.abc import Iterator

from solver.case.model import Case
from solver.case.names import loose
from solver.case.places import Places
from solver.case.problems import Problem
from solver.case.rows import UNNAMED_PRODUCT
from solver.case.spelling import did_you_mean, listed, quoted
from solver.case.times import WINDOWS
from solver.wording import MINUTES_A_DAY, clock, duration

LONGEST_NIGHT_MIN = 12 * 60
MOST_OF_A_KIND = 10


def table_doubts(case: Case, places: Places) -> Iterator[Problem]:
    for check in (
        _stock_fallback,
        _unlisted_products,
        _twin_products,
        _idle_min_fill,
        _ages,
        _idle_limits,
        _dock_window,
        _long_nights,
    ):
        yield from check(case, places)


def setting_doubts(case: Case, places: Places) -> Iterator[Problem]:
    """The warnings that a change of settings can raise or lift."""
    yield from _warm_dock(case, places)
    yield from _outside_the_day(case, places)
    yield from _unpriced_wishes(case, places)


def _unpriced_wishes(case: Case, places: Places) -> Iterator[Problem]:
    settings = case.settings
    if settings.objective == "off_window" or settings.max_off_window_min is not None:
        return
    if settings.early_cost or settings.late_cost:
        return
    for index, site in enumerate(case.sites):
        if site.kind != "dock" and (site.wanted_from, site.wanted_until) != (None, None):
            message = "The wanted windows have no price, so they are kept only where that costs nothing."
            remedy = "Set early_cost and late_cost, or head them opens and closes if they are firm."
            column = "wanted_until" if site.wanted_from is None else "wanted_from"
            yield places.in_row("sites", index, column, message, remedy)
            return


def _stock_fallback(case: Case, places: Places) -> Iterator[Problem]:
    if not case.arrivals and all(site.kind != "supplier" for site in case.sites):
        return
    supplied = {row.product for row in case.supply}
    rows = [
        i for i, order in enumerate(case.orders) if order.source is None and order.product not in supplied
    ]
    if rows:
        products = listed(map(quoted, dict.fromkeys(case.orders[index].product for index in rows)))
        message = f"Orders for {products} have no source or supply row, so they come from the dock's stock."
        remedy = "Name a source, or add a supply row; name the dock if stock is meant."
        yield places.in_row("orders", rows[0], "source", message, remedy)


def _unlisted_products(case: Case, places: Places) -> Iterator[Problem]:
    known = [product.id for product in case.products]
    seen = set(known)
    for table in ("orders", "supply") if known else ():
        for index, row in enumerate(getattr(case, table)):
            if row.product not in seen:
                seen.add(row.product)
                name = "The unnamed product" if row.product == UNNAMED_PRODUCT else quoted(row.product)
                message = f"{name} is not in products, so it has size 1, no weight and never ages."
                guess = did_you_mean(row.product, known) if len(seen) - len(known) <= MOST_OF_A_KIND else ""
                yield places.in_row(table, index, "product", message, guess or "Add it to products.")


def _twin_products(case: Case, places: Places) -> Iterator[Problem]:
    first: dict[str, str] = {}
    for name in () if case.products else case.product:
        if (twin := first.setdefault(loose(name), name)) != name:
            message = f"{quoted(twin)} and {quoted(name)} are taken as two products."
            yield places.in_table("orders", "product", message, "Spell them alike if they are one.")


def _idle_min_fill(case: Case, places: Places) -> Iterator[Problem]:
    for index, order in enumerate(case.orders):
        if 0 < order.min_fill < 1 and order.shortage_cost is None:
            message = "A min_fill does nothing without a shortage_cost: such orders are delivered in full."
            yield places.in_row("orders", index, "min_fill", message, "Give a shortage_cost to allow less.")
            return


def _ages(case: Case, places: Places) -> Iterator[Problem]:
    for index, row in enumerate(case.supply):
        if row.age_min < (oldest := case.supply_age[row.source, row.product]):
            message = f"{quoted(row.source)} has it at several ages, and all count as {duration(oldest)} old."
            yield places.in_row("supply", index, "age_min", message, "Give the orders their own age_min.")
    for table in ("orders", "supply"):
        for index, aged in enumerate(getattr(case, table)):
            if aged.age_min and not case.product[aged.product].ages:
                message = f"An age does nothing for {quoted(aged.product)}, which has no shelf life."
                yield places.in_row(table, index, "age_min", message, "Give it a shelf_life_min in products.")
                break


def _idle_limits(case: Case, places: Places) -> Iterator[Problem]:
    """With no capacity, a truck is unlimited for goods that have neither weight nor volume."""
    for index, vehicle in enumerate(case.vehicles):
        limited = [name for name in ("weight", "volume") if vehicle.limits[name] < math.inf]
        for order in case.orders if vehicle.capacity is None else ():
            if not any(case.bulk[order.id][name] for name in limited):
                message = (
                    f"Order {quoted(order.id)} has no {' or '.join(limited)}, "
                    f"so a {quoted(vehicle.id)} could take any amount of it."
                )
                yield places.in_row(
                    "vehicles", index, "capacity", message, "Give a capacity, or the order's size."
                )
                return


def _dock_window(case: Case, places: Places) -> Iterator[Problem]:
    day = dict(zip(("opens", "closes"), case.day, strict=True))
    names = (name for window in WINDOWS["sites"] for name in window)
    given = [name for name in names if getattr(case.dock, name) not in (None, day.get(name))]
    if given:
        message = "This time on the dock's row is not used: the settings start and end are the dock's hours."
        remedy = "Give the hours in one place, as those settings or as opens and closes."
        yield places.in_row("sites", case.site_index[case.dock.id], given[0], message, remedy)


def _long_nights(case: Case, places: Places) -> Iterator[Problem]:
    """17:00 to 08:00 is more often two swapped cells than a night's window."""
    for index, site in enumerate(case.sites):
        for first, last in WINDOWS["sites"]:
            opens, closes = getattr(site, first), getattr(site, last)
            if opens is None or closes is None or not opens < MINUTES_A_DAY < closes:
                continue
            if LONGEST_NIGHT_MIN < closes - opens < MINUTES_A_DAY and not closes <= case.day[1] < math.inf:
                hours = f"{clock(opens)} to {clock(closes)}"
                message = f"The window of {quoted(site.label)} runs from {hours}, the next day."
                yield places.in_row("sites", index, last, message, "Swap the two times if that is not meant.")


def _warm_dock(case: Case, places: Places) -> Iterator[Problem]:
    ordered = {order.product for order in case.orders}
    cold = [
        product.label for product in case.products if product.kept_at != "ambient" and product.id in ordered
    ]
    if cold and not case.settings.chilled_dock:
        message = f"The dock is not chilled, but these goods need to be: {listed(map(quoted, cold))}."
        yield places.in_setting("chilled_dock", message, "Set chilled_dock to yes if it keeps them cold.")


def _outside_the_day(case: Case, places: Places) -> Iterator[Problem]:
    start, end = case.day
    for table, windows in WINDOWS.items():
        for index, row in enumerate(getattr(case, table)):
            for window in windows:
                first, last = getattr(row, window[0]), getattr(row, window[-1])
                if table != "arrivals" and last is not None and last < start:
                    column, when = window[1], f"{clock(last)}, before the day starts at {clock(start)}"
                elif first is not None and first >= end:
                    column, when = window[0], f"{clock(first)}, when the day has ended at {clock(end)}"
                elif (
                    len(window) == 2
                    and first is not None
                    and MINUTES_A_DAY <= first < end < (last or 0)
                    and (end - start >= MINUTES_A_DAY)
                ):
                    column, when = window[0], f"{clock(first)}, which is on the next day"
                else:
                    continue
                remedy = (
                    "Check it against the day's start and end. Add +0 or +1 to a clock time to name its day."
                )
                yield places.in_row(table, index, column, f"{quoted(row.id)} has {column} {when}.", remedy)
