"""Whatever the dashboard keeps comes back equal, as JSON, with large parts stored once."""

import json
import math
import zlib
from dataclasses import is_dataclass
from pkgutil import resolve_name

import pytest

from sample_data import SAMPLES
from solver import load_case
from solver.store import values
from solver.store.blobs import put_blob
from solver.store.cases import ShownPlan
from solver.store.database import reading, writing
from solver.store.values import KINDS, UnreadableValueError, get_value, put_value
from tests.support.worked import result_of, tehran


def stored(value):
    with writing() as connection:
        return put_value(connection, value)


def read_afresh(digest, monkeypatch):
    monkeypatch.setattr(values, "_recent", values._Recent())
    return get_value(digest)


def blobs():
    with reading() as connection:
        return [
            json.loads(zlib.decompress(row["data"])) for row in connection.execute("SELECT data FROM blobs")
        ]


@pytest.mark.parametrize("name", KINDS)
def test_every_kind_names_a_dataclass(name):
    assert is_dataclass(resolve_name(KINDS[name]))


@pytest.mark.parametrize("name", SAMPLES)
def test_a_case_comes_back_equal_with_its_warnings(name, monkeypatch):
    case = load_case(name)
    again = read_afresh(stored(case), monkeypatch)
    assert (again, again.warnings) == (case, case.warnings)


def test_plain_values_keep_their_kinds(monkeypatch):
    value = {
        "a": (1, [2.5, None]),
        "b": {("van", 1): frozenset({"x"})},
        "c": {"$": -math.inf},
        "d": b"\0\xff",
    }
    assert read_afresh(stored(value), monkeypatch) == value


def test_a_result_is_evaluated_again_with_the_case_beside_it(monkeypatch):
    shown = ShownPlan(tehran()[0], result_of(*tehran()), "Best known")
    assert read_afresh(stored(shown), monkeypatch) == shown


def test_other_limits_add_one_blob_and_no_tables():
    case = load_case("tehran")
    stored(case)
    before = len(blobs())
    stored(case.with_settings(budget=900))
    assert len(blobs()) == before + 1 and {blob["format"] for blob in blobs()} == {1}


@pytest.mark.parametrize(
    "text", ['{"format": 2, "value": 1}', '{"format": 1, "value": {"$": "os:system"}}', "{", '{"format": 1}']
)
def test_a_damaged_or_unknown_value_is_refused(text):
    with writing() as connection:
        digest = put_blob(connection, text.encode())
    with pytest.raises(UnreadableValueError):
        get_value(digest)
