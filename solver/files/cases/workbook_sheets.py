"""Reads xlsx, xls and ods."""

import pickle
import re
import subprocess
import sys
from functools import partial

from solver.case import limits
from solver.case.problems import InputError, Problem
from solver.files.cases import workbook_process
from solver.files.cases.sheet import Sheet
from solver.files.cases.sources import damaged, unpacked_size
from solver.files.cases.workbook_cells import with_hints

BASE_MEMORY = 400 * limits.MEGABYTE
MEMORY_FOR_A_BYTE = 12
MOST_SECONDS = 300


def workbook_sheets(name: str, data: bytes) -> list[Sheet]:
    memory = BASE_MEMORY + MEMORY_FOR_A_BYTE * unpacked_size(name, data)
    command = [sys.executable, "-P", workbook_process.__file__, str(memory), str(limits.MOST_SHEET_CELLS)]
    try:
        run = subprocess.run(command, input=data, capture_output=True, timeout=MOST_SECONDS)
    except subprocess.TimeoutExpired as error:
        raise damaged(name) from error
    if run.returncode == workbook_process.TOO_LARGE or re.search(rb"(?i)memory|cell limit", run.stderr):
        message = "The workbook is damaged, or its sheets span more cells than the limit allows."
        remedy = "Press Ctrl+End in each sheet, and delete any stray cell far from the table."
        raise InputError(Problem(message, remedy, name))
    if run.returncode:
        raise damaged(name)
    tabs = pickle.loads(run.stdout)
    return [Sheet(name, tab, partial(iter, with_hints(*content))) for tab, content in tabs.items()]
