"""Studies on a real Dask cluster, on loopback, with a process for each worker."""

import shutil
import socket
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psutil
import pytest
from distributed import Client, LocalCluster

from solver import InputError, load_case, pareto, sweep
from solver.jobs.context import JobContext
from solver.jobs.study_jobs import SCHEDULER_VARIABLE, days_job
from solver.result import Request
from solver.studies import cluster as cluster_module
from solver.studies.days import plan_days
from solver.studies.searches import Effort
from tests.support.trade import ENOUGH, FRONT, cost_and_co2, one_trip
from tests.support.weeks import week_folder

FACTORS = [0.7, 0.8, 0.9, 1.0]
EFFORT = {"iterations": 3000, "seed": 2}


pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def client():
    loopback = {
        "host": "127.0.0.1",
        "dashboard_address": "127.0.0.1:0",
        "worker_dashboard_address": "127.0.0.1:0",
    }
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, silence_logs=50, **loopback) as cluster,
        Client(cluster, set_as_default=False) as client,
    ):
        yield client


@pytest.fixture
def no_local_searches(monkeypatch):
    monkeypatch.setattr("solver.studies.executors.LocalCores.run", lambda *_: pytest.fail("It ran locally."))


def plans(points):
    return [point.result.plan for point in points]


def test_a_front_runs_on_the_cluster(client, no_local_searches):
    front = pareto(one_trip(), ["cost", "co2"], iterations=ENOUGH, scheduler=client.scheduler.address)
    assert cost_and_co2(front) == FRONT


def test_every_day_is_planned_on_the_cluster(client, no_local_searches, tmp_path):
    days = plan_days(
        load_case(week_folder(tmp_path)), Request(iterations=100), client.scheduler.address, "Mon"
    )
    # To b and back, and then to a and back.
    assert [(day.day, day.result.measures["cost"]) for day in days] == [("Mon", 20), ("Tue", 10)]


def test_the_dashboards_days_run_on_the_cluster_that_is_named(
    client, no_local_searches, tmp_path, monkeypatch
):
    monkeypatch.setenv(SCHEDULER_VARIABLE, client.scheduler.address)
    days = days_job(JobContext("job", 1), load_case(week_folder(tmp_path)), Effort(0.2, 0), None)
    assert [(day.day, day.result.evaluation.feasible) for day in days] == [("Mon", True), ("Tue", True)]


def test_a_worker_with_other_source_or_none_is_refused(client, tmp_path):
    def install(origin):
        sys.modules["solver"].__spec__.origin = origin

    def connect():
        with cluster_module.open_cluster(client.scheduler.address, fallback=None) as cluster:
            return cluster.slots

    ours, worker = sys.modules["solver"].__file__, max(client.nthreads())
    copy = shutil.copytree(Path(ours).parent, tmp_path / "solver", ignore=shutil.ignore_patterns("*.pyc"))
    source = copy / "solving.py"
    client.run(lambda: __import__("solver").__name__)
    try:
        client.run(install, str(copy / "__init__.py"), workers=[worker])
        # Another folder and Windows' line ends make no difference.
        source.write_bytes(source.read_bytes().replace(b"\r\n", b"\n").replace(b"\n", b"\r\n"))
        assert connect() == 2
        source.write_bytes(source.read_bytes() + b"# changed")
        with pytest.raises(InputError, match=f"{worker} has Crossdock Planner .* but this machine has"):
            connect()
        client.run(install, None, workers=[worker])
        with pytest.raises(InputError, match=f"not installed on the worker at {worker}"):
            connect()
    finally:
        client.run(install, ours)


def test_stop_reaches_the_workers(client, no_local_searches):
    stop = threading.Event()
    options = {"scheduler": client.scheduler.address, "on_progress": lambda _: stop.set(), "stop": stop}
    points = sweep(one_trip(), "budget", [200, 300, 400], seconds=3600, **options)

    assert [point.value for point in points] == [200, 300]


def test_a_worker_killed_midway_changes_nothing(client, request):
    case = load_case("tehran_small")
    expected = sweep(case, "demand", FACTORS, **EFFORT)
    request.getfixturevalue("no_local_searches")
    pids, solving = client.run(lambda: psutil.Process().pid), threading.Event()
    options = {"scheduler": client.scheduler.address, "on_progress": lambda _: solving.set()}

    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(sweep, case, "demand", FACTORS, **EFFORT, **options)
        while not (solving.is_set() and (busy := [w for w, tasks in client.processing().items() if tasks])):
            assert not running.done(), running.result()
            time.sleep(0.002)
        psutil.Process(pids[busy[0]]).kill()
        assert plans(running.result()) == plans(expected)
    assert busy[0] not in client.nthreads()


def test_this_machine_carries_on_when_the_last_worker_goes(client, monkeypatch, caplog):
    client.wait_for_workers(2)
    monkeypatch.setattr(cluster_module, "WAIT_FOR_WORKERS_SECONDS", 0.5)

    def lose_all(progress):
        client.cluster.scale(0)
        while client.nthreads():
            time.sleep(0.05)

    options = {"iterations": ENOUGH, "scheduler": client.scheduler.address}
    points = sweep(one_trip(), "budget", [10, 60, 100], on_progress=lose_all, **options)

    assert cost_and_co2(point.result for point in points) == FRONT
    assert "this machine carries on" in caplog.text
    with pytest.raises(InputError, match="has no workers"):
        sweep(one_trip(), "budget", [10], **options)


def test_an_address_where_no_scheduler_answers_is_refused(monkeypatch):
    monkeypatch.setattr(cluster_module, "CONNECT_SECONDS", 0.3)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        with pytest.raises(InputError, match="No Dask scheduler answers"):
            sweep(one_trip(), "budget", [10], scheduler=f"tcp://127.0.0.1:{deaf.getsockname()[1]}")
    with pytest.raises(InputError, match="address is empty"):
        sweep(one_trip(), "budget", [10], scheduler=" ")


def test_without_dask_the_message_says_how_to_get_it(monkeypatch):
    monkeypatch.setattr("solver.studies.executors.find_spec", lambda name: None)
    with pytest.raises(InputError, match="pip install"):
        sweep(one_trip(), "budget", [10], scheduler="")
