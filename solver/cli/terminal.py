"""Prints to the terminal. Users' text stays text: it is never read as markup or as a control sequence."""

import re
import sys
import unicodedata
from collections.abc import Iterable, Sequence

from solver.case.problems import Problem

NO_PLAN = 1
UNUSABLE_INPUT = 2

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")
_IN_ASCII = str.maketrans({"₂": "2", "→": "->", "–": "-", "…": ".", "“": '"', "”": '"'})


def plain(text: str) -> str:
    return _CONTROL.sub(" ", text)


def say(text: str = "", *, error: bool = False) -> None:
    """Print one line, to standard error if `error`."""
    stream = sys.stderr if error else sys.stdout
    encoding = stream.encoding or "utf-8"
    line = plain(text)
    if not encoding.lower().startswith("utf"):
        line = line.translate(_IN_ASCII)
    print(line.encode(encoding, errors="replace").decode(encoding), file=stream, flush=True)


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
