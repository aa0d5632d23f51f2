import pytest

from tests.support.osrm import running_road_server


@pytest.fixture
def roads(tmp_path, monkeypatch):
    monkeypatch.setattr("solver.roads.server.cache_folder", lambda name: tmp_path / name)
    monkeypatch.setattr("solver.roads.server.RETRY_PAUSES_S", (0, 0))
    with running_road_server() as server:
        yield server
