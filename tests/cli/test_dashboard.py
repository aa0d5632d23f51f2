"""`crossdock dashboard`: where it listens, and what it says when it cannot."""

import socket
from pathlib import Path

import httpx
import psutil

import dashboard
from solver.store.database import DATA_VARIABLE
from tests.support.browser import running_dashboard
from tests.support.command import crossdock


def test_it_listens_on_loopback_only_and_keeps_its_data_where_it_is_told(tmp_path):
    with running_dashboard(tmp_path) as server:
        sockets = psutil.Process(server.pid).net_connections()
        page = httpx.get(server.url, trust_env=False)

    assert [tuple(one.laddr) for one in sockets if one.status == "LISTEN"] == [("127.0.0.1", server.port)]
    assert page.is_success
    assert (server.data / "crossdock.sqlite").exists()


def test_a_port_in_use_gets_a_message(tmp_path, monkeypatch):
    monkeypatch.setenv(DATA_VARIABLE, str(tmp_path))
    with socket.create_server(("127.0.0.1", 0)) as taken:
        run = crossdock("dashboard", "--no-browser", "--port", taken.getsockname()[1])

    assert run.exit_code == 2
    assert "in use" in run.stderr and "--port" in run.stderr


def test_a_data_folder_that_cannot_be_used_gets_a_message(tmp_path, monkeypatch):
    # The command sets the variable; this puts it back afterwards.
    monkeypatch.setenv(DATA_VARIABLE, str(tmp_path))
    (tmp_path / "a_file").touch()

    run = crossdock("dashboard", "--no-browser", "--data", tmp_path / "a_file")

    assert run.exit_code == 2
    assert "cannot be opened" in " ".join(run.stderr.split())


def test_the_two_streamlit_settings_files_agree_and_send_no_statistics():
    package = Path(dashboard.__file__).parent
    packaged, top = (
        (folder / ".streamlit" / "config.toml").read_text() for folder in (package, package.parent)
    )

    assert packaged == top
    assert "gatherUsageStats = false" in packaged
