"""The command when things go wrong around it: its own faults, closed streams, and Ctrl-C in the compile."""

import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from solver.cli import COMMANDS, main
from solver.cli.progress import ABANDONED, COMPILING
from solver.files.cases.write import write_case
from tests.support.command import CROSSDOCK
from tests.support.trade import one_trip

posix_only = pytest.mark.skipif(os.name == "nt", reason="It needs a POSIX shell and signals.")
ARGUMENTS = {
    "locate": ["tehran", "located.xlsx"],
    "solve": ["case.json"],
    "check": ["case.json"],
    "sweep": ["case.json", "--vary", "budget=200"],
    "pareto": ["case.json", "--objectives", "cost,co2"],
    "stress": ["case.json", "plan.json"],
    "convert": ["case.json", "case.xlsx"],
    "dashboard": [],
}
ENDLESS_COMPILE = """
import time
from solver.cli import main
from solver.methods.search import compiling
compiling._compiles_in_child = lambda *_: time.sleep(600)
main()
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    write_case(one_trip(), tmp_path / "case.json")
    return tmp_path


def status_after(error, command, monkeypatch):
    def fail(*_):
        raise error

    for module in ("options", "dashboard"):
        monkeypatch.setattr(f"solver.cli.{module}.parse_overrides", fail)
    monkeypatch.setattr("solver.files.cases.load.load_draft", fail)
    monkeypatch.setattr(sys, "argv", ["crossdock", command, *ARGUMENTS[command]])
    with pytest.raises(SystemExit) as ended:
        main()
    return ended.value.code


@pytest.mark.parametrize("kind", [KeyError, EOFError, BrokenPipeError, MemoryError])
@pytest.mark.parametrize("command", COMMANDS)
def test_a_fault_has_its_own_status_and_its_details_in_a_file(command, kind, monkeypatch, capsys):
    assert status_after(kind("the cause"), command, monkeypatch) == 3

    message, where = capsys.readouterr().err.splitlines()
    assert message.startswith("Error: ")
    assert "the cause" in Path(where.removeprefix("The details are in ")).read_text()


def test_details_that_cannot_be_saved_are_printed(folder, monkeypatch, capsys):
    monkeypatch.setattr("tempfile.tempdir", str(folder / "missing"))

    assert status_after(KeyError("the cause"), "check", monkeypatch) == 3
    assert "the cause" in capsys.readouterr().err


@posix_only
@pytest.mark.parametrize("redirection", ["", ">&- 2>&-"], ids=["no reader", "closed"])
@pytest.mark.parametrize("command", ["solve", "sweep", "pareto"])
def test_out_is_written_though_nobody_reads_the_output(folder, command, redirection):
    reader, writer = os.pipe()
    os.close(reader)
    arguments = [command, *ARGUMENTS[command], "--iterations", "50", "--out", "out.json"]
    shell = ["sh", "-c", f'exec "$@" {redirection}', "sh"]
    run = subprocess.run([*shell, *CROSSDOCK, *arguments], stdout=writer, stderr=writer)
    os.close(writer)

    assert run.returncode == 0
    assert json.loads((folder / "out.json").read_bytes())["trips" if command == "solve" else "points"]


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="It needs a device that is always full.")
def test_output_that_is_lost_to_a_full_disk_is_an_error():
    with Path("/dev/full").open("w") as full:
        run = subprocess.run([*CROSSDOCK, "check", "case.json"], stdout=full, stderr=subprocess.PIPE)

    assert run.returncode == 2
    assert b"Standard output cannot be written" in run.stderr


@posix_only
def test_one_ctrl_c_during_the_compile_ends_the_command(folder):
    command = [sys.executable, "-c", ENDLESS_COMPILE, "solve", "case.json"]
    environment = os.environ | {"CROSSDOCK_CACHE": str(folder / "cache")}
    with subprocess.Popen(command, stderr=subprocess.PIPE, env=environment, text=True) as process:
        assert process.stderr.readline().strip() == COMPILING
        process.send_signal(signal.SIGINT)

        assert process.wait(60) == 130
        assert process.stderr.read().strip() == ABANDONED
