"""Reports a fault of the planner's own, so that a script cannot mistake it for a case with no plan."""

import platform
import tempfile
import traceback

from solver.cli.terminal import say


def report_fault(error: Exception) -> None:
    details = f"Python {platform.python_version()} on {platform.platform()}\n"
    details += "".join(traceback.format_exception(error))
    if isinstance(error, MemoryError):
        say("Error: The machine ran out of memory. Try a smaller case.", error=True)
    else:
        say(f"Error: Crossdock Planner met a fault of its own ({type(error).__name__}).", error=True)
    try:
        with tempfile.NamedTemporaryFile(prefix="crossdock-fault-", suffix=".txt", delete=False) as file:
            file.write(details.encode(errors="replace"))
    except OSError:
        for line in details.splitlines():
            say(line, error=True)
    else:
        say(f"The details are in {file.name}", error=True)
