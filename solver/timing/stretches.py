"""The freshness that a lot loses, as a sum of stretches between the moments of a plan."""

from collections.abc import Iterator
from typing import NamedTuple

from solver.case.model import Case
from solver.plan.timeline import LotFigures, Timeline
from solver.timing.network import Moment


class Stretch(NamedTuple):
    since: Moment | None
    """None is the day's start."""
    until: Moment
    rate: float
    """Freshness lost each minute."""


def release_of(item: LotFigures) -> Moment | None:
    """Stock is released at the day's start."""
    return None if item.lot.inbound is None else Moment(item.lot.inbound, "door_end")


def stretches(case: Case, timeline: Timeline, item: LotFigures) -> Iterator[Stretch]:
    lot, rate, release = item.lot, item.product.ageing_rate, release_of(item)

    def rate_on(trip: str) -> float:
        return rate(case.vehicle[timeline.trips[trip].trip.vehicle or ""].keeps_cold(item.product))

    depart, served = Moment(lot.outbound, "depart"), Moment(lot.outbound, "serve", item.order.customer)
    picked_up = Moment(lot.inbound or "", "serve", lot.source)
    if item.on_board:
        yield Stretch(picked_up, served, rate_on(lot.outbound))
        return
    yield Stretch(release, depart, rate(case.settings.chilled_dock))
    yield Stretch(depart, served, rate_on(lot.outbound))
    if release is None:
        return
    if release.trip not in case.arrival:
        yield Stretch(picked_up, release, rate_on(release.trip))
    elif case.settings.ages_in_yard:
        yield Stretch(Moment(release.trip, "back"), release, rate(case.arrival[release.trip].chilled))
