"""Each lot's freshness on delivery, from the replayed times of its stretches."""

import numpy as np
from scipy.sparse import lil_array

from solver.case.model import Case
from solver.plan.timeline import Timeline
from solver.timing.network import Network, Times
from solver.timing.stretches import stretches


class Ageing:
    """Freshness is linear in the times, so one table serves every replay."""

    def __init__(self, case: Case, timeline: Timeline, network: Network) -> None:
        rates = lil_array((len(timeline.lots), len(network.row)))
        self._base = np.ones((len(timeline.lots), 1))
        for lot, item in enumerate(timeline.lots):
            self._base[lot] -= case.lost_beforehand(item.order, item.lot.source)
            for since, until, rate in stretches(case, timeline, item) if item.product.ages else ():
                rates[lot, network.row[until]] += rate
                if since is None:
                    self._base[lot] += rate * case.settings.start
                else:
                    rates[lot, network.row[since]] -= rate
        self._rates = rates.tocsr()

    def freshness(self, times: Times) -> Times:
        """A row for each of the timeline's lots."""
        return self._base - self._rates @ times
