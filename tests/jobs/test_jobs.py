"""Jobs in real worker processes: results, Stop, failures, the queue, and processes that die."""

import os
import subprocess
import sys
from types import SimpleNamespace

import pytest

from solver.jobs.first_look import first_look
from solver.jobs.solve_job import SOLVE_JOB, progress_text
from solver.result import Progress
from solver.store.database import writing
from solver.store.jobs import WORKER_LOST, active_jobs, find_job, stop_job, submit
from solver.store.scenarios import Run, latest_run_of, list_scenarios, load_scenario
from tests.support import jobs
from tests.support.cases import customer, make_case, order, vehicle
from tests.support.jobs import start, until, workers_of

CASE = make_case(customer("shop", 10), order("shop", 4), vehicle("van", cost_per_km=2))


@pytest.fixture
def one_core():
    if not hasattr(os, "sched_setaffinity"):
        pytest.skip("This system cannot confine a process to one core.")
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(cores)})
    yield
    os.sched_setaffinity(0, cores)


def waiting_job():
    return until(start(jobs.wait_for_stop), lambda job: job.message == "Waiting")


def worker_of(job):
    return next(worker for worker in workers_of() if job.id in worker.cmdline())


def test_a_job_keeps_its_arguments_partial_results_and_result():
    job = until(start(jobs.add, numbers=[3, 1, 2]))

    assert (job.state, job.result()) == ("done", 6)
    assert job.partials() == [3, 1, 2]
    assert job.arguments() == {"numbers": [3, 1, 2]}


@pytest.mark.parametrize(
    ("platform", "expected"),
    [("linux", {"start_new_session": True}), ("win32", {"creationflags": 0x08000200})],
)
def test_a_worker_is_started_apart_from_the_terminal(platform, expected, monkeypatch):
    started = []

    def popen(command, env, stdin, stdout, **options):
        started.append(options)
        return SimpleNamespace(pid=0, wait=lambda: 0)

    flags = {"CREATE_NEW_PROCESS_GROUP": 0x200, "CREATE_NO_WINDOW": 0x08000000}
    monkeypatch.setattr("solver.store.jobs.subprocess", SimpleNamespace(Popen=popen, DEVNULL=None, **flags))
    monkeypatch.setattr("solver.store.jobs.sys", SimpleNamespace(platform=platform, path=[], executable=""))
    start(jobs.add, numbers=[])

    assert started == [expected]


def test_stop_does_not_wait_for_the_compile(tmp_path, monkeypatch):
    # The grace for a job that ignores Stop is made longer than this test will wait.
    (tmp_path / "endless.py").write_text(
        "import sys, time\n"
        "from solver.jobs.solve_job import run_solve\n"
        "from solver.methods.search import compiling\n"
        "sys.modules['__main__'].STOP_GRACE_SECONDS = 600\n"
        "compiling._compiles_in_child = lambda *_: time.sleep(600)\n"
    )
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setenv("CROSSDOCK_CACHE", str(tmp_path / "cache"))
    job_id = submit("endless:run_solve", "", case=CASE, name="", method="search", seconds=1, seed=0)
    until(job_id, lambda job: "compiling" in job.message.lower())
    stop_job(job_id)

    assert until(job_id).state == "stopped"


def test_stop_keeps_the_best_so_far():
    job = waiting_job()
    assert (job.state, job.share_done, job.result()) == ("running", 0.5, None)

    stop_job(job.id)

    assert until(job.id).result() == "best so far"


def test_bad_input_is_told_and_an_internal_fault_is_not():
    refused, crashed = map(until, [start(jobs.refuse), start(jobs.crash)])

    assert (refused.state, refused.error) == ("failed", "There is no dock. Add one.")
    assert crashed.state == "failed"
    assert crashed.error and "an_internal_key" not in crashed.error


def test_jobs_beyond_the_cores_wait_in_order_and_a_stopped_one_never_starts(one_core, tmp_path):
    first = waiting_job()
    second, third = (start(jobs.touch, path=str(tmp_path / name)) for name in ("second", "third"))
    assert [(job.state, job.ahead) for job in active_jobs()] == [("running", 0), ("queued", 1), ("queued", 2)]

    stop_job(second)
    assert find_job(third).ahead == 1
    assert not (tmp_path / "third").exists()
    stop_job(first.id)

    assert until(third).state == "done"
    assert find_job(second).state == "stopped"
    assert (tmp_path / "third").exists() and not (tmp_path / "second").exists()


def test_a_first_look_that_is_under_way_is_shared_but_only_for_the_same_case(one_core):
    waiting_job()

    looks = [first_look(case) for case in (CASE, CASE, CASE.with_settings(budget=50.0))]
    for job in reversed(active_jobs()):
        stop_job(job.id)

    assert looks[0] == looks[1] != looks[2]


def test_a_killed_worker_fails_its_job_keeps_its_points_and_frees_its_core(one_core):
    first = waiting_job()
    second = start(jobs.add, numbers=[1])

    worker_of(first).kill()

    lost = until(first.id)
    assert (lost.state, lost.error, lost.partials()) == ("failed", WORKER_LOST, ["a first point"])
    assert until(second).result() == 1


def test_after_a_reboot_another_process_with_the_same_pid_is_not_taken_for_the_worker():
    with writing() as connection:
        connection.execute(
            "INSERT INTO jobs (id, title, target, state, created, pid) VALUES (?, '', '', 'running', 0, ?)",
            ("0123abcd", os.getpid()),
        )

    assert active_jobs() == []
    assert find_job("0123abcd").state == "failed"


def test_a_job_outlives_the_process_that_started_it():
    script = "from tests.support import jobs; print(jobs.start(jobs.wait_for_stop))"
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    starter = subprocess.run(
        [sys.executable, "-c", script], env=environment, stdout=subprocess.PIPE, check=True
    )
    job = until(starter.stdout.decode().strip(), lambda job: job.message == "Waiting")

    stop_job(job.id)

    assert until(job.id).result() == "best so far"


def test_a_solve_is_saved_by_its_worker_with_nobody_watching():
    run = {"method": "search", "seconds": 0.1, "seed": 7}
    job = until(submit(SOLVE_JOB, "Solve", case=CASE, name="Monday", **run))
    assert job.state == "done", job.error

    (saved,) = list_scenarios()
    case, result = load_scenario(saved.id)
    assert (saved.name, saved.run, case) == ("Monday", Run(**run), CASE)
    # 10 km there and 10 back, at $2.00.
    assert result.measures["cost"] == 40
    assert latest_run_of(CASE) == saved


@pytest.mark.parametrize(
    ("progress", "text"),
    [
        (Progress("solving"), "Looking for a plan within the rules"),
        (Progress("solving", best=200), "Best so far $200.00"),
        (Progress("building", best=200), "Building the model · Best so far $200.00"),
        (Progress("solving", best=200, bound=150), "Best so far $200.00 · bound $150.00 · gap 25%"),
        (Progress("solving", best=200, bound=float("-inf")), "Best so far $200.00"),
        (Progress("solving", best=0, bound=0), "Best so far $0.00 · bound $0.00 · gap 0%"),
    ],
)
def test_progress_gives_the_incumbent_the_bound_and_the_gap(progress, text):
    assert progress_text(CASE, progress) == text
