"""Rule 13: freshness floors, and the caps on measures."""

from collections.abc import Iterator

from solver.case.model import Case
from solver.plan.measures import MEASURES
from solver.plan.timeline import Timeline
from solver.plan.violation import TOLERANCE, Violation
from solver.wording import apart, duration, percent


def freshness(case: Case, timeline: Timeline) -> Iterator[Violation]:
    for item in timeline.lots:
        order, floor = item.order, case.freshness_floor(item.order)
        if (excess := floor - item.freshness) > TOLERANCE:
            left, needed = apart(percent, item.freshness, floor)
            message = (
                f"Order {order.id} reaches {case.site[order.customer].label} with a freshness of "
                f"{left}; it needs {needed}"
            )
            rate = item.product.ageing_rate(chilled=False)
            if rate and rate == item.product.ageing_rate(chilled=True):
                message += f", so it is {duration(excess / rate)} over"
            yield Violation("freshness", f"{message}.", excess, item.lot.outbound, order.customer, order.id)


def caps(case: Case, measures: dict[str, float]) -> Iterator[Violation]:
    settings = case.settings
    for measure in MEASURES.values():
        if measure.limit is None or measure.more_is_better:
            continue
        cap, value = getattr(settings, measure.limit), measures[measure.key]
        if cap is not None and value > cap + TOLERANCE:
            message = (
                f"{measure.label} is {measure.show(value, settings)}; "
                f"the {'budget' if measure.limit == 'budget' else 'limit'} is {measure.show(cap, settings)}."
            )
            yield Violation(measure.limit, message, value - cap)
