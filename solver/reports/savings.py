"""The savings page: a baseline against the plan, on one printed page however many days it covers."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from solver.case.travel import Travel
from solver.figures.plan_view import PlanView
from solver.figures.site_positions import site_positions
from solver.plan.broken_rules import RULE_NAMES
from solver.plan.fronts import mid_sentence
from solver.plan.summary import all_marks, title
from solver.plan.violation import TOLERANCE
from solver.reports.before_and_after import BeforeAndAfter, Line, baseline_label, compared, orders_in_full
from solver.reports.printed.route_sketch import HALF_WIDTH, Sketch, route_sketch
from solver.reports.printed.templates import render
from solver.reports.rule_of_thumb import RULE
from solver.result import Result
from solver.wording import counted, money

__all__ = ["BeforeAndAfter", "cost_in_words", "like_for_like", "savings_of", "savings_page"]

MOST_DAY_ROWS = 7
MOST_NAMED = 3
MAP_HEIGHT, MAP_HEIGHT_UNDER_DAYS = 330, 215

Side = list[tuple[BeforeAndAfter, Result]]


@dataclass(frozen=True)
class Savings:
    title: str
    period: str
    verdict: str
    cards: list[Line]
    lines: list[Line]
    days: list[tuple[str, list[Line]]]
    maps: list[tuple[str, Sketch]]
    map_note: str
    warnings: list[str]
    notes: list[str]


def savings_page(days: Sequence[BeforeAndAfter], marks: Sequence[str] = (), baseline_name: str = "") -> bytes:
    """One self-contained HTML page. `marks` are short sentences, such as that the plan is out of date."""
    savings = savings_of(days, baseline_name)
    marks = list(dict.fromkeys(mark for day in days for mark in all_marks(day.after, marks)))
    heading = f"{savings.title}: savings"
    return render("frame.html", sheet="savings_sheet.html", title=heading, savings=savings, marks=marks)


def savings_of(days: Sequence[BeforeAndAfter], baseline_name: str = "") -> Savings:
    lines, warnings = compared(days), like_for_like(days)
    told = {key: line for key, line in lines.items() if not line.missing}
    busiest = max(days, key=lambda day: len(day.case.orders))
    return Savings(
        title(days[0].case),
        f"{counted(len(days), 'day')}, {_span(days)}" if days[1:] else days[0].label,
        cost_in_words(lines["cost"], days) + " Not like for like: see below." * bool(warnings),
        list(told.values())[:4],
        list(lines.values()),
        [(_span(run), [compared(run)[key] for key in told]) for run in _runs(days)] if days[1:] else [],
        _maps(busiest, MAP_HEIGHT_UNDER_DAYS if days[1:] else MAP_HEIGHT),
        _map_note(busiest, bool(days[1:])),
        warnings,
        list(_notes(days, baseline_name, is_alike=not warnings)),
    )


def like_for_like(days: Sequence[BeforeAndAfter]) -> list[str]:
    """Where either side breaks rules, or serves less than the other."""
    before, after = [(day, day.before) for day in days], [(day, day.after) for day in days]
    sides = ("The baseline", before, after), ("The plan", after, before)
    found = (text for name, own, other in sides for text in (_broken(name, own), _less(name, own, other)))
    return [text for text in found if text]


def cost_in_words(cost: Line, days: Sequence[BeforeAndAfter]) -> str:
    against = (baseline_label(days) or "the baseline") + f" over {len(days)} days" * (len(days) > 1)
    if not cost.verdict:
        return f"The plan costs the same as {against}."
    share = f" ({cost.relative[1:]})" * bool(cost.relative)
    way = "less" if cost.verdict == "better" else "more"
    return f"The plan costs {cost.change[1:]}{share} {way} than {against}."


def _span(days: Sequence[BeforeAndAfter]) -> str:
    return f"{days[0].label} to {days[-1].label}" if days[1:] else days[0].label


def _runs(days: Sequence[BeforeAndAfter]) -> list[Sequence[BeforeAndAfter]]:
    """More days than the page has rows for share their rows."""
    length = math.ceil(len(days) / MOST_DAY_ROWS)
    return [days[first : first + length] for first in range(0, len(days), length)]


def _maps(day: BeforeAndAfter, height: int) -> list[tuple[str, Sketch]]:
    positions, maps = site_positions(day.case), []
    views = PlanView(day.case, day.before), PlanView(day.case, day.after)
    # The same sites on both, which gives both one scale.
    served = {order.customer for order in day.case.orders} | {
        site for view in views for site in view.visitors
    }
    sites = [site.id for site in day.case.sites if site.kind == "customer" and site.id in served]
    for name, view in zip(("Before", "After"), views, strict=True):
        trips = [trip for trip, figures in view.trips.items() if figures.trip.kind == "delivery"]
        km = counted(view.result.measures["delivery_km"], "km")
        sketch = route_sketch(view, positions, {}, trips, height, sites, HALF_WIDTH)
        maps.append((f"{name}: {counted(len(trips), 'delivery trip')}, {km}", sketch))
    return maps


def _map_note(day: BeforeAndAfter, is_one_of_several: bool) -> str:
    schematic = site_positions(day.case).kind == "schematic"
    troubled = any(PlanView(day.case, result).troubles for result in (day.before, day.after))
    return (
        f"The maps show the busiest day, {day.label}. " * is_one_of_several
        + "■ is the dock. "
        + "A red ring marks a site that is late, short or stale. " * troubled
        + ("Sites are placed by their travel times." if schematic else "Lines do not follow the roads.")
    )


def _broken(name: str, side: Side) -> str:
    broken = [violation for _, result in side for violation in result.evaluation.violations]
    if not broken:
        return ""
    when = _on_days(side, [day for day, result in side if result.evaluation.violations])
    if len(broken) == 1:
        return f"{name} breaks a rule{when}. {broken[0].message}"
    counts = Counter(RULE_NAMES.get(each.rule, each.rule.replace("_", " ")) for each in broken)
    rules = _some([f"{mid_sentence(rule)} ({count:,})" for rule, count in counts.most_common()])
    return f"{name} breaks rules {len(broken):,} times{when}: {rules}. For example: {broken[0].message}"


def _less(name: str, side: Side, other: Side) -> str:
    short = [
        (day, order)
        for (day, result), (_, rival) in zip(side, other, strict=True)
        for order in day.case.orders
        if min(order.quantity, rival.evaluation.delivered[order.id])
        > result.evaluation.delivered[order.id] + TOLERANCE
    ]
    if not short:
        return ""
    customers = _some(list(dict.fromkeys(day.case.site[order.customer].label for day, order in short)))
    when = _on_days(side, [day for day, _ in short])
    return f"{name} delivers less of {counted(len(short), 'order')}{when}, for {customers}."


def _on_days(side: Side, days: Sequence[BeforeAndAfter]) -> str:
    return f" on {_some(list(dict.fromkeys(day.label for day in days)))}" if side[1:] else ""


def _some(names: Sequence[str]) -> str:
    rest = len(names) - MOST_NAMED
    return ", ".join(names[:MOST_NAMED]) + f" and {rest:,} more" * (rest > 0)


def _notes(days: Sequence[BeforeAndAfter], baseline_name: str, is_alike: bool) -> Iterator[str]:
    case, is_made_up = days[0].case, bool(baseline_label(days))
    if is_alike:
        full = all(len(set(orders_in_full(day.case, day.after.evaluation))) == 1 for day in days)
        goods = "every order in full" if full else "the same goods"
        yield f"Both sides keep every rule, and deliver {goods}."
    shortages = [sum(getattr(day, side).measures["shortage"] for day in days) for side in ("before", "after")]
    if any(shortages):
        before, after = (money(amount, case.settings.currency) for amount in shortages)
        yield f"Cost includes the price put on undelivered goods: {before} before, and {after} after."
    travel = "straight-line travel times" if case.travel == Travel() else "the case's travel table"
    yield (
        f"Both sides are priced on the same estimates: the same orders, trucks and rates, and {travel}. "
        "Neither is a record of what was driven or paid."
        + f" The baseline is {baseline_name}." * bool(baseline_name and not is_made_up)
        + f" {RULE}" * is_made_up
    )
