"""A case and a start plan in the kernels' terms, shared by all the searches on it."""

import numpy as np

from solver.case.model import Case
from solver.methods.search.catalogue import Catalogue
from solver.methods.search.clocks import period_table, window_table
from solver.methods.search.encoding import blank_state
from solver.methods.search.kernels import tables as t
from solver.methods.search.kernels.heaps import HEAPS
from solver.methods.search.kernels.journal import JOURNALS
from solver.methods.search.kernels.search_records import Aim, ImposedStop, Link, Offer, PooledTrip, Run
from solver.methods.search.kernels.tables import Work
from solver.methods.search.kernels.walk_records import Call, ListedBreak, Walk
from solver.methods.search.roads import roads_of
from solver.methods.search.start_plan import GivenPlan
from solver.methods.search.state import State, new_record
from solver.methods.search.switches import admissions_of, doors_of, rules_of, transfers_of
from solver.methods.search.tuning import tuning_for
from solver.plan.model import Plan
from solver.result import Request

RETIMINGS = 8
"""How often, on average, a step may time each trip before it counts as going round in a circle."""
LISTED_BREAKS = 4
"""Room for this many for each stop record."""
POOLED_TRIPS, POOLED_SITES = 2**19, 2**22


class SearchModel:
    def __init__(self, case: Case, request: Request, ranks_windows: bool = False) -> None:
        """With `ranks_windows`, time outside wanted windows is tracked and breaks ties, priced or not."""
        self.ranks_windows = ranks_windows
        self.case, self.request, self.start = case, request, request.start or Plan()
        self.catalogue = Catalogue(case, request.start, request.close_to)
        self.roads = roads_of(self.catalogue)
        self.rules = rules_of(self.catalogue, request, self.roads.has_closed_legs, ranks_windows)
        self.state = blank_state(self.catalogue, self.roads, len(self.start.lots))
        self.given = GivenPlan(self.catalogue, self.state, self.start, request.now)
        self._admits, self._transfers = admissions_of(self.catalogue), transfers_of(self.catalogue)
        self._windows = window_table(self.catalogue.routed)

    def work(self, live: State, kept: State, best: State, run: Run) -> Work:
        """Tables for one search on these three plans."""
        roads, trips = self.roads, len(live["trips"])
        most = max(len(table) for table in live.tables.values())
        return Work(
            **live.tables,
            totals=live["all_totals"][0],
            **{f"kept_{name}": table for name, table in kept.tables.items()},
            live=live.buffer,
            kept=kept.buffer,
            best=best.buffer,
            km=roads.km,
            km_to=roads.km_to,
            minutes=roads.minutes,
            minutes_to=roads.minutes_to,
            neighbours=roads.neighbours,
            admits=self._admits,
            transfers=self._transfers,
            windows=self._windows,
            periods=period_table(self.case),
            given_stops=self.given.stops.copy(),
            given_lots=self.given.lots,
            rules=np.array([self.rules])[0],
            aim=new_record(Aim),
            tuning=tuning_for(self.rules, has_plan=False),
            run=run,
            terms=new_record(Offer),
            offer=new_record(Offer),
            walk=new_record(Walk),
            calls=np.zeros(len(live["sites"]) + 2, Call.dtype),
            breaks=np.zeros(LISTED_BREAKS * len(live["stops"]) * self.rules["breaks"], ListedBreak.dtype),
            doors=doors_of(self.catalogue),
            crews=np.zeros(min(self.case.settings.crews or 0, trips)),
            journal=np.zeros((JOURNALS, most), dtype=np.int64),
            journal_sizes=np.zeros(JOURNALS, dtype=np.int64),
            heap_keys=np.zeros((HEAPS, most)),
            heap_items=np.zeros((HEAPS, most), dtype=np.int64),
            heap_sizes=np.zeros(HEAPS, dtype=np.int64),
            seen=np.zeros(trips, dtype=np.int64),
            job_order=np.zeros(RETIMINGS * trips, dtype=np.int64),
            links=np.zeros(len(live["lots"]), Link.dtype),
            first_link=np.full(trips, t.NONE, dtype=np.int64),
            busy=np.zeros(trips, dtype=np.int64),
            peaks=np.zeros((len(live["stops"]), 2)),
            bends=np.zeros((4 * len(live["sites"]) + 8, 2)),
            best_offsets=np.zeros(len(live["sites"]) + 2),
            pool=np.zeros(POOLED_TRIPS if self.rules["recombines"] else 0, PooledTrip.dtype),
            pooled_sites=np.zeros(POOLED_SITES if self.rules["recombines"] else 0, dtype=np.int32),
            imposed=np.zeros(len(self.catalogue.routed), ImposedStop.dtype),
        )
