"""Where doors are booked and crews are few: who is at work when. Earlier work keeps its crew."""

from solver.methods.search.kernels.compiling import kernel
from solver.methods.search.kernels.tables import DUST, FIRST_ARRIVAL, NEVER, NONE, Work


@kernel
def _gather(work: Work, trip_id: int, since: float, until: float) -> int:
    """The other trips whose door work touches this time, in `work.busy`. Returns how many."""
    count = 0
    for other_id in range(FIRST_ARRIVAL, work.totals.end_trip):
        other = work.trips[other_id]
        if other.door_start < until and other.door_end > max(since, other.door_start) + DUST:
            counts = other.kind != NONE and other.handled > DUST and (other.door_begun or not other.pending)
            if counts and other_id != trip_id:
                work.busy[count] = other_id
                count += 1
    return count


@kernel
def crew_free_from(work: Work, trip_id: int, start: float) -> float:
    while True:
        count = _gather(work, trip_id, start, start + DUST)
        if count < len(work.crews):
            return start
        start = NEVER
        for index in range(count):
            start = min(start, work.trips[work.busy[index]].door_end)


@kernel
def first_to_lack_a_crew(work: Work, trip_id: int, until: float) -> int:
    """The first trip to start that would have none, if this one kept its crew until then; or NONE."""
    since, first_id, first_start = work.trips[trip_id].door_start, NONE, until - DUST
    count = _gather(work, trip_id, since, until)
    for index in range(count if count >= len(work.crews) else 0):
        start, at_work = work.trips[work.busy[index]].door_start, 0
        if since < start < first_start:
            for other_index in range(count):
                other = work.trips[work.busy[other_index]]
                at_work += other.door_start <= start + DUST < other.door_end
            if at_work >= len(work.crews):
                first_id, first_start = work.busy[index], start
    return first_id
