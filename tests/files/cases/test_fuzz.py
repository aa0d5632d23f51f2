"""Seeded nonsense in cells, headings and layouts is read or refused, and never ends in a traceback.

FUZZ_SECONDS runs each test for so long, on further seeds.
"""

import csv
import itertools
import os
import random
import time
from contextlib import suppress
from pathlib import Path

import pytest

from solver import InputError
from solver.case.schema import SETTINGS, TABLES
from solver.case.spelling import CellError
from solver.files.cases.load import open_files
from solver.files.cases.suggestions import suggestions
from solver.files.cases.vocabulary import COLUMN_WORDS
from solver.files.cases.write import case_bytes
from solver.files.cells.reading import read_cell
from tests.support.small_files import load_uploads
from tests.support.spreadsheets import csv_bytes

FOLDERS = sorted(p for p in (Path(__file__).parents[2] / "data" / "planners_files").iterdir() if p.is_dir())
PIECES = [
    *(
        "",
        " ",
        "-",
        "–",
        "+",
        ":",
        ".",
        ",",
        ";",
        "/",
        "%",
        "$",
        "°",
        "'",
        '"',
        "(",
        ")",
        "e",
        "T",
        "Z",
        "h",
        "#N/A",
    ),
    *(
        "0",
        "1",
        "08",
        "12",
        "24",
        "0800",
        "1,200",
        "52.401",
        "-95.3",
        "1e400",
        "9" * 25,
        "۱۲",
        "²",
        "nan",
        "inf",
    ),
    *(
        "am",
        "pm",
        "min",
        "kg",
        "cages",
        "to",
        "by ",
        "noon",
        "+1",
        "06:30",
        "8-11",
        "2026-03-02",
        "31/02/26",
        "Mon",
    ),
    *("dock", "pickup", "closed", "Total", "yes", "extra: ", "Alder", "A", "\t", "\u200f"),
]
HEADINGS = sorted(
    {word for table in COLUMN_WORDS.values() for pair in table.items() for word in " ".join(pair).split()}
)
COLUMNS = [column for table in TABLES.values() for column in table.columns.values()] + list(SETTINGS.values())


def seeds(count):
    ends = time.monotonic() + float(os.environ.get("FUZZ_SECONDS", 0))
    return itertools.takewhile(lambda seed: seed < count or time.monotonic() < ends, itertools.count())


def nonsense(rng):
    return "".join(rng.choices(PIECES, k=rng.choice((1, 1, 2, 3, 5))))


def mangle(rng, rows):
    row, other = rng.randrange(len(rows)), rng.randrange(len(rows))
    position = rng.randrange(len(rows[row]) or 1)
    match rng.randrange(8):
        case 0 | 1:
            rows[row][position : position + 1] = [nonsense(rng)]
        case 2:
            rows[0][position : position + 1] = [rng.choice(HEADINGS) + rng.choice(("", "", " (kg)", " (s)"))]
        case 3:
            cell = nonsense(rng)
            for index, cells in enumerate(rows):
                cells.append(rng.choice((cell, cell, nonsense(rng))) if index else rng.choice(HEADINGS))
        case 4:
            rows.insert(other, list(rows[row]))
        case 5:
            rows.insert(row, [nonsense(rng) for _ in range(rng.randrange(4))])
        case 6:
            for cells in rows:
                del cells[position : position + 1]
        case 7:
            del rows[row + 1 :]


def test_cells():
    outcomes = set()
    for seed in seeds(20_000):
        rng = random.Random(seed)
        try:
            value = read_cell(rng.choice(COLUMNS), nonsense(rng))
            assert value == value, seed
            outcomes.add("read")
        except CellError as error:
            assert error.message, seed
            outcomes.add("refused")
    assert outcomes == {"read", "refused"}


@pytest.mark.slow
def test_sheets_are_refused_or_read_and_then_written_back_the_same():
    cases = 0
    for seed in seeds(500):
        rng = random.Random(seed)
        tables = {
            p.name: list(csv.reader(p.read_text().splitlines()))
            for p in sorted(rng.choice(FOLDERS).iterdir())
        }
        for _ in range(rng.randint(1, 4)):
            mangle(rng, rng.choice(list(tables.values())))
        uploads = {name: csv_bytes(rows) for name, rows in tables.items()}
        try:
            with suppress(InputError):
                for reading in open_files(uploads).read({})[0]:
                    assert all(len(suggestions(reading, p)) <= 3 for p in range(len(reading.matches)))
            case = None
            with suppress(InputError):
                case = load_uploads(uploads)
            if case:
                cases += 1
                assert load_uploads({"case.json": case_bytes(case, ".json")}) == case
        except Exception as error:
            pytest.fail(f"Seed {seed}: {error!r} for {uploads}")
    assert cases > 50
