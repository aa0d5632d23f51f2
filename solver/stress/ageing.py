"""Each lot's freshness on delivery, from the replayed times of its stretches."""

from collections.abc import Iterator

import numpy as np
from scipy.sparse import lil_array

from solver.case.model import Case
from solver.plan.timeline import LotFigures, Timeline
from solver.timing.network import Moment, Network, Times

Stretch = tuple[Moment | None, Moment, bool]
"""From (None: the day's start), until, and whether it is chilled."""


class Ageing:
    """Freshness is linear in the times, so one table serves every replay."""

    def __init__(self, case: Case, timeline: Timeline, network: Network) -> None:
        rates = lil_array((len(timeline.lots), len(network.row)))
        self._base = np.ones((len(timeline.lots), 1))
        for lot, item in enumerate(timeline.lots):
            for since, until, chilled in _stretches(case, timeline, item) if item.product.ages else ():
                rate = item.product.ageing_rate(chilled)
                rates[lot, network.row[until]] += rate
                if since is None:
                    self._base[lot] += rate * case.settings.start
                else:
                    rates[lot, network.row[since]] -= rate
        self._rates = rates.tocsr()

    def freshness(self, times: Times) -> Times:
        """A row for each of the timeline's lots."""
        return self._base - self._rates @ times


def _stretches(case: Case, timeline: Timeline, item: LotFigures) -> Iterator[Stretch]:
    def chilled(trip: str) -> bool:
        return case.vehicle[timeline.trips[trip].trip.vehicle or ""].chilled

    lot = item.lot
    depart, served = Moment(lot.outbound, "depart"), Moment(lot.outbound, "serve", item.order.customer)
    release = None
    if lot.inbound is not None:
        picked_up, release = Moment(lot.inbound, "serve", lot.source), Moment(lot.inbound, "door_end")
        if item.on_board:
            yield picked_up, served, chilled(lot.outbound)
            return
        if timeline.trips[lot.inbound].trip.kind == "pickup":
            yield picked_up, release, chilled(lot.inbound)
        elif case.settings.ages_in_yard:
            yield Moment(lot.inbound, "back"), release, case.arrival[lot.inbound].chilled
    yield release, depart, case.settings.chilled_dock
    yield depart, served, chilled(lot.outbound)
