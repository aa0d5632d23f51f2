"""`crossdock dashboard`: serves the dashboard on loopback."""

import os
import runpy
import socket
import sys
import threading
import time
import webbrowser
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from solver.case.problems import InputError, Problem
from solver.cli.options import SetOption, parse_overrides
from solver.cli.terminal import say

if TYPE_CHECKING:
    from solver.case.model import Case

ADDRESS = "127.0.0.1"
USUAL_PORTS = range(8501, 8601)


def dashboard(
    port: Annotated[
        int | None,
        typer.Option("--port", metavar="P", min=1, max=65535, help="Default: the first free from 8501."),
    ] = None,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Do not open a browser.")] = False,
    data: Annotated[
        Path | None,
        typer.Option(
            "--data",
            metavar="FOLDER",
            help="Where saved work is kept. Default: $CROSSDOCK_DATA, or your user data folder.",
        ),
    ] = None,
    overrides: SetOption = None,
) -> None:
    """Open the dashboard. It is reachable from this machine only."""
    from solver.jobs.first_case import first_case, open_with
    from solver.store.database import DATA_VARIABLE, data_folder

    open_with(parse_overrides(overrides))
    if data is not None:
        os.environ[DATA_VARIABLE] = str(data)
    port, case = _free_port(port), first_case()
    _open_store(case)
    _load_drawing_libraries(case)
    threading.Thread(target=_announce, args=(port, data_folder(), not no_browser), daemon=True).start()
    _serve(port)


def _open_store(case: "Case") -> None:
    """A store that cannot be read is reported here. One that only cannot be written is served."""
    from solver.jobs.first_look import first_look
    from solver.store.database import StoreError, reading, writing
    from solver.store.scenarios import latest_run_of

    with reading() as connection:
        for row in connection.execute("SELECT note FROM upgrade_notes ORDER BY rowid"):
            say(row["note"])
    try:
        with writing() as connection:
            connection.execute("DELETE FROM upgrade_notes")
        # The opening plan, and any compile, run while the server and the browser start.
        if latest_run_of(case) is None:
            first_look(case)
    except StoreError as error:
        say(str(error))


def _load_drawing_libraries(case: "Case") -> None:
    """Now, beside the opening solve: later, the first page would wait for them."""
    from solver.figures.site_map import site_map
    from solver.figures.site_positions import site_positions

    own = ("figures.route_map", "figures.dock_gantt", "reports.export", "studies.own_routes")
    for module in ("pandas", "pyarrow", *(f"solver.{name}" for name in own)):
        import_module(module)
    # The backdrop's towns and coasts are read on first use.
    site_map(case.site, site_positions(case), size=(640, 440), basemap=False, dark=False)
    # plotly loads its validators on first use.
    go = import_module("plotly.graph_objects")
    go.Figure([go.Bar(), go.Scatter()], layout={"xaxis": {}, "yaxis": {}, "legend": {}}).to_json()


def _free_port(wanted: int | None) -> int:
    for port in [wanted] if wanted else USUAL_PORTS:
        try:
            with socket.create_server((ADDRESS, port)):
                return port
        except OSError:
            continue
    message = f"Port {wanted or USUAL_PORTS[0]} is in use or not allowed."
    raise InputError(Problem(message, "Choose another with --port."))


def _announce(port: int, folder: Path, open_browser: bool) -> None:
    while True:
        with socket.socket() as probe:
            if probe.connect_ex((ADDRESS, port)) == 0:
                break
        time.sleep(0.1)
    url = f"http://{ADDRESS}:{port}"
    say(f"Crossdock Planner is at {url}")
    say(f"Saved work is kept in {folder}. Press Ctrl+C to quit.")
    if open_browser:
        webbrowser.open(url)


def _serve(port: int) -> None:
    """Hands this process to Streamlit's own command, which finds the theme beside the script."""
    package = find_spec("dashboard")
    assert package is not None and package.origin is not None
    # As flags, so that no Streamlit settings of the user's can open the server to the network.
    flags = {
        "server.address": ADDRESS,
        "server.port": port,
        "server.headless": "true",
        "browser.gatherUsageStats": "false",
        "logger.hideWelcomeMessage": "true",
    }
    script = Path(package.origin).with_name("app.py")
    sys.argv = ["streamlit", "run", str(script), *(f"--{name}={value}" for name, value in flags.items())]
    runpy.run_module("streamlit", run_name="__main__")
