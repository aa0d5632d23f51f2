"""Prints to the terminal. Users' text stays text: it is never read as markup or as a control sequence."""

import errno
import os
import re
import sys
import unicodedata
from collections.abc import Iterable, Sequence

from solver.case.problems import InputError, Problem

NO_PLAN = 1
UNUSABLE_INPUT = 2
INTERNAL_FAULT = 3
INTERRUPTED = 130

# Windows reports a closed pipe as EINVAL.
_NO_READER = (errno.EPIPE, errno.EBADF, errno.EINVAL)
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")
_IN_ASCII = str.maketrans({"₂": "2", "→": "->", "–": "-", "…": ".", "“": '"', "”": '"'})


def plain(text: str) -> str:
    return _CONTROL.sub(" ", text)


def replace_closed_streams() -> None:
    """Otherwise the next file opened would take a closed stream's number, and get what libraries print."""
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if getattr(sys, name) is None:
            setattr(sys, name, os.fdopen(os.open(os.devnull, os.O_RDWR), mode))


def say(text: str = "", *, error: bool = False) -> None:
    """Print one line, to standard error if `error`. If nobody reads it, the command carries on."""
    stream = sys.stderr if error else sys.stdout
    encoding = stream.encoding or "utf-8"
    line = plain(text)
    if not encoding.lower().startswith("utf"):
        line = line.translate(_IN_ASCII)
    try:
        print(line.encode(encoding, errors="replace").decode(encoding), file=stream, flush=True)
    except OSError as failure:
        # What is left in the buffer would fail again at exit.
        nowhere = os.open(os.devnull, os.O_WRONLY)
        os.dup2(nowhere, stream.fileno())
        os.close(nowhere)
        if not error and failure.errno not in _NO_READER:
            message = f"Standard output cannot be written: {failure.strerror}."
            raise InputError(Problem(message, "Send it somewhere else.")) from failure


def show_problems(heading: str, problems: Iterable[Problem]) -> None:
    for problem in problems:
        say(f"{heading}: {problem}", error=True)


def show_list(heading: str, lines: Sequence[str]) -> None:
    """A heading and its indented lines; nothing if there are none."""
    if lines:
        say()
        say(heading)
        for line in lines:
            say(f"  {line}")


def show_table(heading: str, rows: Sequence[Sequence[str]], right: Sequence[int] = ()) -> None:
    """Rows in aligned columns; those in `right` align right. Nothing is cut short, whatever the width."""
    widths = [max(map(_width, column)) for column in zip(*rows, strict=True)]
    lines = []
    for row in rows:
        gaps = (" " * (width - _width(cell)) for cell, width in zip(row, widths, strict=True))
        cells = (gap + row[index] if index in right else row[index] + gap for index, gap in enumerate(gaps))
        lines.append("  ".join(cells).rstrip())
    show_list(heading, lines)


def _width(text: str) -> int:
    wide = sum(unicodedata.east_asian_width(letter) in "WF" for letter in text)
    return len(text) + wide - sum(unicodedata.category(letter) in ("Mn", "Cf") for letter in text)
