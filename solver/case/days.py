"""A case of several days, and the case of each. Only the case of one day can be planned."""

from collections.abc import Iterable
from dataclasses import fields, replace
from typing import Any

from solver.case.dates import WEEKDAYS, days_meant, holds_on, in_order
from solver.case.model import DATED_TABLES, Case
from solver.case.problems import InputError, Problem
from solver.case.rows import RouteStop, Site, SiteDay, Vehicle
from solver.case.spelling import listed, quoted

MOST_LISTED = 31
OF_A_SITES_DAY = tuple(field.name for field in fields(SiteDay) if field.name not in ("id", "date"))


def days_of(case: Case) -> tuple[str, ...]:
    """In order, and none without dates. Where every order has a date, only days with work count."""
    if case.date:
        return (case.date,)
    dates = {order.date for order in case.orders}
    dates = dates | {row.date for row in case.site_days if row.returns} if dates else {""}
    dates = set(case.dates) if "" in dates else dates
    # Beside calendar dates, Tue only says which of them a row is for.
    others = dates - set(WEEKDAYS)
    return in_order(dates - {day for day in WEEKDAYS if any(holds_on(day, other) for other in others)})


def check_one_day(case: Case) -> None:
    if case.site_days or len(case.dates) > 1:
        days = days_of(case)
        message = f"The rows are for {len(days)} days: {listed(days, MOST_LISTED)}."
        remedy = "Choose one with --day, or day= in Python. `crossdock solve --day all` plans every day."
        if len(days) < 2:
            message, remedy = "Some rows hold only on some days.", "Read the case with load_case."
        raise InputError(Problem(message, remedy))


def find_day(case: Case, text: str) -> str:
    """The case's own spelling of the day that the text means."""
    days = days_of(case)
    if not days:
        raise InputError(Problem(f"The case has no dates, so it has no day {quoted(text)}.", "Name no day."))
    if len(meant := days_meant(text, days)) == 1:
        return meant[0]
    message = f"{quoted(text)} could be several days." if meant else f"There is no day {quoted(text)}."
    raise InputError(Problem(message, f"Choose from {listed(meant or days, MOST_LISTED)}."))


def sole_day(case: Case) -> Case:
    """The case of its only day. One of several days comes back as it is."""
    days = days_of(case)
    if len(days) > 1 or not (case.dates or case.site_days):
        return case
    return _picked(case, days[0] if days else "")


def on_day(case: Case, day: str) -> Case:
    """With the rows that hold on this day, which may be spelled in any way. They lose their dates."""
    day = find_day(case, day)
    return case if case.date and not case.dates else _picked(case, day)


def rows_on(rows: Iterable[Any], day: str) -> tuple[Any, ...]:
    return tuple(replace(row, date="") if row.date else row for row in rows if holds_on(row.date, day))


def routes_on(rows: Iterable[RouteStop], day: str) -> tuple[RouteStop, ...]:
    """The day's rows of a route sheet, which may spell its dates otherwise than the case does."""
    return tuple(replace(row, date="") for row in rows if not row.date or days_meant(row.date, [day]))


def _picked(case: Case, day: str) -> Case:
    tables: dict[str, Any] = {name: rows_on(getattr(case, name), day) for name in DATED_TABLES}
    absent = set(case.arrival) - {arrival.id for arrival in tables["arrivals"]}
    tables["supply"] = tuple(row for row in tables["supply"] if row.source not in absent)
    tables["vehicles"] += _idle_types(case, tables["vehicles"])
    idle = {order.customer for order in case.orders} - {order.customer for order in tables["orders"]}
    sites = {s.id: replace(s, returns=0.0) if s.returns and s.id in idle else s for s in case.sites}
    for row in tables.pop("site_days"):
        sites[row.id] = _as_on_its_day(sites[row.id], row)
    return replace(case, **tables, sites=tuple(sites.values()), site_days=(), date=day)


def _idle_types(case: Case, working: tuple[Vehicle, ...]) -> tuple[Vehicle, ...]:
    """A type that does not run that day stays, with no trucks, where a site names it or no other runs."""
    needed = {name for site in case.sites for name in site.vehicles} if working else set(case.vehicle)
    needed -= {vehicle.id for vehicle in working}
    return tuple(replace(row, count=0, date="") for name, row in case.vehicle.items() if name in needed)


def _as_on_its_day(site: Site, row: SiteDay) -> Site:
    given = {name: getattr(row, name) for name in OF_A_SITES_DAY}
    return replace(site, **{name: value for name, value in given.items() if value not in (None, "", ())})


def with_day_edited(case: Case, day: str, edited: Case) -> Case:
    """Puts an edited day back. The other days keep their orders, trucks and goods; the rest is shared."""
    before, others = _picked(case, day), [other for other in days_of(case) if other != day]
    tables: dict[str, Any] = {name: getattr(case, name) for name in DATED_TABLES}
    for name in DATED_TABLES:
        if getattr(edited, name) != getattr(before, name):
            by_day = {other: rows_on(tables[name], other) for other in others} | {day: getattr(edited, name)}
            unused = [row for row in tables[name] if not any(holds_on(row.date, each) for each in by_day)]
            dated = [replace(row, date=each) for each in in_order(by_day) for row in by_day[each]]
            tables[name] = (*dated, *unused)
    sites = []
    for site in edited.sites:
        old = before.site.get(site.id, site)
        changes = {
            f.name: new for f in fields(Site) if (new := getattr(site, f.name)) != getattr(old, f.name)
        }
        own = {
            key: new for key, new in changes.items() if key in OF_A_SITES_DAY and new not in (None, "", ())
        }
        tables["site_days"] += (SiteDay(site.id, day, **own),) * bool(own)
        sites.append(replace(case.site.get(site.id, site), **{k: changes[k] for k in changes.keys() - own}))
    return replace(edited, **tables, sites=tuple(sites), date="")
