"""The first-ever start shows a plain plan while the search compiles. The job runs in this process."""

from pathlib import Path

import pytest
from streamlit.testing.v1 import AppTest

import dashboard
from solver.jobs import solve_job, worker
from solver.jobs.context import JobContext
from solver.result import Progress
from solver.store.database import DATA_VARIABLE
from solver.store.jobs import active_jobs, stop_job
from solver.store.scenarios import latest_run_of
from tests.support.jobs import until, workers_of
from tests.support.worked import result_of, tehran

APP = Path(dashboard.__file__).with_name("app.py")


def text_of(app):
    app.run()
    assert not app.exception, app.exception
    return "\n".join(element.value for element in (*app.markdown, *app.caption, *app.info))


@pytest.fixture
def app(tmp_path, monkeypatch):
    """Its first job has a real worker, which only waits."""
    monkeypatch.setenv(DATA_VARIABLE, str(tmp_path))
    monkeypatch.setattr("solver.jobs.first_look.SOLVE_JOB", f"{__name__}:{wait.__name__}")
    yield AppTest.from_file(str(APP), default_timeout=120)
    for job in active_jobs():
        stop_job(job.id)


def wait(job, **arguments):
    job.stop.wait(120)


@pytest.mark.parametrize("stage", ["compiling", "solving"])
def test_a_plain_plan_is_shown_only_during_a_compile_and_is_replaced(app, stage, monkeypatch):
    assert "A first plan is on its way" in text_of(app)
    (job,) = active_jobs()
    until(job.id, lambda job: job.state == "running")
    meanwhile = []

    def solve(case, on_progress, **options):
        on_progress(Progress(stage))
        meanwhile.extend([text_of(app), [card.label for card in app.metric], latest_run_of(case)])
        return result_of(*tehran())

    monkeypatch.setattr(solve_job, "solve", solve)
    solved = solve_job.run_solve(JobContext(job.id, cores=1), **job.arguments())
    worker._finish(job.id, "done", result=solved)
    for process in workers_of():
        process.kill()

    text, cards, saved = meanwhile
    is_shown = "Plain first plan" in text, "keeps every rule" in text, ":primary[**Longest shift**]" in cards
    assert is_shown == (stage == "compiling",) * 3
    assert "Best found" not in text
    assert saved is None
    after = text_of(app)
    assert "Best found" in after
    assert "Plain first plan" not in after
