"""The stress test in words and rows, for the page and the command line alike."""

from collections.abc import Sequence

from solver.plan.measures import MEASURE_OF_OBJECTIVE
from solver.stress.risks import StressReport
from solver.studies.sturdier import Offer
from solver.wording import counted, figure, money, percent


def fleet_in_words(report: StressReport) -> list[str]:
    fleet, delays = report.fleet, report.delays
    return [
        f"If orders vary by {percent(delays.demand_share)}, "
        f"some truck overflows on {percent(fleet.overflow_days)} of days.",
        f"If each truck has a {percent(delays.breakdown_chance)} chance of breaking down, "
        f"one does on {percent(fleet.breakdown_days)} of days, "
        f"which strands {counted(round(fleet.stranded, 1), 'order')} on an average day.",
    ]


def offer_name(number: int) -> str:
    return f"Sturdier {number}" if number else "As given"


def offer_rows(offers: Sequence[Offer]) -> list[dict[str, str]]:
    """With the case's own objective, where that is not cost."""
    settings, given_cost = offers[0].case.settings, offers[0].result.measures["cost"]
    measures = [MEASURE_OF_OBJECTIVE[name] for name in dict.fromkeys([settings.objective, "cost"])]

    def extra(amount: float) -> str:
        sign, share = (
            "−" if amount < 0 else "+",
            f" ({percent(abs(amount) / given_cost)})" if given_cost else "",
        )
        return f"{sign}{money(abs(amount), settings.currency)}{share}"

    return [
        {
            "Plan": offer_name(number),
            "On time and fresh": percent(offer.chance),
            "Late or stale a day": figure(round(offer.value, 1)),
            "At risk": f"{offer.at_risk:,}",
            **{m.label: m.show(offer.result.measures[m.key], settings) for m in measures},
            "Extra cost": extra(offer.extra_cost) if number else "",
        }
        for number, offer in enumerate(offers)
    ]


def why_no_offer(given: Offer) -> str:
    if not given.value:
        return "No order is late or stale under these delays, so there is nothing to gain."
    if not given.result.evaluation.feasible:
        return "This plan breaks a rule, and no sturdier plan within the rules was found."
    return "No sturdier plan within the rules was found. A longer search or looser limits may give one."
