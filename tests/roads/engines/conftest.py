"""The real engines. Without them these tests skip; the step `roads` of `.ci/run` installs them."""

import socket
import subprocess
import time
from importlib.util import find_spec
from pathlib import Path

import pytest

from solver.geography.extract import open_extract
from solver.roads.graph import missing_engine
from tests.support.tiny_map import write_tiny_map


@pytest.fixture
def map_file(tmp_path):
    if problem := missing_engine():
        pytest.skip(problem.message)
    return write_tiny_map(tmp_path)


@pytest.fixture
def extract(map_file):
    return open_extract(map_file)


@pytest.fixture(scope="session")
def osrm_routed(tmp_path_factory):
    if not (package := find_spec("osrm")):
        pytest.skip("osrm-bindings is not installed.")
    home, folder = Path(package.origin).parent, tmp_path_factory.mktemp("osrm")
    profile, graph = home / "share" / "profiles" / "car.lua", folder / "testheim.osrm"
    subprocess.run([home / "bin" / "osrm-extract", "-p", profile, write_tiny_map(folder)], check=True)
    subprocess.run([home / "bin" / "osrm-contract", graph], check=True)
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    command, log = [home / "bin" / "osrm-routed", "-i", "127.0.0.1", "-p", str(port), graph], folder / "log"
    with log.open("w") as out, subprocess.Popen(command, stdout=out, stderr=subprocess.STDOUT) as server:
        try:
            deadline = time.monotonic() + 60
            while "waiting for requests" not in log.read_text():
                assert server.poll() is None and time.monotonic() < deadline, log.read_text()
                time.sleep(0.05)
            yield f"http://127.0.0.1:{port}"
        finally:
            server.kill()


@pytest.fixture
def osrm(osrm_routed, tmp_path, monkeypatch):
    monkeypatch.setattr("solver.roads.server.cache_folder", lambda name: tmp_path / name)
    return osrm_routed


@pytest.fixture(params=["extract", "osrm"])
def source(request):
    return request.getfixturevalue(request.param)
