"""Damaged and oversized files give a message, never a traceback."""

import json
import random
import tracemalloc
from contextlib import suppress

import pytest

from solver import InputError, load_case
from solver.case import limits
from solver.files.cases.json_form import case_to_dict
from solver.files.cases.write import case_bytes
from tests.support.small_files import files, grids, load_uploads, refusal
from tests.support.spreadsheets import ods_bytes, xls_bytes, xlsx_bytes, zip_bytes
from tests.support.worked import WORKED

PIECES = [
    *b", ; \" ' 0 - . : ( ) % # = 1e999 nan 9999999999999999999 total \xff \xc3".split(),
    b"\n",
    b"\0",
    b"\t",
]
VALUES = [None, True, -1, 1e308, 10**400, float("nan"), "", "x", [], [[]], [1], {}, {"rows": 1}, [{"id": {}}]]


def spoilt(dice, data):
    for _ in range(dice.randint(1, 4)):
        at = dice.randrange(len(data) + 1)
        data = data[:at] + dice.choice([b"", *PIECES]) + data[at + dice.choice([0, 1, 1, 5, 40, 10**6]) :]
    return data


def refusals(uploads):
    """How many of them are refused. Any other exception fails the test."""
    count = 0
    for upload in uploads:
        count += 1
        with suppress(InputError):
            case_bytes(load_uploads(upload), ".json")
            count -= 1
    return count


@pytest.mark.slow
def test_spoilt_csv_files():
    dice = random.Random(1)
    cases = [
        {p.name: p.read_bytes() for p in sorted(folder.iterdir())} for folder in sorted(WORKED.glob("*/case"))
    ]
    cases.append(files(travel_km="from,dock,a,b\ndock,0,5,9\na,5,0,closed\nb,9,5,0\n"))
    cases.append(files(sites='Stop,"lat,lon",Qty,Window\ndock,1.5 2,\na,1.6 2,3,8:00-9:00\n', orders=None))
    chosen = ((case, dice.choice(list(case))) for case in cases * 120)
    assert refusals(case | {name: spoilt(dice, case[name])} for case, name in chosen) > 100


def test_spoilt_archives_and_workbooks():
    dice = random.Random(2)
    whole = {"a.xlsx": xlsx_bytes(grids()), "a.xls": xls_bytes(grids()), "a.ods": ods_bytes(grids())}
    choices = [*whole.items()] * 6 + [("a.zip", zip_bytes(files()))] * 150
    assert refusals({name: spoilt(dice, data)} for name, data in choices) > 100


@pytest.mark.slow
def test_json_with_any_value_anywhere():
    dice, text = random.Random(3), json.dumps(case_to_dict(load_case(WORKED / "no_floor_storage" / "case")))

    def changed():
        holder = document = json.loads(text)
        while True:
            key = dice.choice(list(holder) if isinstance(holder, dict) else range(len(holder)))
            if not isinstance(holder[key], dict | list) or dice.random() < 0.25:
                holder[key] = dice.choice(VALUES)
                return {"a.json": json.dumps(document).encode()}
            holder = holder[key]

    assert refusals(changed() for _ in range(400)) > 100


@pytest.mark.parametrize(
    ("name", "data", "words"),
    [
        ("a.csv", b"", "no table here"),
        ("a.xlsx", b"PK\x03\x04 cut short", "damaged"),
        ("a.xls", b"\xd0\xcf\x11\xe0" + bytes(600), "damaged"),
        ("a.xls", b"<html><table>", "web page"),
        ("a.pdf", b"%PDF-1.7", "not a table"),
        ("a.zip", zip_bytes({"b.zip": zip_bytes(files())}), "another zip"),
        ("a.json", b"[" * 100_000, "not valid JSON"),
        ("a.json", b'{"sites": [], "sites": []}', "given twice"),
        ("a.json", b'{"format": 2}', "format '2'"),
        ("a.json", b'{"format": 1, "trips": []}', "a plan, not a case"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_is_no_case_is_named(name, data, words):
    message = refusal({name: data})
    assert name in message and words in message


def test_a_stray_cell_in_the_far_corner_is_refused():
    book = xlsx_bytes(grids(), lambda book: book["sites"].cell(1_048_576, 16_384, "x"))
    assert "stray cell" in refusal({"a.xlsx": book})


@pytest.mark.parametrize(("name", "member"), [("a.zip", "sites.csv"), ("a.xlsx", "xl/workbook.xml")])
def test_what_unpacks_past_the_limit_is_refused_in_little_memory(monkeypatch, name, member):
    monkeypatch.setattr(limits, "MOST_UNPACKED_BYTES", 10 * limits.MEGABYTE)
    data = zip_bytes({member: bytes(20 * limits.MEGABYTE)})
    tracemalloc.start()
    message = refusal({name: data})
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert "this is 20 MB; the limit for a whole case is 10 MB" in message
    assert peak < limits.MEGABYTE


@pytest.mark.parametrize(
    "limit",
    [
        "MOST_FILE_BYTES",
        "MOST_FILES",
        "MOST_SHEET_CELLS",
        "MOST_ROWS",
        "MOST_COLUMNS",
        "MOST_SITES",
        "MOST_ORDERS",
    ],
)
def test_each_limit_is_enforced(monkeypatch, limit):
    monkeypatch.setattr(limits, limit, 1)
    assert "limit" in refusal()


def test_a_fleet_past_the_limit_is_refused():
    assert "limit is 10,000" in refusal(vehicles="id,capacity,count\nvan,10,1000000000\n")
