import pytest

from solver.case.problems import InputError
from solver.studies.sweep import varied_cases
from solver.studies.variations import variations
from tests.support.trade import one_trip


def read(text, name="budget"):
    case = one_trip()
    return [value for value, _ in varied_cases(case, variations(case)[name], text)]


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("600, 1,200, 1,400", [600, 1200, 1400]),
        ("$1,200, $1,400.50", [1200, 1400.5]),
        ("900, 12,500", [900, 12500]),
        ("10,000, 1,000,000,", [10_000, 1_000_000, None]),
        ("1,200;", [1200, None]),
        ("600; 1; 200", [600, 1, 200]),
        ("600,900,1200", [600, 900, 1200]),
        ("900,600,300", [900, 600, 300]),
        ("600,900, 1200", [600, 900, 1200]),
        ("5,20,80,150", [5, 20, 80, 150]),
        ("5,100,200", [5, 100, 200]),
        ("50,100", [50, 100]),
        ("600,50,100", [600, 50, 100]),
        ("1, 200", [1, 200]),
        ("900,", [900, None]),
    ],
)
def test_a_list_is_read_as_it_was_meant(text, values):
    assert read(text) == values


@pytest.mark.parametrize(
    "text", ["600,1,200,1,400", "1,200", "10,000,20,000", "12,500,15,500", "50,100, 150"]
)
def test_a_comma_that_could_be_either_is_asked_about(text):
    with pytest.raises(InputError, match="two values or mark thousands"):
        read(text)


def test_counts_have_no_thousands():
    assert read("1,100", "trucks:diesel") == [1, 100]
