"""Re-optimising an adjusted plan as a job. Like any solve, it is saved as a scenario."""

from solver.editing.draft import Draft
from solver.editing.replanning import replan
from solver.jobs.context import JobContext
from solver.jobs.solve_job import Solved, progress_text
from solver.store.scenarios import Run, save_scenario


def run_replan(job: JobContext, draft: Draft, name: str, method: str, seconds: float, seed: int) -> Solved:
    result = replan(
        draft,
        method=method,
        seconds=seconds,
        seed=seed,
        workers=job.cores,
        on_progress=lambda progress: job.progress(progress.share_done, progress_text(draft.case, progress)),
        stop=job.stop,
    )
    return Solved(
        draft.case, result, name, save_scenario(draft.case, result, name, Run(method, seconds, seed))
    )
