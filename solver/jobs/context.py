"""What a job's function is given, to report on its way and to hear of Stop.

def run_sweep(job: JobContext, case: Case, values: list[float]) -> list[Result]:
    results = []
    for done, value in enumerate(values):
        job.progress(done / len(values), f"Point {done + 1} of {len(values)}")
        results.append(solve(case.with_settings(budget=value), stop=job.stop, workers=job.cores))
        job.publish(results[-1])
        if job.stop.is_set():
            break
    return results
"""

import threading
from dataclasses import dataclass, field

from solver.store.database import write_or_rescue
from solver.store.values import put_value


@dataclass
class JobContext:
    id: str
    cores: int
    """This job's share of the machine."""
    stop: threading.Event = field(default_factory=threading.Event)
    """Set when the user presses Stop: return the best so far, soon."""
    latest: tuple[float, str] = (0.0, "")

    def progress(self, share_done: float, message: str = "") -> None:
        """Cheap enough to call from any thread at any rate. The message is plain text."""
        self.latest = (min(1.0, max(0.0, float(share_done))), message)

    def publish(self, partial: object) -> None:
        """Add to the results that the page can show before the job ends."""
        write_or_rescue(lambda connection: [("value", ("partial", put_value(connection, partial), self.id))])
